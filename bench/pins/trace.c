#include "bench/pins/trace.h"

#include <glib.h>

const char *const provenance_names[] = {"commanded", "read back", "captured", "simulated", NULL};

void trace_append(struct trace *trace, const struct trace_event *event)
{
    if (trace->count == trace->capacity) {
        trace->capacity = MAX(2 * trace->capacity, 64);
        trace->events = g_renew(struct trace_event, trace->events, trace->capacity);
    }
    trace->events[trace->count++] = *event;
}

void trace_clear(struct trace *trace)
{
    trace->count = 0;
}

void trace_free(struct trace *trace)
{
    g_free(trace->events);
    *trace = (struct trace){0};
}

struct trace trace_excerpt(const struct trace *trace, picos from, picos to)
{
    struct trace excerpt = {0};
    size_t next = 1;

    if (trace->count == 0)
        return excerpt;
    while (next < trace->count && trace->events[next].time < from)
        next++;

    struct trace_event start = trace->events[next - 1];
    picos later = MAX(from - start.time, 0);
    start.time += later;
    start.fastest += later;
    start.slowest += later;
    start.levels &= ~start.unknown;
    start.sample = false;
    trace_append(&excerpt, &start);

    for (; next < trace->count && trace->events[next].time <= to; next++)
        trace_append(&excerpt, &trace->events[next]);
    return excerpt;
}
