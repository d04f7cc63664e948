/* Getting the rig's one LED source on to one colour of a backlight that has several. */
#ifndef LCDBENCH_SUITES_ANALOGUE_COLOURS_H
#define LCDBENCH_SUITES_ANALOGUE_COLOURS_H

#include "suites/analogue/led.h"

/*
 * Has the rig, or else the operator, put the source on that LED; or says why not. The unit is
 * powered afterwards, but may have been off.
 */
struct obstacle colour_connect(struct unit *unit, const struct backlight *led);

/*
 * Connects the LED and reads it, cold, with `drive`. A lead that a hand has moved may be on the
 * wrong pin, so the operator is also asked for the colour of the light, and gets a second try
 * before a dark LED or a wrong colour counts against the unit.
 */
struct obstacle colour_first_point(struct unit *unit, const struct backlight *led,
                                   struct led_drive drive, struct led_point *point);

#endif
