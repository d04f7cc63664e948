#include "bench/trace/decoder.h"

#include <glib.h>

enum strobe_state { STROBE_UNKNOWN, STROBE_IDLE, STROBE_ACTIVE };

struct decoder {
    const struct bus_spec *bus;
    int interface;
    struct decoder *next; /* for the next interface */
    bus_cycle_sink *sink;
    void *context;
    lines data_lines;

    enum strobe_state strobe;
    unsigned selected;

    /* Parallel: the cycle so far. */
    bool in_cycle;
    struct bus_cycle cycle;

    /* Serial: the chips share the data line, but each counts its own bits. */
    uint8_t shifted, shifted_known;
    picos last_clock;
    struct {
        int bits;
        picos start;
    } chip[MAX_CHIPS];
};

struct decoder *decoder_new(const struct bus_spec *bus, bus_cycle_sink *sink, void *context)
{
    struct decoder *decoder = g_new0(struct decoder, 1);

    decoder->bus = bus;
    decoder->sink = sink;
    decoder->context = context;
    decoder->data_lines = bus_spec_data_lines(bus);
    if (bus_spec_interfaces(bus) > 1) {
        decoder->next = g_memdup2(decoder, sizeof *decoder);
        decoder->next->interface = 1;
    }
    return decoder;
}

void decoder_free(struct decoder *decoder)
{
    if (decoder != NULL)
        g_free(decoder->next);
    g_free(decoder);
}

unsigned decoder_selected(const struct bus_spec *bus, const struct trace_event *event)
{
    if (bus->choice == CHOICE_DECODED && (event->unknown & bus_spec_select_lines(bus)))
        return 0;
    return bus_spec_selected(bus, event->levels | (bus->select_high ? 0 : event->unknown));
}

static bool is_high(const struct trace_event *event, enum line line)
{
    return event->levels & LINE_BIT(line);
}

static enum strobe_state line_state(const struct trace_event *event, enum line line, bool high)
{
    if (event->unknown & LINE_BIT(line))
        return STROBE_UNKNOWN;
    return is_high(event, line) == high ? STROBE_ACTIVE : STROBE_IDLE;
}

static enum strobe_state parallel_strobe(const struct bus_spec *bus, int interface,
                                         const struct trace_event *event, unsigned selected,
                                         enum direction *direction)
{
    /* Selects are either latched with the address, or gate the strobe. */
    if (!selected && !bus->select_is_address)
        return STROBE_IDLE;
    if (bus->protocol == PROTOCOL_6800) {
        *direction = is_high(event, LINE_RW) ? DIRECTION_READ : DIRECTION_WRITE;
        return line_state(event, bus_spec_chip_strobe(bus, interface, *direction), true);
    }
    enum strobe_state write = line_state(event, LINE_WR, false);

    if (write != STROBE_ACTIVE && line_state(event, LINE_RD, false) == STROBE_ACTIVE) {
        *direction = DIRECTION_READ;
        return STROBE_ACTIVE;
    }
    return write;
}

static void follow_cycle(struct decoder *decoder, const struct trace_event *event,
                         enum direction direction)
{
    struct bus_cycle *cycle = &decoder->cycle;
    lines visible = decoder->data_lines & (event->sample ? LINES_DATA : ~event->unknown);

    if (visible || direction == DIRECTION_WRITE || cycle->direction == DIRECTION_WRITE) {
        cycle->byte = event->levels & visible;
        cycle->known = visible;
    }
    cycle->chips = decoder->selected;
    cycle->direction = direction;
    cycle->rs = is_high(event, LINE_RS);
}

static void feed_parallel(struct decoder *decoder, const struct trace_event *event)
{
    enum direction direction = DIRECTION_WRITE;

    decoder->selected =
        decoder->bus->choice == CHOICE_STROBES ? 1U << decoder->interface : decoder_selected(decoder->bus, event);
    enum strobe_state strobe =
        parallel_strobe(decoder->bus, decoder->interface, event, decoder->selected, &direction);

    if (strobe == STROBE_ACTIVE && decoder->strobe == STROBE_IDLE) {
        decoder->in_cycle = true;
        decoder->cycle = (struct bus_cycle){.start = event->time, .bits = decoder->bus->width};
    }
    decoder->strobe = strobe;
    if (!decoder->in_cycle)
        return;
    if (strobe == STROBE_ACTIVE) {
        follow_cycle(decoder, event, direction);
        return;
    }
    decoder->in_cycle = false;
    decoder->cycle.end = event->time;
    if (strobe == STROBE_IDLE && decoder->cycle.chips)
        decoder->sink(decoder->context, &decoder->cycle);
}

/* Hands over what those chips have shifted in, as one cycle for all that hold as many bits. */
static void emit_serial(struct decoder *decoder, unsigned chips, bool rs)
{
    for (int first = 0; first < MAX_CHIPS; first++) {
        int bits = decoder->chip[first].bits;

        if (!(chips & 1U << first) || bits == 0)
            continue;
        struct bus_cycle cycle = {
            .start = decoder->chip[first].start,
            .end = decoder->last_clock,
            .rs = rs,
            .byte = (uint8_t)(decoder->shifted << (BYTE_BITS - bits)),
            .known = (uint8_t)(decoder->shifted_known << (BYTE_BITS - bits)),
            .bits = bits,
        };
        for (int chip = first; chip < MAX_CHIPS; chip++) {
            if (chips & 1U << chip && decoder->chip[chip].bits == bits) {
                cycle.chips |= 1U << chip;
                decoder->chip[chip].bits = 0;
            }
        }
        decoder->sink(decoder->context, &cycle);
    }
}

static unsigned chips_holding(const struct decoder *decoder, int bits)
{
    unsigned chips = 0;

    for (int chip = 0; chip < MAX_CHIPS; chip++)
        chips |= (unsigned)(decoder->chip[chip].bits == bits) << chip;
    return chips;
}

static void clock_in(struct decoder *decoder, const struct trace_event *event, unsigned chips)
{
    decoder->shifted = (uint8_t)(decoder->shifted << 1 | is_high(event, LINE_SI));
    decoder->shifted_known =
        (uint8_t)(decoder->shifted_known << 1 | !(event->unknown & LINE_BIT(LINE_SI)));
    decoder->last_clock = event->time;
    for (int chip = 0; chip < MAX_CHIPS; chip++) {
        if (chips & 1U << chip && decoder->chip[chip].bits++ == 0)
            decoder->chip[chip].start = event->time;
    }
    emit_serial(decoder, chips_holding(decoder, BYTE_BITS), is_high(event, LINE_RS));
}

static void feed_serial(struct decoder *decoder, const struct trace_event *event)
{
    bool resetting =
        decoder->bus->has_reset && line_state(event, LINE_RESET, false) == STROBE_ACTIVE;
    unsigned selected = resetting ? 0 : decoder_selected(decoder->bus, event);
    unsigned leaving = decoder->selected & ~selected;
    enum strobe_state clock = line_state(event, LINE_SCL, true);
    bool rises = clock == STROBE_ACTIVE && decoder->strobe == STROBE_IDLE;
    /* A deselect in the same instant as a byte's last clock is taken to follow it. */
    unsigned finishing = rises ? leaving & chips_holding(decoder, BYTE_BITS - 1) : 0;

    if (leaving)
        emit_serial(decoder, leaving & ~finishing, is_high(event, LINE_RS));
    if (rises && (selected | finishing))
        clock_in(decoder, event, selected | finishing);
    decoder->selected = selected;
    decoder->strobe = clock;
}

void decoder_feed(struct decoder *decoder, const struct trace_event *event)
{
    if (decoder->bus->protocol == PROTOCOL_SERIAL)
        feed_serial(decoder, event);
    else
        for (; decoder != NULL; decoder = decoder->next)
            feed_parallel(decoder, event);
}

void decoder_run(const struct bus_spec *bus, const struct trace *trace, bus_cycle_sink *sink,
                 void *context)
{
    struct decoder *decoder = decoder_new(bus, sink, context);

    for (size_t i = 0; i < trace->count; i++)
        decoder_feed(decoder, &trace->events[i]);
    decoder_free(decoder);
}
