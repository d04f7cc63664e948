#include "bench/app/cli/command.h"

#include "bench/app/cli/help.h"
#include "bench/base/text.h"
#include "reports/terminal.h"

#include <string.h>

struct arguments {
    const struct command *command;
    GPtrArray *operands;
    GPtrArray *values; /* a list of strings for each of the command's options */
    bool help;
};

static GPtrArray *new_list(void)
{
    return g_ptr_array_new_null_terminated(1, NULL, TRUE);
}

static void free_list(void *list)
{
    g_ptr_array_free(list, TRUE);
}

static GPtrArray *option_names(const struct command *command)
{
    GPtrArray *names = new_list();

    for (const struct option_spec *option = command->options; option && option->name; option++)
        g_ptr_array_add(names, (void *)option->name);
    return names;
}

static int option_index(const struct command *command, const char *name)
{
    g_autoptr(GPtrArray) names = option_names(command);

    return text_index(name, (const char *const *)names->pdata);
}

static bool refuse_option(const struct command *command, const char *typed, const char *name,
                          struct error *error)
{
    g_autoptr(GPtrArray) names = option_names(command);
    const char *closest = text_closest(name, (const char *const *)names->pdata);

    if (closest == NULL)
        return error_set(error, ERROR_INPUT, "there is no option %s", typed);
    return error_set(error, ERROR_INPUT, "there is no option %s; did you mean --%s?", typed,
                     closest);
}

/* Takes "--name", "--name=value" or "--name value" from the front of *words. */
static bool take_option(struct arguments *arguments, char ***words, struct error *error)
{
    const char *word = *(*words)++;
    const char *start = word + strspn(word, "-");
    const char *equals = strchr(start, '=');
    g_autofree char *name = g_strndup(start, strcspn(start, "="));
    int index = start == word + 2 ? option_index(arguments->command, name) : -1;

    if (index < 0)
        return refuse_option(arguments->command, word, name, error);

    const struct option_spec *option = &arguments->command->options[index];
    GPtrArray *values = arguments->values->pdata[index];
    const char *value = equals != NULL ? equals + 1 : "";
    if (option->value == NULL && equals != NULL)
        return error_set(error, ERROR_INPUT, "--%s takes no value", name);
    if (option->value != NULL && equals == NULL) {
        if (**words == NULL || g_str_has_prefix(**words, "--"))
            return error_set(error, ERROR_INPUT, "--%s needs a value: --%s %s", name, name,
                             option->value);
        value = *(*words)++;
    }
    if (values->len > 0 && option->value != NULL && !option->repeats)
        return error_set(error, ERROR_INPUT, "--%s is given twice; give it once", name);
    g_ptr_array_add(values, (void *)value);
    return true;
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool check_complete(const struct arguments *arguments, struct error *error)
{
    const struct command *command = arguments->command;
    int operands = (int)arguments->operands->len;

    if (operands < command->min_operands)
        return error_set(error, ERROR_INPUT, "%s is missing", command->operands);
    if (command->max_operands >= 0 && operands > command->max_operands)
        return error_set(error, ERROR_INPUT, "'%s' is one word too many",
                         (const char *)arguments->operands->pdata[command->max_operands]);
    for (const struct option_spec *option = command->options; option && option->name; option++) {

        if (option->required && !arguments_flag(arguments, option->name))
            return error_set(error, ERROR_INPUT, "--%s %s is missing", option->name, option->value);
    }
    return true;
}

static bool parse(struct arguments *arguments, char **words, struct error *error)
{
    bool options_over = false;

    for (const struct option_spec *option = arguments->command->options; option && option->name;
         option++)
        g_ptr_array_add(arguments->values, new_list());

    while (*words != NULL) {
        if (options_over || (*words)[0] != '-' || (*words)[1] == '\0') {
            g_ptr_array_add(arguments->operands, *words++);
        } else if (strcmp(*words, "--") == 0) {
            options_over = true;
            words++;
        } else if (is_help(*words)) {
            arguments->help = true;
            return true;
        } else if (!take_option(arguments, &words, error)) {
            return false;
        }
    }
    return check_complete(arguments, error);
}

/* A message may quote a file or a serial: no control character of theirs reaches the terminal. */
static enum exit_status report(const struct error *error, const char *prefix)
{
    terminal_print(stderr, TONE_PLAIN, "%s: %s\n", prefix, error->message);
    return error->kind == ERROR_INPUT ? EXIT_USAGE : EXIT_ERROR;
}

static enum exit_status report_usage(const struct error *error, const char *path)
{
    report(error, path);
    fprintf(stderr, "Try '%s --help'.\n", path);
    return EXIT_USAGE;
}

static enum exit_status run_leaf(const struct command *command, const char *path, char **words)
{
    g_autoptr(GPtrArray) operands = new_list();
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(free_list);
    struct arguments arguments = {.command = command, .operands = operands, .values = values};
    struct error error = {0};

    if (!parse(&arguments, words, &error))
        return report_usage(&error, path);
    if (arguments.help) {
        help_print(stdout, command, path);
        return EXIT_PASS;
    }
    enum exit_status status = command->run(&arguments, &error);
    return error_is_set(&error) ? report(&error, "lcdbench") : status;
}

static enum exit_status dispatch(const struct command *command, const char *path, char **words)
{
    if (command->subcommands == NULL)
        return run_leaf(command, path, words);
    if (words[0] == NULL || is_help(words[0]) || strcmp(words[0], "help") == 0) {
        help_print(words[0] != NULL ? stdout : stderr, command, path);
        return words[0] != NULL ? EXIT_PASS : EXIT_USAGE;
    }

    g_autoptr(GPtrArray) names = new_list();
    for (const struct command *const *sub = command->subcommands; *sub != NULL; sub++) {
        if (g_ascii_strcasecmp((*sub)->name, words[0]) == 0) {
            g_autofree char *longer = g_strdup_printf("%s %s", path, (*sub)->name);
            return dispatch(*sub, longer, words + 1);
        }
        g_ptr_array_add(names, (void *)(*sub)->name);
    }

    struct error error = {0};
    g_autofree char *cure = text_suggest(words[0], (const char *const *)names->pdata);
    error_set(&error, ERROR_INPUT, "there is no command '%s'; %s", words[0], cure);
    return report_usage(&error, path);
}

enum exit_status command_main(const struct command *root, int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        printf("%s %s\n", root->name, LCDBENCH_VERSION);
        return EXIT_PASS;
    }
    if (argc == 3 && strcmp(argv[1], "help") == 0)
        return dispatch(root, root->name, (char *[]){argv[2], "--help", NULL});
    return dispatch(root, root->name, argv + 1);
}

const char *const *arguments_operands(const struct arguments *arguments)
{
    return (const char *const *)arguments->operands->pdata;
}

const char *const *arguments_list(const struct arguments *arguments, const char *name)
{
    static const char *const none[] = {NULL};
    int index = option_index(arguments->command, name);

    if (index < 0)
        return none;
    return (const char *const *)((GPtrArray *)arguments->values->pdata[index])->pdata;
}

const char *arguments_text(const struct arguments *arguments, const char *name)
{
    return arguments_list(arguments, name)[0];
}

bool arguments_flag(const struct arguments *arguments, const char *name)
{
    return arguments_text(arguments, name) != NULL;
}

int64_t arguments_integer(const struct arguments *arguments, const char *name, int64_t min,
                          int64_t max, int64_t fallback, struct error *error)
{
    const char *text = arguments_text(arguments, name);
    gint64 value = fallback;

    if (text == NULL || g_ascii_string_to_signed(text, 10, min, max, &value, NULL))
        return value;
    error_set(error, ERROR_INPUT,
              "--%s cannot be '%s'; give a whole number from %" G_GINT64_FORMAT
              " to %" G_GINT64_FORMAT,
              name, text, min, max);
    return fallback;
}

enum exit_status exit_status_of_verdict(enum verdict verdict)
{
    static const enum exit_status statuses[] = {
        [VERDICT_PASS] = EXIT_PASS,
        [VERDICT_FAIL] = EXIT_FAIL,
        [VERDICT_INCONCLUSIVE] = EXIT_INCONCLUSIVE,
        [VERDICT_ERROR] = EXIT_ERROR,
    };

    return statuses[verdict];
}
