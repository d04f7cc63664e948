#include "bench/capture/timing_rows.h"

#include "bench/capture/picture.h"
#include "bench/record/verdict.h"
#include "bench/trace/annotate.h"

#include <inttypes.h>

/* A bracket is two samples wide, and a close call only below a quarter of the limit. */
enum { SAMPLES_TO_DECIDE = 10 };

struct row_tally {
    const struct row *row;
    bool has_min; /* else it is judged against its maximum */
    picos limit;
    uint64_t occurrences, broken;
    picos first_broken;
    struct measurement worst;
    picos longest;                           /* the highest upper bound */
    struct row_tally *next[DIRECTION_COUNT]; /* with the same interval */
};

struct timing_rows {
    const struct capture *capture;
    size_t count;
    struct row_tally *tallies;
    struct row_tally *by_interval[INTERVAL_COUNT][DIRECTION_COUNT];
    struct measurement last_strobe;
};

/* Why no recording of this kind can decide the row, or NULL. */
static const char *beyond_capture(const struct capture *capture, const struct row *row)
{
    if (row->measures == INTERVAL_RISE || row->measures == INTERVAL_FALL)
        return "A logic analyser does not show edge rates; use an oscilloscope";
    if (row->measures == INTERVAL_RESET_READY ||
        (row->measures == INTERVAL_OUTPUT_HOLD && !isnan(row->max)))
        return "The module's own time, which a logic analyser does not show; lcdbench run "
               "measures it";
    if (!interval_is_stimulus(row->measures) && capture->reader->from_rig && capture->reader->exact)
        return "The module's own time; this file shows only when the rig looked";
    return NULL;
}

struct timing_rows *timing_rows_new(const struct capture *capture)
{
    const struct profile *profile = capture->profile;
    struct timing_rows *rows = g_new0(struct timing_rows, 1);

    rows->capture = capture;
    rows->tallies = g_new0(struct row_tally, profile->row_count);
    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++) {
        if (row->table != TABLE_TIMING || row->bus != capture->bus)
            continue;

        struct row_tally *tally = &rows->tallies[rows->count++];
        double limit = isnan(row->min) ? row->max : row->min;
        tally->row = row;
        tally->has_min = !isnan(row->min) || isnan(row->max);
        tally->limit = isnan(limit) ? -UNBOUNDED : picos_from_seconds(limit);
        for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++) {
            if (!row->applies[direction] || beyond_capture(capture, row) != NULL)
                continue;
            tally->next[direction] = rows->by_interval[row->measures][direction];
            rows->by_interval[row->measures][direction] = tally;
        }
    }
    return rows;
}

void timing_rows_free(struct timing_rows *rows)
{
    g_free(rows->tallies);
    g_free(rows);
}

static void count(struct timing_rows *rows, const struct measurement *measurement)
{
    const struct span *span = &measurement->span;
    enum direction direction = measurement->direction;

    for (struct row_tally *tally = rows->by_interval[measurement->interval][direction];
         tally != NULL; tally = tally->next[direction]) {
        picos worst = tally->worst.span.nominal;
        bool broken = tally->has_min ? span->high < tally->limit : span->low > tally->limit;

        if (tally->occurrences++ == 0 ||
            (tally->has_min ? span->nominal < worst : span->nominal > worst))
            tally->worst = *measurement;
        if (broken && tally->broken++ == 0)
            tally->first_broken = measurement->start;
        tally->longest = MAX(tally->longest, span->high);
    }
}

/* An address line that moves under the strobe breaks set-up and hold; the checker gives one. */
static struct measurement other_side(const struct measurement *overlap,
                                     const struct measurement *strobe, picos uncertainty)
{
    struct measurement other = *overlap;
    bool was_hold = overlap->interval == INTERVAL_ADDRESS_HOLD;

    other.interval = was_hold ? INTERVAL_ADDRESS_SETUP : INTERVAL_ADDRESS_HOLD;
    other.start = was_hold ? strobe->start : overlap->end;
    other.end = was_hold ? overlap->start : strobe->end;

    picos time = other.start - other.end;
    other.span = (struct span){time - uncertainty, time, time + uncertainty};
    return other;
}

void timing_rows_add(struct timing_rows *rows, const struct measurement *measurement)
{
    count(rows, measurement);
    if (measurement->interval == INTERVAL_ACTIVE)
        rows->last_strobe = *measurement;
    if (measurement->span.high < 0) {
        struct measurement other =
            other_side(measurement, &rows->last_strobe, rows->capture->uncertainty);

        count(rows, &other);
    }
}

static const char *never_seen(const struct capture *capture, const struct row *row)
{
    if (row->measures == INTERVAL_RESET_PULSE)
        return capture_has(capture, LINE_RESET) ? "The capture holds no whole reset pulse"
                                                : "The reset line is not in the capture";
    if ((row->measures == INTERVAL_SELECT_SETUP || row->measures == INTERVAL_SELECT_HOLD) &&
        !capture_has_select(capture))
        return "The select is not in the capture";
    if (!row->applies[DIRECTION_WRITE] || !interval_is_stimulus(row->measures))
        return "The capture holds no read that shows it";
    return "It does not occur in the capture";
}

static const char *too_coarse(const struct capture *capture, const struct row_tally *tally,
                              struct record *record)
{
    const char *cure = "Sample fast enough to part the two edges";

    if (tally->limit > 0) {
        double rate =
            MAX(SAMPLES_TO_DECIDE / picos_to_seconds(tally->limit), 2 * capture->sample_rate);

        cure = record_printf(record, "Sample at %s or more to decide it",
                             quantity_text(rate, DIMENSION_FREQUENCY).text);
    }
    return record_printf(record, "The worst of %" PRIu64 " is %s, give or take a sample of %s. %s",
                         tally->occurrences, picos_text(tally->worst.span.nominal).text,
                         picos_text(capture->uncertainty).text, cure);
}

static const char *how_broken(const struct capture *capture, const struct row_tally *tally,
                              struct record *record)
{
    const struct measurement *worst = &tally->worst;
    const char *pin = channel_map_pin(&capture->map, capture->profile, worst->line);

    return record_printf(record,
                         "Broken in %" PRIu64 " of %" PRIu64 " occurrences, first at %s; the worst "
                         "is at %s, on %s%s",
                         tally->broken, tally->occurrences,
                         capture_time_text(tally->first_broken).text,
                         capture_time_text(worst->start).text, pin,
                         worst->span.nominal < 0 ? ", which moves while the strobe is active" : "");
}

static enum status status_of(const struct row_tally *tally)
{
    double low = (double)tally->worst.span.low, high = (double)tally->worst.span.high;
    double limit = (double)tally->limit;

    if (tally->limit == -UNBOUNDED)
        return STATUS_INFO;
    if (tally->has_min)
        return verdict_of_bracket(low, high, limit, NAN);
    if (high <= limit)
        return STATUS_PASS;
    return tally->broken > 0 ? STATUS_FAIL : STATUS_UNTESTED;
}

/* A pulse that was set aside might have been real, and would then have broken these. */
static uint64_t glitches_against(const struct capture *capture, const struct row *row,
                                 const struct glitches *glitches)
{
    enum direction direction = row->applies[DIRECTION_WRITE] ? DIRECTION_WRITE : DIRECTION_READ;

    if (row->measures == INTERVAL_RESET_PULSE)
        return glitches->on_line[LINE_RESET];
    if (row->measures != INTERVAL_ACTIVE && row->measures != INTERVAL_IDLE)
        return 0;

    uint64_t count = 0;

    for (int chip = 0; chip < bus_spec_interfaces(capture->bus); chip++)
        count += glitches->on_line[bus_spec_chip_strobe(capture->bus, chip, direction)];
    return count;
}

/* The host answers for neither the module's own times nor a figure that is not verified. */
static void excuse_host(struct check *check, const struct row *row, struct record *record)
{
    bool stimulus = interval_is_stimulus(row->measures);

    if ((stimulus && !row->unverified) || check->status == STATUS_PASS ||
        check->status == STATUS_INFO)
        return;
    if (check->status == STATUS_FAIL) {
        check->reason = record_printf(
            record, "%s. %s", check->reason,
            stimulus ? "The limit is not a verified figure"
                     : "This is the module's time, or a floating bus, and not the host's");
        record_warn(record, "%s: %s", row->symbol, check->reason);
    }
    check->status = STATUS_UNTESTED;
}

static void draw_worst(const struct capture *capture, const struct row_tally *tally,
                       struct check *check, struct record *record)
{
    enum { WIDEST_MARGIN = 6 };
    const struct measurement *worst = &tally->worst;
    picos size = MAX(MAX(worst->end - worst->start, tally->limit), 2 * capture->uncertainty);
    picos margin = CLAMP(2 * capture->usual_strobe, size / 2, WIDEST_MARGIN * size) + NANOSECOND;

    waveform_mark(picture_add(record, check, capture, worst->start - margin,
                              worst->start + size + margin, PICTURE_OF_EDGES),
                  tally->row, worst);
}

static void judge_row(const struct capture *capture, const struct row_tally *tally,
                      const struct glitches *glitches, struct check *check, struct record *record)
{
    const struct row *row = tally->row;
    uint64_t set_aside = glitches_against(capture, row, glitches);

    check->value = row_to_unit(row, picos_to_seconds(tally->worst.span.nominal));
    check->uncertainty = row_to_unit(row, picos_to_seconds(capture->uncertainty));
    check->occurrences = (double)tally->occurrences;
    check->violations = (double)tally->broken;
    check->observed = true;
    check->status = status_of(tally);
    if (check->status == STATUS_FAIL) {
        check->reason = how_broken(capture, tally, record);
        check->first_violation_ns = (double)tally->first_broken / (double)NANOSECOND;
        check->pins = channel_map_pin(&capture->map, capture->profile, tally->worst.line);
    } else if (check->status == STATUS_UNTESTED || check->status == STATUS_INCONCLUSIVE) {
        check->reason = too_coarse(capture, tally, record);
    } else if (!isnan(row->max) && tally->longest > picos_from_seconds(row->max)) {
        check->status = STATUS_UNTESTED;
        check->reason = "The minimum is met, but the longest occurrence is not shown to be "
                        "within the maximum";
    } else if (set_aside > 0 && glitches->narrowest < tally->limit) {
        check->status = STATUS_UNTESTED;
        check->reason = record_printf(record,
                                      "Met but for %" PRIu64 " glitches, which break it if they "
                                      "reach the module. Look with an oscilloscope, or judge them "
                                      "with --glitch 0ns",
                                      set_aside);
    }
    excuse_host(check, row, record);
    draw_worst(capture, tally, check, record);
}

void timing_rows_report(const struct timing_rows *rows, const struct glitches *glitches,
                        struct record *record)
{
    for (const struct row_tally *tally = rows->tallies; tally < rows->tallies + rows->count;
         tally++) {
        struct check check = check_from_row(tally->row);

        check.reason = beyond_capture(rows->capture, tally->row);
        if (tally->occurrences > 0)
            judge_row(rows->capture, tally, glitches, &check, record);
        else if (check.reason == NULL)
            check.reason = never_seen(rows->capture, tally->row);
        record_add(record, &check);
    }
}
