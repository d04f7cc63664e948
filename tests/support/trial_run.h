/* One simulated unit through some suites, for table-driven tests. */
#ifndef LCDBENCH_TESTS_SUPPORT_TRIAL_RUN_H
#define LCDBENCH_TESTS_SUPPORT_TRIAL_RUN_H

#include "bench/app/job/job.h"

struct trial_run {
    const char *module, *rig;
    const char *faults; /* space-separated, or NULL */
    const char *only;   /* suites, space-separated; NULL runs the whole plan */
    const char *bus, *plan, *variant;
    int seed; /* 0 is the nominal unit */
    /* An operator, who is given the struct sim_module to look at; or NULL. */
    struct answer (*ask)(void *module, const struct question *question);
    const char *traits; /* space-separated, or NULL */
};

struct outcome {
    struct record *record; /* the caller frees it */
    const struct check *cause;
    struct sim_hazards hazards;
};

/* As an operator: takes the unit out when asked to, and skips any other question. */
struct answer empty_the_socket(void *module, const struct question *question);

struct outcome trial_run(struct trial_run run);
/* The status of the check with that id, which must exist. */
enum status status_of(const struct outcome *outcome, const char *id);

#endif
