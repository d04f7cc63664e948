/* What all the attempts at one unit come to, on its lot's terms. */
#ifndef LCDBENCH_LOT_LOT_UNIT_H
#define LCDBENCH_LOT_LOT_UNIT_H

#include "bench/lot/lot.h"

enum outcome {
    OUTCOME_PASSED,
    OUTCOME_FAILED,
    OUTCOME_PASSED_ON_RETEST,
    OUTCOME_UNRESOLVED,
    OUTCOME_MINOR_DEFECT, /* and sound otherwise, in a lot with two classes of defect */
    OUTCOME_COUNT,
};
extern const char *const outcome_names[];

struct lot_unit {
    const char *serial;
    int attempts, runs; /* that count; the first includes the defects entered by hand */
    enum outcome outcome;
    const char *reason; /* for any outcome but a pass, in words */
    bool major, minor;  /* the defects seen. In a lot with one class, all are major */
    bool first_pass;
    bool detailed;         /* some attempt of it is; only then are the next two known */
    unsigned seen, unseen; /* as ASPECT_BITs, by all of its runs together */
    /* Places among the attempts. */
    int head, first;  /* the first to be filed, and the first that counts by the clock */
    int first_defect; /* the first major one, else the first minor one, else -1 */
};

/* Starts with the rest zeroed; release with unit_judge_clear. */
struct unit_judge {
    const struct lot *lot;
    const GArray *attempts; /* struct attempt */
    GStringChunk *strings;  /* keeps the reasons */
    GHashTable *loosened;   /* what is known of each set of limits */
};

/* Judges the attempts that count, of those linked from the one at `head`. There must be one. */
struct lot_unit unit_judge_attempts(struct unit_judge *judge, int head);
void unit_judge_clear(struct unit_judge *judge);

#endif
