/* One MPSSE channel: its pins, its queue of commands, and recovery from a broken exchange. */
#ifndef LCDBENCH_FTDI_CHANNEL_H
#define LCDBENCH_FTDI_CHANNEL_H

#include "hw/ftdi/link.h"

enum {
    CHANNEL_BATCH = 48 * 1024, /* a queue this long is full... */
    CHANNEL_SLACK = 16 * 1024, /* ...but has this much room to finish a step */
};

struct ftdi_channel {
    struct ftdi_link *link;
    int index;
    size_t fifo;
    uint64_t *round_trips;
    enum { CHANNEL_STOPPED, CHANNEL_RUNNING, CHANNEL_LOST } state;
    struct error loss;

    /* As the queue leaves them. */
    uint16_t value, direction;
    int divisor;

    size_t count, reply_count;
    GByteArray *replies; /* of every flush since channel_ready */
    uint8_t commands[CHANNEL_BATCH + CHANNEL_SLACK];
};

struct ftdi_channel *channel_new(struct ftdi_link *link, int index, size_t fifo,
                                 uint64_t *round_trips);
void channel_free(struct ftdi_channel *channel);

/*
 * Begins a piece of work. A channel that is new, or whose last exchange failed, is first restarted,
 * which releases its pins. If that fails too it is lost, and fails at once from then on.
 */
bool channel_ready(struct ftdi_channel *channel, struct error *error);

static inline void channel_put(struct ftdi_channel *channel, uint8_t byte)
{
    g_assert(channel->count < sizeof channel->commands);
    channel->commands[channel->count++] = byte;
}

/* Each queues one command. channel_set sends `value` and `direction`; channel_get has a reply. */
void channel_set(struct ftdi_channel *channel, enum mpsse_byte byte);
void channel_get(struct ftdi_channel *channel, enum mpsse_byte byte);
void channel_set_divisor(struct ftdi_channel *channel, int divisor);

/* Queues only what changes: the pins in `mask` become outputs at `value`, or inputs. */
void channel_drive(struct ftdi_channel *channel, uint16_t mask, uint16_t value);
void channel_release(struct ftdi_channel *channel, uint16_t mask);

/* The queue, or the chip's room for replies, is used up: flush before queueing more. */
bool channel_full(const struct ftdi_channel *channel);
/* Returns when the chip has run everything queued. The replies are added to `replies`. */
bool channel_flush(struct ftdi_channel *channel, struct error *error);

#endif
