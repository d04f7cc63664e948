/*
 * A probe tightens one interval and tells whether the module still works. What was really applied
 * is read from the trace by the timing checker, never taken from what was asked for.
 */
#ifndef LCDBENCH_SUITES_TIMING_PROBE_H
#define LCDBENCH_SUITES_TIMING_PROBE_H

#include "bench/trace/checker.h"
#include "bench/unit/unit.h"

/* For each interval, the tightest at which this unit is known to work. */
struct known_good {
    picos request[INTERVAL_COUNT][DIRECTION_COUNT];
    struct span applied[INTERVAL_COUNT][DIRECTION_COUNT]; /* as the trace showed it */
};

/* One run of a probe at one request. */
struct attempt {
    picos request;
    bool worked;
    /* The tightened interval was always at least `low`, and nearly always at most `high`. */
    picos low, high;
    int instances;                                         /* how often each chip was given it */
    struct span tightest[INTERVAL_COUNT][DIRECTION_COUNT]; /* of everything in the bursts */

    /* The last burst, and the tightened interval in it. */
    struct trace trace;
    enum provenance provenance;
    struct measurement shown;
};

struct probe {
    struct unit *unit;
    const struct known_good *known;
    enum interval interval;
    enum direction direction;
    bool even;        /* uses an even clock, which an FTDI chip times far more finely than a pin */
    bool after_write; /* count only transfers that follow a write */
    bool through_strobe; /* the module has until the end of the strobe that ends the interval */

    picos floor, top; /* the requests to search between; the module must work at `top` */
    picos enough;     /* a bracket this narrow that decides the row is not refined further */
    bool sharp;       /* its outcome is no matter of chance near the threshold */
    bool costly;      /* a round takes many milliseconds */
    int rounds;       /* how often the trial must work before it counts */

    /* Sets up, queues the tightened bursts with a probe_apply after each, and checks the effect. */
    bool (*trial)(struct probe *probe, picos request);
    void *context;

    /* While an attempt runs. */
    struct attempt *attempt;
    GArray *highs;
    bool capture;
};

/* Starts from the times of the bus's ordinary cycles. */
void known_good_init(struct known_good *known, const struct unit *unit);

/* A probe with the defaults for an interval that takes microseconds to try. */
struct probe probe_new(struct unit *unit, enum interval interval, enum direction direction,
                       bool (*trial)(struct probe *, picos), void *context);

/* Runs the queue as a burst in which the interval was made tight `instances` times. */
void probe_apply(struct probe *probe, int instances);

/* `capture` records it on the rig's analyser, if there is one. Free with attempt_free. */
struct attempt probe_attempt(struct probe *probe, picos request, bool capture);
void attempt_free(struct attempt *attempt);
/* One round, which is a sign but no proof. */
bool probe_works(struct probe *probe, picos request);

/* A bit for each other interval that was tighter than the unit is known to work at. */
unsigned attempt_other_suspects(const struct attempt *attempt, const struct probe *probe);
/* True if no interval can have been under the datasheet's minimum. */
bool attempt_is_legal(const struct attempt *attempt, const struct unit *unit);

/* Keeps a waveform of the attempt, with the interval marked against the row. Returns its name. */
const char *attempt_keep_waveform(const struct attempt *attempt, struct unit *unit,
                                  const struct row *row, const char *name, const char *title);

/*
 * The least that the module must work with on the bus in use: the datasheet's minimum, 0 if it has
 * none, or the relaxed time if that figure is unverified.
 */
picos timing_minimum(const struct unit *unit, enum interval interval, enum direction direction);

#endif
