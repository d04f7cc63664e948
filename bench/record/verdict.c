#include "bench/record/verdict.h"

/* A bracket this wide, as a part of the limit, is the rig's coarseness and not a close call. */
static const double coarse_bracket = 0.25;

enum status verdict_of_range(double low, double high, double min, double max)
{
    if (isnan(low) || isnan(high))
        return STATUS_UNTESTED;
    if (isnan(min) && isnan(max))
        return STATUS_INFO;
    if (high < min || low > max)
        return STATUS_FAIL;
    if (low < min || high > max)
        return STATUS_INCONCLUSIVE;
    return STATUS_PASS;
}

enum status verdict_of_bracket(double low, double high, double min, double max)
{
    if (low >= max)
        return STATUS_FAIL;

    enum status status = verdict_of_range(low, high, min, max);
    double straddled = low < min ? min : max;
    if (status == STATUS_INCONCLUSIVE && !(high - low < coarse_bracket * straddled))
        return STATUS_UNTESTED;
    return status;
}

enum verdict verdict_of_record(const struct record *record)
{
    bool observed = false, failed = false, undecided = false;

    if (record->error != NULL)
        return VERDICT_ERROR;
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        observed |= check->observed && check->status == STATUS_PASS;
        failed |= check->status == STATUS_FAIL;
        undecided |= check->status == STATUS_INCONCLUSIVE ||
                     (record->strict && check->status == STATUS_UNTESTED &&
                      !check_is_beyond_any_bench(check));
    }
    if (failed)
        return VERDICT_FAIL;
    return undecided || !observed ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}
