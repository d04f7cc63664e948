/* --help, from a command's table. */
#ifndef LCDBENCH_CLI_HELP_H
#define LCDBENCH_CLI_HELP_H

#include "bench/app/cli/command.h"

#include <stdio.h>

/* `path` is the command as typed: "lcdbench lot plan". */
void help_print(FILE *out, const struct command *command, const char *path);

/* What follows the path in a usage line: "MODULE --rig RIG [OPTION]...". Free with g_free. */
char *help_synopsis(const struct command *command);

#endif
