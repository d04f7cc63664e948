#include "hw/ftdi/encoder.h"

/* The clock first idles for as long as the pulse lasts, which is a waste on long ones. */
#define LONGEST_PULSE (20 * MICROSECOND)

/* ---- Attaching ---- */

static uint16_t pins_of(const struct encoder *encoder, signals set)
{
    uint16_t pins = 0;

    for (; set != 0; set &= set - 1)
        pins |= encoder->pin[signals_first(set)];
    return pins;
}

static void map_pins(struct encoder *encoder)
{
    const struct route *route = &encoder->route;

    for (int signal = 0; signal < SIGNAL_WIRES; signal++) {
        int pin = route->wire[signal].pin;

        if (route->wire[signal].kind != WIRE_PIN || pin >= PINS_PER_CHANNEL)
            continue;
        signals bit = SIGNAL_BIT(signal);
        encoder->pin[signal] = (uint16_t)(1U << pin);
        encoder->in_byte[pin / 8] |= bit | signals_outputs(bit & route->data);
        if (bit & route->data)
            encoder->pin[SIGNAL_OUTPUT_D0 + signal] = encoder->pin[signal];
        if (pin == FTDI_PIN_AD0 && signal < LINE_COUNT && !(bit & route->data))
            encoder->clock = bit;
    }
    if (encoder->clock == SIGNAL_BIT(LINE_SCL) && encoder->pin[LINE_SI] == MPSSE_OUT)
        encoder->shifted = SIGNAL_BIT(LINE_SI);
}

static uint16_t pin_values(const struct encoder *encoder, signals state)
{
    uint16_t values = 0;

    for (int signal = 0; signal < SIGNAL_WIRES; signal++)
        if (route_pin_high(&encoder->route, state, signal))
            values |= encoder->pin[signal];
    return values;
}

void encoder_attach(struct encoder *encoder, const struct route *route, lines levels)
{
    struct ftdi_channel *channel = encoder->stream.channel;

    *encoder = (struct encoder){.stream = encoder->stream, .route = *route};
    map_pins(encoder);
    encoder->state = route_target(route, 0, levels, false);

    uint16_t values = pin_values(encoder, encoder->state);
    uint16_t data = pins_of(encoder, route->data), enable = encoder->pin[SIGNAL_ENABLE];
    channel->value = (channel->value & ~data) | (values & data);
    channel_drive(channel, pins_of(encoder, route->strobes), values);
    channel_drive(channel, pins_of(encoder, route->wired) & ~(data | enable), values);
    channel_drive(channel, enable, values);
}

/* Released strobes may float to their active level, so they go last, when R/W says "read". */
void encoder_release(struct encoder *encoder)
{
    struct ftdi_channel *channel = encoder->stream.channel;
    const struct route *route = &encoder->route;

    channel_drive(channel, encoder->pin[SIGNAL_ENABLE], pin_values(encoder, 0));
    channel_release(channel, pins_of(encoder, route->data));
    channel_release(channel, pins_of(encoder, route->wired & ~(signals)route->strobes));
    channel_release(channel, pins_of(encoder, route->strobes));
}

/* ---- Steps by pin commands ---- */

static struct trace_event event_now(const struct encoder *encoder)
{
    struct trace_event event = stream_event(&encoder->stream);

    route_describe(&encoder->route, encoder->state, &event);
    return event;
}

static void enter(struct encoder *encoder, signals state)
{
    signals before = encoder->state;

    encoder->state = state;
    if (encoder->trace != NULL && route_shows(&encoder->route, before, state)) {
        struct trace_event event = event_now(encoder);

        trace_append(encoder->trace, &event);
    }
}

static void move_byte(struct encoder *encoder, enum mpsse_byte byte, signals to)
{
    const struct ftdi_channel *channel = encoder->stream.channel;
    signals changed = (encoder->state ^ to) & encoder->in_byte[byte];
    signals outputs = signals_outputs(LINES_DATA);

    if (changed == 0)
        return;
    stream_set(&encoder->stream, byte, channel->value ^ pins_of(encoder, changed & ~outputs),
               channel->direction ^ pins_of(encoder, changed & outputs));
    enter(encoder, encoder->state ^ changed);
}

/* The two bytes never change together: a strobe ends before the other, and starts after it. */
static void move(struct encoder *encoder, signals to)
{
    signals low = encoder->in_byte[BYTE_LOW], changed = encoder->state ^ to;
    signals starting = route_starting(&encoder->route, encoder->state, to);
    signals ending = route_ending(&encoder->route, encoder->state, to);
    bool low_first = ending != 0 ? (ending & low) != 0 : (starting & ~low) != 0;
    enum mpsse_byte first = low_first ? BYTE_LOW : BYTE_HIGH;
    enum mpsse_byte second = low_first ? BYTE_HIGH : BYTE_LOW;

    move_byte(encoder, first, changed & encoder->in_byte[second] ? to ^ starting : to);
    move_byte(encoder, second, to);
    move_byte(encoder, first, to);
}

static void set_lines(struct encoder *encoder, signals to)
{
    signals stages[ROUTE_MAX_STAGES];
    size_t count = route_stages(&encoder->route, encoder->state, to, stages);

    for (size_t i = 0; i < count; i++)
        move(encoder, stages[i]);
}

/* ---- Samples ---- */

static bool has_data(const struct encoder *encoder, enum mpsse_byte byte)
{
    return (encoder->in_byte[byte] & encoder->route.data) != 0;
}

static void take_sample(struct encoder *encoder)
{
    bool split = has_data(encoder, BYTE_LOW) && has_data(encoder, BYTE_HIGH);

    stream_get(&encoder->stream, has_data(encoder, BYTE_LOW) ? BYTE_LOW : BYTE_HIGH);
    struct trace_event event = event_now(encoder);
    if (split) {
        stream_get(&encoder->stream, BYTE_HIGH);
        event.window += encoder->stream.slowest - event.slowest;
        event.stalls = stream_event(&encoder->stream).stalls;
    }
    event.fastest -= LONGEST_ROUND_TRIP;
    event.slowest -= LONGEST_ROUND_TRIP;
    event.window += LONGEST_ROUND_TRIP;
    event.sample = true;
    event.unknown |= LINES_DATA;
    event.levels &= ~LINES_DATA;
    if (encoder->trace != NULL)
        trace_append(encoder->trace, &event);
}

static void decode_samples(const struct encoder *encoder, uint8_t *samples, size_t count)
{
    const uint8_t *reply = encoder->stream.channel->replies->data;
    bool low = has_data(encoder, BYTE_LOW), high = has_data(encoder, BYTE_HIGH) || !low;
    uint16_t inverted = pin_values(encoder, 0);

    for (size_t i = 0; i < count; i++) {
        unsigned pins = low ? *reply++ : 0;

        if (high)
            pins |= *reply++ << 8;
        samples[i] = 0;
        for (int line = LINE_D0; line <= LINE_D7; line++)
            if ((pins ^ inverted) & encoder->pin[SIGNAL_OUTPUT_D0 + line])
                samples[i] |= LINE_BIT(line);
    }
}

/* ---- Steps by the hardware clock ---- */

static signals target(const struct encoder *encoder, signals from, const struct step *step)
{
    return step->sample ? from : route_target(&encoder->route, from, step->levels, step->drive);
}

/* Whether two steps toggle only the clock line, and back. The second may also move `also`. */
static bool is_pulse(const struct encoder *encoder, signals from, const struct step *step,
                     const struct step *end, signals also)
{
    if (end - step < 2 || encoder->clock == 0 || step->hold > LONGEST_PULSE)
        return false;
    signals active = target(encoder, from, step);
    return active == (from ^ encoder->clock) &&
           ((target(encoder, active, step + 1) ^ from) & ~also) == 0;
}

/* How many pulses from here one command can make: their highs and lows must all be as long. */
static int count_pulses(const struct encoder *encoder, const struct step *step,
                        const struct step *end)
{
    /* A shift changes its data as the clock pin falls. */
    signals also = encoder->stream.channel->value & MPSSE_CLOCK ? 0 : encoder->shifted;
    signals state = encoder->state;

    if (!is_pulse(encoder, state, step, end, also))
        return 0;
    int64_t divisor = mpsse_divisor_for(step->hold);
    /* Of two neighbouring phases only one can be exact, and the shorter needs it more. */
    if (mpsse_divisor_for(step[1].hold) < divisor &&
        is_pulse(encoder, state ^ encoder->clock, step + 1, end, 0))
        return 0;

    int count = 1;
    for (; count < MPSSE_MAX_BITS && mpsse_divisor_for(step[1].hold) == divisor; count++) {
        state = target(encoder, state, step + 1);
        step += 2;
        if (!is_pulse(encoder, state, step, end, also) || mpsse_divisor_for(step->hold) != divisor)
            break;
    }
    return count;
}

/* What the data pin must be at each pulse, from the top bit down; NO_DATA if it never moves. */
static int data_of_pulses(const struct encoder *encoder, const struct step *steps, int count)
{
    bool moves = false;
    int data = 0;

    for (int i = 0; i < count && encoder->shifted != 0; i++) {
        signals state = target(encoder, encoder->state, &steps[2 * i]);

        moves |= ((state ^ encoder->state) & encoder->shifted) != 0;
        if (route_pin_high(&encoder->route, state, LINE_SI))
            data |= 0x80 >> i;
    }
    return moves ? data : NO_DATA;
}

/* Makes every edge, but leaves the last step's data and hold to the caller. */
static void make_pulses(struct encoder *encoder, const struct step *steps, int count)
{
    signals before = encoder->state;
    int last = 2 * count - 1;

    stream_clocks(&encoder->stream, (int)mpsse_divisor_for(steps->hold), count,
                  data_of_pulses(encoder, steps, count));
    for (int edge = 0; edge <= last; edge++) {
        stream_clock_edge(&encoder->stream);
        enter(encoder, edge == last ? encoder->state ^ encoder->clock
                                    : target(encoder, encoder->state, &steps[edge]));
    }
    encoder->stream.channel->value ^= pins_of(encoder, before ^ encoder->state);
}

/* ---- Programs ---- */

static void encode(struct encoder *encoder, const struct program *program)
{
    const struct step *end = program->steps + program->count;

    for (const struct step *step = program->steps; step < end && !encoder->stream.failed; step++) {
        stream_make_room(&encoder->stream);
        int pulses = count_pulses(encoder, step, end);
        if (pulses > 0) {
            make_pulses(encoder, step, pulses);
            step += 2 * pulses - 1;
        }
        signals to = target(encoder, encoder->state, step);
        if (step->sample)
            take_sample(encoder);
        else if (to != encoder->state)
            set_lines(encoder, to);
        stream_hold(&encoder->stream, step->hold);
    }
}

bool encoder_run(struct encoder *encoder, const struct program *program, uint8_t *samples,
                 struct trace *trace, struct error *error)
{
    size_t first_event = trace != NULL ? trace->count : 0;

    encoder->trace = trace;
    stream_begin(&encoder->stream, error);
    if (trace != NULL) {
        struct trace_event start = event_now(encoder);

        trace_append(trace, &start);
    }
    if (program->count > 0)
        encode(encoder, program);
    if (!stream_end(&encoder->stream))
        return false;
    decode_samples(encoder, samples, program->sample_count);
    for (size_t i = first_event; trace != NULL && i < trace->count; i++)
        if (trace->events[i].sample)
            trace->events[i].levels |= *samples++;
    return true;
}
