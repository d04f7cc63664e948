/* An MCP4728 on a 3.3 V supply with /LDAC high, or a one-output MCP4725 in its place. */
#include "hw/sim/i2c_chip.h"

/* The registers hold the four outputs' words, then the EEPROM's. */
enum { EEPROM = MCP4728_OUTPUTS, WRITE_WITH_EEPROM = 0x58, MCP4725_STATUS = 0xC0 };
static const double OWN_REFERENCE = 2.048, SUPPLY = 3.3;
static const double EEPROM_WRITE_SECONDS = 0.05;

static void update_output(struct sim_i2c_chip *chip, int output)
{
    uint16_t word = chip->registers[output];
    double reference = word & MCP4728_DOUBLE_GAIN ? 2 * OWN_REFERENCE : OWN_REFERENCE;
    double volts = (word & MCP4728_OWN_REFERENCE ? reference : SUPPLY) * (word % CONTROL_CODES) /
                   CONTROL_CODES;

    if ((word & MCP4728_POWER_DOWN) || chip->fault == SIM_CHIP_UNPOWERED)
        volts = 0;
    chip->circuits->dac[chip->spec - chip->circuits->rig->chips][output] =
        fmin(volts, SUPPLY) / OWN_REFERENCE;
}

static void reset(struct sim_i2c_chip *chip)
{
    for (int i = 0; i < SIM_CHIP_REGISTERS; i++)
        chip->registers[i] = MCP4728_OWN_REFERENCE;
}

/* While the EEPROM is being written, every command is ignored. */
static void write_output(struct sim_i2c_chip *chip)
{
    int command = chip->first & MCP4728_COMMAND_MASK;
    int output = (chip->first >> MCP4728_OUTPUT_SHIFT) % MCP4728_OUTPUTS;

    sim_i2c_chip_finishes(chip);
    if (chip->converting || (command != MCP4728_WRITE && command != WRITE_WITH_EEPROM))
        return;
    chip->registers[output] = chip->word;
    if (command == WRITE_WITH_EEPROM) {
        chip->registers[EEPROM + output] = chip->word;
        sim_i2c_chip_convert_for(chip, EEPROM_WRITE_SECONDS);
    }
    if (!(chip->first & MCP4728_HOLD_OUTPUT)) {
        update_output(chip, output);
        sim_circuits_update(chip->circuits);
    }
}

static uint8_t byte_at(const struct sim_i2c_chip *chip, size_t position)
{
    const size_t entry_bytes = MCP4728_BYTES_PER_OUTPUT / 2;
    size_t output = position / MCP4728_BYTES_PER_OUTPUT % MCP4728_OUTPUTS;
    bool stored = position % MCP4728_BYTES_PER_OUTPUT >= entry_bytes;
    uint16_t word = chip->registers[output + (stored ? EEPROM : 0)];
    uint8_t status = (chip->converting ? 0 : MCP4728_STATUS_READY) | MCP4728_STATUS_POWERED |
                     output << MCP4728_STATUS_OUTPUT_SHIFT | chip->spec->address % 8;
    const uint8_t entry[] = {status, word >> 8, word & UINT8_MAX};

    if (chip->fault == SIM_CHIP_LOOKALIKE)
        return position == 0 ? MCP4725_STATUS : 0;
    return entry[position % entry_bytes];
}

static uint16_t read_outputs(struct sim_i2c_chip *chip)
{
    sim_i2c_chip_finishes(chip);
    return (uint16_t)(byte_at(chip, chip->position) << 8 | byte_at(chip, chip->position + 1));
}

const struct sim_i2c_model sim_mcp4728 = {reset, write_output, read_outputs};
