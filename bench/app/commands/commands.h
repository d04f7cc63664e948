/* Every subcommand; each is defined in the file or folder of its name. */
#ifndef LCDBENCH_COMMANDS_COMMANDS_H
#define LCDBENCH_COMMANDS_COMMANDS_H

#include "bench/app/cli/command.h"

extern const struct command command_run;
extern const struct command command_check;
extern const struct command command_compare;
extern const struct command command_station;
extern const struct command command_lot;
extern const struct command command_history;
extern const struct command command_import;
extern const struct command command_list;
extern const struct command command_show;
extern const struct command command_reach;
extern const struct command command_wiring;
extern const struct command command_doctor;
extern const struct command command_calibrate;
extern const struct command command_safe;
extern const struct command command_gather;

/* The program itself, with the above as its subcommands. */
extern const struct command command_lcdbench;

#endif
