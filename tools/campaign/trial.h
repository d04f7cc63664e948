/* One unit through one plan on one rig, judged against what the unit really is. */
#ifndef LCDBENCH_CAMPAIGN_TRIAL_H
#define LCDBENCH_CAMPAIGN_TRIAL_H

#include "bench/record/record.h"
#include "tools/campaign/reach.h"

/* The bench's own mistakes. */
enum lapse {
    LAPSE_ESCAPE,
    LAPSE_FALSE_REJECT,
    LAPSE_RIG_BLAMED, /* a good unit failed for a fault of the rig */
    LAPSE_ROW_PASSED, /* a row that is truly outside its limit */
    LAPSE_ROW_FAILED, /* one that is truly inside */
    LAPSE_BRACKET,
    LAPSE_HAZARD,
    LAPSE_LEFT_ON,

    /* These two are reported, but do not fail the campaign. */
    LAPSE_WRONG_CAUSE,
    LAPSE_FORCED_HAZARD, /* a wiring fault turned legal traffic into a hazard */
    LAPSE_COUNT,
};
extern const char *const lapse_names[LAPSE_COUNT];

struct trial {
    struct sample sample;
    struct rig *rig;
    struct plan *plan;

    enum reach reach;
    enum verdict verdict;
    struct tally tally;
    int brackets;              /* measurements that were compared with the true value */
    char *lapses[LAPSE_COUNT]; /* what happened, or NULL */
};

/* Fills in the second half. Trials may run on several threads. */
void trial_run(struct trial *trial);
void trial_clear(struct trial *trial);

/* The command line that repeats it. Free with g_free. */
char *trial_command(const struct trial *trial);

/* Whether the cause that the record puts first points at the sample's fault. */
bool cause_is_right(const struct sample *sample, const struct sim_module *module,
                    const struct record *record);

#endif
