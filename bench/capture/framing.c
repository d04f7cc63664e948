#include "bench/capture/framing.h"

#include "bench/capture/playback.h"
#include "bench/controller/family.h"
#include "bench/controller/transfer.h"
#include "bench/trace/decoder.h"

enum { CLOCKS_STUDIED = 1024, NIBBLES_STUDIED = 64, STRAY_NIBBLES = 3 };

struct clocks {
    uint64_t count; /* up to the first deselect */
    bool deselected;
    picos times[CLOCKS_STUDIED];
    bool rs[CLOCKS_STUDIED];
};

static bool in_reset(const struct trace_event *event)
{
    return !((event->levels | event->unknown) & LINE_BIT(LINE_RESET));
}

/* Counts the clocks of a selection that is under way when the capture starts. */
static void find_clocks(const struct capture *capture, struct clocks *clocks)
{
    struct playback playback = playback_from(capture, capture->start, capture->glitch);
    struct trace_event event, before;
    bool has_select = capture_has_select(capture);

    playback_next(&playback, &before);
    unsigned selected = decoder_selected(capture->bus, &before);
    for (; selected != 0 && playback_next(&playback, &event); before = event) {
        /* A reset restores the framing, and what comes before one is of no account. */
        if (in_reset(&before) || !(before.levels & LINE_BIT(LINE_SUPPLY))) {
            clocks->count = clocks->count < CLOCKS_STUDIED ? 0 : clocks->count;
            return;
        }
        if (event.levels & ~before.levels & ~before.unknown & LINE_BIT(LINE_SCL)) {
            if (clocks->count < CLOCKS_STUDIED) {
                clocks->times[clocks->count] = event.time;
                clocks->rs[clocks->count] = event.levels & LINE_BIT(LINE_RS);
            }
            clocks->count++;
        }
        clocks->deselected = selected & ~decoder_selected(capture->bus, &event);
        if (clocks->deselected || (!has_select && clocks->count == CLOCKS_STUDIED))
            return;
    }
}

/* With no select to go by, hosts pause between bytes, and move RS there. */
static int phase_by_rhythm(const struct clocks *clocks, const struct capture *capture)
{
    enum { PAUSE_VOTES = 2, RS_VOTES = 1 };
    int votes[BYTE_BITS] = {0}, best = 0;
    int count = (int)MIN(clocks->count, CLOCKS_STUDIED);

    for (int i = 0; i + 1 < count; i++) {
        picos before = clocks->times[i] - (i > 0 ? clocks->times[i - 1] : capture->start);
        picos after = clocks->times[i + 1] - clocks->times[i] + capture->uncertainty;

        votes[i % BYTE_BITS] += 2 * before > 3 * after ? PAUSE_VOTES : 0;
        votes[i % BYTE_BITS] += i > 0 && clocks->rs[i] != clocks->rs[i - 1] ? RS_VOTES : 0;
    }
    for (int phase = 1; phase < BYTE_BITS; phase++)
        best = votes[phase] > votes[best] ? phase : best;
    return best;
}

static picos serial_start(const struct capture *capture)
{
    struct clocks clocks = {0};

    find_clocks(capture, &clocks);

    int cut =
        clocks.deselected ? (int)(clocks.count % BYTE_BITS) : phase_by_rhythm(&clocks, capture);
    return cut > 0 ? clocks.times[cut - 1] : capture->start;
}

struct nibbles_seen {
    int chip, count;
    struct bus_cycle cycles[NIBBLES_STUDIED];
};

static void keep_nibble(void *context, const struct bus_cycle *cycle)
{
    struct nibbles_seen *seen = context;

    if (cycle->chips & 1U << seen->chip)
        seen->cycles[seen->count++] = *cycle;
}

static bool is_instruction(const struct nibbles_seen *seen, int index, uint8_t nibble)
{
    const struct bus_cycle *cycle = &seen->cycles[index];

    return index < seen->count && !cycle->rs && cycle->direction == DIRECTION_WRITE &&
           cycle->byte == nibble;
}

/* Pins that are being set up can make a stray strobe or two before the init. */
static bool starts_with_init(const struct nibbles_seen *seen, const struct family_findings *family)
{
    for (int i = 0; i <= STRAY_NIBBLES; i++) {
        if (is_instruction(seen, i, family->widens) && is_instruction(seen, i + 1, family->widens))
            return true;
    }
    return is_instruction(seen, 0, family->narrows) && is_instruction(seen, 1, family->narrows);
}

/* RS and R/W move only between bytes; failing that, the longer pauses fall there. */
static bool starts_mid_byte(const struct nibbles_seen *seen)
{
    int odd_pauses_longer = 0;

    for (int i = 1; i < seen->count; i++) {
        const struct bus_cycle *before = &seen->cycles[i - 1], *cycle = &seen->cycles[i];

        if (cycle->rs != before->rs || cycle->direction != before->direction)
            return i % 2 == 1;
        if (i % 2 == 0) {
            picos odd = before->start - seen->cycles[i - 2].end, even = cycle->start - before->end;

            odd_pauses_longer += (4 * odd > 5 * even) - (4 * even > 5 * odd);
        }
    }
    return odd_pauses_longer > 0;
}

static void frame_nibbles(const struct capture *capture, int chip, struct framing *framing)
{
    const struct family_findings *family = capture->profile->family->findings;
    struct nibbles_seen seen = {.chip = chip};
    struct decoder *decoder = decoder_new(capture->bus, keep_nibble, &seen);
    struct playback playback = playback_from(capture, capture->start, capture->glitch);
    struct trace_event event;

    while (seen.count < NIBBLES_STUDIED && playback_next(&playback, &event))
        decoder_feed(decoder, &event);
    decoder_free(decoder);
    framing->four_bit[chip] = !starts_with_init(&seen, family);
    framing->mid_byte[chip] = framing->four_bit[chip] && starts_mid_byte(&seen);
    /* A lone nibble 2 is the switch to 4-bit mode itself. */
    if (framing->mid_byte[chip] && is_instruction(&seen, 0, family->narrows))
        framing->four_bit[chip] = framing->mid_byte[chip] = false;
}

struct framing framing_find(const struct capture *capture)
{
    struct framing framing = {.start = capture->start};

    if (capture->bus->protocol == PROTOCOL_SERIAL)
        framing.start = serial_start(capture);
    for (int chip = 0; capture->bus->width == NIBBLE_BITS && chip < capture->profile->chips; chip++)
        frame_nibbles(capture, chip, &framing);
    return framing;
}
