/* lcdbench history: every attempt at a unit. */
#include "bench/app/commands/commands.h"
#include "bench/app/job/filing.h"
#include "reports/lot/attempt.h"
#include "reports/lot/terminal.h"
#include "reports/terminal.h"

enum { HISTORY_FORMAT = 1 };

static void print_attempt(void *count, const struct attempt *attempt)
{
    attempt_print(stdout, attempt);
    ++*(int *)count;
}

static void add_attempt(void *list, const struct attempt *attempt)
{
    json_array_append_new(list, attempt_json(attempt));
}

static void print_json(struct store *store, const char *serial, struct error *error)
{
    json_t *attempts = json_array();
    json_auto_t *history = json_pack("{si so so}", "format", HISTORY_FORMAT, "serial",
                                     user_text_json(serial), "attempts", attempts);

    if (!store_visit_serial(store, serial, add_attempt, attempts, error))
        return;
    json_dumpf(history, stdout, JSON_INDENT(2));
    putchar('\n');
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *serial = arguments_operands(arguments)[0];
    struct store *store = store_open_existing(arguments_text(arguments, "store"), error);
    int count = 0;

    if (store && arguments_flag(arguments, "json"))
        print_json(store, serial, error);
    else if (store && store_visit_serial(store, serial, print_attempt, &count, error) && !count)
        terminal_print(stdout, TONE_PLAIN, "%s has no attempt at serial %s.\n", store_path(store),
                       serial);
    store_close(store);
    return EXIT_PASS;
}

const struct command command_history = {
    .name = "history",
    .summary = "List every attempt at a unit, in any lot or none",
    .operands = "SERIAL",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Oldest first, with rig errors, aborts and what was entered by hand.",
    .example = "lcdbench history 0042",
    .options =
        (const struct option_spec[]){{.name = "json", .help = "Print JSON"}, STORE_OPTION, {0}},
    .run = run,
};
