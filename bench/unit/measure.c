/* Analogue readings, and the over-current trip that watches them. */
#include "bench/unit/unit.h"

static const struct reading no_reading = {.value = NAN, .uncertainty = NAN};

/* VLCD has settled when it moves less than this in a quarter of the profile's settling time. */
static const double settled_volts = 0.015;
enum { SETTLING_PARTS = 4, MOST_SETTLING_READINGS = 40 };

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
    enum meter fitted[METER_COUNT];
    struct reading taken[METER_COUNT];
    size_t fitted_count = 0;

    g_assert(count <= METER_COUNT);
    for (size_t i = 0; i < count; i++) {
        readings[i] = no_reading;
        if (rig_measures(unit->rig, meters[i]))
            fitted[fitted_count++] = meters[i];
    }
    if (!bus_flush(unit->bus) || !unit_rig_ok(unit) || fitted_count == 0 ||
        !unit->instruments->ops->read(unit->instruments, fitted, fitted_count, taken, &unit->error))
        return;

    for (size_t i = 0, next = 0; i < count && next < fitted_count; i++) {
        if (meters[i] != fitted[next])
            continue;
        readings[i] = taken[next++];
        if (meters[i] == METER_IDD)
            watch_current(unit, readings[i]);
    }
}

struct reading unit_read(struct unit *unit, enum meter meter)
{
    struct reading reading;

    unit_read_many(unit, &meter, 1, &reading);
    return reading;
}

static bool vlcd_is_from_vdd(const struct unit *unit)
{
    return !unit->profile->lcd.internal || unit->profile->lcd.negative;
}

static enum meter vlcd_meter(const struct unit *unit)
{
    return unit->profile->lcd.internal ? METER_VLCD : METER_V0;
}

bool unit_measures_vlcd(const struct unit *unit)
{
    return rig_measures(unit->rig, vlcd_meter(unit)) &&
           (!vlcd_is_from_vdd(unit) || rig_measures(unit->rig, METER_VDD));
}

struct reading unit_read_vlcd(struct unit *unit)
{
    const enum meter meters[] = {vlcd_meter(unit), METER_VDD};
    struct reading readings[G_N_ELEMENTS(meters)];

    if (!vlcd_is_from_vdd(unit))
        return unit_read(unit, meters[0]);

    unit_read_many(unit, meters, G_N_ELEMENTS(meters), readings);
    return (struct reading){
        .value = readings[1].value - readings[0].value,
        .uncertainty = readings[0].uncertainty + readings[1].uncertainty,
        .clipped = readings[0].clipped || readings[1].clipped,
    };
}

struct reading unit_read_settled_vlcd(struct unit *unit)
{
    picos pause = unit->profile->lcd.settle / SETTLING_PARTS;

    unit_wait(unit, unit->profile->lcd.settle - pause);
    struct reading reading = unit_read_vlcd(unit);
    for (int i = 0; i < MOST_SETTLING_READINGS && !isnan(reading.value); i++) {
        double before = reading.value;

        unit_wait(unit, pause);
        reading = unit_read_vlcd(unit);
        if (fabs(reading.value - before) < settled_volts)
            return reading;
        /* Should it never settle, how far it still moves is part of what is not known. */
        if (i == MOST_SETTLING_READINGS - 1)
            reading.uncertainty += fabs(reading.value - before) * MOST_SETTLING_READINGS;
    }
    return reading;
}

struct reading unit_read_steady_vlcd(struct unit *unit)
{
    const struct lcd_supply *lcd = &unit->profile->lcd;

    bus_flush(unit->bus);
    unit_wait(unit, unit->lcd_set_at + lcd->settle - unit_now(unit));
    struct reading first = unit_read_vlcd(unit);
    if (!lcd->internal || isnan(first.value))
        return first;

    /* The same greatest rate of change, over the time of one more conversion. */
    picos between = unit_now(unit);
    struct reading second = unit_read_vlcd(unit);
    double pauses = (double)(unit_now(unit) - between) * SETTLING_PARTS / (double)lcd->settle;
    if (fabs(second.value - first.value) < settled_volts * MIN(pauses, 1))
        return second;
    return unit_read_settled_vlcd(unit);
}

enum provenance unit_reading_provenance(const struct unit *unit)
{
    return unit->record->simulated ? PROVENANCE_SIMULATED : PROVENANCE_CAPTURED;
}
