#include "bench/app/commands/commands.h"

static const struct command *const subcommands[] = {
    &command_run,       &command_check,   &command_compare, &command_station,
    &command_lot,       &command_history, &command_import,  &command_list,
    &command_show,      &command_reach,   &command_wiring,  &command_doctor,
    &command_calibrate, &command_safe,    &command_gather,  NULL,
};

const struct command command_lcdbench = {
    .name = "lcdbench",
    .summary = "Test LCD modules against their datasheets",
    .description = "Exit status: 0 pass, 1 fail, 2 bad usage or input, 3 error, 4 inconclusive.",
    .example = "lcdbench run bg12864c --rig ft2232h --variant white-edge --simulate",
    .subcommands = subcommands,
};
