/* The ST7565P instruction set, shared by the S1D10605 but for the two marked. */
#ifndef LCDBENCH_CONTROLLER_ST7565_OPCODES_H
#define LCDBENCH_CONTROLLER_ST7565_OPCODES_H

#include "bench/controller/family.h"

extern const struct family st7565_family;
extern const struct driver st7565_driver;
extern const struct family_model st7565_model;

enum {
    ST7565_COLUMN_LOW = 0x00,
    ST7565_COLUMN_HIGH = 0x10,
    ST7565_RATIO = 0x20,
    ST7565_POWER = 0x28,
    ST7565_POWER_BOOSTER = 0x04,
    ST7565_POWER_REGULATOR = 0x02,
    ST7565_POWER_FOLLOWER = 0x01,
    ST7565_POWER_ALL = 0x07,
    ST7565_START_LINE = 0x40,
    ST7565_VOLUME = 0x81,
    ST7565_ADC_NORMAL = 0xA0,
    ST7565_ADC_REVERSE = 0xA1,
    ST7565_BIAS_9 = 0xA2,
    ST7565_BIAS_7 = 0xA3,
    ST7565_ALL_POINTS_OFF = 0xA4,
    ST7565_ALL_POINTS_ON = 0xA5,
    ST7565_NORMAL = 0xA6,
    ST7565_INVERSE = 0xA7,
    ST7565_INDICATOR_OFF = 0xAC, /* S1D10605 only */
    ST7565_INDICATOR_ON = 0xAD,
    ST7565_DISPLAY_OFF = 0xAE,
    ST7565_DISPLAY_ON = 0xAF,
    ST7565_PAGE = 0xB0,
    ST7565_COM_NORMAL = 0xC0,
    ST7565_COM_REVERSE = 0xC8,
    ST7565_MODIFY_START = 0xE0,
    ST7565_RESET = 0xE2,
    ST7565_NOP = 0xE3,
    ST7565_MODIFY_END = 0xEE,
    ST7565_TEST = 0xF0,
    ST7565_BOOSTER_RATIO = 0xF8, /* ST7565P only; a test opcode on the S1D10605 */

    ST7565_STATUS_BUSY = 0x80,
    ST7565_STATUS_ADC_NORMAL = 0x40,
    ST7565_STATUS_OFF = 0x20,
    ST7565_STATUS_RESET = 0x10,

    ST7565_COLUMNS = 132,
    ST7565_PAGES = 8,
    ST7565_ICON_PAGE = 8, /* holds D0 only */
    ST7565_RATIOS = 8,
    ST7565_VOLUME_MAX = 0x3F,
    ST7565_VOLUME_AT_RESET = 0x20,
};

enum { ST7565_HAS_BOOSTER_RATIO = 1, ST7565_HAS_INDICATOR = 2 };

static inline bool st7565_has_booster_ratio(const struct profile *profile)
{
    return profile->dialect->features & ST7565_HAS_BOOSTER_RATIO;
}

static inline bool st7565_has_indicator(const struct profile *profile)
{
    return profile->dialect->features & ST7565_HAS_INDICATOR;
}

/* The datasheet's formula for VLCD, as a magnitude: R x VREG x (99 + volume) / 162. */
static inline double st7565_lcd_volts(int ratio, int volume)
{
    const double reference_volts = 2.1;

    return (3.0 + 0.5 * ratio) * reference_volts * (99 + volume) / 162;
}

#endif
