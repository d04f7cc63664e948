/* A plan: which suites run, in what order, and how deep. */
#ifndef LCDBENCH_UNIT_PLAN_H
#define LCDBENCH_UNIT_PLAN_H

#include "bench/base/error.h"

struct plan_step {
    const char *suite;
    bool quick; /* go/no-go: the least that still catches the suite's faults */
};

struct plan {
    const char *name;
    const char *title;
    const char *path;
    const char *hash;
    bool every_bus;       /* else only the first bus that the rig wires */
    bool stop_on_failure; /* end at the first failed check */
    size_t step_count;
    const struct plan_step *steps;
    struct document *document;
};

/* `name` is a shipped or user's plan, or a path. `suites` lists those known, ending with NULL. */
struct plan *plan_load(const char *name, const char *const *suites, struct error *error);
void plan_free(struct plan *plan);

#endif
