/*
 * Where a lot stands: its attempts gathered into units, and the plan's decision on them.
 *
 * The sample is the first serials to be filed. A unit in which a defect was ever seen is
 * nonconforming, whatever a retest says. One with a doubt, or with no pass on the lot's terms,
 * keeps its place in the sample, and so does a serial that made no contact. Neither lets the lot be
 * accepted. Other rig errors count for nothing.
 */
#ifndef LCDBENCH_LOT_INSPECTION_H
#define LCDBENCH_LOT_INSPECTION_H

#include "bench/lot/lot_unit.h"

enum action {
    ACTION_OPENED,
    ACTION_AMENDED,
    ACTION_CLOSED,
    ACTION_OVERRULED,
    ACTION_CANCELLED,
    ACTION_DEFECT,
    ACTION_DISMISSED,
    ACTION_CHECK_PASSED, /* of a rig, with a known-good unit */
    ACTION_CHECK_FAILED,
};
extern const char *const action_names[]; /* ends with NULL */

/* One line of a lot's trail. The detail and the note may be NULL. */
struct trail_entry {
    enum action action;
    const char *time, *by;
    const char *detail; /* the bench's words */
    const char *note;   /* the person's */
};

struct inspection {
    struct lot *lot;
    GArray *attempts;  /* struct attempt, in the order of filing */
    GArray *units;     /* struct lot_unit, likewise: the sample comes first */
    GPtrArray *held;   /* const char *: the serials whose last run made no contact */
    GPtrArray *listed; /* const char *: the lot's list of serials, which may be empty */
    GArray *trail;     /* struct trail_entry, oldest first */

    /* In the sample. With two classes of defect, `nonconforming` is of the major one. */
    int64_t sampled, conforming, nonconforming, minor, unresolved, untested;
    enum decision decision; /* the plan's, as soon as it is certain */

    /* Over all units. */
    int64_t runs, retests, first_pass, final_pass, defective, failed_beyond_sample;
    int64_t by_outcome[OUTCOME_COUNT];
    int64_t by_standing[STANDING_COUNT];

    GArray *places; /* one for each serial that takes up a place in the lot */
    GHashTable *place_by_serial, *on_list;
    GRegex *pattern;
    GStringChunk *strings;
};

/*
 * Takes the lot. Give it the list of serials, the attempts and the trail, then decide. Text is
 * copied, but for an attempt's hashes, limits, steps, passed checks and warnings: many attempts
 * share those, and they must outlive the inspection or be kept in its `strings`.
 */
struct inspection *inspection_new(struct lot *lot);
void inspection_list(struct inspection *inspection, const char *serial);
void inspection_add(struct inspection *inspection, const struct attempt *attempt);
void inspection_add_to_trail(struct inspection *inspection, const struct trail_entry *entry);
void inspection_decide(struct inspection *inspection);
void inspection_free(struct inspection *inspection);

/* Whether a serial could count in the lot now, or why not. */
enum standing inspection_admits(const struct inspection *inspection, const char *serial);
/* NULL if no attempt of that serial counts. */
const struct lot_unit *inspection_find(const struct inspection *inspection, const char *serial);
bool inspection_holds(const struct inspection *inspection, const char *serial);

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

static inline const struct trail_entry *inspection_entry(const struct inspection *inspection,
                                                         size_t place)
{
    return &g_array_index(inspection->trail, struct trail_entry, place);
}

#endif
