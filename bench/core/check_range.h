/* Where a check puts the true value. */
#ifndef LCDBENCH_CORE_CHECK_RANGE_H
#define LCDBENCH_CORE_CHECK_RANGE_H

#include "bench/core/record.h"

struct check_range {
    double low, high; /* NAN for an end that is not known */
};

/* The bracket of a search, else the value with its uncertainty. */
static inline struct check_range check_range(const struct check *check)
{
    double spread = isnan(check->uncertainty) ? 0 : check->uncertainty;

    if (!isnan(check->low) || !isnan(check->high))
        return (struct check_range){check->low, check->high};
    return (struct check_range){check->value - spread, check->value + spread};
}

/* The margin to report. An untested row has none: a coarse rig's bracket is no module's shortfall.
 */
static inline double check_proven_margin(const struct check *check)
{
    return check->status == STATUS_UNTESTED || check->status == STATUS_INFO ? NAN
                                                                            : check_margin(check);
}

#endif
