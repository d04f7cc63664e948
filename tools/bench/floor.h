/*
 * The least time in which a plan's checks could be made, from the profile and the rig file alone.
 * Bus cycles are at the datasheet's limits or the rig's step, busy times are typical, a source
 * is right after one correction, and nothing is learnt, repeated or read twice.
 */
#ifndef LCDBENCH_BENCH_FLOOR_H
#define LCDBENCH_BENCH_FLOOR_H

#include "bench/app/job/job.h"

/* In seconds. */
struct floor {
    double waits;       /* power-on, power-down and the init sequences' own */
    double cycles;      /* transfers with their busy times */
    double settling;    /* of sources and of the LCD supply */
    double conversions; /* with their I2C traffic */
};

struct floor floor_of(const struct job *job);

static inline double floor_total(struct floor floor)
{
    return floor.waits + floor.cycles + floor.settling + floor.conversions;
}

#endif
