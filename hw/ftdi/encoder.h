/* Turns pin programs into MPSSE commands on channel A, and says what those put on the wire. */
#ifndef LCDBENCH_FTDI_ENCODER_H
#define LCDBENCH_FTDI_ENCODER_H

#include "hw/common/route.h"
#include "hw/ftdi/stream.h"

struct encoder {
    struct stream stream;
    struct route route;
    signals state;

    uint16_t pin[SIGNAL_COUNT]; /* each signal's bit among the channel's pins, or 0 */
    signals in_byte[2];         /* by enum mpsse_byte */
    signals clock;              /* the line on the clock pin, if any */
    signals shifted;            /* the line that a shift command can move with it, if any */
    struct trace *trace;
};

/* These two only queue commands. The pins that the route does not use are left alone. */
void encoder_attach(struct encoder *encoder, const struct route *route, lines levels);
void encoder_release(struct encoder *encoder);

/* As a port's `run`. The channel must be ready, and the encoder attached. */
bool encoder_run(struct encoder *encoder, const struct program *program, uint8_t *samples,
                 struct trace *trace, struct error *error);

#endif
