#include "suites/timing/search.h"

/* A burst that USB may have stretched throughout shows nothing, and is worth repeating. */
enum { MOST_TRIES = 3 };

/* An FTDI clock moves in steps of 16.7 ns: half of one is as fine as a search on hardware gets. */
static const picos finest_on_hardware = 8 * NANOSECOND;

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

static void bisect(struct probe *probe, struct bracket *bracket, picos failing, picos limit)
{
    picos finest = probe->unit->rig->skew > 0 ? finest_on_hardware : NANOSECOND;
    picos working = probe->top;

    while (working - failing > finest && unit_ok(probe->unit) &&
           !(working - failing <= probe->enough && bracket_decides(bracket, limit))) {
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

struct bracket search_run(struct probe *probe, picos limit)
{
    struct bracket bracket = {.low = -UNBOUNDED, .high = UNBOUNDED};

    /* On a coarse rig the tightest that it can do usually works, and that ends the search. */
    struct attempt tightest = try_request(probe, &bracket, probe->floor);
    if (!tightest.worked && try_request(probe, &bracket, probe->top).worked)
        bisect(probe, &bracket, MAX(probe->floor, MIN(tightest.low, probe->top)), limit);

    if (bracket.usable && unit_has_analyser(probe->unit) && interval_is_stimulus(probe->interval))
        capture_ends(probe, &bracket);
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
