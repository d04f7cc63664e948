/* lcdbench show: a module's profile. */
#include "bench/app/commands/commands.h"
#include "reports/profile_terminal.h"

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct profile *profile = profile_load(arguments_operands(arguments)[0], error);

    if (!profile)
        return EXIT_USAGE;
    profile_terminal_print(stdout, profile);
    profile_free(profile);
    return EXIT_PASS;
}

const struct command command_show = {
    .name = "show",
    .summary = "Print a module's pins, limits, init sequences and errata",
    .operands = "MODULE",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Also checks a profile of your own: a mistake is reported with its line, and "
                   "the exit status is 2.",
    .example = "lcdbench show bg12864c\nlcdbench show ./modules/mine.yaml",
    .run = run,
};
