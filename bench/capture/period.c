#include "bench/capture/period.h"

#include <glib.h>
#include <string.h>

enum {
    /* With fewer rounding steps in a period, any gaps at all would fit it. */
    STEPS_IN_FAST_PERIOD = 4,
    STEPS_IN_SLOW_PERIOD = 8,
    MOST_SAMPLES_IN_SHORTEST_GAP = 100000,
};

static picos greatest_common_divisor(picos a, picos b)
{
    while (b != 0) {
        picos rest = a % b;

        a = b;
        b = rest;
    }
    return a;
}

void period_finder_add(struct period_finder *finder, picos gap)
{
    int place = 0;

    finder->common = greatest_common_divisor(gap, finder->common);
    if (finder->count == PERIOD_GAPS_KEPT && gap >= finder->shortest[PERIOD_GAPS_KEPT - 1])
        return;
    while (place < finder->count && finder->shortest[place] < gap)
        place++;
    if (place < finder->count && finder->shortest[place] == gap)
        return;
    finder->count = MIN(finder->count + 1, PERIOD_GAPS_KEPT);
    memmove(&finder->shortest[place + 1], &finder->shortest[place],
            (size_t)(finder->count - place - 1) * sizeof(picos));
    finder->shortest[place] = gap;
}

/* The period that fits every gap if the shortest is that many samples; 0 if none does. */
static double fit(const struct period_finder *finder, int samples, double slack)
{
    double low = ((double)finder->shortest[0] - slack) / samples;
    double high = ((double)finder->shortest[0] + slack) / samples;

    for (int i = 1; i < finder->count; i++) {
        double least = (double)finder->shortest[i] - slack, most = least + 2 * slack;
        double fewest = ceil(least / high), most_samples = floor(most / low);

        if (fewest > most_samples)
            return 0;
        if (fewest == most_samples) {
            low = fmax(low, least / fewest);
            high = fmin(high, most / fewest);
        }
    }
    return (low + high) / 2;
}

double period_finder_result(const struct period_finder *finder, picos resolution, picos *rounding)
{
    picos step = finder->common;
    bool fast = step <= NANOSECOND;
    picos shortest_period = step * (fast ? STEPS_IN_FAST_PERIOD : STEPS_IN_SLOW_PERIOD);

    *rounding = 0;
    if (finder->count == 0)
        return (double)resolution;
    if (!fast && step != resolution)
        return (double)step;
    for (int samples = 1; samples <= MOST_SAMPLES_IN_SHORTEST_GAP &&
                          finder->shortest[0] / samples >= shortest_period;
         samples++) {
        double period = fit(finder, samples, (double)step);

        if (period > 0) {
            *rounding = step;
            return period;
        }
    }
    return (double)step;
}
