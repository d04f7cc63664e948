/* Whether the backlight is a sound diode, from one forward point. */
#ifndef LCDBENCH_SUITES_ANALOGUE_DIODE_H
#define LCDBENCH_SUITES_ANALOGUE_DIODE_H

#include "suites/analogue/led.h"

#define DIODE_CONDUCTS_ID "backlight.conducts"
/* In amperes. The datasheets advise under 1 mA for finding static damage. */
#define DIODE_LOW_CURRENT 0.7e-3

/* Records DIODE_CONDUCTS_ID. Returns what is wrong with the LED, or NULL if it conducts. */
const char *diode_check_conduction(struct unit *unit, struct led_point point);
/* For a point at DIODE_LOW_CURRENT. */
void diode_check_low_current(struct unit *unit, struct led_point point);
/* Takes its own reading, and leaves the drive on. */
void diode_check_leak(struct unit *unit);

#endif
