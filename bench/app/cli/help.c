#include "bench/app/cli/help.h"

#include <string.h>

enum { HELP_WIDTH = 96, TERM_COLUMN = 24 };

/* Words flow; a line break in the text is kept. The cursor is already at `indent`. */
static void print_wrapped(FILE *out, const char *text, int indent)
{
    int column = indent;

    while (*text != '\0') {
        int length = (int)strcspn(text, " \n");

        if (column > indent && column + length > HELP_WIDTH)
            column = fprintf(out, "\n%*s", indent, "") - 1;
        column += fprintf(out, "%.*s", length, text);
        text += length;
        if (*text == '\n')
            column = fprintf(out, "\n%*s", indent, "") - 1;
        else if (*text == ' ' && column + 1 + (int)strcspn(text + 1, " \n") <= HELP_WIDTH)
            column += fprintf(out, " ");
        else if (*text == ' ')
            column = HELP_WIDTH;
        text += *text != '\0';
    }
    fputc('\n', out);
}

static void print_entry(FILE *out, const char *term, const char *meaning)
{
    int column = fprintf(out, "  %s", term);

    if (column + 2 > TERM_COLUMN)
        column = fprintf(out, "\n") - 1;
    fprintf(out, "%*s", TERM_COLUMN - column, "");
    print_wrapped(out, meaning, TERM_COLUMN);
}

char *help_synopsis(const struct command *command)
{
    GString *text = g_string_new(command->subcommands != NULL ? "COMMAND" : command->operands);
    bool optional = false;

    for (const struct option_spec *option = command->options; option && option->name; option++) {
        if (option->required)
            g_string_append_printf(text, " --%s %s", option->name, option->value);
        optional |= !option->required;
    }
    if (optional)
        g_string_append(text, " [OPTION]...");
    return g_strchug(g_string_free(text, FALSE));
}

void help_print(FILE *out, const struct command *command, const char *path)
{
    g_autofree char *synopsis = help_synopsis(command);

    fprintf(out, "Usage: %s %s\n\n%s.\n", path, synopsis, command->summary);
    if (command->description != NULL) {
        fputc('\n', out);
        print_wrapped(out, command->description, 0);
    }
    if (command->subcommands != NULL) {
        fputs("\nCommands (each has --help):\n", out);
        for (const struct command *const *sub = command->subcommands; *sub != NULL; sub++)
            print_entry(out, (*sub)->name, (*sub)->summary);
    }
    if (command->options != NULL)
        fputs("\nOptions:\n", out);
    for (const struct option_spec *option = command->options; option && option->name; option++) {
        g_autofree char *term =
            g_strdup_printf("--%s %s", option->name, option->value ? option->value : "");

        print_entry(out, term, option->help);
    }

    g_auto(GStrv) examples = g_strsplit(command->example, "\n", -1);
    fputs("\nExample:\n", out);
    for (char **line = examples; *line != NULL; line++)
        fprintf(out, "  %s\n", *line);
}
