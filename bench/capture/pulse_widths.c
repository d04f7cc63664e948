#include "bench/capture/pulse_widths.h"

enum { BIN_BITS = 2, BINS_IN_OCTAVE = 1 << BIN_BITS };

/* Probes pick up spikes of up to 64 ns; sampling can stretch one, but only so far is allowed. */
#define WIDEST_SPIKE (64 * NANOSECOND)
#define WIDEST_SAMPLED_SPIKE (90 * NANOSECOND)

static int bin_of(picos width)
{
    int octave = (int)g_bit_storage((gulong)(width | BINS_IN_OCTAVE)) - 1 - BIN_BITS;

    return octave * BINS_IN_OCTAVE + (int)(width >> octave) % BINS_IN_OCTAVE;
}

static picos width_of(int bin)
{
    return (picos)(BINS_IN_OCTAVE + bin % BINS_IN_OCTAVE) << bin / BINS_IN_OCTAVE;
}

void pulse_widths_add(struct pulse_widths *widths, const struct change *change)
{
    lines levels = change->levels & widths->strobes;

    if (widths->started && levels == widths->levels)
        return;
    if (widths->timed)
        widths->counts[widths->levels == widths->strobes][bin_of(change->time - widths->since)]++;
    widths->timed = widths->started;
    widths->started = true;
    widths->levels = levels;
    widths->since = change->time;
}

/* The upper quartile, as ringing can make glitches as many as the real pulses. */
static picos usual_width(const uint64_t counts[WIDTH_BINS])
{
    uint64_t total = 0, below = 0;

    for (int bin = 0; bin < WIDTH_BINS; bin++)
        total += counts[bin];
    for (int bin = 0; total > 0 && bin < WIDTH_BINS; bin++) {
        below += counts[bin];
        if (4 * below >= 3 * total)
            return width_of(bin);
    }
    return UNBOUNDED;
}

picos pulse_widths_usual(const struct pulse_widths *widths)
{
    picos usual = MIN(usual_width(widths->counts[0]), usual_width(widths->counts[1]));

    return usual == UNBOUNDED ? 0 : usual;
}

/*
 * A glitch is far narrower than this host's strobes. Near the datasheet's own limit, where the chip
 * may well act on it, it must be narrower still.
 */
picos glitch_limit(const struct profile *profile, const struct bus_spec *bus, picos usual,
                   picos period)
{
    const struct row *row = profile_timing(profile, bus, INTERVAL_ACTIVE, DIRECTION_WRITE);
    picos legal = row != NULL && !isnan(row->min) ? picos_from_seconds(row->min) : usual;
    picos limit = MAX(MIN(legal, usual) / 3, usual / 8);

    return MIN(limit, MIN(WIDEST_SPIKE + period, WIDEST_SAMPLED_SPIKE));
}
