/* A rig with nothing in its socket, real or simulated, as `doctor` and `calibrate` use it. */
#ifndef LCDBENCH_HARDWARE_EMPTY_RIG_H
#define LCDBENCH_HARDWARE_EMPTY_RIG_H

#include "bench/app/cli/command.h"
#include "bench/app/hardware/hardware.h"

/* clang-format off */
#define EMPTY_RIG_OPTIONS \
    {.name = "simulate", .help = "try it on a simulated rig"}, \
    {.name = "seed", .value = "N", .help = "with --simulate: give its parts errors and noise"}
/* clang-format on */

struct empty_rig {
    const struct rig *rig;
    struct hardware *hardware; /* its instruments are not yet open */
    struct profile *profile;   /* of the simulated socket */
    struct sim_module *socket;
};

/* Follows EMPTY_RIG_OPTIONS. Call empty_rig_close whatever it returns. */
bool empty_rig_open(struct empty_rig *empty, const struct rig *rig,
                    const struct arguments *arguments, struct error *error);
void empty_rig_close(struct empty_rig *empty);

/* A bus with every line that the protocol can have. */
struct bus_spec empty_rig_bus(enum protocol protocol);

/* A supply that no module is harmed by, should one be in the socket after all. */
double empty_rig_gentle_supply(const struct rig *rig);
/*
 * Turns the supply on at that voltage, and sets `drawn` to the current if it is enough to show that
 * something is in the socket; else to 0.
 */
bool empty_rig_power(struct empty_rig *empty, double *drawn, struct error *error);

#endif
