#include "hw/instruments/i2c_batch.h"

#include <string.h>

static uint8_t *append(struct i2c_batch *batch, uint8_t address, uint8_t first, size_t read_count)
{
    g_assert(batch->count < I2C_BATCH_MAX_TRANSFERS);
    uint8_t *bytes = batch->bytes[batch->count];

    bytes[0] = first;
    batch->transfers[batch->count++] = (struct i2c_transfer){
        .address = address,
        .write = bytes,
        .write_count = I2C_BATCH_MAX_BYTES - read_count,
        .read = bytes + 1,
        .read_count = read_count,
    };
    return bytes + 1;
}

void i2c_batch_write(struct i2c_batch *batch, uint8_t address, uint8_t first, uint16_t word)
{
    uint8_t *bytes = append(batch, address, first, 0);

    bytes[0] = word >> 8;
    bytes[1] = word & UINT8_MAX;
}

const uint8_t *i2c_batch_read(struct i2c_batch *batch, uint8_t address, uint8_t pointer)
{
    return append(batch, address, pointer, sizeof(uint16_t));
}

bool i2c_batch_run(struct i2c_batch *batch, struct port *port, struct error *error)
{
    size_t count = batch->count;

    batch->count = 0;
    return count == 0 || port->ops->i2c(port, batch->transfers, count, error);
}

bool i2c_unanswered(const struct error *error, uint8_t address)
{
    g_autofree char *message = g_strdup_printf(PORT_NO_ANSWER, address);

    return strstr(error->message, message) != NULL;
}
