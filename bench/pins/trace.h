/* What happened on the lines and how well its times are known, from an adapter or a capture. */
#ifndef LCDBENCH_PINS_TRACE_H
#define LCDBENCH_PINS_TRACE_H

#include "bench/base/quantity.h"
#include "bench/pins/lines.h"

#include <stddef.h>

enum provenance {
    PROVENANCE_COMMANDED,
    PROVENANCE_READ_BACK,
    PROVENANCE_CAPTURED,
    PROVENANCE_SIMULATED,
};
extern const char *const provenance_names[];

/*
 * The state of every line from `time` on. `fastest` and `slowest` are the same clock had every
 * step before been as short, or as long, as it can be; only their differences mean anything. The
 * event itself lies up to `window` after them (a sample period, a system call, a fixture's skew).
 * `stalls` counts the places so far at which the rig may have paused for any length of time.
 */
struct trace_event {
    picos time;
    picos fastest, slowest;
    picos window;
    uint32_t stalls;
    lines levels;
    lines unknown; /* released, or x or z in a capture; their level bits are 0 */
    bool sample; /* the rig read D7-D0 here: the value is in `levels`, though they are `unknown` */
};

/* A zeroed struct is an empty trace. The first event is the state at the start, not an edge. */
struct trace {
    struct trace_event *events;
    size_t count, capacity;
};

void trace_append(struct trace *trace, const struct trace_event *event);
void trace_clear(struct trace *trace); /* keeps the memory */
void trace_free(struct trace *trace);

/* The part from `from` to `to`, led by the state at `from`. */
struct trace trace_excerpt(const struct trace *trace, picos from, picos to);

struct span {
    picos low, nominal, high; /* high is UNBOUNDED across a stall */
};

static inline struct span trace_span(const struct trace_event *from, const struct trace_event *to)
{
    return (struct span){
        .low = to->fastest - from->fastest - from->window,
        .nominal = to->time - from->time,
        .high = to->stalls != from->stalls ? UNBOUNDED : to->slowest - from->slowest + to->window,
    };
}

#endif
