/* Works out the sample period of a file that does not state it, from the gaps between its edges. */
#ifndef LCDBENCH_CAPTURE_PERIOD_H
#define LCDBENCH_CAPTURE_PERIOD_H

#include "bench/base/quantity.h"

enum { PERIOD_GAPS_KEPT = 128 };

/* Starts zeroed. */
struct period_finder {
    picos common; /* the greatest common divisor of every gap */
    int count;
    picos shortest[PERIOD_GAPS_KEPT]; /* distinct, rising */
};

void period_finder_add(struct period_finder *finder, picos gap);

/*
 * The longest period of which every gap is a multiple, allowing for times that were rounded to
 * `resolution` or to the nanosecond. It errs on the long side, which can only widen an uncertainty.
 * Sets `rounding` to what that rounding adds to the uncertainty of an interval.
 */
double period_finder_result(const struct period_finder *finder, picos resolution, picos *rounding);

#endif
