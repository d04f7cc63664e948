#include "hw/instruments/pca9555.h"

/* Port 0 goes first on the bus, where a converter has its high byte. */
static uint16_t swapped(uint16_t word)
{
    return (uint16_t)(word << BYTE_BITS | word >> BYTE_BITS);
}

bool pca9555_open(const struct rig_chip *chip, struct port *port, struct error *error)
{
    struct i2c_batch batch = {.count = 0};

    i2c_batch_write(&batch, chip->address, PCA9555_CONFIGURATION, UINT16_MAX);
    i2c_batch_write(&batch, chip->address, PCA9555_POLARITY, 0);
    i2c_batch_write(&batch, chip->address, PCA9555_OUTPUT, 0);
    const uint8_t *inputs = i2c_batch_read(&batch, chip->address, PCA9555_CONFIGURATION);
    const uint8_t *outputs = i2c_batch_read(&batch, chip->address, PCA9555_OUTPUT);

    if (!i2c_batch_run(&batch, port, error))
        return false;
    return (i2c_word(inputs) == UINT16_MAX && i2c_word(outputs) == 0) ||
           error_set(error, ERROR_RIG,
                     "%s at 0x%02X does not keep its settings; check that it is a PCA9555",
                     chip->name, chip->address);
}

static bool run_and_read(const struct rig_chip *chip, struct port *port, struct i2c_batch *batch,
                         uint16_t *levels, struct error *error)
{
    const uint8_t *reply = i2c_batch_read(batch, chip->address, PCA9555_INPUT);

    if (!i2c_batch_run(batch, port, error))
        return false;
    *levels = swapped(i2c_word(reply));
    return true;
}

bool pca9555_read(const struct rig_chip *chip, struct port *port, uint16_t *levels,
                  struct error *error)
{
    struct i2c_batch batch = {.count = 0};

    return run_and_read(chip, port, &batch, levels, error);
}

bool pca9555_pull(const struct rig_chip *chip, struct port *port, uint16_t low, uint16_t *levels,
                  struct error *error)
{
    struct i2c_batch batch = {.count = 0};

    i2c_batch_write(&batch, chip->address, PCA9555_CONFIGURATION, swapped((uint16_t)~low));
    return run_and_read(chip, port, &batch, levels, error);
}
