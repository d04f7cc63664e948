#include "suites/analogue/led.h"

/* Enough over the largest Vf to show, after the rig's errors, that a dark LED is outside it. */
static const double cautious_headroom = 1.05;
/* How far the curve's slope at a point can differ from that of a short chord below it. */
static const double slope_doubt = 1.25;

const char *led_forbidden(struct unit *unit)
{
    struct source_range source = rig_source(unit->rig, SOURCE_LED);

    if (!unit->backlight)
        return "needs --variant, as the wrong backlight's drive would damage this one; "
               "'lcdbench show' lists them";
    if (unit->backlight->electroluminescent)
        return "an EL lamp takes a high AC voltage, which the bench never applies";
    if (!source.present)
        return "needs a rig that powers the backlight";
    if (led_peak_current(unit) <= 0)
        return record_printf(unit->record, "the LED is rated for no current at an ambient of %g C",
                             unit->rig->ambient);
    return NULL;
}

double led_peak_current(const struct unit *unit)
{
    return backlight_peak_current(unit->backlight, unit->rig->ambient);
}

double led_working_current(const struct unit *unit)
{
    return fmin(unit->backlight->test_current,
                backlight_working_current(unit->backlight, unit->rig->ambient));
}

double led_cautious_voltage(const struct unit *unit)
{
    return cautious_headroom * profile_backlight_row(unit->profile, unit->backlight, "Vf")->max;
}

struct led_point led_apply(struct unit *unit, struct led_drive drive)
{
    static const enum meter meters[] = {METER_LED_VOLTAGE, METER_LED_CURRENT};
    struct reading readings[G_N_ELEMENTS(meters)];

    if (unit_rig_ok(unit))
        unit->instruments->ops->set_led(unit->instruments, drive, &unit->error);
    unit_read_many(unit, meters, G_N_ELEMENTS(meters), readings);
    for (size_t i = 0; drive.reverse && i < G_N_ELEMENTS(readings); i++)
        readings[i].value = -readings[i].value;
    return (struct led_point){readings[0], readings[1]};
}

void led_off(struct unit *unit)
{
    struct error error = {0};

    if (!unit->instruments->ops->set_led(unit->instruments, (struct led_drive){0}, &error))
        error_set(&unit->error, error.kind, "%s", error.message);
}

/* y where x is `target`, on a rising curve whose slope there lies between the two given. */
static struct reading carry(struct reading y, struct reading x, double target, double least_slope,
                            double most_slope)
{
    double shortest = target - x.value - x.uncertainty;
    double longest = target - x.value + x.uncertainty;
    double low = y.value - y.uncertainty + shortest * (shortest > 0 ? least_slope : most_slope);
    double high = y.value + y.uncertainty + longest * (longest > 0 ? most_slope : least_slope);

    return (struct reading){(low + high) / 2, (high - low) / 2, y.clipped};
}

/* A diode's voltage rises ever more slowly, so the chord from any lower point bounds its slope. */
struct reading led_voltage_at(struct led_point near, struct led_point below, double current)
{
    double rise = near.voltage.value - below.voltage.value;
    double run = near.current.value - below.current.value;

    return carry(near.voltage, near.current, current, 0, rise > 0 && run > 0 ? rise / run : 0);
}

struct reading led_current_at(struct led_point near, struct led_point below, double voltage)
{
    double rise = near.current.value - below.current.value;
    double run = near.voltage.value - below.voltage.value;
    double chord = rise > 0 && run > 0 ? rise / run : 0;

    return carry(near.current, near.voltage, voltage, chord / slope_doubt, chord * slope_doubt);
}
