/* Where bytes begin, in a capture that may start inside one. */
#ifndef LCDBENCH_CAPTURE_FRAMING_H
#define LCDBENCH_CAPTURE_FRAMING_H

#include "bench/capture/capture.h"

struct framing {
    picos start; /* where to begin playing, so that a serial bus's next clock starts a byte */
    bool four_bit[MAX_INTERFACES]; /* a chip on four lines is already in 4-bit mode... */
    bool mid_byte[MAX_INTERFACES]; /* ...and its first strobe carries a low nibble */
};

struct framing framing_find(const struct capture *capture);

#endif
