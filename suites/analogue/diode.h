/* Whether the backlight is a sound diode, from one forward point. */
#ifndef LCDBENCH_SUITES_ANALOGUE_DIODE_H
#define LCDBENCH_SUITES_ANALOGUE_DIODE_H

#include "bench/record/aspect.h"
#include "suites/analogue/led.h"

/* In amperes. The datasheets advise under 1 mA for finding static damage. */
#define DIODE_LOW_CURRENT 0.7e-3

bool diode_conducts(const struct unit *unit, const struct backlight *led, struct led_point point);
/* Records the check LED_CONDUCTS. Returns what is wrong with the LED, or NULL if it conducts. */
const char *diode_check_conduction(struct unit *unit, const struct backlight *led,
                                   struct led_point point);
/* For a point at DIODE_LOW_CURRENT. */
void diode_check_low_current(struct unit *unit, const struct backlight *led,
                             struct led_point point);
/* Takes its own reading, and leaves the drive on. */
void diode_check_leak(struct unit *unit, const struct backlight *led);

/* Records LED_CONDUCTS as untested. */
void diode_leave_untested(struct unit *unit, const struct backlight *led, struct obstacle obstacle);

#endif
