/* Runs pin programs on GPIO lines, a call for each group of lines that a step moves. */
#ifndef LCDBENCH_GPIO_GPIO_BUS_H
#define LCDBENCH_GPIO_GPIO_BUS_H

#include "hw/common/route.h"
#include "hw/gpio/gpio_lines.h"

/* Strobes are apart because one call moves its lines one by one, in no order of ours. */
enum { GROUP_STROBES, GROUP_CONTROL, GROUP_DATA, GROUP_COUNT };

struct gpio_bus {
    struct gpio_lines *lines;
    picos skew;
    uint64_t *calls;

    bool attached;
    struct route route;
    signals state;
    signals members[GROUP_COUNT];
    struct gpio_group groups[GROUP_COUNT];

    picos due; /* no call may start before this */
    struct trace *trace;
};

/* As a port's. The bus must be released before it is attached, even after a failure. */
bool gpio_bus_attach(struct gpio_bus *bus, const struct route *route, lines levels,
                     struct error *error);
bool gpio_bus_release(struct gpio_bus *bus, struct error *error);
bool gpio_bus_run(struct gpio_bus *bus, const struct program *program, uint8_t *samples,
                  struct trace *trace, struct error *error);

#endif
