/* How wide a capture's strobes usually are, which tells a glitch from a pulse that was meant. */
#ifndef LCDBENCH_CAPTURE_PULSE_WIDTHS_H
#define LCDBENCH_CAPTURE_PULSE_WIDTHS_H

#include "bench/capture/readers/reader.h"
#include "bench/profile/profile.h"

enum { WIDTH_BINS = 256 };

/* Starts zeroed but for `strobes`. */
struct pulse_widths {
    lines strobes;
    bool started, timed;
    lines levels;
    picos since;
    uint64_t counts[2][WIDTH_BINS]; /* by level; four bins to an octave */
};

void pulse_widths_add(struct pulse_widths *widths, const struct change *change);

/* The usual width of the narrower of the high and low pulses; 0 if there are none. */
picos pulse_widths_usual(const struct pulse_widths *widths);

/* The widest pulse to set aside as a glitch, for that usual width and sample period. */
picos glitch_limit(const struct profile *profile, const struct bus_spec *bus, picos usual,
                   picos period);

#endif
