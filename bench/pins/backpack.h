/* A PCF8574 I2C port expander that is part of a module, and stands between the rig and its bus. */
#ifndef LCDBENCH_PINS_BACKPACK_H
#define LCDBENCH_PINS_BACKPACK_H

#include "bench/pins/lines.h"

#include <stddef.h>

enum {
    /* Three pads add 0 to 7 to the first address of either variant. */
    PCF8574_FIRST_ADDRESS = 0x20,
    PCF8574A_FIRST_ADDRESS = 0x38,
    PCF8574_ADDRESSES = 8,
    BACKPACK_MAX_ADDRESSES = 2 * PCF8574_ADDRESSES,
    BACKPACK_FASTEST_HZ = 100000,
};

struct backpack {
    size_t address_count;
    uint8_t addresses[BACKPACK_MAX_ADDRESSES]; /* it has one of these */
    uint8_t bit_of[LINE_COUNT];                /* each line's port bit as a mask, or 0 */
    uint8_t backlight;                         /* likewise, of the backlight's transistor */
    bool backlight_low;                        /* a low level lights it */
};

/* Every address that a backpack can have, by index from 0. */
static inline uint8_t backpack_possible_address(int index)
{
    return (index < PCF8574_ADDRESSES ? PCF8574_FIRST_ADDRESS : PCF8574A_FIRST_ADDRESS) +
           index % PCF8574_ADDRESSES;
}

/* The port bits of a set of lines, and the lines of a set of port bits. */
static inline uint8_t backpack_bits(const struct backpack *backpack, lines set)
{
    uint8_t bits = 0;

    for (int line = 0; line < LINE_COUNT; line++)
        bits |= set & LINE_BIT(line) ? backpack->bit_of[line] : 0;
    return bits;
}

static inline lines backpack_lines(const struct backpack *backpack, uint8_t bits)
{
    lines set = 0;

    for (int line = 0; line < LINE_COUNT; line++)
        set |= bits & backpack->bit_of[line] ? LINE_BIT(line) : 0;
    return set;
}

#endif
