/* How far a value may move from its baseline without that being a regression. */
#ifndef LCDBENCH_REGRESSION_TOLERANCE_H
#define LCDBENCH_REGRESSION_TOLERANCE_H

#include "bench/record/record.h"

#define TOLERANCE_HELP "Let values move this far: 5%, info=5%, backlight=2%, backlight.Vf=1%"

enum { TOLERANCE_MAX_RULES = 64 };

/* All zero tolerates nothing. */
struct tolerance {
    struct tolerance_rule {
        const char *name; /* of `length` bytes: a check, a group of them, "info", or "" for all */
        size_t length;
        double part;
    } rules[TOLERANCE_MAX_RULES];
    int count;
};

/*
 * Each text is "5%" or "NAME=5%"; the list ends with NULL and must outlive the tolerance. Refuses a
 * name that the baseline lacks, so that a slip does not pass unseen.
 */
bool tolerance_parse(const char *const *texts, const struct record *baseline,
                     struct tolerance *tolerance, struct error *error);

/* As a part of the baseline's value, by the narrowest rule that names the check; 0 if none does. */
double tolerance_for(const struct tolerance *tolerance, const struct check *check);

#endif
