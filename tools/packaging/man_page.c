/* Writes lcdbench(1) from the command tables. */
#include "bench/app/cli/help.h"
#include "bench/app/commands/commands.h"

/* So that no character is taken for roff, and options and examples can be pasted. */
static void print_text(const char *text)
{
    g_autoptr(GString) roff = g_string_new(text);

    g_string_replace(roff, "\\", "\\e", 0);
    g_string_replace(roff, "-", "\\-", 0);
    g_string_replace(roff, "'", "\\(aq", 0);
    g_string_replace(roff, "~", "\\(ti", 0);
    g_string_replace(roff, "\n", "\n.br\n\\&", 0);
    printf("\\&%s\n", roff->str);
}

static void print_example(const char *example)
{
    puts(".TP\nExample:\n.EX");
    print_text(example);
    puts(".EE");
}

static void print_options(const struct option_spec *options)
{
    for (const struct option_spec *option = options; option && option->name; option++) {
        g_autofree char *term =
            g_strdup_printf("\\fB--%s\\fR%s%s", option->name, option->value ? " " : "",
                            option->value ? option->value : "");
        g_autoptr(GString) roff = g_string_new(term);

        g_string_replace(roff, "-", "\\-", 0);
        printf(".TP\n%s\n", roff->str);
        print_text(option->help);
    }
}

static void print_command(const struct command *command, const char *parent)
{
    g_autofree char *path = g_strdup_printf("%s %s", parent, command->name);
    g_autofree char *synopsis = help_synopsis(command);
    g_autofree char *usage = g_strdup_printf("%s %s", path, synopsis);
    g_autofree char *summary = g_strdup_printf("%s.", command->summary);

    puts(".SS");
    print_text(g_strchomp(usage));
    print_text(summary);
    if (command->description)
        print_text(command->description);
    print_options(command->options);
    print_example(command->example);
    for (const struct command *const *sub = command->subcommands; sub && *sub; sub++)
        print_command(*sub, path);
}

static const char introduction[] =
    ".TH LCDBENCH 1 \"\" \"lcdbench " LCDBENCH_VERSION "\"\n"
    ".nr HY 0\n"
    ".nh\n"
    ".ad l\n"
    ".SH NAME\n"
    "lcdbench \\- test LCD modules against their datasheets\n"
    ".SH SYNOPSIS\n"
    ".B lcdbench\n"
    "COMMAND [ARGUMENT]...\n"
    ".SH DESCRIPTION\n"
    "Drives an LCD module through an FTDI chip or GPIO lines, checks it against its datasheet\n"
    "row by row, and leaves a verdict with the evidence.\n"
    "MODULE, RIG and PLAN are a name that\n"
    ".B lcdbench list\n"
    "prints, or the path of a file.\n"
    ".SH COMMANDS\n";

static const char ending[] = ".SH EXIT STATUS\n"
                             "0 pass, 1 fail, 2 bad usage or input, 3 error, 4 inconclusive.\n"
                             ".SH FILES\n"
                             "Names are looked up in\n"
                             ".IR modules/ ,\n"
                             ".I rigs/\n"
                             "and\n"
                             ".I plans/\n"
                             "under each of these in turn.\n"
                             ".TP\n"
                             ".I ./\n"
                             "The project's own.\n"
                             ".TP\n"
                             ".I $XDG_CONFIG_HOME/lcdbench/\n"
                             "The user's own; by default under\n"
                             ".IR \\(ti/.config .\n"
                             ".TP\n"
                             ".I PREFIX/share/lcdbench/\n"
                             "The shipped ones.\n"
                             ".SH SEE ALSO\n"
                             "The manual, in\n"
                             ".IR PREFIX/share/doc/lcdbench/ .\n";

int main(void)
{
    fputs(introduction, stdout);
    for (const struct command *const *sub = command_lcdbench.subcommands; *sub; sub++)
        print_command(*sub, command_lcdbench.name);
    fputs(ending, stdout);
    return fflush(stdout) != 0;
}
