/* The FT232H pulls every free pin up but AC7, which it pulls down with 75 kohm. */
#ifndef LCDBENCH_RIG_PULL_DOWN_H
#define LCDBENCH_RIG_PULL_DOWN_H

#include "bench/rig/rig.h"

#define RIG_PULL_DOWN_CURE                                                                         \
    "fit 10 kohm from AC7 to the module's VDD, and add 'AC7-pull-up: 10 kohm' to the VDD source"

/* Whether that pin of the adapter falls when nothing drives it. */
bool rig_pulls_down(const struct rig *rig, int pin);

/* Refuses to read a module through such a pin, unless the module pulls the line up itself. */
bool rig_pull_down_suits(const struct rig *rig, const struct profile *profile, struct error *error);

#endif
