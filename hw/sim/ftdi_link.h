/* The link to a simulated FTDI chip on the simulated board, on the board's virtual clock. */
#ifndef LCDBENCH_SIM_FTDI_LINK_H
#define LCDBENCH_SIM_FTDI_LINK_H

#include "hw/ftdi/link.h"
#include "hw/sim/board.h"

/* An exchange fails if it misuses the chip or the fixture. The board stays the caller's. */
struct ftdi_link *sim_ftdi_link_new(const struct rig *rig, struct sim_board *board,
                                    size_t packet_size, int64_t seed);

#endif
