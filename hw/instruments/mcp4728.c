#include "hw/instruments/mcp4728.h"

struct listing {
    uint8_t bytes[MCP4728_OUTPUTS][MCP4728_BYTES_PER_OUTPUT];
};

void mcp4728_set(uint8_t address, int output, int code, struct i2c_batch *batch)
{
    i2c_batch_write(batch, address, MCP4728_WRITE | output << MCP4728_OUTPUT_SHIFT,
                    MCP4728_OWN_REFERENCE | code);
}

static bool read_back(uint8_t address, struct port *port, struct listing *listing,
                      struct error *error)
{
    struct i2c_transfer transfer = {
        .address = address, .read = (uint8_t *)listing->bytes, .read_count = sizeof listing->bytes};

    return port->ops->i2c(port, &transfer, 1, error);
}

static bool lists_four_outputs(const struct listing *listing)
{
    for (int output = 0; output < MCP4728_OUTPUTS; output++)
        if ((listing->bytes[output][0] >> MCP4728_STATUS_OUTPUT_SHIFT) % MCP4728_OUTPUTS != output)
            return false;
    return true;
}

/* An address that the rig file does not give is only read: what is there may be another's. */
static bool find(const struct rig_chip *chip, struct port *port, uint8_t *address,
                 struct listing *listing, struct error *error)
{
    struct error first = {0};

    *address = chip->address;
    if (read_back(*address, port, listing, &first))
        return true;
    *address = chip->other_address != 0 ? chip->other_address : chip->address ^ MCP4728_VARIANT_BIT;
    if (!i2c_unanswered(&first, chip->address) ||
        !read_back(*address, port, listing, &(struct error){0}) || !lists_four_outputs(listing))
        return error_set(error, first.kind, "%s", first.message);
    return chip->other_address != 0 ||
           error_set(error, ERROR_RIG,
                     "%s does not answer at 0x%02X, but an MCP4728 does at 0x%02X, as on some "
                     "breakouts; if that is the one, write 'address: 0x%02X' in the rig file",
                     chip->name, chip->address, *address, *address);
}

static bool refuse(const struct rig_chip *chip, uint8_t address, const char *symptom,
                   struct error *error)
{
    return error_set(error, ERROR_RIG, "%s at 0x%02X %s; check that it is an MCP4728", chip->name,
                     address, symptom);
}

bool mcp4728_open(const struct rig_chip *chip, struct port *port, uint8_t *address,
                  struct error *error)
{
    struct listing listing;
    struct i2c_batch batch = {.count = 0};

    /* It has no ID. Look before writing: an MCP4725 would take these bytes for half scale. */
    if (!find(chip, port, address, &listing, error))
        return false;
    if (!lists_four_outputs(&listing))
        return refuse(chip, *address, "does not list four outputs", error);
    for (int output = 0; output < MCP4728_OUTPUTS; output++)
        mcp4728_set(*address, output, 0, &batch);
    if (!i2c_batch_run(&batch, port, error) || !read_back(*address, port, &listing, error))
        return false;
    for (int output = 0; output < MCP4728_OUTPUTS; output++)
        if (i2c_word(&listing.bytes[output][1]) != MCP4728_OWN_REFERENCE)
            return refuse(chip, *address, "does not keep its settings", error);
    return true;
}
