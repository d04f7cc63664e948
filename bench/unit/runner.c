#include "bench/unit/runner.h"

static bool runs_on(const struct run_order *order, const struct run_step *step, size_t bus_index)
{
    if (bus_index >= order->full_bus_count)
        return step->suite->every_strapping;
    return step->suite->per_bus || bus_index == 0;
}

static size_t count_runs(const struct run_order *order)
{
    size_t count = 0;

    for (size_t bus = 0; bus < order->bus_count; bus++)
        for (size_t i = 0; i < order->step_count; i++)
            count += runs_on(order, &order->steps[i], bus);
    return count;
}

static void run_step(struct unit *unit, const struct run_order *order, const struct run_step *step)
{
    unit->suite = step->suite->name;
    unit->quick = step->quick;
    if (!step->quick)
        lcd_hurry(unit->lcd, false);
    unit_progress(unit, 0);
    step->suite->run(unit);

    if (error_is_set(&unit->error))
        bus_discard(unit->bus);
    bus_flush(unit->bus);
    if (order->stop_on_failure && record_tally(unit->record).by_status[STATUS_FAIL] > 0)
        unit_abandon(unit, "the plan stops at the first failure");
}

static void run_bus(struct unit *unit, const struct run_order *order, size_t index)
{
    unit->spec = order->buses[index];
    unit->bus = bus_new(unit->port, unit->rig, unit->profile, unit->spec, &unit->error);
    unit->lcd = lcd_new(unit->profile, unit->bus);
    if (order->unbatched)
        bus_unbatch(unit->bus);

    for (size_t i = 0; i < order->step_count; i++) {
        if (!runs_on(order, &order->steps[i], index))
            continue;
        if (unit_ok(unit))
            run_step(unit, order, &order->steps[i]);
        unit->progress_from += unit->progress_span;
    }

    /* The next bus has other straps or another width, which a module takes up from cold. */
    unit_power_off(unit);
    /* One with a reset line needs no time off to reset itself. */
    if (unit->spec->has_reset)
        unit->unpowered_at = 0;
    lcd_free(unit->lcd);
    bus_free(unit->bus);
    unit->lcd = NULL;
    unit->bus = NULL;
}

void runner_run(struct unit *unit, const struct run_order *order)
{
    picos started = unit_now(unit);

    unit->progress_span = 1.0 / (double)MAX(count_runs(order), 1);
    for (size_t i = 0; i < order->bus_count && unit_ok(unit); i++)
        run_bus(unit, order, i);
    unit->record->rig_time_s = picos_to_seconds(unit_now(unit) - started);
    unit->record->round_trips = unit->port->round_trips;
}

static bool was_run(const struct run_order *order, const struct bus_spec *bus)
{
    for (size_t i = 0; i < order->full_bus_count; i++)
        if (order->buses[i] == bus)
            return true;
    return false;
}

static const char *why_undecided(const struct unit *unit, const struct run_order *order,
                                 const struct row *row)
{
    struct record *record = unit->record;

    if (row->untested != NULL)
        return row->untested;
    if (row->bus != NULL && !rig_wires(unit->rig, row->bus))
        return record_printf(record, "needs a rig that wires bus %s", row->bus->name);
    if (row->bus != NULL && !was_run(order, row->bus))
        return record_printf(record, "needs a run with --bus %s", row->bus->name);
    if (unit->abandoned != NULL)
        return record_printf(record, "not reached: %s", unit->abandoned);
    if (error_is_set(&unit->error))
        return "not reached: the run ended early";
    return "none of the suites in this run tests it; the incoming plan has them all";
}

static bool has_limit(const struct row *row)
{
    return row->table == TABLE_COSMETIC ||
           (!row->unverified && !(isnan(row->min) && isnan(row->max)));
}

void runner_account_for_rows(const struct unit *unit, const struct run_order *order)
{
    for (size_t i = 0; i < unit->profile->row_count; i++) {
        const struct row *row = &unit->profile->rows[i];
        struct check check = check_from_row(row);

        if (record_find(unit->record, row->id) != NULL)
            continue;
        if (row->backlight != NULL && unit->backlight != NULL &&
            row->backlight != unit->backlight) {
            check.status = STATUS_INFO;
            check.reason = record_printf(unit->record, "belongs to the %s variant, not this unit's",
                                         row->backlight->variant);
        } else if (row->untested == NULL && !has_limit(row)) {
            check.status = STATUS_INFO;
            check.reason = "the datasheet sets no limit, and this run did not measure it";
        } else {
            check.reason = why_undecided(unit, order, row);
        }
        record_add(unit->record, &check);
    }
}
