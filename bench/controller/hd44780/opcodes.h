/* The HD44780 instruction set, shared by the NT3881D and the KS0070B. */
#ifndef LCDBENCH_CONTROLLER_HD44780_OPCODES_H
#define LCDBENCH_CONTROLLER_HD44780_OPCODES_H

#include "bench/controller/family.h"

extern const struct family hd44780_family;
extern const struct driver hd44780_driver;
extern const struct family_model hd44780_model;

enum {
    HD44780_CLEAR = 0x01,
    HD44780_HOME = 0x02,
    HD44780_ENTRY = 0x04,
    HD44780_ENTRY_INCREMENT = 0x02,
    HD44780_ENTRY_SHIFT = 0x01,
    HD44780_DISPLAY = 0x08,
    HD44780_DISPLAY_ON = 0x04,
    HD44780_DISPLAY_CURSOR = 0x02,
    HD44780_DISPLAY_BLINK = 0x01,
    HD44780_SHIFT = 0x10,
    HD44780_SHIFT_DISPLAY = 0x08,
    HD44780_SHIFT_RIGHT = 0x04,
    HD44780_FUNCTION = 0x20,
    HD44780_FUNCTION_MASK = 0xE0,
    HD44780_FUNCTION_8BIT = 0x10,
    HD44780_FUNCTION_TWO_LINES = 0x08,
    HD44780_FUNCTION_TALL_FONT = 0x04,
    HD44780_CGRAM_ADDRESS = 0x40,
    HD44780_DDRAM_ADDRESS = 0x80,

    HD44780_STATUS_BUSY = 0x80,
    HD44780_STATUS_ADDRESS = 0x7F,

    HD44780_LINE_BYTES = 40,
    HD44780_SPLIT_ROW = 16, /* a single row of this width is usually wired as two lines of 8 */
    HD44780_SECOND_LINE = 0x40,
    HD44780_DDRAM_BYTES = 80,
};

/* Codes 0-7 show the glyphs in CGRAM, and come again as 8-15. Other codes give 0. */
static inline unsigned hd44780_glyph_bit(uint8_t code)
{
    enum { GLYPHS = 8 };

    return code < 2 * GLYPHS ? 1U << code % GLYPHS : 0;
}

#endif
