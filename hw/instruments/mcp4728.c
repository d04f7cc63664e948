#include "hw/instruments/mcp4728.h"

void mcp4728_set(const struct rig_chip *chip, int output, int code, struct i2c_batch *batch)
{
    i2c_batch_write(batch, chip->address, MCP4728_WRITE | output << MCP4728_OUTPUT_SHIFT,
                    MCP4728_OWN_REFERENCE | code);
}

static bool read_back(const struct rig_chip *chip, struct port *port,
                      uint8_t bytes[MCP4728_OUTPUTS][MCP4728_BYTES_PER_OUTPUT], struct error *error)
{
    struct i2c_transfer transfer = {.address = chip->address,
                                    .read = bytes[0],
                                    .read_count = MCP4728_OUTPUTS * MCP4728_BYTES_PER_OUTPUT};

    return port->ops->i2c(port, &transfer, 1, error);
}

static bool refuse(const struct rig_chip *chip, const char *symptom, struct error *error)
{
    return error_set(error, ERROR_RIG, "%s at 0x%02X %s; check that it is an MCP4728", chip->name,
                     chip->address, symptom);
}

bool mcp4728_open(const struct rig_chip *chip, struct port *port, struct error *error)
{
    uint8_t bytes[MCP4728_OUTPUTS][MCP4728_BYTES_PER_OUTPUT];
    struct i2c_batch batch = {.count = 0};

    /* It has no ID. Look before writing: an MCP4725 would take these bytes for half scale. */
    if (!read_back(chip, port, bytes, error))
        return false;
    for (int output = 0; output < MCP4728_OUTPUTS; output++) {
        if ((bytes[output][0] >> MCP4728_STATUS_OUTPUT_SHIFT) % MCP4728_OUTPUTS != output)
            return refuse(chip, "does not list four outputs", error);
        mcp4728_set(chip, output, 0, &batch);
    }
    if (!i2c_batch_run(&batch, port, error) || !read_back(chip, port, bytes, error))
        return false;
    for (int output = 0; output < MCP4728_OUTPUTS; output++)
        if (i2c_word(&bytes[output][1]) != MCP4728_OWN_REFERENCE)
            return refuse(chip, "does not keep its settings", error);
    return true;
}
