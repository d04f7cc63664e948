/* The logic lines as wires: what open pads float to, and how slowly released lines rise. */
#ifndef LCDBENCH_SIM_MODULE_LINES_H
#define LCDBENCH_SIM_MODULE_LINES_H

#include "hw/sim/module_bus.h"

struct wires {
    const struct specimen *specimen;
    const struct nets *nets;
    GRand *random;
    picos rise; /* for a released data line to read high */

    lines levels, driven; /* the host's, at the socket; released lines are high */
    picos low_until[BYTE_BITS];
    picos output_ended; /* the last of the module's outputs that `low_until` allows for */
};

void wires_drive(struct wires *wires, picos now, lines levels, lines driven);
/* Call after each change that the module's bus has seen. */
void wires_follow_output(struct wires *wires, const struct module_bus *bus);

lines wires_at_pads(struct wires *wires);
/* `count` of the module's bus interfaces are running. */
lines wires_at_socket(const struct wires *wires, const struct module_bus *buses, int count,
                      picos now);

#endif
