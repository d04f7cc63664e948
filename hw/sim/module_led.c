#include "hw/sim/module_led.h"

/* The share of the voltage at the test point that is dropped in the resistance. */
static const double RESISTIVE_SHARE = 0.12;
static const double SHORT_OHMS = 0.5;
static const double MOST_HEAT = 2;
#define WARMING_TIME (20 * MILLISECOND)
enum { BISECTIONS = 40 };

/* One LED as it is at this moment. */
struct die {
    const struct specimen_led *led;
    double softness;
    double fall; /* the share of its voltage that warming has taken */
};

static struct die die_of(const struct specimen *specimen, size_t index, double heat)
{
    return (struct die){&specimen->leds[index], specimen_trait(specimen, TRAIT_LED_SOFTNESS),
                        heat * specimen_trait(specimen, TRAIT_LED_HEATING)};
}

static double own_ohms(const struct specimen_led *led)
{
    return led->fault == LED_NO_RESISTOR ? 0 : led->resistor_volts / led->current;
}

static double shunt_siemens(const struct specimen_led *led)
{
    return led->fault == LED_LEAKY ? 1 / led->shunt : 0;
}

static struct led_point across_resistor(double ohms, struct led_drive drive)
{
    double voltage = fmin(drive.voltage, drive.current * ohms);

    return (struct led_point){voltage, voltage / ohms};
}

static struct led_point at_junction(struct die die, double junction)
{
    const struct specimen_led *led = die.led;
    double vf = led->voltage - led->resistor_volts;
    double slope = die.softness * vf, drop = RESISTIVE_SHARE * vf;
    double share = expm1(junction / slope) / expm1((vf - drop) / slope);
    double voltage = fmax(0, junction + share * drop - die.fall * vf);
    double current = share * led->current + voltage * shunt_siemens(led);

    return (struct led_point){voltage + current * own_ohms(led), current};
}

static struct led_point across_diode(struct die die, struct led_drive drive)
{
    double low = 0, high = 2 * die.led->voltage;

    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        struct led_point point = at_junction(die, middle);

        if (point.voltage > drive.voltage || point.current > drive.current)
            high = middle;
        else
            low = middle;
    }
    return at_junction(die, low);
}

static struct led_point across_led(struct die die, struct led_drive drive)
{
    const struct specimen_led *led = die.led;

    if (led->fault == LED_OPEN)
        return (struct led_point){drive.voltage, 0};
    if (led->fault == LED_SHORT)
        return across_resistor(SHORT_OHMS + own_ohms(led), drive);
    if (drive.reverse == (led->fault == LED_REVERSED))
        return across_diode(die, drive);
    return across_resistor(
        own_ohms(led) + 1 / (shunt_siemens(led) + led->leakage / specimen_reverse_volts(led)),
        drive);
}

/* The LEDs in `mask` share the drive. */
static struct led_point in_parallel(const struct specimen *specimen, unsigned mask, double heat,
                                    struct led_drive drive)
{
    struct led_point low = {0};
    double high = drive.voltage;

    for (int i = 0; i < BISECTIONS; i++) {
        struct led_drive trial = {INFINITY, (low.voltage + high) / 2, drive.reverse};
        double current = 0;

        for (size_t led = 0; led < BACKLIGHT_MAX_COLOURS; led++)
            if (mask & 1U << led)
                current += across_led(die_of(specimen, led, heat), trial).current;
        if (current > drive.current)
            high = trial.voltage;
        else
            low = (struct led_point){trial.voltage, current};
    }
    return low;
}

static struct led_point magnitudes(const struct specimen *specimen, const struct nets *nets,
                                   double heat, struct led_drive drive)
{
    enum damage anode = nets->damage[TERMINAL_ANODE], cathode = nets->damage[TERMINAL_CATHODE];

    if (!specimen->backlight || specimen->backlight->electroluminescent || anode == DAMAGE_OPEN ||
        cathode == DAMAGE_OPEN || cathode == DAMAGE_TO_VDD)
        return (struct led_point){drive.voltage, 0};
    if (anode != DAMAGE_NONE)
        return across_resistor(SHORT_OHMS, drive);
    if (nets->parallel_leds && isfinite(drive.voltage))
        return in_parallel(specimen, nets->parallel_leds | 1U << specimen->lead, heat, drive);
    return across_led(die_of(specimen, specimen->lead, heat), drive);
}

struct led_point led_operating_point(const struct specimen *specimen, const struct nets *nets,
                                     double heat, struct led_drive drive)
{
    struct led_point point = {0};

    if (drive.current > 0)
        point = magnitudes(specimen, nets, heat, drive);
    return drive.reverse ? (struct led_point){-point.voltage, -point.current} : point;
}

double led_heat_after(const struct specimen *specimen, double heat, double current, picos time)
{
    double usual = specimen->leds[specimen->lead].rated->test_current;
    double steady = fmin(fmax(current, 0) / usual, MOST_HEAT);

    return isnan(steady) ? 0 : steady + (heat - steady) * exp(-(double)time / (double)WARMING_TIME);
}

double led_true_value(const struct specimen *specimen, const struct row *row)
{
    const struct backlight *rated = row->backlight;
    struct specimen lit = *specimen;

    lit.lead = (size_t)(rated - rated->whole->leds);

    struct nets nets = nets_of(&lit);

    if (g_strcmp0(row->symbol, "Ir") == 0)
        return lit.leds[lit.lead].leakage;
    if (g_strcmp0(row->symbol, "Vf") == 0)
        return magnitudes(&lit, &nets, 0, (struct led_drive){rated->test_current, INFINITY, false})
            .voltage;
    if (g_strcmp0(row->symbol, "If") == 0 && !isnan(rated->test_voltage))
        return magnitudes(&lit, &nets, 0, (struct led_drive){INFINITY, rated->test_voltage, false})
            .current;
    return NAN;
}
