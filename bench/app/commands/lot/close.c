/* `lot close` and `lot cancel`: the two ends of a lot. */
#include "bench/app/commands/lot/lot.h"
#include "bench/app/commands/lot/options.h"
#include "bench/app/job/filing.h"
#include "bench/base/text.h"
#include "bench/lot/history.h"
#include "reports/lot/terminal.h"
#include "reports/lot/wording.h"

static enum decision choose_disposition(const struct inspection *inspection,
                                        const struct arguments *arguments, struct error *error)
{
    const char *chosen = arguments_text(arguments, "decision");
    const char *note = arguments_text(arguments, "note");
    int choice = chosen ? text_index(chosen, (const char *[]){"accept", "reject", NULL}) : -1;
    enum decision disposition = choice < 0    ? inspection->decision
                                : choice == 0 ? DECISION_ACCEPTED
                                              : DECISION_REJECTED;
    g_autofree char *grounds = lot_wording_grounds(inspection);

    if (chosen && choice < 0)
        error_set(error, ERROR_INPUT, "--decision is accept or reject, not \"%s\"", chosen);
    else if (disposition == DECISION_PENDING)
        error_set(error, ERROR_INPUT,
                  "lot %s is undecided: %s To close it all the same, give --decision and --note",
                  inspection->lot->name, grounds);
    else if (disposition != inspection->decision && !note)
        error_set(error, ERROR_INPUT, "the plan has lot %s %s; say in --note why you overrule it",
                  inspection->lot->name, decision_names[inspection->decision]);
    return disposition;
}

static void write_closing(struct store *store, const struct inspection *inspection,
                          enum decision disposition, struct trail_entry entry, struct error *error)
{
    bool as_planned = disposition == inspection->decision;
    g_autofree char *detail = g_strdup_printf("%s; the plan had it %s", decision_names[disposition],
                                              decision_names[inspection->decision]);

    entry.action = disposition == DECISION_CANCELLED ? ACTION_CANCELLED
                   : as_planned                      ? ACTION_CLOSED
                                                     : ACTION_OVERRULED;
    if (entry.action != ACTION_CANCELLED)
        entry.detail = as_planned ? decision_names[disposition] : detail;
    if (store_close_lot(store, inspection->lot->name, inspection->decision, disposition, entry.note,
                        error))
        store_add_to_trail(store, inspection->lot->name, &entry, error);
}

/* One transaction, so that no unit is filed between the decision and the closing. */
static bool close_lot(struct store *store, const struct arguments *arguments, bool cancel,
                      struct error *error)
{
    g_autofree char *by = lot_read_signature(arguments, error);
    const struct trail_entry entry = {.by = by, .note = arguments_text(arguments, "note")};
    enum decision disposition = DECISION_CANCELLED;

    if (!by || (entry.note && !label_check("note", entry.note, NOTE_MAX_CHARACTERS, error)) ||
        !store_begin(store, error))
        return false;

    struct inspection *inspection = filing_inspect(store, arguments_operands(arguments)[0], error);
    if (inspection && inspection->lot->closed)
        error_set(error, ERROR_INPUT, "lot %s is already closed", inspection->lot->name);
    if (inspection && !cancel)
        disposition = choose_disposition(inspection, arguments, error);
    if (inspection && !error_is_set(error))
        write_closing(store, inspection, disposition, entry, error);
    inspection_free(inspection);
    return store_commit(store, error);
}

static enum exit_status end_lot(const struct arguments *arguments, bool cancel, struct error *error)
{
    struct store *store = store_open_existing(arguments_text(arguments, "store"), error);
    struct inspection *closed = store && close_lot(store, arguments, cancel, error)
                                    ? filing_inspect(store, arguments_operands(arguments)[0], error)
                                    : NULL;
    bool rejected = closed && closed->lot->disposition == DECISION_REJECTED;

    if (closed)
        lot_terminal_status(stdout, closed);
    if (closed && closed->lot->scheme == SCHEME_STANDARD) {
        struct switching switching = history_switching(store, closed->lot, error);
        g_autofree char *next = switching_text(&switching);

        printf("The supplier's history now calls for %s.\n", next);
    }
    inspection_free(closed);
    store_close(store);
    return rejected ? EXIT_FAIL : EXIT_PASS;
}

static enum exit_status run_close(const struct arguments *arguments, struct error *error)
{
    return end_lot(arguments, false, error);
}

static enum exit_status run_cancel(const struct arguments *arguments, struct error *error)
{
    return end_lot(arguments, true, error);
}

const struct command command_lot_close = {
    .name = "close",
    .summary = "Make a lot's decision final",
    .operands = "LOT",
    .min_operands = 1,
    .max_operands = 1,
    .description = "The exit status is 1 for a rejected lot. A decision other than the plan's is "
                   "recorded as the inspector's, beside the plan's.",
    .example = "lcdbench lot close L-2041",
    .options =
        (const struct option_spec[]){
            {.name = "decision", .value = "WORD", .help = "accept or reject, overruling the plan"},
            {.name = "note", .value = "TEXT", .help = "Why; shown in the report"},
            BY_OPTION,
            STORE_OPTION,
            {0},
        },
    .run = run_close,
};

const struct command command_lot_cancel = {
    .name = "cancel",
    .summary = "End a lot that should not have been opened",
    .operands = "LOT",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Its records and its name are kept. It leaves the supplier's history, unless "
                   "the plan had already rejected it.",
    .example = "lcdbench lot cancel L-2014 --note \"Meant L-2041\" --by qa-3",
    .options =
        (const struct option_spec[]){
            {.name = "note", .value = "TEXT", .help = "Why; shown in the report", .required = true},
            BY_OPTION,
            STORE_OPTION,
            {0},
        },
    .run = run_cancel,
};
