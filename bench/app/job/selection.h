/* --only: which suites a list of suite names and check ids needs, and which checks it keeps. */
#ifndef LCDBENCH_JOB_SELECTION_H
#define LCDBENCH_JOB_SELECTION_H

#include "bench/record/record.h"
#include "bench/unit/plan.h"

/* `only` ends with NULL; NULL or empty selects everything. */
bool selection_validate(const char *const *only, const struct plan *plan, struct error *error);

/* The contact suite always runs: nothing else is safe or means anything without it. */
bool selection_needs_suite(const char *const *only, const char *suite);

/* Drops the checks that were not asked for, and marks as undecided those that are missing. */
void selection_apply(const char *const *only, struct record *record);

#endif
