#include "hw/sim/i2c_chip.h"

enum { BYTES_PER_WRITE = 3 };
static const double CHEAP_BOARD_GAIN = 1.015;

uint16_t sim_i2c_chip_sample(struct sim_i2c_chip *chip, int input, double full_scale)
{
    double volts = sim_circuits_input(chip->circuits, chip->spec, input) *
                   (chip->fault == SIM_CHIP_READS_HIGH ? CHEAP_BOARD_GAIN : 1);
    double code = round(volts / full_scale * -(double)INT16_MIN);

    return (uint16_t)(int16_t)CLAMP(code, INT16_MIN, INT16_MAX);
}

void sim_i2c_chip_convert_for(struct sim_i2c_chip *chip, double nominal_seconds)
{
    chip->converting = true;
    chip->done_at = chip->circuits->now + picos_from_seconds(nominal_seconds * chip->clock);
}

bool sim_i2c_chip_finishes(struct sim_i2c_chip *chip)
{
    if (!chip->converting || chip->circuits->now < chip->done_at || chip->fault == SIM_CHIP_HUNG)
        return false;
    chip->converting = false;
    return true;
}

void sim_i2c_chip_write(struct sim_i2c_chip *chip, uint8_t byte)
{
    if (chip->position++ % BYTES_PER_WRITE == 0) {
        chip->first = byte;
        return;
    }
    chip->word = (uint16_t)(chip->word << 8 | byte);
    if (chip->position % BYTES_PER_WRITE == 0 && chip->fault != SIM_CHIP_DEAF)
        chip->model->write(chip);
}

uint8_t sim_i2c_chip_read(struct sim_i2c_chip *chip)
{
    bool high_byte = chip->position % 2 == 0;

    if (high_byte)
        chip->word = chip->model->read(chip);
    chip->position++;
    return high_byte ? chip->word >> 8 : chip->word & UINT8_MAX;
}
