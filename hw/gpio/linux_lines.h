/* A real chip's lines through libgpiod, with the rig's I2C bus and the host's clock. */
#ifndef LCDBENCH_GPIO_LINUX_LINES_H
#define LCDBENCH_GPIO_LINUX_LINES_H

#include "hw/gpio/gpio_devices.h"
#include "hw/gpio/gpio_lines.h"

/* No line changes yet. The rig must outlive the result. One with no GPIO labels gets I2C alone. */
struct gpio_lines *linux_lines_open(const struct rig *rig, const struct gpio_device *device,
                                    struct error *error);

#endif
