/* The MCP4728 DAC, on its own 2.048 V reference. Nothing here writes its EEPROM. */
#ifndef LCDBENCH_INSTRUMENTS_MCP4728_H
#define LCDBENCH_INSTRUMENTS_MCP4728_H

#include "hw/instruments/i2c_batch.h"

enum {
    MCP4728_OUTPUTS = 4,
    MCP4728_COMMAND_MASK = 0xF8,
    MCP4728_WRITE = 0x40,
    MCP4728_OUTPUT_SHIFT = 1,
    MCP4728_HOLD_OUTPUT = 1 << 0, /* UDAC */

    /* In the word that follows the command. */
    MCP4728_OWN_REFERENCE = 1 << 15,
    MCP4728_POWER_DOWN = 3 << 13,
    MCP4728_DOUBLE_GAIN = 1 << 12,

    /* A read gives, for each output, a status byte and the word, then the same from EEPROM. */
    MCP4728_BYTES_PER_OUTPUT = 6,
    MCP4728_STATUS_READY = 1 << 7,
    MCP4728_STATUS_POWERED = 1 << 6,
    MCP4728_STATUS_OUTPUT_SHIFT = 4,
};

/* The maker programs the address, and breakouts come with 0x60 or 0x64: they differ in this bit. */
enum { MCP4728_VARIANT_BIT = 0x04 };

/*
 * Finds it at one of the rig file's addresses, zeroes every output, whatever the EEPROM loaded, and
 * checks by reading them back.
 */
bool mcp4728_open(const struct rig_chip *chip, struct port *port, uint8_t *address,
                  struct error *error);

void mcp4728_set(uint8_t address, int output, int code, struct i2c_batch *batch);

#endif
