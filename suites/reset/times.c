/* The reset pulse and the reset time, each found by a search. */
#include "suites/reset/reset.h"

#include "bench/pins/timeline.h"
#include "bench/unit/level.h"
#include "suites/timing/judge.h"
#include "suites/timing/shape.h"
#include "suites/timing/trials.h"

enum { ROUNDS = 4, MASTER = 1 };

static bool is_serial(const struct unit *unit)
{
    return unit->spec->protocol == PROTOCOL_SERIAL;
}

static uint8_t supply_on(const struct unit *unit)
{
    return unit->profile->family->regulator->power_opcode | SUPPLY_ALL;
}

/* The state that a reset undoes: the display on, or where that cannot be read, the LCD supply. */
static bool is_switched_on(struct unit *unit, int chip)
{
    return is_serial(unit) ? level_lcd_supply_rises(unit) : reset_display_is_on(unit, chip);
}

static int chips_that_answer(const struct unit *unit)
{
    return is_serial(unit) ? 1 : unit->profile->chips;
}

/* Holds reset, and returns whether the chip is then seen to be off. */
static bool hold_off(struct unit *unit, int chip)
{
    if (is_serial(unit))
        return unit_discharge(unit);
    lcd_hold_reset(unit->lcd);
    return !reset_display_is_on(unit, chip);
}

/*
 * A full pulse first, as a short one may have left the controller in any state. A supply that is
 * stopped before it has charged does not rise; the same instruction then shows that it could have.
 */
static bool pulse_resets(struct probe *probe, picos width)
{
    struct unit *unit = probe->unit;
    uint8_t on = is_serial(unit) ? supply_on(unit) : reset_display_on_opcode(unit);
    bool reset = !is_serial(unit) || unit_discharge(unit);
    lines levels;

    lcd_pulse_reset(unit->lcd);
    lcd_command(unit->lcd, is_serial(unit) ? MASTER : lcd_all_chips(unit->lcd), on);
    for (int chip = 0; !is_serial(unit) && chip < unit->profile->chips; chip++)
        reset &= is_switched_on(unit, chip);

    levels = bus_levels(unit->bus);
    bus_wait(unit->bus, width / 2);
    bus_set_lines(unit->bus, lines_with(levels, LINE_RESET, false), is_serial(unit), width);
    bus_set_lines(unit->bus, levels, is_serial(unit),
                  4 * bus_relaxed(unit->bus, INTERVAL_RESET_READY));
    probe_apply(probe, 1);

    for (int chip = 0; chip < chips_that_answer(unit); chip++)
        reset &= !is_switched_on(unit, chip);
    if (!is_serial(unit) || !reset)
        return reset;
    lcd_command(unit->lcd, MASTER, on);
    return is_switched_on(unit, 0);
}

/*
 * As short as is legal, as the module may become ready at any time during the strobe; but a unit
 * that may need more than that is given a relaxed one, or its reset would take the blame.
 */
static picos brief_strobe(const struct unit *unit)
{
    const struct row *row =
        profile_timing(unit->profile, unit->spec, INTERVAL_ACTIVE, DIRECTION_WRITE);
    const struct check *width = row ? record_find(unit->record, row->id) : NULL;

    if (width && (width->status == STATUS_FAIL || width->status == STATUS_INCONCLUSIVE))
        return shape_relaxed(unit).active;
    return MAX(timing_minimum(unit, INTERVAL_ACTIVE, DIRECTION_WRITE), NANOSECOND) +
           unit->rig->skew;
}

static void place_parallel_write(struct timeline *timeline, struct unit *unit, int chip,
                                 picos leading)
{
    struct transfer on = {
        DIRECTION_WRITE, chip, REG_INSTRUCTION, reset_display_on_opcode(unit), {0}};
    struct shape shape = shape_relaxed(unit);

    shape.active = brief_strobe(unit);
    shape.split = true;
    shape_prepare(timeline, unit, &on, 0, &shape);
    shape_place(timeline, unit, leading, &on, 0, &shape);
}

/* A byte that loses its first clocks is never complete, and the deselect discards it. */
static void place_serial_write(struct timeline *timeline, struct unit *unit, picos leading)
{
    picos half = bus_relaxed_half_period(unit->bus);
    lines selects = bus_spec_select_lines(unit->spec);

    timeline_set(timeline, 0, selects | LINE_BIT(LINE_RS) | LINE_BIT(LINE_SI),
                 bus_spec_select(unit->spec, 0, MASTER));
    timeline_split(timeline, leading + half / 2);
    for (int bit = 0; bit < BYTE_BITS; bit++, leading += 2 * half) {
        timeline_line(timeline, leading - half, LINE_SI,
                      supply_on(unit) >> (BYTE_BITS - 1 - bit) & 1);
        timeline_line(timeline, leading, LINE_SCL, true);
        timeline_line(timeline, leading + half, LINE_SCL, false);
    }
    timeline_set(timeline, leading + bus_relaxed(unit->bus, INTERVAL_SELECT_HOLD), selects,
                 bus_spec_select(unit->spec, 0, 0));
}

static bool obeys_after(struct probe *probe, picos wait)
{
    struct unit *unit = probe->unit;
    picos released = bus_relaxed(unit->bus, INTERVAL_RESET_PULSE);
    bool obeyed = true;

    for (int chip = 0; chip < chips_that_answer(unit); chip++) {
        struct timeline timeline = {0};

        /* Seen off first, so that "on" can only mean that the instruction was obeyed. */
        obeyed &= hold_off(unit, chip);

        timeline_line(&timeline, released, LINE_RESET, true);
        if (is_serial(unit))
            place_serial_write(&timeline, unit, released + wait);
        else
            place_parallel_write(&timeline, unit, chip, released + wait);
        timeline_play(&timeline, unit->bus, true, probe->top);
        probe_apply(probe, 1);
        bus_wait(unit->bus,
                 lcd_busy_wait(unit->lcd, REG_INSTRUCTION, reset_display_on_opcode(unit)));
        obeyed &= is_switched_on(unit, chip);
    }
    return obeyed;
}

static void test_row(struct unit *unit, enum interval interval, struct obstacle obstacle)
{
    const struct row *row = profile_timing(unit->profile, unit->spec, interval, DIRECTION_WRITE);
    bool is_pulse = interval == INTERVAL_RESET_PULSE;

    if (row == NULL || row->untested != NULL || !unit_ok(unit))
        return;
    if (obstacle.why != NULL) {
        unit_row_untested(unit, obstacle.needs, row, "%s", obstacle.why);
        return;
    }

    struct probe probe =
        probe_new(unit, interval, DIRECTION_WRITE, is_pulse ? pulse_resets : obeys_after, NULL);
    probe.rounds = ROUNDS;
    probe.top *= 10;
    if (is_pulse)
        probe.top = MAX(probe.top, lcd_reset_pulse(unit->lcd));
    probe.costly = true;
    probe.enough = judge_limit(row) / (is_serial(unit) && unit->rig->skew > 0 ? 4 : 100);
    probe.through_strobe = !is_pulse && !is_serial(unit);

    struct bracket bracket = search_run(&probe, judge_limit(row));
    judge_row(unit, row, &bracket);
}

static bool supply_starts(struct unit *unit)
{
    bool discharged = unit_discharge(unit);

    lcd_pulse_reset(unit->lcd);
    lcd_command(unit->lcd, MASTER, supply_on(unit));
    return discharged && level_lcd_supply_rises(unit);
}

void reset_test_times(struct unit *unit)
{
    struct obstacle obstacle =
        rig_drives(unit->rig, unit->spec, LINE_RESET)
            ? trials_missing(unit)
            : (struct obstacle){NEEDS_WIRING, "needs a rig that drives the reset line"};

    unit_ready(unit);
    unit->initialised = false;
    if (!obstacle.why && is_serial(unit) && !supply_starts(unit))
        obstacle = (struct obstacle){NEEDS_SOUND_UNIT,
                                     "VLCD does not fall and rise, so this bus gives no answers"};
    test_row(unit, INTERVAL_RESET_PULSE, obstacle);
    test_row(unit, INTERVAL_RESET_READY, obstacle);
    lcd_pulse_reset(unit->lcd);
}
