#include "suites/timing/probe.h"

/*
 * USB can stretch an interval without bound, which makes that instance no evidence. Every trial
 * repeats each pattern at least three times, so the longest two, or sixth, can be set aside.
 */
enum { FEWEST_SET_ASIDE = 2, SET_ASIDE_ONE_IN = 6 };

picos timing_minimum(const struct unit *unit, enum interval interval, enum direction direction)
{
    const struct row *row = profile_timing(unit->profile, unit->spec, interval, direction);

    if (row == NULL || isnan(row->min))
        return 0;
    return row->unverified ? bus_relaxed(unit->bus, interval) : picos_from_seconds(row->min);
}

void known_good_init(struct known_good *known, const struct unit *unit)
{
    for (enum interval interval = 0; interval < INTERVAL_COUNT; interval++) {
        for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++) {
            picos minimum = timing_minimum(unit, interval, direction);
            picos least = (minimum > 0 ? bus_relaxed(unit->bus, interval) : 0) - unit->rig->skew;

            known->request[interval][direction] =
                minimum > 0 ? bus_relaxed(unit->bus, interval) : NANOSECOND;
            known->applied[interval][direction] = (struct span){least, least, least};
        }
    }
}

struct probe probe_new(struct unit *unit, enum interval interval, enum direction direction,
                       bool (*trial)(struct probe *, picos), void *context)
{
    /* Only a parallel bus's address times and data hold can be nothing and still be in order. */
    bool can_be_zero = unit->spec->protocol != PROTOCOL_SERIAL &&
                       (interval == INTERVAL_ADDRESS_SETUP || interval == INTERVAL_ADDRESS_HOLD ||
                        interval == INTERVAL_DATA_HOLD);

    return (struct probe){
        .unit = unit,
        .interval = interval,
        .direction = direction,
        .floor = can_be_zero ? 0 : NANOSECOND,
        .top = bus_relaxed(unit->bus, interval),
        .rounds = 1,
        .trial = trial,
        .context = context,
    };
}

struct collector {
    const struct probe *probe;
    GArray *candidates; /* struct measurement */
    enum direction previous;
    bool awaiting_strobe;
};

static void extend_last(GArray *candidates, picos by)
{
    struct span *span = &g_array_index(candidates, struct measurement, candidates->len - 1).span;

    span->high = MIN(span->high + by, UNBOUNDED);
}

static void collect(void *context, const struct measurement *measurement)
{
    struct collector *collector = context;
    const struct probe *probe = collector->probe;
    struct span *tightest =
        &probe->attempt->tightest[measurement->interval][measurement->direction];

    if (measurement->span.low < tightest->low)
        *tightest = measurement->span;
    if (measurement->interval == probe->interval &&
        (measurement->direction == probe->direction || probe->interval == INTERVAL_RESET_PULSE) &&
        (!probe->after_write || collector->previous == DIRECTION_WRITE)) {
        g_array_append_val(collector->candidates, *measurement);
        collector->awaiting_strobe = probe->through_strobe;
    } else if (measurement->interval == INTERVAL_ACTIVE && collector->awaiting_strobe) {
        extend_last(collector->candidates, measurement->span.high);
        collector->awaiting_strobe = false;
    }
    if (measurement->interval == INTERVAL_ACTIVE)
        collector->previous = measurement->direction;
}

static int by_nominal(const void *a, const void *b)
{
    picos first = ((const struct measurement *)a)->span.nominal;
    picos second = ((const struct measurement *)b)->span.nominal;

    return (first > second) - (first < second);
}

static int by_time(const void *a, const void *b)
{
    return (*(const picos *)a > *(const picos *)b) - (*(const picos *)a < *(const picos *)b);
}

void probe_apply(struct probe *probe, int instances)
{
    struct attempt *attempt = probe->attempt;
    struct unit *unit = probe->unit;
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(struct measurement));
    struct collector collector = {probe, candidates, DIRECTION_READ, false};

    if (probe->capture) {
        attempt->provenance = unit_flush_evidence(unit, &attempt->trace);
    } else {
        bus_flush_traced(unit->bus, &attempt->trace);
        attempt->provenance = unit_trace_provenance(unit, &attempt->trace);
    }
    checker_run(unit->spec, &attempt->trace, collect, &collector);
    g_array_sort(candidates, by_nominal);

    /* An instance that the checker did not find was not applied, for all that we know. */
    for (guint i = 0; i < (guint)instances; i++) {
        struct span span = i < candidates->len
                               ? g_array_index(candidates, struct measurement, i).span
                               : (struct span){-UNBOUNDED, 0, UNBOUNDED};

        attempt->low = MIN(attempt->low, span.low);
        g_array_append_val(probe->highs, span.high);
    }
    if (candidates->len > 0)
        attempt->shown = g_array_index(candidates, struct measurement, 0);
}

struct attempt probe_attempt(struct probe *probe, picos request, bool capture)
{
    g_autoptr(GArray) highs = g_array_new(FALSE, FALSE, sizeof(picos));
    struct attempt attempt = {.request = request, .worked = true, .low = UNBOUNDED};

    for (enum interval interval = 0; interval < INTERVAL_COUNT; interval++)
        for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++)
            attempt.tightest[interval][direction] = (struct span){UNBOUNDED, UNBOUNDED, UNBOUNDED};

    probe->attempt = &attempt;
    probe->highs = highs;
    probe->capture = capture;
    for (int round = 0; round < probe->rounds && attempt.worked; round++)
        attempt.worked = probe->trial(probe, request);
    probe->attempt = NULL;
    probe->highs = NULL;

    g_array_sort(highs, by_time);
    /* A busy time has no patterns, and its long instances are stretched more often. */
    guint aside = MAX(FEWEST_SET_ASIDE, highs->len / (probe->after_write ? 2 : SET_ASIDE_ONE_IN));
    bool by_turns =
        probe->unit->spec->protocol != PROTOCOL_SERIAL && probe->interval != INTERVAL_RESET_PULSE;

    attempt.high =
        highs->len > aside ? g_array_index(highs, picos, highs->len - 1 - aside) : UNBOUNDED;
    attempt.instances = (int)highs->len / (by_turns ? probe->unit->profile->chips : 1);
    return attempt;
}

bool probe_works(struct probe *probe, picos request)
{
    struct probe once = *probe;

    once.rounds = 1;
    struct attempt attempt = probe_attempt(&once, request, false);
    attempt_free(&attempt);
    return attempt.worked;
}

void attempt_free(struct attempt *attempt)
{
    trace_free(&attempt->trace);
}

static bool may_be_tighter(struct span applied, struct span known)
{
    return applied.low < known.low || applied.high < known.high;
}

unsigned attempt_other_suspects(const struct attempt *attempt, const struct probe *probe)
{
    unsigned suspects = 0;

    for (enum interval interval = 0; probe->known != NULL && interval_is_stimulus(interval);
         interval++)
        for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++)
            if (may_be_tighter(attempt->tightest[interval][direction],
                               probe->known->applied[interval][direction]))
                suspects |= 1U << interval;
    return suspects & ~(1U << probe->interval);
}

bool attempt_is_legal(const struct attempt *attempt, const struct unit *unit)
{
    for (enum interval interval = 0; interval_is_stimulus(interval); interval++)
        for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++)
            if (attempt->tightest[interval][direction].low <
                timing_minimum(unit, interval, direction))
                return false;
    return true;
}
