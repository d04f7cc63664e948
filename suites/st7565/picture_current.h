/* Driving a busy picture takes current: the only sign that a write-only slave chip gives. */
#ifndef LCDBENCH_SUITES_ST7565_PICTURE_CURRENT_H
#define LCDBENCH_SUITES_ST7565_PICTURE_CURRENT_H

#include "bench/unit/unit.h"

/* Fills the RAM of graphic chips with a checkerboard, or clears it. */
void picture_fill(struct unit *unit, unsigned chips, bool checkerboard);

/*
 * How much more a ready module draws for a checkerboard on that chip; 0 if the rig cannot be sure
 * of any. Leaves the chip's RAM clear.
 */
double picture_current_step(struct unit *unit, int chip);

#endif
