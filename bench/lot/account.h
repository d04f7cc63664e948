/* How a lot's units were tested: by whom, with what, and what went unseen or was warned of. */
#ifndef LCDBENCH_LOT_ACCOUNT_H
#define LCDBENCH_LOT_ACCOUNT_H

#include "bench/lot/inspection.h"
#include "bench/record/aspect.h"

/* Runs that have something in common. */
struct run_group {
    const struct attempt *first;
    int64_t runs;
    unsigned unseen; /* by any of them that passed */
};

/* Warnings that differ only in their figures are one. */
struct warning_group {
    char *text;         /* the first */
    GPtrArray *serials; /* const char *, each once */
    int last_unit;
};

struct account {
    /* Of the units with no major defect: a failed one may have been stopped early. */
    int64_t units, unrecorded;
    int64_t unseen[ASPECT_COUNT];
    unsigned seen_in_all, unseen_in_some; /* as ASPECT_BITs */

    /* Of the runs that count, in order of first appearance. */
    GArray *setups;    /* struct run_group, by plan, buses, variant and rig */
    GArray *rigs;      /* struct run_group, by rig, host and date of calibration */
    GArray *operators; /* struct run_group */
    GArray *warnings;  /* struct warning_group */
};

/* The inspection must outlive it. */
struct account *account_new(const struct inspection *inspection);
void account_free(struct account *account);

#endif
