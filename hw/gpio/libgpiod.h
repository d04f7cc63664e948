/*
 * What the bench needs of libgpiod, whose versions 1 and 2 have little in common. The build chooses
 * libgpiod_v1.c or libgpiod_v2.c. A call that fails sets errno.
 */
#ifndef LCDBENCH_GPIO_LIBGPIOD_H
#define LCDBENCH_GPIO_LIBGPIOD_H

#include "hw/gpio/gpio_devices.h"
#include "hw/gpio/gpio_lines.h"

#include <gpiod.h>

#define GPIO_CONSUMER "lcdbench"

const char *libgpiod_version(void);

/* Fills in the name, label and line count. */
bool libgpiod_describe(struct gpiod_chip *chip, struct gpio_device *device);
/* Whether a program or the kernel holds the line; if so, writes its name, which may be empty. */
bool libgpiod_holder(struct gpiod_chip *chip, unsigned offset, char *name, size_t size);

/* As the members of struct gpio_lines_ops. */
bool libgpiod_claim(struct gpiod_chip *chip, struct gpio_group *group);
bool libgpiod_turn(const struct gpio_group *group);
bool libgpiod_set(const struct gpio_group *group);
bool libgpiod_get(const struct gpio_group *group, uint32_t *values);
void libgpiod_unclaim(struct gpio_group *group);

#endif
