/* `lot status` and `lot report`. */
#include "bench/app/commands/lot/lot.h"

#include "bench/app/commands/commands.h"
#include "bench/app/job/filing.h"
#include "reports/lot/report.h"
#include "reports/lot/terminal.h"
#include "reports/plain.h"
#include "reports/terminal.h"

static void print_json(json_t *json)
{
    json_dumpf(json, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(json);
}

static void list_lots(struct store *store, bool as_json, struct error *error)
{
    g_autoptr(GPtrArray) lots = store_lots(store, error);
    json_t *list = as_json ? json_array() : NULL;

    for (guint i = 0; i < lots->len && !error_is_set(error); i++) {
        struct inspection *inspection =
            filing_inspect(store, ((const struct lot *)lots->pdata[i])->name, error);

        if (inspection && as_json)
            json_array_append_new(list, lot_status_json(inspection));
        else if (inspection)
            lot_terminal_line(stdout, inspection);
        inspection_free(inspection);
    }
    if (as_json)
        print_json(list);
    else if (lots->len == 0 && !error_is_set(error))
        puts("There are no lots yet; `lcdbench lot open` starts one.");
}

static enum exit_status run_status(const struct arguments *arguments, struct error *error)
{
    const char *name = arguments_operands(arguments)[0];
    bool as_json = arguments_flag(arguments, "json");
    struct store *store = store_open_existing(arguments_text(arguments, "store"), error);
    struct inspection *inspection = store && name ? filing_inspect(store, name, error) : NULL;

    if (inspection && as_json)
        print_json(lot_status_json(inspection));
    else if (inspection)
        lot_terminal_status(stdout, inspection);
    else if (store && !name)
        list_lots(store, as_json, error);
    inspection_free(inspection);
    store_close(store);
    return EXIT_PASS;
}

/* Two names that are made safe alike must not share a folder. */
static char *default_report_folder(const char *name)
{
    g_autofree char *safe = plain_file_name(name);

    if (g_str_equal(safe, name))
        return g_strdup_printf("runs/lot-%s", safe);
    return g_strdup_printf("runs/lot-%s-%08x", safe, g_str_hash(name));
}

static void write_report(const struct analysis *analysis, const char *requested,
                         struct error *error)
{
    g_autofree char *folder =
        requested ? g_strdup(requested) : default_report_folder(analysis->inspection->lot->name);
    unsigned shifted = 0;

    if (!lot_report_write(analysis, folder, error))
        return;
    for (guint i = 0; i < analysis->measurements->len; i++)
        shifted += ((const struct measurement *)analysis->measurements->pdata[i])->shifted;
    lot_terminal_line(stdout, analysis->inspection);
    if (shifted)
        terminal_print(stdout, TONE_DOUBT, "Measurements shifted from earlier lots: %u.\n",
                       shifted);
    if (analysis->outliers->len)
        terminal_print(stdout, TONE_DOUBT, "Readings inside the limits but far from the lot: %u.\n",
                       analysis->outliers->len);
    terminal_print(stdout, TONE_PLAIN, "Report: %s/" LOT_REPORT_PAGE ", with CSV files beside it\n",
                   folder);
}

static enum exit_status run_report(const struct arguments *arguments, struct error *error)
{
    struct store *store = store_open_existing(arguments_text(arguments, "store"), error);
    struct inspection *inspection =
        store ? filing_inspect(store, arguments_operands(arguments)[0], error) : NULL;
    struct analysis *analysis = inspection ? analysis_new(store, inspection, error) : NULL;

    store_close(store);
    if (analysis)
        write_report(analysis, arguments_text(arguments, "out"), error);
    analysis_free(analysis);
    return EXIT_PASS;
}

static const struct command command_lot_status = {
    .name = "status",
    .summary = "Say where a lot stands, or list every lot",
    .operands = "[LOT]",
    .max_operands = 1,
    .example = "lcdbench lot status L-2041",
    .options =
        (const struct option_spec[]){{.name = "json", .help = "Print JSON"}, STORE_OPTION, {0}},
    .run = run_status,
};

static const struct command command_lot_report = {
    .name = "report",
    .summary = "Write a lot's report as HTML and CSV",
    .operands = "LOT",
    .min_operands = 1,
    .max_operands = 1,
    .example = "lcdbench lot report L-2041 --out reports/L-2041",
    .options =
        (const struct option_spec[]){
            {.name = "out", .value = "DIR", .help = "Where to write it (default: runs/lot-LOT)"},
            STORE_OPTION,
            {0},
        },
    .run = run_report,
};

const struct command command_lot = {
    .name = "lot",
    .summary = "Accept or reject a delivery from a sample of it",
    .description = "Open a lot, test its units with `run --lot` or `station --lot` until the bench "
                   "gives its decision, then close it and print the report.",
    .example = "lcdbench lot open L-2041 --module bg12864c --supplier Acme --size 1000 --aql 1.0",
    .subcommands =
        (const struct command *const[]){&command_lot_plan, &command_lot_open, &command_lot_status,
                                        &command_lot_defect, &command_lot_dismiss,
                                        &command_lot_amend, &command_lot_cancel, &command_lot_close,
                                        &command_lot_report, NULL},
};
