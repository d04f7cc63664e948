/* Simulated GPIO lines and I2C on the simulated board, as slow and as uneven as Linux's. */
#ifndef LCDBENCH_SIM_GPIO_LINES_H
#define LCDBENCH_SIM_GPIO_LINES_H

#include "hw/gpio/gpio_lines.h"
#include "hw/sim/board.h"

/* A call fails if it misuses the fixture. The board stays the caller's. */
struct gpio_lines *sim_gpio_lines_new(const struct rig *rig, struct sim_board *board, int64_t seed);

/* One transfer on the board's I2C bus, taking as long as it would at `rate`. False for a NAK. */
bool sim_i2c_transfer(struct sim_board *board, double rate, const struct i2c_transfer *transfer);

#endif
