/* Supply currents in each display mode, the LCD drive voltage and its levels, and power save. */
#include "bench/record/verdict.h"
#include "bench/unit/level.h"
#include "suites/analogue/bias.h"
#include "suites/analogue/conditions.h"
#include "suites/analogue/converter.h"
#include "suites/analogue/screens.h"
#include "suites/procedures.h"
#include "suites/suites.h"

#include <string.h>

/* A VLCD within this of its typical value is the condition for the current rows. */
static const double vlcd_tolerance = 0.1;
/* A bias divider, which is all that loads V0, draws well inside this range at the typical VLCD. */
static const double least_lcd_current = 20e-6, most_lcd_current = 3e-3;
/* Volts; well under any datasheet's tolerance. */
static const double settled_within = 0.005;

enum { SAMPLED_BYTES = 64 };

/* What the module does while it is meant to show one picture. */
struct showing {
    const char *mode;
    struct screen *screen;
    struct level idd, i0;
    uint8_t ram[MAX_CHIPS][SAMPLED_BYTES];
};

static const struct row *electrical(const struct unit *unit, const char *key)
{
    return profile_row(unit->profile, TABLE_ELECTRICAL, key);
}

/* Whether the glass is driven as the current rows assume. Less drive can only mean less current. */
static struct standing lcd_standing(struct unit *unit, struct reading vlcd)
{
    const struct lcd_supply *lcd = &unit->profile->lcd;
    struct source_range source = rig_source(unit->rig, SOURCE_V0);
    double error = vlcd.value / lcd->typical - 1;

    if (!lcd->internal && !source.present)
        return (struct standing){AT_LEAST, "with no LCD drive on V0", NEEDS_METER};
    if (!lcd->internal && !source.adjustable && isnan(vlcd.value))
        return (struct standing){OFF_CONDITION, "at an LCD drive that the rig cannot measure",
                                 NEEDS_METER};
    if (!(fabs(error) > vlcd_tolerance))
        return (struct standing){0};
    return (struct standing){error < 0 ? AT_LEAST : OFF_CONDITION,
                             record_printf(unit->record, "at a VLCD of %s",
                                           quantity_text(vlcd.value, DIMENSION_VOLTAGE).text),
                             lcd->internal ? NEEDS_SOUND_UNIT : NEEDS_METER};
}

/* A current is taken to follow its voltage, so that voltage's error adds to its doubt. */
static struct reading allow_for(struct reading current, struct reading voltage, double wanted)
{
    if (!isnan(voltage.value))
        current.uncertainty +=
            fabs(current.value) * (fabs(voltage.value - wanted) + voltage.uncertainty) / wanted;
    return current;
}

/* A datasheet with one row for all modes has it judged in each; the record keeps the worse. */
static const struct row *row_for_mode(const struct unit *unit, const char *symbol, const char *mode)
{
    g_autofree char *key = g_strdup_printf("%s.%s", symbol, mode);
    const struct row *row = electrical(unit, key);

    return row ? row : electrical(unit, symbol);
}

static bool reads_state(const struct unit *unit)
{
    return bus_can_read(unit->bus) && unit->profile->family->driver->status_off;
}

/* Where the rig cannot raise a pulled-up line, its current is in the reading and not in the row. */
static struct reading without_pull_ups(const struct unit *unit, struct reading idd)
{
    const struct family *family = unit->profile->family;
    bool tied_low =
        family->pulled_up & LINE_BIT(LINE_RW) && !rig_drives(unit->rig, unit->spec, LINE_RW);
    double half = tied_low ? family->pull_up_current / 2 : 0;

    return (struct reading){idd.value - half, idd.uncertainty + half, idd.clipped};
}

static struct reading rated_idd(struct unit *unit, struct level idd)
{
    struct reading vdd = unit_read(unit, METER_VDD);

    if (isnan(vdd.value))
        vdd = (struct reading){unit->vdd, rig_supply_error(unit->rig, unit->vdd), false};
    return allow_for(without_pull_ups(unit, idd.reading), vdd, unit->profile->vdd_typ);
}

static bool is_close_call(const struct row *row, struct reading reading)
{
    return row && verdict_of_range(reading.value - reading.uncertainty,
                                   reading.value + reading.uncertainty, row->min,
                                   row->max) == STATUS_INCONCLUSIVE;
}

static void observe(struct unit *unit, struct showing *showing)
{
    const struct row *i0 = row_for_mode(unit, "I0", showing->mode);

    for (int chip = 0; reads_state(unit) && chip < unit->profile->chips; chip++)
        lcd_read_ram(unit->lcd, chip, 0, showing->ram[chip], SAMPLED_BYTES);
    showing->idd = level_settled(unit, METER_IDD, 0);
    if (is_close_call(row_for_mode(unit, "IDD", showing->mode), rated_idd(unit, showing->idd)))
        showing->idd = level_refined(unit, METER_IDD);
    showing->i0 = level_mean(unit, METER_I0);
    if (is_close_call(i0, showing->i0.reading))
        showing->i0 = level_refined(unit, METER_I0);
}

/* By the status and the RAM, on a chip that has a status bit for its display. */
static bool state_shows_pictures(struct unit *unit, const struct showing *text,
                                 const struct showing *board)
{
    uint8_t off = unit->profile->family->driver->status_off;
    int dark = -1;
    bool changed = true;

    for (int chip = unit->profile->chips - 1; chip >= 0; chip--) {
        dark = lcd_status_now(unit->lcd, chip) & off ? chip : dark;
        changed &= memcmp(text->ram[chip], board->ram[chip], SAMPLED_BYTES) != 0;
    }
    unit_expect(
        unit, "commands.display-on", "The display turns on", dark < 0,
        "Display on (0x%02X) is not obeyed by chip %d: its status says that the display is off",
        unit->profile->family->driver->display_on, dark);
    return dark < 0 && changed;
}

static void switch_display(struct unit *unit, unsigned chips, bool on)
{
    const struct driver *driver = unit->profile->family->driver;

    lcd_command(unit->lcd, chips, on ? driver->display_on : driver->display_off);
}

/* Or else by the current that the checkerboard, which is showing now, takes to drive. */
static bool shows_pictures(struct unit *unit, const struct showing *text,
                           const struct showing *board)
{
    if (reads_state(unit))
        return state_shows_pictures(unit, text, board);
    return step_is_seen(level_step(text->idd, board->idd)) ||
           (unit_measures(unit, METER_IDD) &&
            step_is_seen(level_current_step(unit, switch_display, lcd_all_chips(unit->lcd))));
}

static void judge_currents(struct unit *unit, const struct showing *showing,
                           struct standing standing, struct reading vlcd)
{
    const struct profile *profile = unit->profile;
    const struct row *idd = row_for_mode(unit, "IDD", showing->mode);
    const struct row *i0 = profile->lcd.internal ? NULL : row_for_mode(unit, "I0", showing->mode);

    if (i0)
        condition_judge(unit, i0,
                        standing.kind == ON_CONDITION
                            ? allow_for(showing->i0.reading, vlcd, profile->lcd.typical)
                            : showing->i0.reading,
                        standing, CONDITION_PINS(unit, "V0"));
    if (idd)
        condition_judge(unit, idd, rated_idd(unit, showing->idd), standing,
                        CONDITION_PINS(unit, "VDD"));
}

static bool supply_runs(const struct unit *unit, struct reading vlcd)
{
    return vlcd.value > unit->profile->lcd.typical / 2;
}

static void check_built_in_vlcd(struct unit *unit, struct reading vlcd)
{
    const struct lcd_supply *lcd = &unit->profile->lcd;
    const struct regulator *regulator = unit->profile->family->regulator;
    double nominal = regulator->volts(lcd->ratio, lcd->volume);
    struct check *check = condition_judge(unit, electrical(unit, "VLCD"), vlcd,
                                          (struct standing){0}, CONDITION_PINS(unit, "VLCD"));

    if (isnan(vlcd.value) && !profile_pin_with_role(unit->profile, "VLCD")) {
        check->needs = NEEDS_NOTHING;
        check->reason = "no pin of this module carries VLCD";
    }
    check->condition =
        record_printf(unit->record, "25 C, resistor ratio 0x%02X, volume 0x%02X, showing text",
                      regulator->ratio_opcode | lcd->ratio, lcd->volume);
    if (check->status != STATUS_FAIL && check->status != STATUS_INCONCLUSIVE)
        return;
    if (supply_runs(unit, vlcd)) {
        check->reason = record_printf(
            unit->record,
            "%s; at the bench's setting a regulator in tolerance gives %.2f to %.2f V",
            check->reason, nominal * (1 - regulator->tolerance),
            nominal * (1 + regulator->tolerance));
        return;
    }
    check->reason =
        record_printf(unit->record,
                      "%s: the LCD supply does not start, or one of its pins is open or "
                      "shorted",
                      check->reason);
    check->pins = CONDITION_PINS(unit, "VLCD", "capacitor", "tie-high");
}

/* The rig chooses this voltage, so reading it back shows nothing about the module. */
static void report_applied_vlcd(struct unit *unit, struct reading vlcd)
{
    const struct row *row = electrical(unit, "VLCD");
    const char *applied = isnan(vlcd.value) || !rig_source(unit->rig, SOURCE_V0).present
                              ? ""
                              : record_printf(unit->record, ", here %.2f V", vlcd.value);
    struct check *check = unit_row_untested(
        unit, NEEDS_CAMERA, row,
        "VLCD is set by the rig%s; only an eye can tell where the contrast is best", applied);

    if (isnan(row->min) && isnan(row->max))
        check->status = STATUS_INFO;
}

/* Whether the current is far more than that voltage explains, or flows the wrong way. */
static bool v0_is_shorted(const struct unit *unit, struct reading vlcd, struct reading i0)
{
    const struct row *row = row_for_mode(unit, "I0", "character");
    double most = fmax(most_lcd_current, row ? 2 * fmax(row->typ, row->max) : NAN) *
                  fmax(vlcd.value, 0) / unit->profile->lcd.typical;

    return i0.value - i0.uncertainty > most + least_lcd_current ||
           i0.value + i0.uncertainty < -least_lcd_current;
}

/* I0 has a maximum or no limit at all, so its row alone would pass some of these faults. */
static void check_lcd_load(struct unit *unit, struct reading vlcd, struct reading i0)
{
    const char *id = "supply.lcd-load", *name = "V0 is neither open nor shorted";
    bool driven = unit->driving_lcd && lcd_standing(unit, vlcd).kind == ON_CONDITION;
    bool shorted = unit->driving_lcd && !isnan(vlcd.value) && v0_is_shorted(unit, vlcd, i0);
    bool open = !shorted && driven && i0.value + i0.uncertainty < least_lcd_current;

    if (!shorted && !open && !(driven && i0.value > i0.uncertainty)) {
        unit_untested(unit, NEEDS_METER, id, name,
                      "needs the typical LCD drive on V0, and a meter for I0");
        return;
    }
    struct check *check =
        unit_expect(unit, id, name, !shorted && !open, "V0 is %s: it draws %s",
                    open ? "open" : "shorted", quantity_text(i0.value, DIMENSION_CURRENT).text);

    if (shorted || open)
        check->pins = CONDITION_PINS(unit, "V0");
}

static struct reading read_vlcd(struct unit *unit)
{
    if (!unit->profile->lcd.internal)
        return unit_read_vlcd(unit);

    struct level vlcd = level_settled(unit, LEVEL_VLCD, settled_within);
    if (is_close_call(electrical(unit, "VLCD"), vlcd.reading))
        vlcd = level_refined(unit, LEVEL_VLCD);
    return vlcd.reading;
}

static void run(struct unit *unit)
{
    const struct profile *profile = unit->profile;
    struct showing text = {.mode = "character", .screen = screens_text(profile, 0)};
    struct showing board = {.mode = "checkerboard",
                            .screen = screens_picture(profile, PICTURE_CHECKERBOARD)};

    unit_ready(unit);
    unit_drive_lcd(unit);
    switch_display(unit, lcd_all_chips(unit->lcd), true);
    lcd_show(unit->lcd, text.screen);

    struct reading vlcd = read_vlcd(unit);
    if (profile->lcd.internal)
        check_built_in_vlcd(unit, vlcd);
    else
        report_applied_vlcd(unit, vlcd);
    if (profile->lcd.internal && (isnan(vlcd.value) || supply_runs(unit, vlcd)))
        bias_check(unit, vlcd);
    converter_check(unit);

    observe(unit, &text);
    lcd_show(unit->lcd, board.screen);
    observe(unit, &board);

    struct standing standing = lcd_standing(unit, vlcd);
    if (!shows_pictures(unit, &text, &board) && standing.kind == ON_CONDITION &&
        unit_measures(unit, METER_IDD)) {
        standing =
            (struct standing){AT_LEAST, "with no sign that the picture is shown", NEEDS_CAMERA};
        if (!reads_state(unit))
            record_warn(unit->record, "Nothing shows that the display is on: look at the glass.");
    }
    judge_currents(unit, &text, standing, vlcd);
    if (!profile->lcd.internal)
        check_lcd_load(unit, vlcd, text.i0.reading);
    judge_currents(unit, &board, standing, vlcd);
    if (procedures_of(unit)->test_power_save && !unit->quick)
        procedures_of(unit)->test_power_save(unit, text.idd.reading);
    screen_free(text.screen);
    screen_free(board.screen);
}

const struct suite suite_supply = {
    .name = "supply",
    .summary = "IDD and I0 in each display mode, VLCD, the bias levels and power save",
    .run = run,
};
