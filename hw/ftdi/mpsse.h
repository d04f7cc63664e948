/* The commands of FTDI's Multi-Protocol Synchronous Serial Engine, and the chips that have it. */
#ifndef LCDBENCH_FTDI_MPSSE_H
#define LCDBENCH_FTDI_MPSSE_H

#include "bench/rig/rig.h"

enum mpsse_opcode {
    /* A shift command is a sum of these. */
    SHIFT_WRITE_ON_FALL = 0x01,
    SHIFT_BITS = 0x02,
    SHIFT_READ_ON_FALL = 0x04,
    SHIFT_LSB_FIRST = 0x08,
    SHIFT_WRITE = 0x10,
    SHIFT_READ = 0x20,

    OP_SET_LOW = 0x80,
    OP_GET_LOW = 0x81,
    OP_SET_HIGH = 0x82,
    OP_GET_HIGH = 0x83,
    OP_LOOPBACK_ON = 0x84,
    OP_LOOPBACK_OFF = 0x85,
    OP_DIVISOR = 0x86,
    OP_SEND_NOW = 0x87,
    OP_DIVIDE_BY_5_OFF = 0x8A,
    OP_DIVIDE_BY_5_ON = 0x8B,
    OP_THREE_PHASE_ON = 0x8C,
    OP_THREE_PHASE_OFF = 0x8D,
    OP_CLOCK_BITS = 0x8E,
    OP_CLOCK_BYTES = 0x8F,
    OP_ADAPTIVE_OFF = 0x97,
    OP_OPEN_DRAIN = 0x9E, /* FT232H: the pins in a 16-bit mask only ever pull low */

    /* No command: the chip answers REPLY_BAD_COMMAND and the byte, which marks a place. */
    OP_ECHO_A = 0xAA,
    OP_ECHO_B = 0xAB,
    REPLY_BAD_COMMAND = 0xFA,
};

/* Bits of a channel's low byte. */
enum { MPSSE_CLOCK = 0x01, MPSSE_OUT = 0x02, MPSSE_IN = 0x04 };

enum mpsse_byte { BYTE_LOW, BYTE_HIGH };
enum { CHANNEL_A, CHANNEL_B, CHANNEL_COUNT };

enum {
    FTDI_VENDOR = 0x0403,
    PINS_PER_CHANNEL = 16,
    MPSSE_MAX_FIFO = 4096,
    MPSSE_MAX_DIVISOR = 0xFFFF,
    MPSSE_MAX_BITS = 8, /* clocks in one bit-mode command */
};

struct ftdi_model {
    const char *name;
    uint16_t product;
    int channels;
    size_t fifo; /* bytes, each way */
};

static inline struct ftdi_model ftdi_model_of(enum rig_adapter adapter)
{
    if (adapter == ADAPTER_FT232H)
        return (struct ftdi_model){"FT232H", 0x6014, 1, 1024};
    return (struct ftdi_model){"FT2232H", 0x6010, 2, MPSSE_MAX_FIFO};
}

enum { FULL_SPEED_PACKET = 64, HIGH_SPEED_PACKET = 512 };

/* Bulk transfers reach some 30 MB/s at high speed, and 1 MB/s at full speed. */
static inline picos usb_byte_time(size_t packet_size)
{
    return packet_size == FULL_SPEED_PACKET ? MICROSECOND : 33 * NANOSECOND;
}

/* Three periods of the chip's 60 MHz clock. */
#define MPSSE_THREE_TICKS (50 * NANOSECOND)

/* How long the clock pin stays high, or low. */
static inline picos mpsse_half_period(int divisor)
{
    return ((divisor + 1) * MPSSE_THREE_TICKS + 1) / 3;
}

/* The least divisor whose half period is at least `time`; it may be above MPSSE_MAX_DIVISOR. */
static inline int64_t mpsse_divisor_for(picos time)
{
    return time <= 0 ? 0 : (3 * time - 2) / MPSSE_THREE_TICKS;
}

#endif
