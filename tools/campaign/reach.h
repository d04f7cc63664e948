/*
 * Whether a run must catch a fault. Decided from the fault, the profile, the rig and the plan,
 * before the run and with none of the suites' code. docs/campaign.md states the rule.
 */
#ifndef LCDBENCH_CAMPAIGN_REACH_H
#define LCDBENCH_CAMPAIGN_REACH_H

#include "bench/rig/rig.h"
#include "bench/unit/plan.h"
#include "tools/campaign/sample.h"

/* From nearest to farthest: a fault with several effects takes the nearest. */
enum reach {
    REACH_WITHIN,

    /* Beyond this plan or this rig. */
    REACH_NO_SUITE,
    REACH_TOO_FINE,
    REACH_NOT_WIRED,

    /* Beyond any electrical test. */
    REACH_NO_LIMIT,
    REACH_WRITE_ONLY,
    REACH_GLASS_ONLY,
    REACH_NO_EFFECT,
    REACH_COUNT,
};
extern const char *const reach_reasons[REACH_COUNT];

static inline bool reach_is_electrical(enum reach reach)
{
    return reach < REACH_NO_LIMIT;
}

enum reach reach_of(const struct sample *sample, const struct rig *rig, const struct plan *plan);

#endif
