/* `lot defect` and `lot dismiss`: what an inspector knows of a unit and the bench does not. */
#include "bench/app/commands/lot/lot.h"
#include "bench/app/commands/lot/options.h"
#include "bench/app/job/filing.h"
#include "reports/lot/terminal.h"
#include "reports/terminal.h"

static void announce(const struct inspection *inspection, const struct hand_entry *entry)
{
    g_autofree char *serial = g_strstrip(g_strdup(entry->serial));
    const struct lot_unit *unit = inspection_find(inspection, serial);

    terminal_print(stdout, TONE_PLAIN, "Recorded for %s: a %s.\n", serial,
                   attempt_kind_names[entry->kind]);
    if (entry->kind == ATTEMPT_MINOR_DEFECT && !inspection->lot->two_classes)
        terminal_print(stdout, TONE_DOUBT, "This lot has one class, so it counts as any defect.\n");
    if (unit && entry->kind != ATTEMPT_DISMISSAL &&
        unit >= inspection_unit(inspection, inspection->sampled))
        terminal_print(stdout, TONE_DOUBT,
                       "The unit is beyond the sample, so it does not change the decision.\n");
    lot_terminal_line(stdout, inspection);
}

static enum exit_status enter(const struct arguments *arguments, enum attempt_kind kind,
                              struct error *error)
{
    g_autofree char *by = lot_read_signature(arguments, error);
    const struct hand_entry entry = {.kind = kind,
                                     .lot = arguments_operands(arguments)[0],
                                     .serial = arguments_text(arguments, "serial"),
                                     .note = arguments_text(arguments, "note"),
                                     .by = by};
    struct store *store =
        by ? store_open_existing(arguments_text(arguments, "store"), error) : NULL;
    struct inspection *inspection = store && filing_by_hand(store, entry, error)
                                        ? filing_inspect(store, entry.lot, error)
                                        : NULL;

    if (inspection)
        announce(inspection, &entry);
    inspection_free(inspection);
    store_close(store);
    return EXIT_PASS;
}

static enum exit_status run_defect(const struct arguments *arguments, struct error *error)
{
    return enter(arguments,
                 arguments_flag(arguments, "minor") ? ATTEMPT_MINOR_DEFECT : ATTEMPT_MAJOR_DEFECT,
                 error);
}

static enum exit_status run_dismiss(const struct arguments *arguments, struct error *error)
{
    return enter(arguments, ATTEMPT_DISMISSAL, error);
}

const struct command command_lot_defect = {
    .name = "defect",
    .summary = "Record a defect that the bench cannot test, such as cracked glass",
    .operands = "LOT",
    .min_operands = 1,
    .max_operands = 1,
    .description = "The unit need not have been tested. No retest takes the defect back.",
    .example = "lcdbench lot defect L-2041 --serial 0042 --note \"Cracked glass\" --by qa-3",
    .options =
        (const struct option_spec[]){
            {.name = "serial", .value = "S", .help = "The unit", .required = true},
            {.name = "note", .value = "TEXT", .help = "What is wrong with it", .required = true},
            {.name = "minor", .help = "A minor defect (default: major)"},
            BY_OPTION,
            STORE_OPTION,
            {0},
        },
    .run = run_defect,
};

const struct command command_lot_dismiss = {
    .name = "dismiss",
    .summary = "Stop a serial that made no contact from holding its lot",
    .operands = "LOT",
    .min_operands = 1,
    .max_operands = 1,
    .description = "For a slip, such as a scan with the socket empty. A dead unit is a defect.",
    .example = "lcdbench lot dismiss L-2041 --serial 0042 --note \"Scanned the carton\" --by qa-3",
    .options =
        (const struct option_spec[]){
            {.name = "serial", .value = "S", .help = "The serial", .required = true},
            {.name = "note", .value = "TEXT", .help = "Why it is no defect", .required = true},
            BY_OPTION,
            STORE_OPTION,
            {0},
        },
    .run = run_dismiss,
};
