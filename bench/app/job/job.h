/* One unit through one plan: what `run`, the station and the fault campaign all do. */
#ifndef LCDBENCH_JOB_JOB_H
#define LCDBENCH_JOB_JOB_H

#include "bench/record/record.h"
#include "bench/rig/rig.h"
#include "bench/unit/observer.h"
#include "bench/unit/plan.h"
#include "hw/sim/module.h"

struct job {
    struct profile *profile;
    struct rig *rig;
    struct plan *plan;

    /* The rest may be left zero. */
    const char *bus, *variant, *serial, *lot, *operator_name;
    const char *const *only; /* suites or check ids, ending with NULL */
    bool strict;
    bool wait;      /* queue for a busy rig */
    bool unbatched; /* a round trip per transfer: the benchmark's baseline */
    bool simulate;
    struct sim_unit simulated;
    struct sim_module *module; /* with `simulate`: the caller's own, in place of `simulated` */
    const struct observer *observer;
};

/* Loads the three files into a zeroed job; a NULL plan is the default one. Simulated seed is -1. */
bool job_load(struct job *job, const char *module, const char *rig, const char *plan,
              struct error *error);
void job_unload(struct job *job);

/* Everything that can be refused before anything is energised. */
bool job_validate(const struct job *job, struct error *error);

/* What to leave on disk while the job runs, should the runner be killed: an error, and why. */
struct record *job_placeholder(const struct job *job);

/*
 * Validates, opens the rig, runs the plan, powers down and closes. NULL only for bad input: when
 * the rig fails or the run is stopped, the record says so. Jobs may run on several threads.
 */
struct record *job_run(const struct job *job, struct error *error);

#endif
