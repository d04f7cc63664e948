/* When a meter's control can be run, given what the sources are doing. */
#include "hw/instruments/self_check.h"
#include "hw/instruments/sources.h"

static const picos CONTROL_LASTS = 60 * SECOND;

static const enum meter meters_of[SOURCE_COUNT][2] = {
    [SOURCE_VDD] = {METER_VDD, METER_IDD},
    [SOURCE_V0] = {METER_V0, METER_I0},
    [SOURCE_LED] = {METER_LED_VOLTAGE, METER_LED_CURRENT},
    [SOURCE_LED_REVERSE] = {METER_LED_VOLTAGE, METER_LED_CURRENT},
};

/* The LED's standards take its current's return away. */
static bool led_is_in_the_way(const struct sources *sources, enum meter meter)
{
    return (meter == METER_LED_VOLTAGE || meter == METER_LED_CURRENT) &&
           (sources->on[SOURCE_LED] || sources->on[SOURCE_LED_REVERSE]);
}

/* The load's current rests on the VDD asked for, so that a wrong VDD meter cannot excuse IDD's. */
static bool check_by_load(struct sources *sources, bool *checked, struct error *error)
{
    double vdd = sources->on[SOURCE_VDD] ? sources->vdd : 0;
    struct reading volts = {.value = vdd,
                            .uncertainty = rig_supply_error(sources->meters.rig, vdd)};

    return self_check_by_load(&sources->meters, volts, checked, error);
}

bool sources_check_meter(struct sources *sources, enum meter meter, bool *checked,
                         struct error *error)
{
    const struct rig_meter *ranges = &sources->meters.rig->meters[meter];
    bool loaded = true;

    *checked = false;
    if (led_is_in_the_way(sources, meter))
        return true;
    if (!self_check_by_values(&sources->meters, &meter, 1, error) ||
        (meter == METER_IDD && !check_by_load(sources, &loaded, error)))
        return false;
    *checked = loaded && ranges->range_count > 0;
    for (size_t i = 0; i < ranges->range_count; i++)
        *checked &= ranges->ranges[i].standard.chip != NULL;
    return true;
}

bool sources_vouch(struct sources *sources, enum source source, bool running, struct error *error)
{
    const enum meter *meters = meters_of[source];
    struct port *port = sources->meters.port;
    picos *until = &sources->vouched_until[source == SOURCE_LED_REVERSE ? SOURCE_LED : source];
    bool checked;

    if (port->ops->now(port) < *until || led_is_in_the_way(sources, meters[0]))
        return true;
    if (!(running ? check_by_load(sources, &checked, error)
                  : self_check_by_values(&sources->meters, meters, 2, error)))
        return false;
    /* Only the supply has a second part. */
    if (running || source != SOURCE_VDD)
        *until = port->ops->now(port) + CONTROL_LASTS;
    return true;
}
