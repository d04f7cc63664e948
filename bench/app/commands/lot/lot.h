/* The parts of `lcdbench lot`. */
#ifndef LCDBENCH_COMMANDS_LOT_LOT_H
#define LCDBENCH_COMMANDS_LOT_LOT_H

#include "bench/app/cli/command.h"

extern const struct command command_lot_plan, command_lot_open, command_lot_amend;
extern const struct command command_lot_close, command_lot_cancel;
extern const struct command command_lot_defect, command_lot_dismiss;

#endif
