#include "hw/sim/module_led.h"

/* The share of the voltage at the test point that is dropped in the resistance. */
static const double RESISTIVE_SHARE = 0.12;
static const double SHORT_OHMS = 0.5;
static const double MOST_HEAT = 2;
#define WARMING_TIME (20 * MILLISECOND)
enum { BISECTIONS = 40 };

static enum led_fault fault_of(const struct specimen *specimen, const struct nets *nets)
{
    enum damage anode = nets->damage[TERMINAL_ANODE], cathode = nets->damage[TERMINAL_CATHODE];

    if (!specimen->backlight || specimen->backlight->electroluminescent || anode == DAMAGE_OPEN ||
        cathode == DAMAGE_OPEN || cathode == DAMAGE_TO_VDD)
        return LED_OPEN;
    return anode == DAMAGE_NONE ? specimen->led_fault : LED_SHORT;
}

static struct led_point across_resistor(double siemens, struct led_drive drive)
{
    double voltage = fmin(drive.voltage, drive.current / siemens);

    return (struct led_point){voltage, voltage * siemens};
}

static struct led_point at_junction(const struct specimen *specimen, double shunt, double heat,
                                    double junction)
{
    double slope = specimen_trait(specimen, TRAIT_LED_SOFTNESS) * specimen->led_voltage;
    double drop = RESISTIVE_SHARE * specimen->led_voltage;
    double share = expm1(junction / slope) / expm1((specimen->led_voltage - drop) / slope);
    double voltage =
        fmax(0, junction + share * drop -
                    heat * specimen_trait(specimen, TRAIT_LED_HEATING) * specimen->led_voltage);

    return (struct led_point){voltage, share * specimen->led_current + voltage * shunt};
}

static struct led_point across_diode(const struct specimen *specimen, double shunt, double heat,
                                     struct led_drive drive)
{
    double low = 0, high = 2 * specimen->led_voltage;

    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        struct led_point point = at_junction(specimen, shunt, heat, middle);

        if (point.voltage > drive.voltage || point.current > drive.current)
            high = middle;
        else
            low = middle;
    }
    return at_junction(specimen, shunt, heat, low);
}

static struct led_point magnitudes(const struct specimen *specimen, enum led_fault fault,
                                   double heat, struct led_drive drive)
{
    double shunt = fault == LED_LEAKY ? 1 / specimen->led_shunt : 0;

    if (fault == LED_OPEN)
        return (struct led_point){drive.voltage, 0};
    if (fault == LED_SHORT)
        return across_resistor(1 / SHORT_OHMS, drive);
    if (drive.reverse == (fault == LED_REVERSED))
        return across_diode(specimen, shunt, heat, drive);
    return across_resistor(shunt + specimen->led_leakage / specimen_reverse_volts(specimen), drive);
}

struct led_point led_operating_point(const struct specimen *specimen, const struct nets *nets,
                                     double heat, struct led_drive drive)
{
    struct led_point point = {0};

    if (drive.current > 0)
        point = magnitudes(specimen, fault_of(specimen, nets), heat, drive);
    return drive.reverse ? (struct led_point){-point.voltage, -point.current} : point;
}

double led_heat_after(const struct specimen *specimen, double heat, double current, picos time)
{
    double steady = fmin(fmax(current, 0) / specimen->backlight->test_current, MOST_HEAT);

    return isnan(steady) ? 0 : steady + (heat - steady) * exp(-(double)time / (double)WARMING_TIME);
}
