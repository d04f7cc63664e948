/* Where bytes begin, in a capture that may start inside one. */
#ifndef LCDBENCH_CAPTURE_FRAMING_H
#define LCDBENCH_CAPTURE_FRAMING_H

#include "bench/capture/capture.h"

struct framing {
    picos start;   /* where to begin playing, so that a serial bus's next clock starts a byte */
    bool four_bit; /* a module on four lines is already in 4-bit mode... */
    bool mid_byte; /* ...and the first strobe carries a low nibble */
};

struct framing framing_find(const struct capture *capture);

#endif
