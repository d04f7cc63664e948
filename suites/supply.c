/* Supply currents in each display mode, the LCD drive voltage and its levels, and power save. */
#include "bench/record/verdict.h"
#include "suites/analogue/bias.h"
#include "suites/analogue/conditions.h"
#include "suites/analogue/screens.h"
#include "suites/procedures.h"
#include "suites/suites.h"

/* The currents ripple with the scan, so they are averaged over a frame. */
static const picos frame_time = 15 * MILLISECOND;
enum { MOST_READINGS = 16 };
/* A VLCD within this of its typical value is the condition for the current rows. */
static const double vlcd_tolerance = 0.1;
/* A bias divider, which is all that loads V0, draws well inside this range at the typical VLCD. */
static const double least_lcd_current = 20e-6, most_lcd_current = 3e-3;
struct currents {
    struct reading idd, i0, vdd;
};

static const struct row *electrical(const struct unit *unit, const char *key)
{
    return profile_row(unit->profile, TABLE_ELECTRICAL, key);
}

static void show(struct unit *unit, struct screen *screen)
{
    lcd_show(unit->lcd, screen);
    screen_free(screen);
}

static void accumulate(struct reading *mean, struct reading next, int count)
{
    mean->value += (next.value - mean->value) / count;
    mean->uncertainty += (next.uncertainty - mean->uncertainty) / count;
    mean->clipped |= next.clipped;
}

static struct currents read_currents(struct unit *unit, picos span)
{
    static const enum meter meters[] = {METER_IDD, METER_VDD, METER_I0};
    size_t wanted = unit->profile->lcd.internal ? 2 : 3;
    struct reading readings[G_N_ELEMENTS(meters)] = {0};
    struct currents mean = {0};

    bus_flush(unit->bus);
    picos started = unit_now(unit);

    for (int count = 1; count <= MOST_READINGS; count++) {
        unit_read_many(unit, meters, wanted, readings);
        accumulate(&mean.idd, readings[0], count);
        accumulate(&mean.vdd, readings[1], count);
        accumulate(&mean.i0, readings[2], count);
        if (unit_now(unit) - started >= span)
            break;
    }
    return mean;
}

/* Whether the glass is driven as the current rows assume. Less drive can only mean less current. */
static struct standing lcd_standing(struct unit *unit, struct reading vlcd)
{
    const struct lcd_supply *lcd = &unit->profile->lcd;
    struct source_range source = rig_source(unit->rig, SOURCE_V0);
    double error = vlcd.value / lcd->typical - 1;

    if (!lcd->internal && !source.present)
        return (struct standing){AT_LEAST, "with no LCD drive on V0"};
    if (!lcd->internal && !source.adjustable && isnan(vlcd.value))
        return (struct standing){OFF_CONDITION, "at an LCD drive that the rig cannot measure"};
    if (!(fabs(error) > vlcd_tolerance))
        return (struct standing){ON_CONDITION, NULL};
    return (struct standing){error < 0 ? AT_LEAST : OFF_CONDITION,
                             record_printf(unit->record, "at a VLCD of %s",
                                           quantity_text(vlcd.value, DIMENSION_VOLTAGE).text)};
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

static struct currents check_currents(struct unit *unit, const char *mode, struct reading vlcd)
{
    const struct profile *profile = unit->profile;
    const struct row *idd = row_for_mode(unit, "IDD", mode);
    const struct row *i0 = profile->lcd.internal ? NULL : row_for_mode(unit, "I0", mode);
    struct standing standing = lcd_standing(unit, vlcd);
    struct currents read = read_currents(unit, unit->quick ? 0 : frame_time);

    if (isnan(read.vdd.value))
        read.vdd = (struct reading){unit->vdd, rig_supply_error(unit->rig, unit->vdd), false};
    if (i0)
        condition_judge(unit, i0,
                        standing.kind == ON_CONDITION
                            ? allow_for(read.i0, vlcd, profile->lcd.typical)
                            : read.i0,
                        standing, CONDITION_PINS(unit, "V0"));
    if (idd)
        condition_judge(unit, idd, allow_for(read.idd, read.vdd, profile->vdd_typ), standing,
                        CONDITION_PINS(unit, "VDD"));
    return read;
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
    struct check *check =
        condition_judge(unit, electrical(unit, "VLCD"), vlcd, (struct standing){ON_CONDITION, NULL},
                        CONDITION_PINS(unit, "VLCD"));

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
        unit, row, "VLCD is set by the rig%s; only an eye can tell where the contrast is best",
        applied);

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
        unit_untested(unit, id, name, "needs the typical LCD drive on V0, and a meter for I0");
        return;
    }
    struct check *check =
        unit_expect(unit, id, name, !shorted && !open, "V0 is %s: it draws %s",
                    open ? "open" : "shorted", quantity_text(i0.value, DIMENSION_CURRENT).text);

    if (shorted || open)
        check->pins = CONDITION_PINS(unit, "V0");
}

static void run(struct unit *unit)
{
    const struct profile *profile = unit->profile;

    unit_ready(unit);
    unit_drive_lcd(unit);
    show(unit, screens_text(profile, 0));
    struct reading vlcd = unit_read_steady_vlcd(unit);

    if (profile->lcd.internal)
        check_built_in_vlcd(unit, vlcd);
    else
        report_applied_vlcd(unit, vlcd);
    if (profile->lcd.internal && (isnan(vlcd.value) || supply_runs(unit, vlcd)))
        bias_check(unit, vlcd);
    struct currents text = check_currents(unit, "character", vlcd);

    if (!profile->lcd.internal)
        check_lcd_load(unit, vlcd, text.i0);
    show(unit, screens_picture(profile, PICTURE_CHECKERBOARD));
    check_currents(unit, "checkerboard", vlcd);
    if (procedures_of(unit)->test_power_save && !unit->quick)
        procedures_of(unit)->test_power_save(unit, text.idd);
}

const struct suite suite_supply = {
    .name = "supply",
    .summary = "IDD and I0 in each display mode, VLCD, the bias levels and power save",
    .run = run,
};
