/* How to connect a module to a rig, pin by pin. */
#ifndef LCDBENCH_REPORTS_WIRING_TERMINAL_H
#define LCDBENCH_REPORTS_WIRING_TERMINAL_H

#include "bench/rig/rig.h"

#include <stdio.h>

/* For one bus, or with NULL for every bus of the module that the rig wires. */
void wiring_terminal_print(FILE *out, const struct rig *rig, const struct profile *profile,
                           const struct bus_spec *only);

#endif
