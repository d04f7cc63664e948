/* An INA226 at its registers, or an INA219 in its place, which has no ID. */
#include "hw/instruments/ina226.h"
#include "hw/sim/i2c_chip.h"

#include <string.h>

enum { CONFIG_WRITABLE = 0x0FFF, CALIBRATION_BITS = 0x7FFF, CURRENT_DIVISOR = 2048 };

static int field(const struct sim_i2c_chip *chip, int shift)
{
    return (chip->registers[INA226_CONFIG] >> shift) % INA226_FIELD_CODES;
}

/* A register that the mode leaves out keeps its old result. */
static void begin_conversion(struct sim_i2c_chip *chip)
{
    uint16_t config = chip->registers[INA226_CONFIG];
    int microseconds = 0;

    chip->converting = false;
    chip->results[INA226_INPUT_SHUNT] = chip->registers[INA226_SHUNT];
    chip->results[INA226_INPUT_BUS] = chip->registers[INA226_BUS];
    if (config & INA226_CONVERT_SHUNT) {
        chip->results[INA226_INPUT_SHUNT] =
            sim_i2c_chip_sample(chip, INA226_INPUT_SHUNT, INA226_SHUNT_FULL_SCALE);
        microseconds += ina226_times_us[field(chip, INA226_SHUNT_TIME_SHIFT)];
    }
    if (config & INA226_CONVERT_BUS) {
        int16_t code = (int16_t)sim_i2c_chip_sample(chip, INA226_INPUT_BUS, INA226_BUS_FULL_SCALE);

        chip->results[INA226_INPUT_BUS] = MAX(code, 0);
        microseconds += ina226_times_us[field(chip, INA226_BUS_TIME_SHIFT)];
    }
    if (microseconds > 0)
        sim_i2c_chip_convert_for(chip, 1e-6 * microseconds *
                                           ina226_averages[field(chip, INA226_AVERAGES_SHIFT)]);
}

static void catch_up(struct sim_i2c_chip *chip)
{
    uint16_t *registers = chip->registers;

    if (!sim_i2c_chip_finishes(chip))
        return;
    registers[INA226_SHUNT] = chip->results[INA226_INPUT_SHUNT];
    registers[INA226_BUS] = chip->results[INA226_INPUT_BUS];
    registers[INA226_CURRENT] = (uint16_t)((int16_t)registers[INA226_SHUNT] *
                                           registers[INA226_CALIBRATION] / CURRENT_DIVISOR);
    registers[INA226_FLAGS] |= INA226_READY;
    if (registers[INA226_CONFIG] & INA226_CONTINUOUS)
        begin_conversion(chip);
}

static void reset(struct sim_i2c_chip *chip)
{
    memset(chip->registers, 0, sizeof chip->registers);
    chip->registers[INA226_CONFIG] = INA226_RESET_CONFIG;
    begin_conversion(chip);
}

static void write_register(struct sim_i2c_chip *chip)
{
    catch_up(chip);
    if (chip->first == INA226_CONFIG && (chip->word & INA226_RESET)) {
        reset(chip);
    } else if (chip->first == INA226_CONFIG) {
        chip->registers[INA226_CONFIG] = INA226_CONFIG_FIXED | (chip->word & CONFIG_WRITABLE);
        chip->registers[INA226_FLAGS] &= ~INA226_READY;
        begin_conversion(chip);
    } else if (chip->first == INA226_CALIBRATION) {
        chip->registers[INA226_CALIBRATION] = chip->word & CALIBRATION_BITS;
    }
}

static uint16_t read_register(struct sim_i2c_chip *chip)
{
    catch_up(chip);
    if (chip->first >= INA226_MAKER && chip->fault != SIM_CHIP_LOOKALIKE)
        return chip->first == INA226_MAKER ? INA226_MAKER_ID : INA226_DIE_ID;

    uint16_t value = chip->registers[chip->first % SIM_CHIP_REGISTERS];
    if (chip->first == INA226_FLAGS)
        chip->registers[INA226_FLAGS] &= ~INA226_READY;
    return value;
}

const struct sim_i2c_model sim_ina226 = {reset, write_register, read_register};
