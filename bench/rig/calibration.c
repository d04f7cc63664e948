/* Working out corrections, and applying them. */
#include "bench/rig/calibration.h"

#include <string.h>

/* Past these a meter is miswired or misdescribed, and a correction would hide that. */
static const double MOST_GAIN_ERROR = 0.05, MOST_OFFSET_IN_STATED_OFFSETS = 20;
/* Two points must be this many stated offset errors apart to give a slope. */
static const double LEAST_SPREAD_IN_STATED_OFFSETS = 100;

struct date date_today(void)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *text = g_date_time_format(now, "%F");
    struct date date;

    g_strlcpy(date.text, text, sizeof date.text);
    return date;
}

static const char *older(const char *oldest, const struct date *date)
{
    return date->text[0] != '\0' && (oldest == NULL || strcmp(date->text, oldest) < 0) ? date->text
                                                                                       : oldest;
}

const char *calibration_oldest(const struct calibration *calibration)
{
    const char *oldest = older(NULL, &calibration->step_date);

    for (int meter = 0; meter < METER_COUNT; meter++)
        for (size_t i = 0; i < RIG_MAX_RANGES; i++)
            oldest = older(oldest, &calibration->meters[meter][i].date);
    return oldest;
}

/* A mean says nothing of the spread round it, so the file's own spread moves with it. */
static void apply_step(picos measured, struct rig *rig)
{
    double ratio = (double)measured / (double)rig->step;

    rig->step_min = MIN(rig->step_min, (picos)((double)rig->step_min * ratio));
    rig->step_max = MAX(rig->step_max, (picos)((double)rig->step_max * ratio));
    rig->step = measured;
}

void calibration_apply(const struct calibration *calibration, struct rig *rig)
{
    if (calibration->step_date.text[0] != '\0')
        apply_step(calibration->step, rig);
    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
            const struct correction *correction = &calibration->meters[meter][i];

            if (correction->date.text[0] == '\0')
                continue;
            rig->meters[meter].ranges[i].calibration_gain = correction->gain;
            rig->meters[meter].ranges[i].calibration_offset = correction->offset;
        }
    }
}

bool correction_is_plausible(const struct channel *channel, const struct correction *correction)
{
    /* A converter's gain error turns about the value at which it sees nothing. */
    double at_converter_zero = (correction->gain - 1) * channel->offset + correction->offset;

    return fabs(correction->gain - 1) <= fmax(MOST_GAIN_ERROR, channel->accuracy.gain) &&
           fabs(at_converter_zero) <= MOST_OFFSET_IN_STATED_OFFSETS * channel->accuracy.offset;
}

static struct correction least_squares(const struct channel *channel,
                                       const struct calibration_point *points, size_t count)
{
    double least_spread = LEAST_SPREAD_IN_STATED_OFFSETS * channel->accuracy.offset;
    double shown = 0, reference = 0, variance = 0, covariance = 0, gain = 1;

    for (size_t i = 0; i < count; i++) {
        shown += points[i].shown / (double)count;
        reference += points[i].reference / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        variance += pow(points[i].shown - shown, 2) / (double)count;
        covariance += (points[i].shown - shown) * (points[i].reference - reference) / (double)count;
    }
    if (2 * sqrt(variance) >= least_spread)
        gain = covariance / variance;
    else if (fabs(shown - channel->offset) >= least_spread)
        gain = (reference - channel->offset) / (shown - channel->offset);
    return (struct correction){date_today(), gain, reference - gain * shown};
}

bool calibration_fit(const struct channel *channel, enum dimension dimension,
                     const struct calibration_point *points, size_t count,
                     struct correction *correction, struct error *error)
{
    struct correction fit = least_squares(channel, points, count);

    if (!correction_is_plausible(channel, &fit))
        return error_set(error, ERROR_INPUT,
                         "%s would need a gain of %.4f and an offset of %s, which is a fault and "
                         "no drift; check the readings, their signs and units, and the rig file",
                         channel->name, fit.gain, quantity_text(fit.offset, dimension).text);
    for (size_t i = 0; i < count; i++) {
        double miss = points[i].shown * fit.gain + fit.offset - points[i].reference;

        if (fabs(miss) > accuracy_at(channel->accuracy, points[i].reference - channel->offset))
            return error_set(
                error, ERROR_INPUT,
                "the points of %s do not lie on a line: %s is off by %s; read it again",
                channel->name, quantity_text(points[i].reference, dimension).text,
                quantity_text(fabs(miss), dimension).text);
    }
    *correction = fit;
    return true;
}
