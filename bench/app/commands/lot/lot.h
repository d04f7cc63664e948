/* The parts of `lcdbench lot` that choose a sampling plan. */
#ifndef LCDBENCH_COMMANDS_LOT_LOT_H
#define LCDBENCH_COMMANDS_LOT_LOT_H

#include "bench/app/cli/command.h"

extern const struct command command_lot_plan, command_lot_open;

#endif
