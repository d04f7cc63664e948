/*
 * Where a lot stands: its attempts gathered into units, and the plan's decision on them.
 *
 * The sample is the first units to be filed. A unit that has ever failed is nonconforming, whatever
 * a retest says. An inconclusive unit keeps its place in the sample until the same test plan
 * decides it. Rig errors count for nothing.
 */
#ifndef LCDBENCH_LOT_INSPECTION_H
#define LCDBENCH_LOT_INSPECTION_H

#include "bench/lot/lot.h"
#include "bench/record/record.h"

/* Whether an attempt counts in its lot, or why not. */
enum standing {
    STANDING_COUNTS,
    STANDING_RIG_ERROR,
    STANDING_OTHER_MODULE,
    STANDING_SIMULATED,
    STANDING_REAL,
    STANDING_NO_SERIAL,
    STANDING_NOT_LISTED,
    STANDING_OVER_SIZE,
    STANDING_LATE,
    STANDING_COUNT,
};
extern const char *const standing_names[];

/* One run of one unit. Text that the record did not have is NULL. */
struct attempt {
    int64_t id; /* rises in the order of filing */
    const char *run_id, *serial, *module, *started;
    const char *plan, *rig, *host, *operator_name, *folder;
    const char *cause, *cause_key,
        *cause_pins; /* in words; its check's id; the pins it points at */
    enum verdict verdict;
    bool simulated;
    bool late; /* filed after the lot was closed */
    int rows, proven;

    enum standing standing;
    int unit; /* its place among the units, if it counts */
};

enum outcome { OUTCOME_PASSED, OUTCOME_FAILED, OUTCOME_PASSED_ON_RETEST, OUTCOME_UNRESOLVED };
extern const char *const outcome_names[];

struct lot_unit {
    const char *serial;
    int attempts;
    enum outcome outcome;
    /* Places among the attempts, or -1. */
    int first, last_decisive, first_failure;
    int open_doubt; /* the first inconclusive one that no pass on its test plan has settled */
};

struct inspection {
    struct lot *lot;
    GArray *attempts;  /* struct attempt, in the order of filing */
    GArray *units;     /* struct lot_unit, likewise: the sample comes first */
    GPtrArray *listed; /* const char *: the lot's list of serials, which may be empty */

    /* In the sample. */
    int64_t conforming, nonconforming, unresolved, untested;
    enum decision decision; /* the plan's, as soon as it is certain */

    /* Over all units. */
    int64_t first_pass, final_pass, failed_beyond_sample;
    int64_t by_outcome[OUTCOME_UNRESOLVED + 1];
    int64_t by_standing[STANDING_COUNT];

    GHashTable *unit_by_serial, *on_list;
    GStringChunk *strings;
};

/* Takes the lot. Give it the list of serials, then the attempts, then decide. Text is copied. */
struct inspection *inspection_new(struct lot *lot);
void inspection_list(struct inspection *inspection, const char *serial);
void inspection_add(struct inspection *inspection, const struct attempt *attempt);
void inspection_decide(struct inspection *inspection);
void inspection_free(struct inspection *inspection);

/* How an attempt would stand if it were added now. */
enum standing inspection_standing(const struct inspection *inspection,
                                  const struct attempt *attempt);
/* NULL if no attempt of that serial counts. */
const struct lot_unit *inspection_find(const struct inspection *inspection, const char *serial);

static inline const struct attempt *inspection_attempt(const struct inspection *inspection,
                                                       size_t place)
{
    return &g_array_index(inspection->attempts, struct attempt, place);
}

static inline const struct lot_unit *inspection_unit(const struct inspection *inspection,
                                                     size_t place)
{
    return &g_array_index(inspection->units, struct lot_unit, place);
}

/* The attempt that explains a unit's outcome. */
const struct attempt *inspection_cause(const struct inspection *inspection,
                                       const struct lot_unit *unit);

#endif
