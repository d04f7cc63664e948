#include "bench/unit/runner.h"

#include "bench/record/aspect.h"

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
    unit_progress(unit, 0);
    guint first = unit->record->checks->len;
    step->suite->run(unit);
    unit_vouch_for_meters(unit, first);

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

static struct obstacle why_undecided(const struct unit *unit, const struct run_order *order,
                                     const struct row *row)
{
    struct record *record = unit->record;

    if (row->needs != NULL)
        return (struct obstacle){row->needs,
                                 row->untested ? row->untested : need_named(row->needs)->words};
    if (row->backlight != NULL && unit->backlight == NULL)
        return (struct obstacle){NEEDS_PLAN, "needs --variant, to say which backlight is fitted"};
    if (row->bus != NULL && !rig_wires(unit->rig, row->bus))
        return (struct obstacle){
            NEEDS_WIRING, record_printf(record, "needs a rig that wires bus %s", row->bus->name)};
    if (row->bus != NULL && !was_run(order, row->bus))
        return (struct obstacle){
            NEEDS_PLAN, record_printf(record, "needs a run with --bus %s", row->bus->name)};
    if (unit->abandoned != NULL)
        return (struct obstacle){NEEDS_SOUND_UNIT,
                                 record_printf(record, "not reached: %s", unit->abandoned)};
    if (error_is_set(&unit->error))
        return (struct obstacle){NEEDS_SOUND_UNIT, "not reached: the run ended early"};
    return (struct obstacle){
        NEEDS_PLAN, "none of the suites in this run tests it; the incoming plan has them all"};
}

static bool has_limit(const struct row *row)
{
    return row->table == TABLE_COSMETIC ||
           (!row->unverified && !(isnan(row->min) && isnan(row->max)));
}

/* If the plan asked for the backlight, the user takes it to be tested. */
static bool asks_for_backlight(const struct run_order *order)
{
    for (size_t i = 0; i < order->step_count; i++)
        if (g_str_equal(order->steps[i].suite->name, aspect_names[ASPECT_BACKLIGHT]))
            return true;
    return false;
}

static void warn_of_unnamed_variant(const struct unit *unit, const struct run_order *order)
{
    const struct profile *profile = unit->profile;
    g_autoptr(GString) variants = g_string_new(NULL);

    for (size_t i = 0; i < profile->backlight_count; i++)
        g_string_append_printf(variants, "%s%s", i > 0 ? ", " : "", profile->backlights[i].variant);
    if (asks_for_backlight(order) && unit->backlight == NULL && profile->backlight_count > 0)
        record_warn(unit->record,
                    "The backlight was not tested, and may be dead. Say which is fitted with "
                    "--variant: %s.",
                    variants->str);
}

static void account_for_colours(const struct unit *unit, const struct run_order *order)
{
    const struct backlight *whole = unit->backlight;
    struct check check = check_blank(EVERY_COLOUR_ID, "Every colour of the backlight is tested");
    g_autoptr(GString) missed = g_string_new(NULL);

    for (size_t i = 0; whole != NULL && whole->led_count > 1 && i < whole->led_count; i++) {
        g_autofree char *id = g_strdup_printf("backlight.%s." LED_CONDUCTS, whole->leds[i].colour);
        const struct check *conducts = record_find(unit->record, id);

        if (conducts != NULL && conducts->status != STATUS_UNTESTED)
            continue;
        g_string_append_printf(missed, "%s%s", missed->len ? ", " : "", whole->leds[i].colour);
        check.needs = conducts != NULL ? conducts->needs : NEEDS_PLAN;
    }
    if (missed->len == 0)
        return;
    check.reason = record_printf(unit->record, "not tested: %s", missed->str);
    record_add(unit->record, &check);
    if (asks_for_backlight(order) && unit->abandoned == NULL && !error_is_set(&unit->error))
        record_warn(unit->record, "Colours of the backlight were not tested, and may be dead: %s.",
                    missed->str);
}

void runner_account_for_rows(const struct unit *unit, const struct run_order *order)
{
    warn_of_unnamed_variant(unit, order);
    account_for_colours(unit, order);
    for (size_t i = 0; i < unit->profile->row_count; i++) {
        const struct row *row = &unit->profile->rows[i];
        struct check check = check_from_row(row);

        if (record_find(unit->record, row->id) != NULL)
            continue;
        if (row->backlight != NULL && unit->backlight != NULL &&
            row->backlight->whole != unit->backlight) {
            check.status = STATUS_INFO;
            check.other_variant = true;
            check.reason = record_printf(unit->record, "belongs to the %s variant, not this unit's",
                                         row->backlight->variant);
        } else if (row->untested == NULL && !has_limit(row)) {
            check.status = STATUS_INFO;
            check.reason = "the datasheet sets no limit, and this run did not measure it";
        } else {
            struct obstacle obstacle = why_undecided(unit, order, row);

            check.needs = obstacle.needs;
            check.reason = obstacle.why;
        }
        record_add(unit->record, &check);
    }
}
