/* The kernel's side of the fake GPIO chip and I2C bus. Each returns as ioctl would, or -errno. */
#ifndef LCDBENCH_TESTS_SHIM_GPIO_H
#define LCDBENCH_TESTS_SHIM_GPIO_H

#include "tests/shim/world.h"

#include <linux/gpio.h>

struct line_request {
    size_t count;
    unsigned offsets[GPIO_V2_LINES_MAX];
    uint64_t outputs, values; /* bit 0 is the first offset */
};

/* Chip 0 is a decoy, so that only a program which looks at labels finds the rig. */
enum { DECOY_CHIP = 0, RIG_CHIP = 4 };

int gpio_chip_ioctl(int chip, unsigned long command, void *argument);
int gpio_request_ioctl(struct line_request *request, unsigned long command, void *argument);
void gpio_request_close(struct line_request *request);
int i2c_ioctl(unsigned long command, void *argument);

/* A descriptor whose ioctl and close reach the request. */
int files_open_request(struct line_request *request);

#endif
