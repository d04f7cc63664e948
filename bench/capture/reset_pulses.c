#include "bench/capture/reset_pulses.h"

#include <inttypes.h>

struct reset_pulses reset_pulses_start(const struct capture *capture, struct timing_rows *rows)
{
    const struct row *row =
        profile_timing(capture->profile, capture->bus, INTERVAL_RESET_PULSE, DIRECTION_WRITE);

    return (struct reset_pulses){
        .capture = capture,
        .rows = rows,
        .limit = row != NULL && !isnan(row->min) ? picos_from_seconds(row->min) : 0,
    };
}

static void keep_if_longest(struct reset_pulses *pulses, const struct measurement *pulse)
{
    if (!pulses->any || pulse->span.nominal > pulses->longest.span.nominal)
        pulses->longest = *pulse;
    pulses->any = true;
}

void reset_pulses_add(struct reset_pulses *pulses, const struct measurement *pulse)
{
    /* A simulator's line does not chatter. */
    if (pulses->capture->uncertainty == 0) {
        timing_rows_add(pulses->rows, pulse);
        return;
    }
    if (pulse->span.high < pulses->limit && pulses->short_pulses++ == 0)
        pulses->first_short = pulse->start;
    keep_if_longest(pulses, pulse);
}

void reset_pulses_add_cut(struct reset_pulses *pulses, picos start, picos end)
{
    struct measurement pulse = {
        .interval = INTERVAL_RESET_PULSE,
        .line = LINE_RESET,
        .start = start,
        .end = end,
        .span = {end - start - pulses->capture->uncertainty, end - start, UNBOUNDED},
    };

    pulses->cut = true;
    keep_if_longest(pulses, &pulse);
}

void reset_pulses_judge(struct reset_pulses *pulses, bool in_reset)
{
    if (!pulses->any)
        return;

    bool suffices = pulses->longest.span.low >= pulses->limit;
    bool judged = suffices || !(pulses->cut || in_reset);
    if (judged)
        timing_rows_add(pulses->rows, &pulses->longest);
    if (pulses->chatter == 0)
        pulses->first_chatter = pulses->first_short;
    pulses->chatter += pulses->short_pulses - (judged && pulses->longest.span.high < pulses->limit);
    pulses->short_pulses = 0;
    pulses->any = pulses->cut = false;
}

void reset_pulses_report(const struct reset_pulses *pulses, struct record *record)
{
    if (pulses->chatter > 0)
        record_warn(record,
                    "The reset line chatters, from %s: %" PRIu64 " pulses under %s stand beside a "
                    "longer one, which alone is judged",
                    capture_time_text(pulses->first_chatter).text, pulses->chatter,
                    picos_text(pulses->limit).text);
}
