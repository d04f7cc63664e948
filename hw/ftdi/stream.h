/* MPSSE commands on a timeline: waits, and the bounds on when each command takes effect. */
#ifndef LCDBENCH_FTDI_STREAM_H
#define LCDBENCH_FTDI_STREAM_H

#include "bench/pins/trace.h"
#include "hw/ftdi/channel.h"

/* Out through a level shifter and back through another: a sample shows the socket this much ago. */
#define LONGEST_ROUND_TRIP (25 * NANOSECOND)

struct stream {
    struct ftdi_channel *channel;
    const struct rig *rig;

    /* When the last command took effect, in the three clocks of a trace event. */
    picos fastest, time, slowest;
    picos due; /* by `fastest`: nothing more may take effect before this */
    bool after_clocks;

    uint32_t earlier_stalls;         /* before this batch */
    picos batch_time, batch_slowest; /* at its start */
    size_t arrived;                  /* bytes of it, in whole packets, that `time` allows for */
    picos idle_since;                /* by the link's clock */
    struct error *error;
    bool failed; /* commands are dropped from then on */
};

/* The channel must be ready. The timeline runs on from the stream's last use. */
void stream_begin(struct stream *stream, struct error *error);
/* Sends what is queued if there is little room left. Call it between steps. */
void stream_make_room(struct stream *stream);
/* Waits out the last hold and runs everything. False if any exchange failed. */
bool stream_end(struct stream *stream);

/* Adds to the least time between the last effect and the next. */
void stream_hold(struct stream *stream, picos hold);

/* These wait until the next effect is due, and queue it. */
void stream_set(struct stream *stream, enum mpsse_byte byte, uint16_t value, uint16_t direction);
void stream_get(struct stream *stream, enum mpsse_byte byte);

enum { NO_DATA = -1 };

/*
 * Queues 1 to 8 pulses on the clock pin, shifting `data` out from its top bit. The timeline is left
 * half a period before the first edge: call stream_clock_edge for each edge, two a pulse.
 */
void stream_clocks(struct stream *stream, int divisor, int count, int data);
void stream_clock_edge(struct stream *stream);

/* The last effect's times; the lines are for the caller to fill in. */
struct trace_event stream_event(const struct stream *stream);

#endif
