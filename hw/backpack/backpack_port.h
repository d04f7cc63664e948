/* A port that plays pin programs on a module's own backpack, over another port's I2C bus. */
#ifndef LCDBENCH_BACKPACK_BACKPACK_PORT_H
#define LCDBENCH_BACKPACK_BACKPACK_PORT_H

#include "bench/pins/port.h"

/* Takes over `host`. Attaching a bus finds its backpack; a bus that has none is refused. */
struct port *backpack_port_open(const struct rig *rig, struct port *host);

#endif
