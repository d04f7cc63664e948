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

/* At the rig's ambient: the most for a measurement, and what to light the backlight with. */
double led_peak_current(const struct unit *unit);
double led_working_current(const struct unit *unit);
/* A little over the largest Vf: all that an LED which may be fitted backwards is given. */
double led_cautious_voltage(const struct unit *unit);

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
