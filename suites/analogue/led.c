#include "suites/analogue/led.h"

#include "suites/analogue/conditions.h"

/* Enough over the largest Vf to show, after the rig's errors, that a dark LED is outside it. */
static const double cautious_headroom = 1.05;
/* An LED that is known to be the right way round may be given this much over the largest Vf. */
static const double measuring_headroom = 1.25;
/* How far the curve's slope at a point can differ from that of a short chord below it. */
static const double slope_doubt = 1.25;

static double most_volts(const struct rig *rig)
{
    const struct rig_source *source = &rig->sources[SOURCE_LED];

    if (rig->adapter == ADAPTER_IDEAL)
        return INFINITY;
    return source->range.adjustable ? control_reach(&source->voltage_limit) : source->volts;
}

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
    for (size_t i = 0; i < unit->backlight->led_count; i++) {
        const struct backlight *led = &unit->backlight->leds[i];
        double volts = led->own_resistor ? led->test_voltage
                                         : profile_backlight_row(unit->profile, led, "Vf")->typ;

        if (led_peak_current(unit, led) <= 0)
            return record_printf(unit->record,
                                 "the LED is rated for no current at an ambient of %g C",
                                 unit->rig->ambient);
        /* With less it may stay dark, and would be taken for open. */
        if (volts > most_volts(unit->rig))
            return record_printf(unit->record, "needs a rig whose LED source reaches %s",
                                 quantity_text(volts, DIMENSION_VOLTAGE).text);
    }
    return NULL;
}

double led_peak_current(const struct unit *unit, const struct backlight *led)
{
    return backlight_peak_current(led, unit->rig->ambient);
}

double led_working_current(const struct unit *unit, const struct backlight *led)
{
    double allowed = backlight_working_current(led, unit->rig->ambient);

    return led->own_resistor ? allowed : fmin(led->test_current, allowed);
}

static double voltage_limit(const struct unit *unit, const struct backlight *led, double headroom)
{
    return led->own_resistor ? led->test_voltage
                             : headroom * profile_backlight_row(unit->profile, led, "Vf")->max;
}

double led_cautious_voltage(const struct unit *unit, const struct backlight *led)
{
    return voltage_limit(unit, led, cautious_headroom);
}

double led_measuring_voltage(const struct unit *unit, const struct backlight *led)
{
    return voltage_limit(unit, led, measuring_headroom);
}

const char *led_id(struct unit *unit, const struct backlight *led, const char *name)
{
    return led->colour ? record_printf(unit->record, "backlight.%s.%s", led->colour, name)
                       : record_printf(unit->record, "backlight.%s", name);
}

const char *led_pins(struct unit *unit, const struct backlight *led)
{
    if (!led->lead || !led->anode || !led->cathode)
        return CONDITION_PINS(unit, "LED+", "LED-");
    return record_printf(unit->record, "%s,%s", led->lead->name,
                         (led->lead == led->anode ? led->cathode : led->anode)->name);
}

const char *led_called(struct unit *unit, const struct backlight *led)
{
    return led->colour ? record_printf(unit->record, "%s LED", led->colour) : "LED";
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
