/* A PCA9555 at its registers, or a PCF8574 at its address, which has none. */
#include "hw/instruments/pca9555.h"
#include "hw/sim/i2c_chip.h"

/* Each pair of registers is kept at its even address, as a mask of pins. */
enum { PAIR_MASK = 6 };

/* The bytes of a transfer go to the register addressed, and then to the other of its pair. */
static uint16_t in_bus_order(const struct sim_i2c_chip *chip, uint16_t word)
{
    return chip->first % 2 == 0 ? (uint16_t)(word << BYTE_BITS | word >> BYTE_BITS) : word;
}

static uint16_t *pulled_low(struct sim_i2c_chip *chip)
{
    return &chip->circuits->expander_low[chip->spec - chip->circuits->rig->chips];
}

static void reset(struct sim_i2c_chip *chip)
{
    chip->registers[PCA9555_OUTPUT] = chip->registers[PCA9555_CONFIGURATION] = UINT16_MAX;
}

static void write_pair(struct sim_i2c_chip *chip)
{
    uint16_t *registers = chip->registers;

    registers[chip->first & PAIR_MASK] = in_bus_order(chip, chip->word);
    *pulled_low(chip) = (uint16_t) ~(registers[PCA9555_CONFIGURATION] | registers[PCA9555_OUTPUT]);
}

/* Every pin has a weak pull-up. */
static uint16_t pin_levels(struct sim_i2c_chip *chip)
{
    lines seen = sim_module_sense(chip->circuits->module, chip->circuits->now);
    uint16_t levels = (uint16_t) ~*pulled_low(chip);

    for (int line = 0; line < LINE_COUNT; line++) {
        struct wire wire = chip->spec->sense[line];

        if (wire.kind == WIRE_PIN && (seen >> line & 1) == wire.inverted)
            levels &= ~(1U << wire.pin);
    }
    return levels;
}

static uint16_t read_pair(struct sim_i2c_chip *chip)
{
    int pair = chip->first & PAIR_MASK;

    if (chip->fault == SIM_CHIP_LOOKALIKE)
        return (uint16_t)(chip->first << BYTE_BITS | chip->first);
    return in_bus_order(chip, pair == PCA9555_INPUT
                                  ? pin_levels(chip) ^ chip->registers[PCA9555_POLARITY]
                                  : chip->registers[pair]);
}

const struct sim_i2c_model sim_pca9555 = {reset, write_pair, read_pair};
