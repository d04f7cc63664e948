/* An ADS1115 at its registers, or the 12-bit ADS1015 that passes for one. */
#include "hw/instruments/ads1115.h"
#include "hw/sim/i2c_chip.h"

enum { POINTER_MASK = 3, ADS1015_RESULT_MASK = 0xFFF0 };
static const int ads1015_rates[ADS1115_FIELD_CODES] = {128, 250, 490, 920, 1600, 2400, 3300, 3300};

static int field(const struct sim_i2c_chip *chip, int shift)
{
    return (chip->registers[ADS1115_CONFIG] >> shift) % ADS1115_FIELD_CODES;
}

static bool is_continuous(const struct sim_i2c_chip *chip)
{
    return !(chip->registers[ADS1115_CONFIG] & ADS1115_SINGLE_SHOT);
}

static void begin_conversion(struct sim_i2c_chip *chip)
{
    bool twelve_bits = chip->fault == SIM_CHIP_LOOKALIKE;
    const int *rates = twelve_bits ? ads1015_rates : ads1115_rates;

    chip->results[0] = sim_i2c_chip_sample(chip, field(chip, ADS1115_INPUT_SHIFT),
                                           ads1115_full_scales[field(chip, ADS1115_RANGE_SHIFT)]);
    if (twelve_bits)
        chip->results[0] &= ADS1015_RESULT_MASK;
    sim_i2c_chip_convert_for(chip, 1.0 / rates[field(chip, ADS1115_RATE_SHIFT)]);
}

static void catch_up(struct sim_i2c_chip *chip)
{
    if (!sim_i2c_chip_finishes(chip))
        return;
    chip->registers[ADS1115_RESULT] = chip->results[0];
    if (is_continuous(chip))
        begin_conversion(chip);
}

static void reset(struct sim_i2c_chip *chip)
{
    chip->registers[ADS1115_CONFIG] = ADS1115_RESET_CONFIG & ~ADS1115_IDLE;
    chip->registers[ADS1115_LOW_THRESHOLD] = (uint16_t)INT16_MIN;
    chip->registers[ADS1115_HIGH_THRESHOLD] = INT16_MAX;
}

/* A conversion under way ends with its old settings, and a start during it is lost. */
static void write_register(struct sim_i2c_chip *chip)
{
    int pointer = chip->first & POINTER_MASK;

    catch_up(chip);
    if (pointer == ADS1115_CONFIG) {
        chip->registers[pointer] = chip->word & ~ADS1115_START;
        if (!chip->converting && (is_continuous(chip) || (chip->word & ADS1115_START)))
            begin_conversion(chip);
    } else if (pointer != ADS1115_RESULT) {
        chip->registers[pointer] = chip->word;
    }
}

static uint16_t read_register(struct sim_i2c_chip *chip)
{
    int pointer = chip->first & POINTER_MASK;

    catch_up(chip);
    return chip->registers[pointer] |
           (pointer == ADS1115_CONFIG && !chip->converting ? ADS1115_IDLE : 0);
}

const struct sim_i2c_model sim_ads1115 = {reset, write_register, read_register};
