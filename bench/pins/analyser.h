/* A logic analyser on the rig, which records a burst while the adapter applies it. */
#ifndef LCDBENCH_PINS_ANALYSER_H
#define LCDBENCH_PINS_ANALYSER_H

#include "bench/base/error.h"
#include "bench/pins/trace.h"

struct analyser;

/* Failures are ERROR_RIG. */
struct analyser_ops {
    /* Returns once the analyser is recording, with room for a burst of about that length. */
    bool (*arm)(struct analyser *self, const struct bus_spec *bus, picos expected_duration,
                struct error *error);
    /*
     * Waits for the recording to end and replaces `captured` with it. Its clock is the analyser's
     * own, and each event's window is the sample period.
     */
    bool (*collect)(struct analyser *self, struct trace *captured, struct error *error);
    /* Ends a recording that was not collected. */
    void (*free)(struct analyser *self);
};

struct analyser {
    const struct analyser_ops *ops;
    lines probed; /* the lines that have a channel; the others are `unknown` in what it collects */
};

#endif
