/* Every subcommand; each is defined in the cmd_ file of its name. */
#ifndef LCDBENCH_APP_COMMANDS_H
#define LCDBENCH_APP_COMMANDS_H

#include "bench/app/command.h"

extern const struct command command_run __attribute__((weak));
extern const struct command command_check __attribute__((weak));
extern const struct command command_compare __attribute__((weak));
extern const struct command command_station __attribute__((weak));
extern const struct command command_lot __attribute__((weak));
extern const struct command command_import __attribute__((weak));
extern const struct command command_list __attribute__((weak));
extern const struct command command_show __attribute__((weak));
extern const struct command command_reach __attribute__((weak));
extern const struct command command_wiring __attribute__((weak));
extern const struct command command_doctor __attribute__((weak));
extern const struct command command_calibrate __attribute__((weak));
extern const struct command command_safe __attribute__((weak));

/* The program itself, with the above as its subcommands. */
extern const struct command command_lcdbench;

#endif
