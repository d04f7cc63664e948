/* Writes the part of the bash completion that comes from the command tables. */
#include "bench/app/commands/commands.h"

#include <stdio.h>

static void print_command(const struct command *command, const char *path)
{
    printf("    '%s')\n        words='", path);
    for (const struct command *const *sub = command->subcommands; sub && *sub; sub++)
        printf("%s ", (*sub)->name);
    printf("'\n        operand='%s'\n        options='",
           command->operands ? command->operands : "");
    for (const struct option_spec *option = command->options; option && option->name; option++)
        printf("--%s=%s ", option->name, option->value ? option->value : "");
    puts("--help='\n        ;;");

    for (const struct command *const *sub = command->subcommands; sub && *sub; sub++) {
        g_autofree char *longer = g_strdup_printf("%s %s", path, (*sub)->name);

        print_command(*sub, longer);
    }
}

int main(void)
{
    puts("\n_lcdbench_describe() {\n    case $1 in");
    print_command(&command_lcdbench, command_lcdbench.name);
    puts("    esac\n}");
    return fflush(stdout) != 0;
}
