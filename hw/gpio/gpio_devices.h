/* The host's GPIO chips, and choosing a rig's by label: their numbers change with the kernel. */
#ifndef LCDBENCH_GPIO_GPIO_DEVICES_H
#define LCDBENCH_GPIO_GPIO_DEVICES_H

#include "bench/rig/rig.h"

struct gpio_device {
    char path[32];   /* "/dev/gpiochip0" */
    bool accessible; /* this user may open it; else the rest is empty */
    char name[32];
    char label[32];
    unsigned line_count;
};

/* Every chip, as an array of struct gpio_device. */
GArray *gpio_devices_list(void);

/* The chip with the first of the rig's labels that any has. The error lists what there is. */
bool gpio_devices_choose(const struct rig *rig, struct gpio_device *chosen, struct error *error);

#endif
