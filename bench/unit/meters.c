/* Single readings of the meters that are really wired to this module. */
#include "bench/unit/unit.h"

/* The lowest setting of a built-in LCD supply gives more than this. */
static const double running_volts = 3.5;

bool unit_measures(const struct unit *unit, enum meter meter)
{
    static const char *const roles[METER_COUNT] = {
        [METER_VDD] = "VDD", [METER_IDD] = "VDD",   [METER_V0] = "V0",
        [METER_I0] = "V0",   [METER_VLCD] = "VLCD", [METER_V1] = "V1",
        [METER_V2] = "V2",   [METER_V3] = "V3",     [METER_V4] = "V4",
    };
    const struct rig *rig = unit->rig;

    if (!rig_measures(rig, meter))
        return false;
    if (meter == METER_VLCD && profile_pin_with_role(unit->profile, "VEE"))
        return rig_probes_vee(rig);
    return !roles[meter] || profile_pin_with_role(unit->profile, roles[meter]);
}

void unit_read_unwatched(struct unit *unit, const enum meter *meters, size_t count,
                         struct reading *readings)
{
    enum meter wired[METER_COUNT];
    struct reading taken[METER_COUNT];
    size_t wired_count = 0;

    g_assert(count <= METER_COUNT);
    for (size_t i = 0; i < count; i++) {
        readings[i] = (struct reading){.value = NAN, .uncertainty = NAN};
        if (unit_measures(unit, meters[i]))
            wired[wired_count++] = meters[i];
    }
    if (!bus_flush(unit->bus) || !unit_rig_ok(unit) || wired_count == 0 ||
        !unit->instruments->ops->read(unit->instruments, wired, wired_count, taken, &unit->error))
        return;
    for (size_t i = 0, next = 0; i < count && next < wired_count; i++) {
        if (meters[i] == wired[next]) {
            readings[i] = taken[next++];
            unit->meters_read |= 1U << meters[i];
        }
    }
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
    return unit_measures(unit, vlcd_meter(unit)) &&
           (!vlcd_is_from_vdd(unit) || unit_measures(unit, METER_VDD));
}

struct reading unit_read_vlcd(struct unit *unit)
{
    const enum meter meters[] = {vlcd_meter(unit), METER_VDD};
    struct reading readings[G_N_ELEMENTS(meters)];

    unit_read_unwatched(unit, meters, 1 + vlcd_is_from_vdd(unit), readings);
    if (vlcd_is_from_vdd(unit))
        readings[0] = (struct reading){
            .value = readings[1].value - readings[0].value,
            .uncertainty = readings[0].uncertainty + readings[1].uncertainty,
            .clipped = readings[0].clipped || readings[1].clipped,
        };
    unit->lcd_supply.running |= readings[0].value > running_volts;
    return readings[0];
}

static void withdraw(struct check *check)
{
    if (!check->observed)
        return;
    check->status = STATUS_UNTESTED;
    check->needs = NEEDS_METER;
    check->observed = false;
    check->value = check->uncertainty = check->low = check->high = NAN;
    check->pins = NULL;
    check->reason = "withdrawn: a meter that it may rest on failed its control";
}

void unit_vouch_for_meters(struct unit *unit, guint first)
{
    unsigned due = unit->meters_read & ~unit->meters_vouched;
    bool checked;

    if (!due || !bus_flush(unit->bus))
        return;
    unit->meters_vouched |= due;
    for (enum meter meter = 0; meter < METER_COUNT && !error_is_set(&unit->error); meter++)
        if (due & 1U << meter)
            unit->instruments->ops->check_meter(unit->instruments, meter, &checked, &unit->error);
    for (guint i = first; i < unit->record->checks->len && error_is_set(&unit->error); i++)
        withdraw(unit->record->checks->pdata[i]);
}

enum provenance unit_reading_provenance(const struct unit *unit)
{
    return unit->record->simulated ? PROVENANCE_SIMULATED : PROVENANCE_CAPTURED;
}
