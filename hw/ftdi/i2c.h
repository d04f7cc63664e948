/* An I2C master on an MPSSE channel: pin 0 is SCL, and pins 1 and 2, joined, are SDA. */
#ifndef LCDBENCH_FTDI_I2C_H
#define LCDBENCH_FTDI_I2C_H

#include "bench/pins/port.h"
#include "hw/ftdi/channel.h"

/*
 * As a port's `i2c`, on a channel that is ready. Acknowledgements are checked after the whole batch
 * has run, which saves a round trip for each byte. No device may stretch the clock.
 */
bool mpsse_i2c_run(struct ftdi_channel *channel, const struct rig *rig,
                   const struct i2c_transfer *transfers, size_t count, struct error *error);

/* FT232H: queues open drain for the rig's I2C pins, if it has any, and push-pull for the rest. */
void mpsse_i2c_set_outputs(struct ftdi_channel *channel, const struct rig *rig);

#endif
