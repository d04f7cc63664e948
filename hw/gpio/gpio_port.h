/* A port on GPIO lines. It bounds each edge by reading the clock before and after the call. */
#ifndef LCDBENCH_GPIO_GPIO_PORT_H
#define LCDBENCH_GPIO_GPIO_PORT_H

#include "hw/gpio/gpio_lines.h"

/* Takes the lines, even when it fails. The rig must outlive the port. */
struct port *gpio_port_open(const struct rig *rig, struct gpio_lines *gpio, struct error *error);

#endif
