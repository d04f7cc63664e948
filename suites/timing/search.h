/* The search for the point where a module stops working, and the bracket that it leaves. */
#ifndef LCDBENCH_SUITES_TIMING_SEARCH_H
#define LCDBENCH_SUITES_TIMING_SEARCH_H

#include "suites/timing/probe.h"

/* The time sought is above `low` and at most `high`. */
struct bracket {
    bool usable;       /* the probe works at some request, so its failures mean something */
    picos low, high;   /* -UNBOUNDED if nothing failed; UNBOUNDED if nothing bounded worked */
    unsigned suspects; /* intervals that were all tight, and legal, in a failure; 0 if none */
    double luck;       /* the factor by which `high` allows for transfers that worked by chance */
    struct attempt failed, worked; /* the loosest that failed, and the tightest that worked */
};

/* `limit` is where the bracket matters most; negative if there is none. */
struct bracket search_run(struct probe *probe, picos limit);
void bracket_free(struct bracket *bracket);

/* Two probes of one time: what either shows holds. Frees `other`. */
void bracket_narrow(struct bracket *bracket, struct bracket *other);
/* Two times under one row, of which the longer counts. Frees `other`. */
void bracket_take_longer(struct bracket *bracket, struct bracket *other);

bool bracket_decides(const struct bracket *bracket, picos limit);

#endif
