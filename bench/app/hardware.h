/* A rig, opened: the real back end with its lock and guardian, or the simulated one. */
#ifndef LCDBENCH_APP_HARDWARE_H
#define LCDBENCH_APP_HARDWARE_H

#include "bench/unit/observer.h"
#include "hw/sim/board.h"

struct hardware {
    struct port *port;
    struct instruments *instruments; /* never NULL, even on a rig that has none */
};

/* Takes the rig's lock, queueing for it if `wait` until the observer says stop. */
struct hardware *hardware_open(const struct rig *rig, bool wait, const struct observer *observer,
                               struct error *error);
/* The same encoder and drivers over a simulated chip and board. The module stays the caller's. */
struct hardware *hardware_simulate(const struct rig *rig, struct sim_module *module, int64_t seed,
                                   struct error *error);
/* Everything off, lines released, lock dropped. */
void hardware_close(struct hardware *hardware);

#endif
