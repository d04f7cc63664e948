#include "hw/ftdi/channel.h"

enum {
    ECHO_SIZE = 2,
    /* For the echo, the two status bytes that share the FIFO, and one more step's replies. */
    REPLY_SLACK = 16,
};

/* FTDI's own start-up sequence waits this long for the engine; most chips need no wait. */
#define ENGINE_START (50 * MILLISECOND)

struct ftdi_channel *channel_new(struct ftdi_link *link, int index, size_t fifo,
                                 uint64_t *round_trips)
{
    struct ftdi_channel *channel = g_new0(struct ftdi_channel, 1);

    channel->link = link;
    channel->index = index;
    channel->fifo = fifo;
    channel->round_trips = round_trips;
    channel->replies = g_byte_array_new();
    return channel;
}

void channel_free(struct ftdi_channel *channel)
{
    if (channel == NULL)
        return;
    g_byte_array_unref(channel->replies);
    g_free(channel);
}

/* Every flush ends with an echo, which shows that the chip has finished and no byte went astray. */
bool channel_flush(struct ftdi_channel *channel, struct error *error)
{
    struct ftdi_link *link = channel->link;
    uint8_t replies[MPSSE_MAX_FIFO];
    size_t expected = channel->reply_count;

    if (channel->count == 0)
        return true;
    g_assert(expected + ECHO_SIZE <= channel->fifo);
    channel_put(channel, OP_ECHO_B);
    channel_put(channel, OP_SEND_NOW);
    ++*channel->round_trips;
    bool ok = link->ops->exchange(link, channel->index, channel->commands, channel->count, replies,
                                  expected + ECHO_SIZE, error);
    channel->count = channel->reply_count = 0;
    if (ok && (replies[expected] != REPLY_BAD_COMMAND || replies[expected + 1] != OP_ECHO_B))
        ok = error_set(error, ERROR_RIG,
                       "%s: the replies are out of step with the commands; try another USB cable "
                       "or port",
                       link->identity);
    if (ok)
        g_byte_array_append(channel->replies, replies, expected);
    else
        channel->state = CHANNEL_STOPPED;
    return ok;
}

/* Restarting the engine does not restore its settings, so each is stated. */
static bool configure(struct ftdi_channel *channel, struct error *error)
{
    channel->value = UINT16_MAX;
    channel->direction = 0;
    channel_put(channel, OP_DIVIDE_BY_5_OFF);
    channel_put(channel, OP_ADAPTIVE_OFF);
    channel_put(channel, OP_LOOPBACK_OFF);
    channel_put(channel, OP_THREE_PHASE_OFF);
    channel_set_divisor(channel, 0);
    channel_set(channel, BYTE_LOW);
    channel_set(channel, BYTE_HIGH);
    return channel_flush(channel, error);
}

static bool start(struct ftdi_channel *channel, struct error *error)
{
    struct ftdi_link *link = channel->link;
    struct error hasty = {0};

    if (!link->ops->restart(link, channel->index, error))
        return false;
    if (configure(channel, &hasty))
        return true;
    if (!link->ops->restart(link, channel->index, error))
        return false;
    link->ops->sleep(link, ENGINE_START);
    return configure(channel, error);
}

bool channel_ready(struct ftdi_channel *channel, struct error *error)
{
    if (channel->state == CHANNEL_STOPPED)
        channel->state = start(channel, &channel->loss) ? CHANNEL_RUNNING : CHANNEL_LOST;
    if (channel->state == CHANNEL_LOST)
        return error_set(error, ERROR_RIG, "%s", channel->loss.message);
    g_byte_array_set_size(channel->replies, 0);
    return true;
}

void channel_set(struct ftdi_channel *channel, enum mpsse_byte byte)
{
    channel_put(channel, byte == BYTE_LOW ? OP_SET_LOW : OP_SET_HIGH);
    channel_put(channel, (uint8_t)(channel->value >> (8 * byte)));
    channel_put(channel, (uint8_t)(channel->direction >> (8 * byte)));
}

void channel_get(struct ftdi_channel *channel, enum mpsse_byte byte)
{
    channel_put(channel, byte == BYTE_LOW ? OP_GET_LOW : OP_GET_HIGH);
    channel->reply_count++;
}

void channel_set_divisor(struct ftdi_channel *channel, int divisor)
{
    channel_put(channel, OP_DIVISOR);
    channel_put(channel, (uint8_t)divisor);
    channel_put(channel, (uint8_t)(divisor >> 8));
    channel->divisor = divisor;
}

static void change_pins(struct ftdi_channel *channel, uint16_t value, uint16_t direction)
{
    uint16_t changed = ((value ^ channel->value) & direction) | (direction ^ channel->direction);

    channel->value = value;
    channel->direction = direction;
    if (changed & 0x00FF)
        channel_set(channel, BYTE_LOW);
    if (changed & 0xFF00)
        channel_set(channel, BYTE_HIGH);
}

void channel_drive(struct ftdi_channel *channel, uint16_t mask, uint16_t value)
{
    change_pins(channel, (channel->value & ~mask) | (value & mask), channel->direction | mask);
}

void channel_release(struct ftdi_channel *channel, uint16_t mask)
{
    change_pins(channel, channel->value, channel->direction & ~mask);
}

bool channel_full(const struct ftdi_channel *channel)
{
    return channel->count >= CHANNEL_BATCH || channel->reply_count + REPLY_SLACK >= channel->fifo;
}
