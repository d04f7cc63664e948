/* Driving a busy picture takes current: the only sign that a write-only slave chip gives. */
#ifndef LCDBENCH_SUITES_ST7565_PICTURE_CURRENT_H
#define LCDBENCH_SUITES_ST7565_PICTURE_CURRENT_H

#include "bench/unit/level.h"

/* A slave may draw as little as a ninth of what the master does; this is three quarters of that. */
#define LEAST_SLAVE_SHARE (1.0 / 12)

/* As current_stimulus: a checkerboard or clear RAM in those chips; their displays on or off. */
void picture_fill(struct unit *unit, unsigned chips, bool checkerboard);
void picture_switch(struct unit *unit, unsigned chips, bool on);

/* Whether that stimulus on that chip moves IDD, where `control` on the master is known to work. */
enum sighting picture_sighting(struct unit *unit, current_stimulus *stimulus, int chip,
                               current_stimulus *control);

#endif
