#include "suites/timing/search.h"

/* A burst that USB may have stretched throughout shows nothing, and is worth repeating. */
enum { MOST_TRIES = 3 };

/* An FTDI clock moves in steps of 16.7 ns: half of one is as fine as a search on hardware gets. */
static const picos finest_on_hardware = 8 * NANOSECOND;

/*
 * Just under the time that a part needs there is a band, taken to be up to 30 % wide, in which a
 * transfer sometimes works. So N transfers that all worked may still lie inside it, though but once
 * in thousands by more than LUCKY_RUN / N of its width.
 */
static const double soft_band = 0.3;
enum { LUCKY_RUN = 9, CONVINCING_RUN = 200, LONGEST_RUN = 2000, CONFIRMING_STEPS = 40 };

/* The most that the unit can need, given that `time` worked that many times. */
static picos beyond_luck(const struct probe *probe, picos time, int instances)
{
    if (probe->sharp || time <= 0 || time >= UNBOUNDED)
        return time;
    return (picos)ceil((double)time /
                       (1 - soft_band * fmin(1, (double)LUCKY_RUN / MAX(instances, 1))));
}

static void replace(struct attempt *kept, struct attempt *with)
{
    attempt_free(kept);
    *kept = *with;
    with->trace = (struct trace){0};
}

/* Tries one request and lets it tighten the bracket. Returns the attempt, without its trace. */
static struct attempt try_request(struct probe *probe, struct bracket *bracket, picos request)
{
    struct attempt attempt = probe_attempt(probe, request, false);

    for (int try = 1; try < MOST_TRIES && attempt.worked && attempt.high == UNBOUNDED; try++) {
        attempt_free(&attempt);
        attempt = probe_attempt(probe, request, false);
    }

    unsigned others = attempt_other_suspects(&attempt, probe);
    if (attempt.worked && attempt.high <= bracket->high) {
        bracket->usable = true;
        bracket->high = attempt.high;
        replace(&bracket->worked, &attempt);
    } else if (!attempt.worked && others != 0) {
        if (attempt_is_legal(&attempt, probe->unit))
            bracket->suspects = others | 1U << probe->interval;
    } else if (!attempt.worked && attempt.low > bracket->low) {
        bracket->low = attempt.low;
        replace(&bracket->failed, &attempt);
    }
    attempt_free(&attempt);
    return attempt;
}

bool bracket_decides(const struct bracket *bracket, picos limit)
{
    return bracket->high <= limit || bracket->low >= limit;
}

static bool decides_beyond_luck(const struct probe *probe, struct bracket bracket, picos limit)
{
    bracket.high = beyond_luck(probe, bracket.high, bracket.worked.instances);
    return bracket_decides(&bracket, limit);
}

static void bisect(struct probe *probe, struct bracket *bracket, picos failing, picos limit)
{
    picos finest = probe->unit->rig->skew > 0 ? finest_on_hardware : NANOSECOND;
    picos working = probe->top;

    while (working - failing > finest && unit_ok(probe->unit) &&
           !(working - failing <= probe->enough && decides_beyond_luck(probe, *bracket, limit))) {
        picos request = (failing + working) / 2 / NANOSECOND * NANOSECOND;
        struct attempt attempt = try_request(probe, bracket, MAX(request, failing + NANOSECOND));

        if (attempt.worked)
            working = attempt.request;
        else /* A coarse rig gave more than was asked: asking for up to that much gives the same. */
            failing = MAX(attempt.request, MIN(attempt.low, working));
    }
}

/* With an analyser, the bracket's ends are applied again and their measured lengths stand. */
static void capture_ends(struct probe *probe, struct bracket *bracket)
{
    struct attempt worked = probe_attempt(probe, bracket->worked.request, true);

    if (worked.worked && worked.high < UNBOUNDED) {
        bracket->high = worked.high;
        replace(&bracket->worked, &worked);
    }
    attempt_free(&worked);
    if (bracket->low == -UNBOUNDED)
        return;

    struct attempt failed = probe_attempt(probe, bracket->failed.request, true);
    if (!failed.worked && failed.low > -UNBOUNDED) {
        bracket->low = failed.low;
        replace(&bracket->failed, &failed);
    }
    attempt_free(&failed);
}

/* Many more transfers are worth their time if they can prove the row, or are cheap and tell more.
 */
static bool needs_confirming(const struct probe *probe, const struct bracket *bracket, picos limit)
{
    if (probe->sharp || !bracket->usable || bracket->high == UNBOUNDED)
        return false;
    return (!probe->costly && bracket->low > -UNBOUNDED) ||
           (bracket->high <= limit &&
            beyond_luck(probe, bracket->high, bracket->worked.instances) > limit);
}

/* As often as it takes for `time` to prove the limit, and a cheap trial at least convincingly. */
static int run_wanted(const struct probe *probe, picos time, picos limit)
{
    int run = probe->costly ? LUCKY_RUN : CONVINCING_RUN;

    while (run < (probe->costly ? CONVINCING_RUN : LONGEST_RUN) && time < limit &&
           beyond_luck(probe, time, run) > limit)
        run++;
    return run;
}

/* Loosens the request until a long run works. */
static void confirm(const struct probe *probe, struct bracket *bracket, picos limit)
{
    struct probe longer = *probe;
    picos request = bracket->worked.request, over = bracket->high - request;
    int per_round = MAX(bracket->worked.instances / probe->rounds, 1);

    bracket->high = UNBOUNDED;
    for (int step = 0; step < CONFIRMING_STEPS && unit_ok(probe->unit); step++) {
        longer.rounds = MAX(probe->rounds,
                            (run_wanted(probe, request + over, limit) + per_round - 1) / per_round);

        struct attempt attempt = try_request(&longer, bracket, request);
        if (attempt.worked)
            return;
        request =
            MAX(request, attempt.low) + MAX(NANOSECOND, request / 100 / NANOSECOND * NANOSECOND);
    }
}

struct bracket search_run(struct probe *probe, picos limit)
{
    struct bracket bracket = {.low = -UNBOUNDED, .high = UNBOUNDED};

    /* On a coarse rig the tightest that it can do usually works, and that ends the search. */
    struct attempt tightest = try_request(probe, &bracket, probe->floor);
    if (!tightest.worked && try_request(probe, &bracket, probe->top).worked)
        bisect(probe, &bracket, MAX(probe->floor, MIN(tightest.low, probe->top)), limit);
    if (needs_confirming(probe, &bracket, limit))
        confirm(probe, &bracket, limit);

    int instances = bracket.worked.instances;
    if (bracket.usable && unit_has_analyser(probe->unit) && interval_is_stimulus(probe->interval))
        capture_ends(probe, &bracket);
    bracket.high = beyond_luck(probe, bracket.high, instances);
    bracket.luck = (double)beyond_luck(probe, SECOND, instances) / (double)SECOND;
    return bracket;
}

void bracket_free(struct bracket *bracket)
{
    attempt_free(&bracket->failed);
    attempt_free(&bracket->worked);
}

static void take_higher_low(struct bracket *bracket, struct bracket *other)
{
    bracket->suspects |= other->suspects;
    if (other->low > bracket->low) {
        bracket->low = other->low;
        replace(&bracket->failed, &other->failed);
    }
}

static void take_high(struct bracket *bracket, struct bracket *other)
{
    bracket->high = other->high;
    replace(&bracket->worked, &other->worked);
}

void bracket_narrow(struct bracket *bracket, struct bracket *other)
{
    if (other->usable) {
        take_higher_low(bracket, other);
        if (other->high < bracket->high)
            take_high(bracket, other);
    }
    bracket_free(other);
}

void bracket_take_longer(struct bracket *bracket, struct bracket *other)
{
    bracket->usable &= other->usable;
    take_higher_low(bracket, other);
    if (other->high > bracket->high)
        take_high(bracket, other);
    bracket_free(other);
}
