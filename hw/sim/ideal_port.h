/* The ideal rig's adapter: whole nanoseconds, exact traces, and every line sensed. */
#ifndef LCDBENCH_SIM_IDEAL_PORT_H
#define LCDBENCH_SIM_IDEAL_PORT_H

#include "hw/sim/board.h"

/* The board stays the caller's, and must outlive the port. */
struct port *sim_ideal_port_open(const struct rig *rig, struct sim_board *board);

#endif
