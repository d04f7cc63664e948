/* lcdbench reach: which rows a rig can decide, found by running a nominal simulated unit on it. */
#include "bench/app/commands/commands.h"
#include "bench/app/job/job.h"
#include "bench/record/aspect.h"
#include "bench/record/json.h"
#include "reports/columns.h"
#include "reports/terminal.h"
#include "reports/wording.h"

#include <jansson.h>

static const struct option_spec options[] = {
    {.name = "rig", .value = "RIG", .help = "The fixture: a name, or a file", .required = true},
    {.name = "plan", .value = "PLAN", .help = "The plan to judge (default: incoming)"},
    {.name = "bus", .value = "BUS", .help = "This bus alone"},
    {.name = "variant", .value = "V", .help = "Which backlight is fitted, if there is a choice"},
    {.name = "json", .help = "Print JSON instead of tables"},
    {0},
};

static bool has_limit(const struct check *check)
{
    return check->datasheet_row && check->status != STATUS_INFO;
}

static bool is_decided(const struct check *check)
{
    return check->status == STATUS_PASS || check->status == STATUS_FAIL;
}

static void print_json(const struct record *record)
{
    json_t *rows = json_array();

    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        if (has_limit(check))
            json_array_append_new(rows, json_pack("{ss ss? sb ss? ss?}", "id", check->id, "symbol",
                                                  check->symbol, "decidable", is_decided(check),
                                                  "reason", check->reason, "needs", check->needs));
    }

    json_t *root = json_pack("{si ss ss ss sb so so}", "format", 1, "module", record->module.name,
                             "rig", record->rig.name, "plan", record->plan.name, "simulated", true,
                             "unseen", aspects_to_json(record_unseen(record)), "rows", rows);
    json_dumpf(root, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(root);
}

static void print_untested(const struct record *record, const struct need *need)
{
    g_autoptr(GPtrArray) checks = wording_untested(record, need);
    struct columns *rows = COLUMNS_NEW("Row", "Why not");

    for (guint i = 0; i < checks->len; i++) {
        const struct check *check = checks->pdata[i];

        if (has_limit(check))
            COLUMNS_ADD(rows, check->id, check->reason);
    }
    columns_finish(rows, stdout, phrase_printf("Cannot be decided: %s", need->words).text);
}

static void print_tables(const struct record *record)
{
    struct columns *decided = COLUMNS_NEW("Row", "What it is");
    struct columns *close = COLUMNS_NEW("Row", "Why not");
    struct tally tally = record_tally(record);
    int count = 0;

    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        if (has_limit(check) && is_decided(check))
            COLUMNS_ADD(decided, check->id, check->name);
        else if (has_limit(check) && check->status == STATUS_INCONCLUSIVE)
            COLUMNS_ADD(close, check->id, check->reason);
        count += has_limit(check) && is_decided(check);
    }
    columns_finish(decided, stdout, "Can be decided");
    columns_finish(close, stdout, "Cannot be decided: too close to call");
    for (const struct need *need = needs_in_order; need->name != NULL; need++)
        print_untested(record, need);
    terminal_print(stdout, TONE_STRONG, "\nRig %s can decide %d of the %d datasheet rows of %s.\n",
                   record->rig.name, count, tally.rows, record->module.name);
    printf("Some bench could decide %d of them. With plan %s, %s.\n", tally.decidable,
           record->plan.name, wording_aspects(record).text);
    puts("This is modelled, for a nominal unit; one close to a limit can still be inconclusive.");
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct job job = {
        .bus = arguments_text(arguments, "bus"),
        .variant = arguments_text(arguments, "variant"),
        .simulate = true,
    };

    if (!job_load(&job, arguments_operands(arguments)[0], arguments_text(arguments, "rig"),
                  arguments_text(arguments, "plan"), error))
        return EXIT_USAGE;

    struct record *record = job_run(&job, error);
    if (record != NULL && record->error != NULL)
        error_set(error, ERROR_RIG, "the simulated rig does not work: %s", record->error);
    else if (record != NULL && arguments_flag(arguments, "json"))
        print_json(record);
    else if (record != NULL)
        print_tables(record);
    record_free(record);
    job_unload(&job);
    return EXIT_PASS;
}

const struct command command_reach = {
    .name = "reach",
    .summary = "Say which datasheet rows a rig can decide, and why not the others",
    .operands = "MODULE",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Needs no hardware: the plan runs on a simulation of the rig file.",
    .example = "lcdbench reach bt45231 --rig rpi-gpio",
    .options = options,
    .run = run,
};
