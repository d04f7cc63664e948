/* The byte stream to an FTDI chip's MPSSE channels: real USB, or the simulation of it. */
#ifndef LCDBENCH_FTDI_LINK_H
#define LCDBENCH_FTDI_LINK_H

#include "hw/ftdi/mpsse.h"

/* A link gives up on a chip after this long, so no exchange may take nearly as long to run. */
#define LINK_TIMEOUT (750 * MILLISECOND)
#define LINK_LONGEST_BATCH (LINK_TIMEOUT / 8)

struct ftdi_link;

struct ftdi_link_ops {
    /* Drops whatever the channel has queued, releases its pins and starts its MPSSE afresh. */
    bool (*restart)(struct ftdi_link *self, int channel, struct error *error);
    /*
     * Sends commands, starting on a new USB packet, then collects exactly `reply_count` bytes.
     * Nothing is read until all is sent, so the replies must fit in the chip's FIFO.
     */
    bool (*exchange)(struct ftdi_link *self, int channel, const uint8_t *commands, size_t count,
                     uint8_t *replies, size_t reply_count, struct error *error);
    picos (*now)(struct ftdi_link *self);
    void (*sleep)(struct ftdi_link *self, picos time);
    /* Leaves the pins as they are. */
    void (*free)(struct ftdi_link *self);
};

struct ftdi_link {
    const struct ftdi_link_ops *ops;
    size_t packet_size; /* 512, or 64 on a full-speed port */
    char identity[96];
};

#endif
