/* What changed between a baseline record and a new one. */
#ifndef LCDBENCH_REGRESSION_COMPARISON_H
#define LCDBENCH_REGRESSION_COMPARISON_H

#include "bench/regression/tolerance.h"

/* The first three are regressions. */
enum change_kind {
    CHANGE_WORSE,    /* it fails or is inconclusive, and was better or absent */
    CHANGE_UNPROVEN, /* it passed, and is now undecided or absent */
    CHANGE_SHRANK,   /* the value moved, by more than both uncertainties, and has less margin */
    CHANGE_MOVED,    /* the value moved as far, at no cost in margin */
    CHANGE_LIMIT,    /* the profile's limit is another */
    CHANGE_BETTER,   /* it passes, and did not */
    CHANGE_OTHER,    /* any other change of status, or a check that came or went */
    CHANGE_NONE,
};
extern const char *const change_names[]; /* ends with NULL, before CHANGE_NONE */

struct change {
    enum change_kind kind;
    bool regression;
    bool tolerated; /* it shrank or moved, but within the tolerance: never a regression */
    const struct check *before, *after; /* one may be NULL */
};

struct comparison_options {
    bool strict;  /* every change is a regression */
    bool partial; /* the new run was of chosen checks: those that it lacks are left out */
    struct tolerance tolerance;
};

struct comparison {
    const struct record *baseline, *current;
    GArray *changes; /* struct change, for every check of either record */
    int by_kind[CHANGE_NONE + 1];
    int tolerated;
    bool verdict_worse;
    int regressions;        /* a worse verdict that no check explains counts as one */
    GPtrArray *differences; /* char *: how the two runs were set up differently */
};

/*
 * Refuses a baseline that ended in an error, is of another module, or is simulated when the other
 * is not or the reverse. `current` need not have run yet. `path` names the baseline in the message.
 */
bool comparison_possible(const struct record *baseline, const char *path,
                         const struct record *current, struct error *error);

/* Both records must outlive it. If the new one is an error, nothing is compared. */
struct comparison *comparison_new(const struct record *baseline, const struct record *current,
                                  struct comparison_options options);
void comparison_free(struct comparison *comparison);

/* VERDICT_ERROR if the new run was one, else VERDICT_FAIL for a regression, else VERDICT_PASS. */
enum verdict comparison_verdict(const struct comparison *comparison);

#endif
