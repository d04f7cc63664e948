/* I2C transfers queued for one round trip. */
#ifndef LCDBENCH_INSTRUMENTS_I2C_BATCH_H
#define LCDBENCH_INSTRUMENTS_I2C_BATCH_H

#include "bench/pins/port.h"

enum { I2C_BATCH_MAX_TRANSFERS = 4 * RIG_MAX_CHIPS, I2C_BATCH_MAX_BYTES = 3 };

/* Set `count` to 0 to start one. */
struct i2c_batch {
    size_t count;
    struct i2c_transfer transfers[I2C_BATCH_MAX_TRANSFERS];
    uint8_t bytes[I2C_BATCH_MAX_TRANSFERS][I2C_BATCH_MAX_BYTES];
};

void i2c_batch_write(struct i2c_batch *batch, uint8_t address, uint8_t first, uint16_t word);
/* Where the register's bytes will be once the batch has run, for i2c_word. */
const uint8_t *i2c_batch_read(struct i2c_batch *batch, uint8_t address, uint8_t pointer);

/* Runs the batch and empties it. What was read stays until the next transfer is queued. */
bool i2c_batch_run(struct i2c_batch *batch, struct port *port, struct error *error);

/* Whether the error is that nothing answered at that address, on a bus that works. */
bool i2c_unanswered(const struct error *error, uint8_t address);

static inline uint16_t i2c_word(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

#endif
