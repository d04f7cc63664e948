/* Stands between a simulated run and its observer, to do what the operator says is done. */
#ifndef LCDBENCH_JOB_HAND_H
#define LCDBENCH_JOB_HAND_H

#include "bench/unit/observer.h"
#include "hw/sim/module.h"

struct hand {
    struct observer observer;
    const struct observer *theirs;
    struct sim_module *module;
};

/* Returns the observer to use, which lives as long as `hand`. */
const struct observer *hand_between(struct hand *hand, const struct observer *theirs,
                                    struct sim_module *module);

#endif
