/* Driving the unit's LED backlight inside its ratings. */
#ifndef LCDBENCH_SUITES_ANALOGUE_LED_H
#define LCDBENCH_SUITES_ANALOGUE_LED_H

#include "bench/unit/unit.h"

/* The most that a reverse drive may pass, in amperes. */
#define LED_REVERSE_CURRENT 0.5e-3

/* Magnitudes, in the direction of the drive. */
struct led_point {
    struct reading voltage, current;
};

/* Why the backlight must stay dark in this run, or NULL if it may be lit. */
const char *led_forbidden(struct unit *unit);

/* Here and in diode.h, `led` is one of the `leds` of the unit's backlight. */

/* At the rig's ambient: the most for a measurement, and what to light the backlight with. */
double led_peak_current(const struct unit *unit, const struct backlight *led);
double led_working_current(const struct unit *unit, const struct backlight *led);
/*
 * A little over the largest Vf, which is all that an LED that may be fitted backwards is given; and
 * the most for one that is not. With a resistor of its own, both are its test voltage.
 */
double led_cautious_voltage(const struct unit *unit, const struct backlight *led);
double led_measuring_voltage(const struct unit *unit, const struct backlight *led);

/* "backlight.NAME", or "backlight.COLOUR.NAME"; its pins' names; and "LED", or "red LED". */
const char *led_id(struct unit *unit, const struct backlight *led, const char *name);
const char *led_pins(struct unit *unit, const struct backlight *led);
const char *led_called(struct unit *unit, const struct backlight *led);

/* Applies the drive, and leaves it on. A meter that the rig lacks reads NAN. */
struct led_point led_apply(struct unit *unit, struct led_drive drive);
/* Works after an error too. */
void led_off(struct unit *unit);

/*
 * The voltage at `current` and the current at `voltage`, from a point near it and one `below` that.
 * The distance from the target, and the doubt in it, go into the uncertainty.
 */
struct reading led_voltage_at(struct led_point near, struct led_point below, double current);
struct reading led_current_at(struct led_point near, struct led_point below, double voltage);

#endif
