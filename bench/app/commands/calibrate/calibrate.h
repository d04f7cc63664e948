/* The measurements behind `lcdbench calibrate`, on a rig with an empty socket. */
#ifndef LCDBENCH_COMMANDS_CALIBRATE_CALIBRATE_H
#define LCDBENCH_COMMANDS_CALIBRATE_CALIBRATE_H

#include "bench/app/hardware/empty_rig.h"
#include "bench/rig/calibration.h"

/* The mean time from one pin command to the next, by the host's clock. */
bool calibrate_step(struct empty_rig *empty, picos *step, struct error *error);

/*
 * Sets the rig's sources to each point of one range of a meter in turn, and asks at the terminal
 * what a multimeter shows. Appends a struct calibration_point for each answer. Sets `ended` when
 * the input has ended, and asks nothing if it is set. Leaves the sources off.
 */
bool calibrate_ask(struct empty_rig *empty, enum meter meter, const struct channel *channel,
                   GArray *points, bool *ended, struct error *error);

#endif
