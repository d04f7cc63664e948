/* A rig, opened: the real back end with its lock and guardian, or the simulated one. */
#ifndef LCDBENCH_HARDWARE_HARDWARE_H
#define LCDBENCH_HARDWARE_HARDWARE_H

#include "bench/unit/observer.h"
#include "hw/sim/board.h"

struct hardware {
    struct port *port;
    struct instruments *instruments; /* even on a rig that has none */
    struct iio_files iio;
    struct sim_board *board; /* NULL on a real rig */
};

/* Takes the rig's lock, queueing for it if `wait` until the observer says stop. */
struct hardware *hardware_open(const struct rig *rig, bool wait, const struct observer *observer,
                               struct error *error);
/* The same encoder and drivers over a simulated chip and board. The module stays the caller's. */
struct hardware *hardware_simulate(const struct rig *rig, struct sim_module *module, int64_t seed,
                                   struct error *error);

/* The same in two steps, for a rig that may be broken: `instruments` is NULL until the second. */
struct hardware *hardware_open_port(const struct rig *rig, bool wait,
                                    const struct observer *observer, struct error *error);
struct hardware *hardware_simulate_port(const struct rig *rig, struct sim_module *module,
                                        int64_t seed, struct error *error);
bool hardware_open_instruments(struct hardware *hardware, struct error *error);

/* Everything off, lines released, lock dropped. NULL does nothing. */
void hardware_close(struct hardware *hardware);

/* Opens and closes a real rig, whatever state it was left in. False if a part did not answer. */
bool hardware_make_safe(const struct rig *rig, bool wait, const struct observer *observer,
                        struct error *error);

#endif
