/*
 * The least time in which a plan's checks could be made, from datasheet times and the unit's
 * physics. No wait or speed that a profile's or a rig's author chose goes into it: slowing the
 * bench must never bring it nearer its floor. Nothing is learnt, repeated or read twice.
 */
#ifndef LCDBENCH_BENCH_FLOOR_H
#define LCDBENCH_BENCH_FLOOR_H

#include "bench/app/job/job.h"

/* In seconds. */
struct floor {
    double waits;       /* the controller's power-on and reset times */
    double cycles;      /* transfers with their busy times */
    double settling;    /* of the LCD supply, and the frames that a current is averaged over */
    double conversions; /* with their I2C traffic */
};

/* In seconds: the time constants of a built-in LCD supply, and one scan of the glass. */
struct physics {
    double vlcd_rise, vlcd_fall, vlcd_reset, frame;
};

struct floor floor_of(const struct job *job, struct physics physics);

/* The most modelled rig time that the job may take, in seconds; NAN for a plan with no target. */
double speed_target(const struct job *job);

static inline double floor_total(struct floor floor)
{
    return floor.waits + floor.cycles + floor.settling + floor.conversions;
}

#endif
