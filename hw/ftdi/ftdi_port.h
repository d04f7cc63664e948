/* A port on an FT2232H or FT232H: the socket on channel A; I2C and the fixture on channel B. */
#ifndef LCDBENCH_FTDI_FTDI_PORT_H
#define LCDBENCH_FTDI_FTDI_PORT_H

#include "bench/pins/port.h"
#include "hw/ftdi/link.h"

/* Takes the link, even when it fails. The rig must outlive the port. */
struct port *ftdi_port_open(const struct rig *rig, struct ftdi_link *link, struct error *error);

#endif
