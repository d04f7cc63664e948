/* An I2C bus through Linux's /dev/i2c-N. */
#ifndef LCDBENCH_GPIO_I2C_DEV_H
#define LCDBENCH_GPIO_I2C_DEV_H

#include "bench/pins/port.h"

/* Set `path` and leave the rest zero. */
struct i2c_dev {
    const char *path;
    bool open;
    int descriptor;
    int timeouts;
};

/* Opens the bus at first use, so that a rig can be switched off even when its bus is missing. */
bool i2c_dev_transfer(struct i2c_dev *bus, const struct i2c_transfer *transfer,
                      struct error *error);
void i2c_dev_close(struct i2c_dev *bus);

#endif
