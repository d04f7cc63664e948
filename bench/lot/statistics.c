#include "bench/lot/statistics.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>

#define SIGMAS_PER_QUARTILE_RANGE 1.35
#define MEDIAN_ERROR_FACTOR 1.2533 /* the median's standard error over the mean's */
#define SHIFT_SIGMAS 1.5
#define SHIFT_STANDARD_ERRORS 4
/* Neighbouring steps of a search lie exactly two uncertainties apart, but for rounding. */
#define ROUNDING_ALLOWANCE 1.01

static int compare_numbers(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;

    return (a > b) - (a < b);
}

/* Interpolated between ranks, as a spreadsheet's QUARTILE is. */
static double quantile(const double *sorted, size_t count, double fraction)
{
    double rank = fraction * (double)(count - 1);
    size_t below = (size_t)rank, above = MIN(below + 1, count - 1);

    return sorted[below] + (rank - (double)below) * (sorted[above] - sorted[below]);
}

static struct statistics describe(const double *sorted, size_t n, double uncertainty)
{
    if (n == 0)
        return (struct statistics){0, NAN, NAN, NAN, NAN, NAN, NAN, NAN};

    /* Summing about the median makes the deviation of equal readings exactly 0. */
    double median = quantile(sorted, n, 0.5), offset = 0, squares = 0;
    for (size_t i = 0; i < n; i++)
        offset += (sorted[i] - median) / (double)n;
    for (size_t i = 0; i < n; i++)
        squares += pow(sorted[i] - median - offset, 2);

    return (struct statistics){
        .count = n,
        .mean = median + offset,
        .deviation = n > 1 ? sqrt(squares / (double)(n - 1)) : NAN,
        .lowest = sorted[0],
        .median = median,
        .highest = sorted[n - 1],
        .robust_sigma =
            (quantile(sorted, n, 0.75) - quantile(sorted, n, 0.25)) / SIGMAS_PER_QUARTILE_RANGE,
        .uncertainty = uncertainty,
    };
}

struct statistics statistics_of(const double *values, size_t count, double uncertainty)
{
    double *sorted = g_new(double, count + 1);
    size_t n = 0;

    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            sorted[n++] = values[i];
    qsort(sorted, n, sizeof *sorted, compare_numbers);

    struct statistics statistics = describe(sorted, n, uncertainty);
    g_free(sorted);
    return statistics;
}

double statistics_ppk(const struct statistics *statistics, double min, double max)
{
    if (!(statistics->deviation > 0))
        return NAN;
    return fmin(statistics->mean - min, max - statistics->mean) / (3 * statistics->deviation);
}

static bool rig_resolves(double distance, double uncertainty, double other_uncertainty)
{
    return distance > (uncertainty + other_uncertainty) * ROUNDING_ALLOWANCE;
}

bool statistics_is_outlier(const struct statistics *lot, double value)
{
    double distance = fabs(value - lot->median);

    return lot->count >= OUTLIER_MIN_UNITS && distance > OUTLIER_SIGMAS * lot->robust_sigma &&
           rig_resolves(distance, lot->uncertainty, lot->uncertainty);
}

bool statistics_shifted(const struct statistics *lot, const struct statistics *earlier)
{
    if (lot->count < SHIFT_MIN_UNITS || earlier->count < SHIFT_MIN_UNITS)
        return false;

    double distance = fabs(lot->median - earlier->median);
    double sigma = fmax(lot->robust_sigma, earlier->robust_sigma);
    double standard_error =
        MEDIAN_ERROR_FACTOR * sigma * sqrt(1.0 / (double)lot->count + 1.0 / (double)earlier->count);
    return distance > SHIFT_SIGMAS * earlier->robust_sigma &&
           distance > SHIFT_STANDARD_ERRORS * standard_error &&
           rig_resolves(distance, lot->uncertainty, earlier->uncertainty);
}
