/* `lot amend`: mending a lot that was opened wrongly, with a line in its trail. */
#include "bench/app/commands/lot/lot.h"
#include "bench/app/commands/lot/options.h"
#include "bench/app/commands/lot/recipe.h"
#include "bench/app/job/filing.h"
#include "bench/lot/history.h"
#include "bench/lot/limits.h"
#include "reports/lot/terminal.h"
#include "reports/terminal.h"

#include <inttypes.h>

static G_GNUC_PRINTF(2, 3) void add_change(GString *changes, const char *format, ...)
{
    va_list arguments;

    g_string_append(changes, changes->len ? ". " : "");
    va_start(arguments, format);
    g_string_append_vprintf(changes, format, arguments);
    va_end(arguments);
}

static void compare(GString *changes, const char *what, const char *before, const char *after)
{
    if (g_strcmp0(before, after) != 0)
        add_change(changes, "%s from \"%s\" to \"%s\"", what, before ? before : "none",
                   after ? after : "none");
}

static void compare_limits(GString *changes, const struct lot *before, const struct lot *after)
{
    bool comparable = before->limits && label_equal(before->module, after->module);
    g_autofree char *rows =
        comparable ? limits_changes(before->limits, after->limits, G_MAXINT) : NULL;

    if (rows || (after->limits && !comparable))
        add_change(changes, "Limits now those of %s%s%s", after->profile_path, rows ? ": " : "",
                   rows ? rows : "");
}

static void compare_lots(GString *changes, const struct lot *before, const struct lot *after)
{
    g_autofree char *old_plan = lot_plan_text(before), *new_plan = lot_plan_text(after);
    g_autofree char *old_recipe = recipe_text(&before->recipe);
    g_autofree char *new_recipe = recipe_text(&after->recipe);

    compare(changes, "Module", before->module, after->module);
    compare_limits(changes, before, after);
    compare(changes, "Supplier", before->supplier, after->supplier);
    compare(changes, "Purchase order", before->order, after->order);
    if (before->size != after->size)
        add_change(changes, "Size from %" PRId64 " to %" PRId64, before->size, after->size);
    compare(changes, "Sampling", old_plan, new_plan);
    compare(changes, "Serials' pattern", before->serial_pattern, after->serial_pattern);
    compare(changes, "Recipe", old_recipe, new_recipe);
    if (g_strcmp0(before->recipe.plan, after->recipe.plan) == 0)
        compare(changes, "Test plan", before->recipe.steps, after->recipe.steps);
}

/* Another supplier has another history, and so has a lot that had no AQL. */
static bool look_up_plan(struct store *store, const struct lot *before, struct lot *lot,
                         const struct arguments *arguments, struct error *error)
{
    if (lot->scheme != SCHEME_STANDARD)
        return true;
    if (before->scheme != SCHEME_STANDARD || !lot_same_source(before, lot)) {
        enum severity severity = history_switching(store, lot, error).severity;

        if (severity == SEVERITY_STOPPED)
            return error_set(error, ERROR_INPUT,
                             "acceptance by sample from %s is stopped; cancel this lot and open "
                             "another with --resume",
                             lot->supplier);
        lot->tightened = severity != SEVERITY_NORMAL || arguments_flag(arguments, "tightened");
    }
    lot_look_up_plan(lot);
    return !error_is_set(error);
}

/* A smaller sample, or another list or pattern, must not be a way to be rid of a bad unit. */
static bool keeps_trouble(const struct inspection *before, const struct inspection *after,
                          struct error *error)
{
    const char *lost = NULL;

    for (guint i = 0; i < before->units->len && !lost; i++) {
        const struct lot_unit *unit = inspection_unit(before, i);
        const struct lot_unit *now = inspection_find(after, unit->serial);

        if (unit->outcome != OUTCOME_PASSED &&
            (!now || (i < before->sampled && now >= inspection_unit(after, after->sampled))))
            lost = unit->serial;
    }
    for (guint i = 0; i < before->held->len && !lost; i++)
        if (!inspection_holds(after, before->held->pdata[i]))
            lost = before->held->pdata[i];
    return !lost ||
           error_set(error, ERROR_INPUT,
                     "unit %s did not pass, and this would take it out of the count; if "
                     "the lot is that far wrong, `lcdbench lot cancel` it and open another",
                     lost);
}

static void write_amendment(struct store *store, const struct inspection *before,
                            const struct lot *lot, const struct packing_list *list,
                            struct trail_entry entry, struct error *error)
{
    g_autoptr(GString) changes = g_string_new(NULL);

    compare_lots(changes, before->lot, lot);
    if (list->serials)
        add_change(changes, "A new list of serials, from %s to %s", list->serials[0],
                   list->serials[lot->size - 1]);
    else if (before->listed->len && before->listed->len != lot->size)
        error_set(error, ERROR_INPUT, "the lot's size is that of its list; give the new --serials");
    if (changes->len == 0)
        error_set(error, ERROR_INPUT, "that would change nothing in lot %s", lot->name);
    if (error_is_set(error) ||
        !store_amend_lot(store, lot, (const char *const *)list->serials, error))
        return;

    struct inspection *after = filing_inspect(store, lot->name, error);
    if (after && keeps_trouble(before, after, error)) {
        compare(changes, "The plan's decision", decision_names[before->decision],
                decision_names[after->decision]);
        entry.detail = changes->str;
        store_add_to_trail(store, lot->name, &entry, error);
    }
    inspection_free(after);
}

static bool amend(struct store *store, const struct arguments *arguments, struct packing_list *list,
                  struct error *error)
{
    g_autofree char *by = lot_read_signature(arguments, error);
    const struct trail_entry entry = {
        .action = ACTION_AMENDED, .by = by, .note = arguments_text(arguments, "note")};

    if (!by || !label_check("note", entry.note, NOTE_MAX_CHARACTERS, error) ||
        !store_begin(store, error))
        return false;

    struct inspection *before = filing_inspect(store, arguments_operands(arguments)[0], error);
    /* The copy shares the first one's text, and adds its own to it. */
    struct lot lot = before ? *before->lot : (struct lot){0};
    if (lot.closed)
        error_set(error, ERROR_INPUT, "lot %s is closed, and stays as it is", lot.name);
    else if (before && lot_read_options(&lot, arguments, list, error) &&
             look_up_plan(store, before->lot, &lot, arguments, error))
        write_amendment(store, before, &lot, list, entry, error);
    inspection_free(before);
    return store_commit(store, error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct packing_list list = {0};
    struct store *store = store_open_existing(arguments_text(arguments, "store"), error);
    struct inspection *amended =
        store && amend(store, arguments, &list, error)
            ? filing_inspect(store, arguments_operands(arguments)[0], error)
            : NULL;

    if (amended) {
        terminal_print(stdout, TONE_PLAIN, "%s", list.account ? list.account : "");
        lot_print_recipe(amended->lot);
        lot_terminal_status(stdout, amended);
    }
    inspection_free(amended);
    packing_list_clear(&list);
    store_close(store);
    return EXIT_PASS;
}

const struct command command_lot_amend = {
    .name = "amend",
    .summary = "Change what an open lot was opened with, and record the change",
    .operands = "LOT",
    .min_operands = 1,
    .max_operands = 1,
    .description =
        "What is not given stays. \"none\" takes away a part of the recipe, the pattern "
        "or the minor AQL. A unit whose pass does not meet the new terms needs a retest.",
    .example = "lcdbench lot amend L-2041 --size 1200 --note \"A second carton\" --by qa-3",
    .options =
        (const struct option_spec[]){
            {.name = "note", .value = "TEXT", .help = "Why; shown in the report", .required = true},
            BY_OPTION,
            {.name = "module", .value = "MODULE", .help = "Take the limits of this profile"},
            {.name = "supplier", .value = "NAME", .help = "Who sent it"},
            LOT_OPTIONS,
            STORE_OPTION,
            {0},
        },
    .run = run,
};
