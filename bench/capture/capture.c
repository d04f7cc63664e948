#include "bench/capture/capture.h"

#include "bench/capture/period.h"
#include "bench/capture/pulse_widths.h"

#include <stdio.h>

struct loading {
    struct capture *capture;
    struct error *error;
    bool infers_rate;
    picos last_time;
    struct period_finder period;
    struct pulse_widths widths;
};

lines capture_strobes(const struct capture *capture)
{
    return bus_spec_strobes(capture->bus) & capture->map.present;
}

static void keep_change(void *context, const struct change *recorded)
{
    struct loading *loading = context;
    struct capture *capture = loading->capture;
    struct change change = *recorded;
    size_t count = spool_count(capture->spool);

    if (count == SPOOL_MAX_CHANGES) {
        error_at(loading->error, capture->reader->path, 0,
                 "has over %d changes on the module's pins, the limit; save a shorter capture",
                 SPOOL_MAX_CHANGES);
        return;
    }
    change.levels ^= capture->map.inverted & ~change.unknown;
    /* A file's first time is where it was cut, which need not be a sample. */
    if (loading->infers_rate && count > 1)
        period_finder_add(&loading->period, change.time - loading->last_time);
    loading->last_time = change.time;
    pulse_widths_add(&loading->widths, &change);
    spool_append(capture->spool, &change);
}

static void settle_uncertainty(struct capture *capture, const struct loading *loading)
{
    const struct reader *reader = capture->reader;
    double period;
    picos rounding;

    if (loading->infers_rate) {
        period = period_finder_result(&loading->period, reader->resolution, &rounding);
    } else if (reader->sample_rate > 0) {
        period = (double)SECOND / reader->sample_rate;
        rounding = fmod(period, (double)reader->resolution) != 0 ? reader->resolution : 0;
    } else {
        return;
    }
    capture->rate_inferred = loading->infers_rate;
    capture->sample_rate = (double)SECOND / period;
    capture->uncertainty = (picos)ceil(period) + rounding;
}

static bool read_changes(struct capture *capture, picos glitch, struct error *error)
{
    struct reader *reader = capture->reader;
    struct loading loading = {
        .capture = capture,
        .error = error,
        .infers_rate = reader->sample_rate == 0 && !reader->exact,
        .widths.strobes = capture_strobes(capture),
    };

    capture->spool = spool_new(error);
    if (!reader_read(reader, capture->map.channel_of, keep_change, &loading, error))
        return false;
    capture->start = spool_get(capture->spool, 0).time;
    capture->end = reader->end;
    capture->usual_strobe = pulse_widths_usual(&loading.widths);
    settle_uncertainty(capture, &loading);
    if (glitch != GLITCH_BY_RULE)
        capture->glitch = glitch;
    else if (capture->uncertainty > 0)
        capture->glitch = glitch_limit(capture->profile, capture->bus, capture->usual_strobe,
                                       capture->uncertainty);
    return !error_is_set(error);
}

struct capture *capture_load(const struct capture_options *options, struct error *error)
{
    struct reader *reader = reader_open(options->path, error);
    if (reader == NULL)
        return NULL;

    struct capture *capture = g_new0(struct capture, 1);
    capture->profile = options->profile;
    capture->reader = reader;
    if (options->sample_rate > 0)
        reader->sample_rate = options->sample_rate;
    if (channel_map_find(&capture->map, reader, options->profile, options->bus, options->map,
                         error)) {
        capture->bus = capture->map.bus;
        if (read_changes(capture, options->glitch, error))
            return capture;
    }
    capture_free(capture);
    return NULL;
}

void capture_free(struct capture *capture)
{
    if (capture == NULL)
        return;
    spool_free(capture->spool);
    reader_free(capture->reader);
    g_free(capture);
}

struct short_text capture_time_text(picos time)
{
    struct short_text result;

    snprintf(result.text, sizeof result.text, "%.6f ms", (double)time / (double)MILLISECOND);
    return result;
}
