/* The timing checker: measures every datasheet interval in a stream of trace events. */
#ifndef LCDBENCH_TRACE_CHECKER_H
#define LCDBENCH_TRACE_CHECKER_H

#include "bench/pins/trace.h"

/*
 * One occurrence of an interval. An address line that moves while the strobe is active gives a
 * negative set-up or hold time, whichever edge is nearer. Strobes count only while a chip is
 * selected, and one that is already active when the trace starts has no width.
 *
 * The module's own times are seen in two ways. In a rig's trace, INTERVAL_ACCESS and
 * INTERVAL_OUTPUT_HOLD run from the strobe's edge to a sample (`to_sample`), and say when the rig
 * looked. In a capture they run to the last change of the data lines in a read and the first after
 * it. INTERVAL_RESET_READY runs from the end of a reset pulse to the next leading edge.
 */
struct measurement {
    enum interval interval;
    enum direction direction;
    enum line line; /* the one that moved, or the strobe */
    picos start, end;
    struct span span;
    bool to_sample;
};

typedef void measurement_sink(void *context, const struct measurement *measurement);

struct checker;

/* Events must hold every line of the bus; one that is unknown keeps its last level. */
struct checker *checker_new(const struct bus_spec *bus, measurement_sink *sink, void *context);
void checker_feed(struct checker *checker, const struct trace_event *event);
void checker_free(struct checker *checker);

/* The three calls above, for a whole trace. */
void checker_run(const struct bus_spec *bus, const struct trace *trace, measurement_sink *sink,
                 void *context);

#endif
