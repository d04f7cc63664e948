/* The INA226's registers. */
#ifndef LCDBENCH_INSTRUMENTS_INA226_H
#define LCDBENCH_INSTRUMENTS_INA226_H

enum {
    INA226_CONFIG,
    INA226_SHUNT,
    INA226_BUS,
    INA226_POWER,
    INA226_CURRENT,
    INA226_CALIBRATION,
    INA226_FLAGS,
    INA226_ALERT_LIMIT,
    INA226_MAKER = 0xFE,
    INA226_DIE = 0xFF,
};

enum {
    INA226_RESET = 1 << 15,
    INA226_CONFIG_FIXED = 1 << 14, /* always reads 1 */
    INA226_AVERAGES_SHIFT = 9,
    INA226_BUS_TIME_SHIFT = 6,
    INA226_SHUNT_TIME_SHIFT = 3,
    INA226_CONTINUOUS = 1 << 2,
    INA226_CONVERT_BUS = 1 << 1,
    INA226_CONVERT_SHUNT = 1 << 0,
    INA226_FIELD_CODES = 8,
    INA226_RESET_CONFIG = 0x4127,

    INA226_READY = 1 << 3, /* in the flags; cleared by reading them and by writing the config */
    INA226_MAKER_ID = 0x5449,
    INA226_DIE_ID = 0x2260,
    INA226_DIE_REVISION = 0x000F,
};

extern const int ina226_times_us[INA226_FIELD_CODES]; /* up to 10 % more */
extern const int ina226_averages[INA226_FIELD_CODES];

#endif
