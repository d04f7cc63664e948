/* What a lot needs to know of one run, or of one entry that an inspector made by hand. */
#ifndef LCDBENCH_LOT_ATTEMPT_H
#define LCDBENCH_LOT_ATTEMPT_H

#include "bench/record/record.h"

/* Whether an attempt counts in its lot, or why not. */
enum standing {
    STANDING_COUNTS,
    STANDING_DISMISSAL,
    STANDING_RIG_ERROR,
    STANDING_OTHER_MODULE,
    STANDING_SIMULATED,
    STANDING_REAL,
    STANDING_NO_SERIAL,
    STANDING_NOT_LISTED,
    STANDING_OFF_PATTERN,
    STANDING_OVER_SIZE,
    STANDING_LATE,
    STANDING_COUNT,
};
extern const char *const standing_names[];

enum attempt_kind { ATTEMPT_RUN, ATTEMPT_MAJOR_DEFECT, ATTEMPT_MINOR_DEFECT, ATTEMPT_DISMISSAL };
extern const char *const attempt_kind_names[]; /* ends with NULL */

/* A check with this and an aspect's name for its id doubts the whole aspect. */
#define SEEN_PREFIX "seen."

/* Text that the record did not have is NULL. A list has a line for each of its items. */
struct attempt {
    int64_t id; /* rises in the order of filing */
    enum attempt_kind kind;
    const char *run_id, *lot, *serial, *module, *started;
    const char *plan, *rig, *host, *operator_name, *folder;
    const char *cause;                  /* in words */
    const char *cause_key, *cause_pins; /* its check's id; the pins that it points at */
    enum verdict verdict;
    bool simulated;
    bool late; /* filed after the lot was closed */
    int rows, proven;
    const char *doubts; /* the list of the checks that it left inconclusive */

    bool detailed; /* version 1 of the store kept none of what follows */
    const char *buses, *variant, *calibrated;
    unsigned seen, unseen; /* as ASPECT_BITs */
    unsigned skimmed;      /* seen, but with questions left unanswered */
    const char *profile_hash, *limits;
    const char *plan_hash, *steps; /* the steps are known only where the plan itself was at hand */
    const char *passed, *warnings; /* lists */

    /* Set by the inspection. */
    enum standing standing;
    int unit; /* its place among the units, if it counts; else -1 */
    int next; /* the place of its serial's next attempt, or -1 */
};

/* The attempt lives as long as the record and `strings`. Its folder and cause are left NULL. */
struct attempt attempt_of_record(const struct record *record, GStringChunk *strings);

/* A check failed, whether or not the run reached its end; or it is a defect entered by hand. */
bool attempt_saw_defect(const struct attempt *attempt);
bool attempt_made_no_contact(const struct attempt *attempt);
bool attempt_passed(const struct attempt *attempt, const char *check_id);

/* The module comes with one of several backlights, and the run was not told which. */
bool record_lacks_variant(const struct record *record);
/* As ASPECT_BITs: what the run did not see, or saw only in part as questions went unanswered. */
unsigned record_not_fully_seen(const struct record *record);

/* Reads "glass, timing" into ASPECT_BITs. */
bool aspects_parse(const char *text, unsigned *aspects, struct error *error);

#endif
