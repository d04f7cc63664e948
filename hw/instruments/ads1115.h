/* The ADS1115's registers. */
#ifndef LCDBENCH_INSTRUMENTS_ADS1115_H
#define LCDBENCH_INSTRUMENTS_ADS1115_H

enum { ADS1115_RESULT, ADS1115_CONFIG, ADS1115_LOW_THRESHOLD, ADS1115_HIGH_THRESHOLD };

enum {
    ADS1115_START = 1 << 15, /* as written */
    ADS1115_IDLE = 1 << 15,  /* as read */
    ADS1115_INPUT_SHIFT = 12,
    ADS1115_RANGE_SHIFT = 9,
    ADS1115_SINGLE_SHOT = 1 << 8,
    ADS1115_RATE_SHIFT = 5,
    ADS1115_COMPARATOR_OFF = 3,
    ADS1115_FIELD_CODES = 8, /* input, range and rate have three bits each */
    ADS1115_FIRST_SINGLE_ENDED = 4,
    ADS1115_RESET_CONFIG = 0x8583,
};

extern const double ads1115_full_scales[ADS1115_FIELD_CODES]; /* volts */
extern const int ads1115_rates[ADS1115_FIELD_CODES];          /* a second, give or take 10 % */

#endif
