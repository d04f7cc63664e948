#include "suites/timing/judge.h"

#include "bench/record/verdict.h"

picos judge_limit(const struct row *row)
{
    bool is_delay = row->table != TABLE_TIMING || row->measures == INTERVAL_ACCESS ||
                    row->measures == INTERVAL_RESET_READY;
    double limit = isnan(row->min) || (is_delay && !isnan(row->max)) ? row->max : row->min;

    return isnan(limit) ? -1 : picos_from_seconds(limit);
}

static double in_unit(const struct row *row, picos time)
{
    if (time <= -UNBOUNDED || time >= UNBOUNDED)
        return time < 0 ? -INFINITY : INFINITY;
    return row_to_unit(row, picos_to_seconds(time));
}

static const char *what_was_seen(struct unit *unit, const struct check *check,
                                 const struct bracket *bracket)
{
    const char *verb = check->is_need ? "needs" : "takes";
    struct short_text low = picos_text(bracket->low), high = picos_text(bracket->high);

    if (bracket->high == UNBOUNDED && bracket->low <= 0)
        return "the rig could not bound the interval that it applied";
    if (bracket->high == UNBOUNDED)
        return record_printf(unit->record, "the module %s more than %s", verb, low.text);
    if (bracket->low <= 0)
        return record_printf(unit->record, "the module %s at most %s", verb, high.text);
    return record_printf(unit->record, "the module %s between %s and %s", verb, low.text,
                         high.text);
}

static const char *explain(struct unit *unit, const struct row *row, const struct check *check,
                           const struct bracket *bracket)
{
    const char *seen = what_was_seen(unit, check, bracket);
    bool against_max = isnan(row->min) || (!isnan(row->max) && check->low >= check->min);
    struct short_text limit = quantity_text(against_max ? row->max : row->min, DIMENSION_TIME);
    const char *promise = check->is_need ? "is enough" : against_max ? "at most" : "at least";

    switch (check->status) {
    case STATUS_FAIL:
        return record_printf(unit->record, "%s: %s, where the datasheet says %s %s", row->symbol,
                             seen, limit.text, promise);
    case STATUS_INCONCLUSIVE:
        return record_printf(unit->record, "%s: %s, too close to %s for this rig to decide",
                             row->symbol, seen, limit.text);
    case STATUS_UNTESTED:
        return record_printf(unit->record, "%s; deciding %s needs a rig with finer steps", seen,
                             limit.text);
    default:
        return NULL;
    }
}

static void attach_waveform(struct unit *unit, const struct row *row, struct check *check,
                            const struct bracket *bracket)
{
    /* Output hold is searched the other way up: "failed" is the module still holding its data. */
    bool too_long = check->status == STATUS_FAIL && check->low >= fmax(check->min, check->max);
    bool show_failed =
        too_long || (row->measures == INTERVAL_OUTPUT_HOLD && check->status == STATUS_PASS &&
                     bracket->failed.trace.count > 0);
    const char *caption = show_failed ? "the loosest that failed" : "the tightest that worked";

    if (row->table == TABLE_TIMING && row->measures == INTERVAL_OUTPUT_HOLD)
        caption = show_failed ? "the last sample with data" : "the first sample without data";
    g_autofree char *title = g_strdup_printf("%s, %s: %s", row->symbol, row->name, caption);
    check->waveform = attempt_keep_waveform(show_failed ? &bracket->failed : &bracket->worked, unit,
                                            row, row->id, title);
}

/*
 * A probe that fails even when relaxed has met some other fault, and its row must not take the
 * blame. The unit still cannot pass: if no suite has named that fault, this does.
 */
static struct check *record_unusable(struct unit *unit, const struct row *row)
{
    if (!row->unverified && record_tally(unit->record).by_status[STATUS_FAIL] == 0)
        unit_expect(unit, unit_id(unit, "timing", "relaxed"), "Works with relaxed timing", false,
                    "the test for %s fails even with every interval far inside the datasheet",
                    row->symbol);
    return unit_row_untested(unit, NEEDS_SOUND_UNIT, row,
                             "another fault stops this test even with relaxed timing");
}

/* The datasheet promises a time over a range of conditions, and a run tries one point of it. */
static const char *conditions(struct unit *unit, const struct row *row)
{
    bool master_alone = unit->spec->protocol == PROTOCOL_SERIAL && unit->profile->chips > 1;

    return record_printf(unit->record, "tried%s at VDD %.2f V and a stated ambient of %g C%s%s",
                         master_alone ? " on the master chip alone," : "", unit->vdd,
                         unit->rig->ambient,
                         row->condition ? "; the datasheet's limit holds at " : "",
                         row->condition ? row->condition : "");
}

static struct check *record_bracket(struct unit *unit, const struct row *row,
                                    const struct bracket *bracket)
{
    struct check check = check_from_row(row);
    double low = in_unit(row, bracket->low), high = in_unit(row, bracket->high);

    check.is_need = row->table == TABLE_TIMING && interval_is_stimulus(row->measures);
    check.status = check.is_need
                       ? verdict_of_bracket(low, high, NAN, check.min)
                       : verdict_of_bracket(low, high, check.min > 0 ? check.min : NAN, check.max);
    if (row->unverified)
        check.status = STATUS_INFO;

    check.low = fmax(low, 0);
    check.high = isinf(high) ? NAN : fmax(high, check.low);
    check.value = (check.low + check.high) / 2;
    check.uncertainty = (check.high - check.low) / 2;
    check.observed = true;
    check.needs = check.status == STATUS_UNTESTED ? NEEDS_FINER_TIMING : NULL;
    check.condition = conditions(unit, row);
    check.reason = explain(unit, row, &check, bracket);
    if (check.is_need && check.status == STATUS_PASS && !isnan(row->max)) {
        check.status = STATUS_UNTESTED;
        check.needs = NEEDS_NOTHING;
        check.reason = "the minimum is proven, but the bench does not try a stimulus's maximum";
    }
    attach_waveform(unit, row, &check, bracket);
    return unit_add(unit, &check);
}

struct check *judge_row(struct unit *unit, const struct row *row, struct bracket *bracket)
{
    /* A failure at a length that also worked once is the truth about the module: it stands. */
    if (bracket->low > bracket->high)
        bracket->high = UNBOUNDED;

    struct check *check =
        bracket->usable ? record_bracket(unit, row, bracket) : record_unusable(unit, row);
    bracket_free(bracket);
    return check;
}
