/* Busy times: how long each class of instruction keeps the busy flag up. */
#include "bench/controller/driver.h"
#include "suites/suites.h"
#include "suites/timing/judge.h"
#include "suites/timing/scratch.h"

/* A chip whose busy time is a matter of chance must be given many chances to take its longest. */
enum { REPEATS = 4, ROUNDS_BY_CHANCE = 8, RESOLUTION_PARTS = 50 };

struct instruction_class {
    const char *key;
    enum reg reg;
    uint8_t byte;
};

static bool ready_after(struct probe *probe, picos wait)
{
    struct unit *unit = probe->unit;
    const struct instruction_class *class = probe->context;
    bool ready = true;

    for (int chip = 0; chip < unit->profile->chips && ready; chip++) {
        uint8_t status[REPEATS] = {0};

        for (int i = 0; i < REPEATS; i++) {
            bus_write(unit->bus, 1U << chip, class->reg, class->byte);
            bus_wait(unit->bus, wait);
            lcd_status(unit->lcd, chip, &status[i]);
            bus_wait(unit->bus, probe->top - wait);
        }
        probe_apply(probe, REPEATS);
        for (int i = 0; i < REPEATS; i++)
            ready &= (status[i] & STATUS_BUSY) == 0;
    }
    return ready;
}

/* With no flag to go by: the write that follows so soon is not lost. */
static bool lands_after(struct probe *probe, picos wait)
{
    struct unit *unit = probe->unit;
    const struct instruction_class *class = probe->context;
    uint8_t bytes[SCRATCH_MOST];
    bool landed = true;

    for (int chip = 0; chip < unit->profile->chips && landed; chip++) {
        scratch_begin_writes(unit, chip);
        for (int i = 0; i < SCRATCH_MOST; i++) {
            bytes[i] = scratch_pattern(i);
            if (class->reg == REG_INSTRUCTION) {
                bus_write(unit->bus, 1U << chip, REG_INSTRUCTION, scratch_seek_opcode(unit, i));
                bus_wait(unit->bus, wait);
            }
            bus_write(unit->bus, 1U << chip, REG_DATA, bytes[i]);
            bus_wait(unit->bus, class->reg == REG_DATA && i + 1 < SCRATCH_MOST ? wait : probe->top);
        }
        probe_apply(probe, SCRATCH_MOST - 1);
        landed = scratch_holds(unit, chip, bytes, SCRATCH_MOST);
    }
    return landed;
}

static void measure(struct unit *unit, struct instruction_class class)
{
    const struct row *row = profile_row(unit->profile, TABLE_BUSY, class.key);
    if (row == NULL || !unit_ok(unit))
        return;

    picos seen = lcd_flag_seen(
        unit->lcd, driver_wait_class(unit->profile->family->driver, class.reg, class.byte));
    if (seen == 0 && (row->unverified || unit->spec->width != BYTE_BITS)) {
        if (!row->unverified)
            unit_row_untested(unit, NEEDS_FINER_TIMING, row, "the busy flag was never seen set");
        return;
    }

    struct probe probe = probe_new(unit, INTERVAL_IDLE, seen ? DIRECTION_READ : DIRECTION_WRITE,
                                   seen ? ready_after : lands_after, &class);
    /* A flag that is clear before it has been seen set may only be late. */
    probe.floor = MAX(NANOSECOND, seen * 3 / 4);
    probe.rounds = !unit->profile->family->busy_clocks ? 1 : seen ? ROUNDS_BY_CHANCE : 2;
    probe.sharp = true;
    probe.after_write = true;
    probe.through_strobe = true;
    probe.top = lcd_busy_wait(unit->lcd, class.reg, class.byte);
    probe.enough = probe.top / RESOLUTION_PARTS;

    struct bracket bracket = search_run(&probe, row->unverified ? -1 : judge_limit(row));
    struct check *check = judge_row(unit, row, &bracket);
    if (seen == 0)
        check->condition = "by whether the next write lands, as the busy flag was never seen set";
    if (row->unverified && check->low > check->max) {
        check->reason = record_printf(
            unit->record, "%s takes %.4g %s, where firmware for this family waits at most %.4g %s",
            row->name, check->value, check->unit, check->max, check->unit);
        record_warn(unit->record,
                    "Slow controller: %s. The module's datasheet sets no limit, so "
                    "this does not fail the unit; firmware that does not poll will lose writes.",
                    check->reason);
    }
}

static void run(struct unit *unit)
{
    const struct driver *driver = unit->profile->family->driver;

    if (!bus_can_read(unit->bus)) {
        for (size_t i = 0; i < unit->profile->row_count; i++) {
            const struct row *row = &unit->profile->rows[i];

            if (row->table == TABLE_BUSY && !row->unverified)
                unit_row_untested(unit, NEEDS_WIRING, row,
                                  "needs a rig that can read the busy flag");
        }
        return;
    }
    if (lcd_busy_wait(unit->lcd, REG_DATA, 0) == 0)
        return;

    unit_ready(unit);
    unit->initialised &= unit->quick;
    measure(unit,
            (struct instruction_class){"command", REG_INSTRUCTION, scratch_seek_opcode(unit, 0)});
    measure(unit, (struct instruction_class){"data", REG_DATA, scratch_pattern(0)});
    if (unit->quick || driver->default_busy[WAIT_CLEAR] == 0)
        return;
    measure(unit,
            (struct instruction_class){"clear", REG_INSTRUCTION, driver->harmless[WAIT_CLEAR]});
    measure(unit, (struct instruction_class){"home", REG_INSTRUCTION, driver->harmless[WAIT_HOME]});
}

const struct suite suite_busy = {
    .name = "busy",
    .summary = "How long each class of instruction keeps the controller busy",
    .run = run,
};
