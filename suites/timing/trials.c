#include "suites/timing/trials.h"

#include "suites/timing/judge.h"
#include "suites/timing/line_rise.h"
#include "suites/timing/parallel.h"

static bool is_serial(const struct unit *unit)
{
    return unit->spec->protocol == PROTOCOL_SERIAL;
}

struct obstacle trials_missing(const struct unit *unit)
{
    if (unit->spec->backpack)
        return (struct obstacle){
            NEEDS_FINER_TIMING,
            "a backpack moves a line once in an I2C byte, some 90 us; test the module without it"};
    if (is_serial(unit) && !serial_readout_possible(unit))
        return (struct obstacle){
            NEEDS_METER,
            "this bus cannot be read: needs a rig that measures VLCD to half a volume step"};
    if (!is_serial(unit) && !bus_can_read(unit->bus))
        return (struct obstacle){NEEDS_WIRING, "needs a rig that can read from the module"};
    return (struct obstacle){0};
}

bool trials_begin(struct trials *trials, struct unit *unit)
{
    unit_ready(unit);
    unit->initialised = false;
    trials->unit = unit;
    known_good_init(&trials->known, unit);
    if (!is_serial(unit))
        line_rise_measure(unit);
    return !is_serial(unit) || serial_readout_begin(unit, &trials->readout);
}

/* The bus holds the last data until the pull-ups win, which must not pass for the module's hold. */
static struct bracket search_release(struct unit *unit, bool every_line, picos limit)
{
    struct probe probe = parallel_release_probe(unit, every_line);
    struct bracket bracket = search_run(&probe, limit);

    if (bracket.low > -UNBOUNDED)
        bracket.low -= unit->line_rise;
    /* Never seen to let go is a long hold, not a broken probe. */
    bracket.usable = true;
    return bracket;
}

static struct bracket search_output_hold(struct unit *unit, const struct row *row)
{
    struct bracket hold = search_release(unit, false, judge_limit(row));

    if (isnan(row->max) || hold.high < judge_limit(row))
        return hold;

    struct bracket disable = search_release(unit, true, picos_from_seconds(row->max));
    if (disable.low >= picos_from_seconds(row->max)) {
        bracket_free(&hold);
        return disable;
    }
    hold.high = MAX(hold.high, disable.high);
    bracket_free(&disable);
    return hold;
}

static bool is_between_strobes(enum interval interval)
{
    return interval == INTERVAL_CYCLE || interval == INTERVAL_CYCLE_TRAILING ||
           interval == INTERVAL_IDLE;
}

static bool choose_probe(struct trials *trials, struct probe *probe, enum interval interval,
                         enum direction direction)
{
    struct unit *unit = trials->unit;
    const struct known_good *known = &trials->known;

    if (!is_serial(unit) && is_between_strobes(interval))
        return parallel_pair_probe(probe, unit, known, interval, direction);

    *probe = is_serial(unit) ? serial_probe(unit, &trials->readout, interval)
                             : parallel_single_probe(unit, interval, direction);
    probe->known = known;
    if (interval == INTERVAL_CYCLE)
        probe->floor =
            known->request[INTERVAL_ACTIVE][direction] + known->request[INTERVAL_IDLE][direction];
    probe->top = MAX(probe->top, probe->floor);
    return true;
}

static bool make_even(struct probe *probe)
{
    if (is_serial(probe->unit))
        return serial_make_even(probe);
    return is_between_strobes(probe->interval) && parallel_make_even(probe);
}

static struct bracket search_direction(struct trials *trials, struct probe *probe, picos limit)
{
    struct bracket bracket = search_run(probe, limit);

    if (!bracket.usable)
        return bracket;
    trials->known.request[probe->interval][probe->direction] = bracket.worked.request;
    if (!bracket_decides(&bracket, limit) && make_even(probe)) {
        struct bracket finer = search_run(probe, limit);

        bracket_narrow(&bracket, &finer);
    }
    /* A clocked interval differs from one burst to the next by the fixture's skew. */
    bool clocked = bracket.worked.high - bracket.worked.low <= 2 * trials->unit->rig->skew;
    struct span sure = {.low = clocked ? bracket.worked.high : bracket.worked.low,
                        .high = bracket.worked.high};
    /* What worked by luck must not get another interval blamed, unless it is the datasheet's time.
     */
    picos ceiling = bracket.low > -UNBOUNDED ? UNBOUNDED : MAX(limit, sure.low);

    if (sure.low > 0 && sure.low < UNBOUNDED)
        sure.low = MIN((picos)((double)sure.low * bracket.luck), ceiling);
    trials->known.applied[probe->interval][probe->direction] = sure;
    return bracket;
}

struct bracket trials_search(struct trials *trials, const struct row *row)
{
    struct bracket longest = {.low = -UNBOUNDED, .high = -UNBOUNDED, .usable = true};

    if (row->measures == INTERVAL_OUTPUT_HOLD)
        return search_output_hold(trials->unit, row);

    for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++) {
        struct probe probe;

        if (row->applies[direction] && choose_probe(trials, &probe, row->measures, direction)) {
            struct bracket bracket = search_direction(trials, &probe, judge_limit(row));
            bracket_take_longer(&longest, &bracket);
        }
    }
    /* No direction could be probed, so nothing is known. */
    if (longest.high == -UNBOUNDED)
        longest.high = UNBOUNDED;
    return longest;
}

static bool row_works_relaxed(struct trials *trials, const struct row *row)
{
    bool works = true;

    for (enum direction direction = 0; direction < DIRECTION_COUNT && works; direction++) {
        struct probe probe;

        if (row->applies[direction] && choose_probe(trials, &probe, row->measures, direction))
            works = probe_works(&probe, probe.top);
    }
    return works;
}

static bool all_work_relaxed(struct trials *trials)
{
    const struct profile *profile = trials->unit->profile;

    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++)
        if (row->table == TABLE_TIMING && row->bus == trials->unit->spec &&
            (row->measures < INTERVAL_RESET_PULSE || row->measures == INTERVAL_ACCESS) &&
            !row_works_relaxed(trials, row))
            return false;
    return true;
}

void trials_relax_enough(struct trials *trials)
{
    enum { SLOWER = 4, SLOWEST = 64 };
    struct unit *unit = trials->unit;
    int usual = bus_slowdown(unit->bus);

    for (int factor = usual; factor <= MAX(SLOWEST, usual) && unit_ok(unit); factor *= SLOWER) {
        bus_slow_down(unit->bus, factor);
        known_good_init(&trials->known, unit);
        if (all_work_relaxed(trials))
            return;
    }
    bus_slow_down(unit->bus, usual);
    known_good_init(&trials->known, unit);
}

struct probe trials_strobe_probe(struct trials *trials)
{
    struct probe probe;

    choose_probe(trials, &probe, INTERVAL_ACTIVE, DIRECTION_WRITE);
    return probe;
}

/* The interval that the rig kept furthest from its limit, if any is more than a quarter over. */
static const struct row *loosest_row(const struct unit *unit, const struct attempt *attempt)
{
    const struct row *loosest = NULL;
    picos most = 0;

    for (enum interval interval = INTERVAL_ACTIVE; interval_is_stimulus(interval); interval++) {
        const struct row *row =
            profile_timing(unit->profile, unit->spec, interval, DIRECTION_WRITE);
        picos minimum = timing_minimum(unit, interval, DIRECTION_WRITE);
        picos excess = attempt->tightest[interval][DIRECTION_WRITE].nominal - minimum - minimum / 4;

        if (row != NULL && interval != INTERVAL_IDLE && interval != INTERVAL_RESET_PULSE &&
            excess > most) {
            most = excess;
            loosest = row;
        }
    }
    return loosest;
}

static const struct row *failed_row(const struct unit *unit)
{
    const struct profile *profile = unit->profile;

    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++) {
        const struct check *check = record_find(unit->record, row->id);

        if (row->bus == unit->spec && check != NULL && check->status == STATUS_FAIL)
            return row;
    }
    return NULL;
}

void trials_at_limits(struct trials *trials, const char *id, const char *name)
{
    struct unit *unit = trials->unit;
    struct probe probe =
        is_serial(unit) ? serial_limits_probe(unit, &trials->readout) : parallel_limits_probe(unit);
    struct attempt attempt = probe_attempt(&probe, unit->rig->skew, unit_has_analyser(unit));
    const struct row *loosest = loosest_row(unit, &attempt);
    struct check *check;

    if (!attempt.worked && failed_row(unit) != NULL)
        check =
            unit_untested(unit, NEEDS_SOUND_UNIT, id, name,
                          "cannot work while %s is outside its limit", failed_row(unit)->symbol);
    else if (!attempt.worked && !attempt_is_legal(&attempt, unit))
        check = unit_untested(unit, NEEDS_FINER_TIMING, id, name,
                              "the rig could not keep every interval legal");
    else
        check =
            unit_expect(unit, id, name, attempt.worked,
                        "the module fails although no interval is under the datasheet's minimum");
    if (attempt.worked && loosest != NULL)
        check->condition = record_printf(
            unit->record, "as near to the limits as this rig gets: %s was %s", loosest->symbol,
            picos_text(attempt.tightest[loosest->measures][DIRECTION_WRITE].nominal).text);
    check->waveform = attempt_keep_waveform(&attempt, unit, NULL, id, name);
    attempt_free(&attempt);
}
