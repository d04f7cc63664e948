#include "hw/ftdi/stream.h"

enum {
    /* A clocked wait has commands of its own, so it pays only for this many steps or more. */
    CLOCKED_WAIT_STEPS = 12,
    /* With no clock to spare, a longer wait than this many steps is the host's. */
    MAX_FILLER_STEPS = 700,
};

#define LONGEST_CLOCKED_WAIT (50 * MILLISECOND)

enum command { COMMAND_PINS, COMMAND_READ, COMMAND_DIVISOR, COMMAND_CLOCKS, COMMAND_SHIFT };

/*
 * From one effect to the next command's. The rig gives the figures for a pin command, which is
 * three bytes long. The others are known only roughly, so their bounds are wide: no less than one
 * byte's time. The engine reads ahead while it clocks, so a command after clocks comes sooner.
 */
static struct span cost(const struct stream *stream, enum command command)
{
    const struct rig *rig = stream->rig;
    picos byte_time = rig->step_min / 3;
    struct span span = {rig->step_min, rig->step, rig->step_max};

    if (command == COMMAND_READ) /* one byte long, so no slower than a pin command */
        span = (struct span){byte_time, rig->step * 2 / 3, rig->step_max};
    else if (command != COMMAND_PINS)
        span = (struct span){byte_time, rig->step, 2 * rig->step_max};
    if (command == COMMAND_SHIFT)
        span.nominal = rig->step * 4 / 3;
    if (stream->after_clocks) {
        span.low = byte_time;
        span.nominal = MAX(byte_time, span.nominal - rig->step / 2);
    }
    return span;
}

/* A full-speed port delivers commands more slowly than the chip runs them. */
static void await_packet(struct stream *stream)
{
    size_t packet = stream->channel->link->packet_size;

    if (stream->channel->count <= stream->arrived)
        return;
    stream->time =
        MAX(stream->time, stream->batch_time + (picos)stream->arrived * usb_byte_time(packet));
    stream->arrived += packet;
}

static void spend(struct stream *stream, enum command command)
{
    struct span span = cost(stream, command);

    await_packet(stream);
    stream->fastest += span.low;
    stream->time += span.nominal;
    stream->slowest += span.high;
    stream->after_clocks = command == COMMAND_CLOCKS || command == COMMAND_SHIFT;
}

static void spend_exactly(struct stream *stream, picos time)
{
    stream->fastest += time;
    stream->time += time;
    stream->slowest += time;
}

/* USB may pause before any packet, and the chip then waits with its pins as they are. */
static uint32_t stalls(const struct stream *stream)
{
    size_t packet = stream->channel->link->packet_size;

    return stream->earlier_stalls + (uint32_t)((stream->channel->count + packet - 1) / packet);
}

/* The chip has been idle since the last flush, for as long as the host's clock says. */
static void start_batch(struct stream *stream)
{
    struct ftdi_link *link = stream->channel->link;
    picos now = link->ops->now(link);

    spend_exactly(stream, now - stream->idle_since);
    stream->time = MAX(stream->time, now);
    stream->idle_since = now;
    stream->batch_time = stream->time;
    stream->batch_slowest = stream->slowest;
    stream->arrived = 0;
    stream->after_clocks = false;
}

static void flush(struct stream *stream)
{
    struct ftdi_channel *channel = stream->channel;

    stream->earlier_stalls = stalls(stream) + 1;
    if (stream->failed)
        channel->count = channel->reply_count = 0;
    else
        stream->failed = !channel_flush(channel, stream->error);
    stream->idle_since = channel->link->ops->now(channel->link);
}

static void set_pins(struct stream *stream, enum mpsse_byte byte)
{
    channel_set(stream->channel, byte);
    spend(stream, COMMAND_PINS);
}

static void set_divisor(struct stream *stream, int divisor)
{
    if (divisor == stream->channel->divisor)
        return;
    channel_set_divisor(stream->channel, divisor);
    spend(stream, COMMAND_DIVISOR);
}

static void put_clocks(struct stream *stream, int count)
{
    channel_put(stream->channel, OP_CLOCK_BITS);
    channel_put(stream->channel, (uint8_t)(count - 1));
    spend(stream, COMMAND_CLOCKS);
}

/* A few slow clocks, not many fast ones: the engine may add a gap after every eighth. */
static void clock_until(struct stream *stream, picos until)
{
    picos longest_period = 2 * mpsse_half_period(MPSSE_MAX_DIVISOR);

    while (stream->fastest < until) {
        picos left = MIN(until - stream->fastest, MPSSE_MAX_BITS * longest_period);
        int count = (int)((left + longest_period - 1) / longest_period);
        int divisor = (int)mpsse_divisor_for((left + 2 * count - 1) / (2 * count));

        set_divisor(stream, divisor);
        put_clocks(stream, count);
        spend_exactly(stream, 2 * count * mpsse_half_period(divisor));
    }
}

static void clock_behind_keeper(struct stream *stream, picos until)
{
    stream->channel->direction &= ~MPSSE_CLOCK;
    set_pins(stream, BYTE_LOW);
    clock_until(stream, until);
    stream->channel->direction |= MPSSE_CLOCK;
    set_pins(stream, BYTE_LOW);
}

static void sleep_until(struct stream *stream, picos until)
{
    struct ftdi_link *link = stream->channel->link;

    flush(stream);
    if (!stream->failed)
        link->ops->sleep(link, until - stream->fastest);
    start_batch(stream);
    /* Only after a failure, when nothing is sent, has too little time passed. */
    stream->fastest = MAX(stream->fastest, until);
}

static void wait_until(struct stream *stream, picos until)
{
    picos left = until - stream->fastest, step = stream->rig->step_min;
    bool clock_unused = !(stream->channel->direction & MPSSE_CLOCK);
    bool can_clock = clock_unused || stream->rig->clock_keeper;

    if (left > (can_clock ? LONGEST_CLOCKED_WAIT : MAX_FILLER_STEPS * step))
        sleep_until(stream, until);
    else if (left > CLOCKED_WAIT_STEPS * step && clock_unused)
        clock_until(stream, until);
    else if (left > CLOCKED_WAIT_STEPS * step && can_clock)
        clock_behind_keeper(stream, until);
    while (stream->fastest < until)
        set_pins(stream, BYTE_LOW);
}

/* Waits until the command, and `lead` more, can no longer come before it is due. */
static void wait_for(struct stream *stream, enum command command, picos lead)
{
    picos early;

    while ((early = stream->due - lead - cost(stream, command).low - stream->fastest) > 0)
        wait_until(stream, stream->fastest + early);
}

void stream_begin(struct stream *stream, struct error *error)
{
    stream->error = error;
    stream->failed = false;
    start_batch(stream);
    stream->due = stream->fastest;
}

void stream_make_room(struct stream *stream)
{
    if (channel_full(stream->channel) ||
        stream->slowest - stream->batch_slowest > LINK_LONGEST_BATCH) {
        flush(stream);
        start_batch(stream);
    }
}

bool stream_end(struct stream *stream)
{
    wait_until(stream, stream->due);
    flush(stream);
    return !stream->failed;
}

void stream_hold(struct stream *stream, picos hold)
{
    stream->due += hold;
}

void stream_set(struct stream *stream, enum mpsse_byte byte, uint16_t value, uint16_t direction)
{
    wait_for(stream, COMMAND_PINS, 0);
    stream->channel->value = value;
    stream->channel->direction = direction;
    set_pins(stream, byte);
    stream->due = stream->fastest;
}

void stream_get(struct stream *stream, enum mpsse_byte byte)
{
    wait_for(stream, COMMAND_READ, -LONGEST_ROUND_TRIP);
    channel_get(stream->channel, byte);
    spend(stream, COMMAND_READ);
    stream->due = stream->fastest;
}

void stream_clocks(struct stream *stream, int divisor, int count, int data)
{
    struct ftdi_channel *channel = stream->channel;

    wait_for(stream, COMMAND_CLOCKS, mpsse_half_period(divisor));
    set_divisor(stream, divisor);
    if (data == NO_DATA) {
        put_clocks(stream, count);
        return;
    }
    channel_put(channel, SHIFT_WRITE | SHIFT_BITS | SHIFT_WRITE_ON_FALL);
    channel_put(channel, (uint8_t)(count - 1));
    channel_put(channel, (uint8_t)data);
    spend(stream, COMMAND_SHIFT);
}

void stream_clock_edge(struct stream *stream)
{
    spend_exactly(stream, mpsse_half_period(stream->channel->divisor));
    stream->due = stream->fastest;
}

struct trace_event stream_event(const struct stream *stream)
{
    return (struct trace_event){
        .time = stream->time,
        .fastest = stream->fastest,
        .slowest = stream->slowest,
        .window = stream->rig->skew,
        .stalls = stalls(stream),
    };
}
