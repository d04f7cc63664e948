/* The parts of `lcdbench lot` that choose a sampling plan. */
#ifndef LCDBENCH_APP_CMD_LOT_H
#define LCDBENCH_APP_CMD_LOT_H

#include "bench/app/command.h"

extern const struct command command_lot_plan, command_lot_open;

#endif
