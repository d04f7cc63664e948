/* The bus decoder: turns a stream of trace events into the cycles that a controller sees. */
#ifndef LCDBENCH_TRACE_DECODER_H
#define LCDBENCH_TRACE_DECODER_H

#include "bench/pins/trace.h"

/*
 * One strobe of a parallel bus, or one byte of a serial one, with at least one chip selected.
 *
 * A parallel cycle holds the lines as they were just before its trailing edge. A read holds the
 * last value seen during the strobe, which in a rig's own trace is its sample. A strobe that is
 * already active when the trace starts makes no cycle.
 */
struct bus_cycle {
    picos start, end; /* leading and trailing edge; serial: the first and last leading edge */
    unsigned chips;
    enum direction direction;
    bool rs;       /* true is data */
    uint8_t byte;  /* D7-D0, so a nibble is in the top half; serial: first bit in bit 7 */
    uint8_t known; /* the bits of `byte` that were seen; the others are 0 */
    int bits;      /* the bus's width; serial: 8, or fewer if a deselect cut the byte short */
};

typedef void bus_cycle_sink(void *context, const struct bus_cycle *cycle);

struct decoder;

struct decoder *decoder_new(const struct bus_spec *bus, bus_cycle_sink *sink, void *context);
void decoder_feed(struct decoder *decoder, const struct trace_event *event);
void decoder_free(struct decoder *decoder);

/* New, feed and free, for a whole trace. */
void decoder_run(const struct bus_spec *bus, const struct trace *trace, bus_cycle_sink *sink,
                 void *context);

/* The chips that an event selects; a select that is not known selects nothing. */
unsigned decoder_selected(const struct bus_spec *bus, const struct trace_event *event);

#endif
