/* An analogue-to-digital converter, driven in steps so that several can work side by side. */
#ifndef LCDBENCH_INSTRUMENTS_CONVERTER_H
#define LCDBENCH_INSTRUMENTS_CONVERTER_H

#include "hw/instruments/i2c_batch.h"
#include "hw/instruments/iio.h"

enum { MAX_CONVERSIONS = METER_COUNT * RIG_MAX_RANGES };

struct conversion {
    const struct channel *channel;
    bool started;
    double volts; /* at the converter */
    bool saturated;
    const uint8_t *reply; /* the driver's */
};

struct converter {
    const struct converter_driver *driver;
    const struct rig_chip *chip;
    uint8_t address; /* where it answered: a DAC may be at its other one */
    struct port *port;
    struct iio_files files;

    struct conversion *running[MAX_CONVERSIONS];
    size_t running_count;
    bool unsettled; /* a conversion may be under way that is not in `running` */

    uint16_t config;       /* the driver's: what it last wrote... */
    const uint8_t *status; /* ...and where the answer to `ask` will be */
};

enum progress { PROGRESS_DONE, PROGRESS_BUSY, PROGRESS_FAILED };

/* Failures are ERROR_RIG. */
struct converter_driver {
    size_t at_once; /* how many inputs one start converts */
    /* Checks that the chip is of this type. It may leave it `unsettled`. */
    bool (*identify)(struct converter *self, struct error *error);
    /* Waits until the chip will take a start; NULL if it always does. */
    bool (*settle)(struct converter *self, struct error *error);
    /* Queues the start of `running`. Returns the longest that they take, or -1 after an error. */
    picos (*start)(struct converter *self, struct i2c_batch *batch, struct error *error);
    /* Queues the reads that `collect` needs; NULL if it needs none. */
    void (*ask)(struct converter *self, struct i2c_batch *batch);
    /* Fills in `running`, if the chip has finished the very conversions that were started. */
    enum progress (*collect)(struct converter *self, struct error *error);
};

extern const struct converter_driver ads1115_driver, ina226_driver, iio_driver;

/* Stores a signed 16-bit result, of which either end means "at least". */
static inline void conversion_store(struct conversion *conversion)
{
    int16_t code = (int16_t)i2c_word(conversion->reply);

    conversion->volts = code * conversion->channel->full_scale / -(double)INT16_MIN;
    conversion->saturated = code == INT16_MAX || code == INT16_MIN;
}

#endif
