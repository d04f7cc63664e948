/* What a lot's readings of one measurement say. Whatever cannot be computed is NAN. */
#ifndef LCDBENCH_LOT_STATISTICS_H
#define LCDBENCH_LOT_STATISTICS_H

#include <stdbool.h>
#include <stddef.h>

enum { OUTLIER_SIGMAS = 6, OUTLIER_MIN_UNITS = 20, SHIFT_MIN_UNITS = 5 };

struct statistics {
    size_t count;
    double mean, deviation; /* the sample standard deviation */
    double lowest, median, highest;
    double robust_sigma; /* the interquartile range over 1.35, which a few wild units do not move */
    double uncertainty;  /* of a typical reading */
};

/* Values that are NAN are left out. */
struct statistics statistics_of(const double *values, size_t count, double uncertainty);

/* Against whichever limits are not NAN. */
double statistics_ppk(const struct statistics *statistics, double min, double max);

/* More than OUTLIER_SIGMAS robust sigmas from the median, and by more than the rig can resolve. */
bool statistics_is_outlier(const struct statistics *lot, double value);

/* The medians differ by more than chance, the units' own spread and the rig can explain. */
bool statistics_shifted(const struct statistics *lot, const struct statistics *earlier);

#endif
