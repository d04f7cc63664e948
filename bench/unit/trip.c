/* The over-current trip, which watches every reading of IDD. */
#include "bench/unit/unit.h"

/* The most that a good unit may draw, as far as its datasheet says. */
static double most_supply_current(const struct profile *profile)
{
    double most = NAN;

    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++)
        if (row->table == TABLE_ELECTRICAL && strcmp(row->symbol, "IDD") == 0)
            most = fmax(most, isnan(row->max) ? profile->trip_current : row->max);
    return fmin(most, profile->trip_current);
}

/* It may be a short, so the power goes at once; but a good unit could read the same. */
static void cut_unjudged(struct unit *unit, struct reading current)
{
    error_set(&unit->error, ERROR_RIG,
              "the rig's IDD meter ends at %s, which a good %s may draw, so the power was cut; "
              "give the meter a wider range",
              quantity_text(current.value, DIMENSION_CURRENT).text, unit->profile->name);
    unit->tripped = true;
    unit_power_off(unit);
    unit->tripped = false;
}

static void trip(struct unit *unit, struct reading current)
{
    const double milli = 1e-3;
    struct check check = check_blank("supply.over-current", "Supply current below the trip level");
    g_autofree char *reason = g_strdup_printf(
        "IDD reached %s%s, so the power was cut: VDD is shorted, or the module is in backwards",
        current.clipped ? "at least " : "", quantity_text(current.value, DIMENSION_CURRENT).text);

    check.symbol = "IDD";
    check.status = STATUS_FAIL;
    check.value = current.value / milli;
    check.uncertainty = current.uncertainty / milli;
    check.unit = "mA";
    check.max = unit->profile->trip_current / milli;
    check.source = "the profile's trip current";
    check.reason = reason;
    check.pins = "VDD";
    check.observed = true;
    unit_add(unit, &check);

    unit_abandon(unit, "the power was cut by an over-current");
    error_set(&unit->error, ERROR_STOPPED, "%s", unit->abandoned);
    unit->tripped = true;
    unit_power_off(unit);
}

static void watch_current(struct unit *unit, struct reading current)
{
    if (current.clipped && fabs(current.value) <= most_supply_current(unit->profile))
        cut_unjudged(unit, current);
    else if (current.clipped || current.value > unit->profile->trip_current)
        trip(unit, current);
}

void unit_read_many(struct unit *unit, const enum meter *meters, size_t count,
                    struct reading *readings)
{
    unit_read_unwatched(unit, meters, count, readings);
    for (size_t i = 0; i < count; i++)
        if (meters[i] == METER_IDD && !isnan(readings[i].value))
            watch_current(unit, readings[i]);
}

struct reading unit_read(struct unit *unit, enum meter meter)
{
    struct reading reading;

    unit_read_many(unit, &meter, 1, &reading);
    return reading;
}
