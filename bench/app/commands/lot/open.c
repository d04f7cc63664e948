/* `lot plan` and `lot open`: from the command line and the supplier's history to a plan. */
#include "bench/app/commands/lot/lot.h"
#include "bench/app/commands/lot/options.h"
#include "bench/app/commands/lot/recipe.h"
#include "bench/app/job/filing.h"
#include "bench/base/text.h"
#include "bench/lot/history.h"
#include "reports/lot/wording.h"
#include "reports/terminal.h"

#include <inttypes.h>

static void print_plan(const struct lot *lot)
{
    g_autofree char *plan = lot_plan_text(lot);
    g_autofree char *protection = lot_wording_protection(lot->plan, lot->size);

    printf("%s.\n", plan);
    if (protection)
        puts(protection);
}

static void print_plan_json(const struct lot *lot)
{
    printf("{\"sample\": %" PRId64 ", \"accept\": %" PRId64 ", \"reject\": %" PRId64,
           lot->plan.sample, lot->plan.accept, lot->plan.accept + 1);
    if (lot->two_classes)
        printf(", \"minor_accept\": %" PRId64, lot->minor_accept);
    puts("}");
}

static enum exit_status run_plan(const struct arguments *arguments, struct error *error)
{
    struct lot lot = {.size = arguments_integer(arguments, "size", 1, LOT_MAX_SIZE, 0, error)};

    if (error_is_set(error) || !lot_read_standard(&lot, arguments, error))
        return EXIT_USAGE;
    lot_look_up_plan(&lot);
    if (arguments_flag(arguments, "json"))
        print_plan_json(&lot);
    else
        print_plan(&lot);
    return EXIT_PASS;
}

static bool read_identity(struct lot *lot, const struct arguments *arguments, struct error *error)
{
    lot->name = lot_read_label(lot, "lot's name", arguments_operands(arguments)[0],
                               LABEL_MAX_CHARACTERS, error);
    lot->note =
        lot_read_label(lot, "note", arguments_text(arguments, "note"), NOTE_MAX_CHARACTERS, error);
    lot->resubmits = arguments_text(arguments, "resubmits");
    lot->simulated = arguments_flag(arguments, "simulate");
    lot->resumed = arguments_flag(arguments, "resume");
    if (lot->resumed && !arguments_flag(arguments, "aql"))
        error_set(error, ERROR_INPUT, "--resume goes with --aql");
    return !error_is_set(error);
}

/* Only a rejected lot may be kept out of the supplier's history this way. */
static bool check_resubmission(struct store *store, const struct lot *lot, struct error *error)
{
    struct inspection *first = lot->resubmits ? filing_inspect(store, lot->resubmits, error) : NULL;

    if (first &&
        (lot_wording_result(first) != DECISION_REJECTED || !lot_same_source(lot, first->lot)))
        error_set(error, ERROR_INPUT,
                  "lot %s is not a rejected lot of the same module and supplier, so this one "
                  "cannot be its resubmission",
                  first->lot->name);
    inspection_free(first);
    return !error_is_set(error);
}

static bool apply_switching(struct lot *lot, const struct switching *switching, struct error *error)
{
    bool stopped = switching->severity == SEVERITY_STOPPED;

    if (stopped && !(lot->resumed && lot->note))
        return error_set(error, ERROR_INPUT,
                         "five lots of %s from %s were rejected on tightened inspection, so "
                         "MIL-STD-105E stops acceptance by sample. Once the supplier has mended "
                         "the cause, give --resume and say how in --note; or use --every-unit",
                         lot->module, lot->supplier);
    if (lot->resumed && !stopped)
        return error_set(error, ERROR_INPUT,
                         "acceptance from %s is not stopped; leave out --resume", lot->supplier);
    lot->tightened |= switching->severity != SEVERITY_NORMAL;
    lot_look_up_plan(lot);
    return true;
}

/* A slip in the supplier's name would start a clean history. */
static void warn_of_near_namesake(struct store *store, const struct lot *lot, struct error *error)
{
    g_autoptr(GPtrArray) lots = store_lots(store, error);
    g_autofree const char **suppliers = g_new0(const char *, lots->len + 1);
    size_t count = 0;

    for (guint i = 0; i < lots->len; i++) {
        const struct lot *other = lots->pdata[i];

        if (!label_equal(other->name, lot->name))
            suppliers[count++] = other->supplier;
    }
    const char *closest = text_closest(lot->supplier, suppliers);
    if (closest && text_index(lot->supplier, suppliers) < 0)
        terminal_print(stdout, TONE_DOUBT, "%s is a new supplier, with a history apart from %s.\n",
                       lot->supplier, closest);
}

static void announce(struct store *store, const struct lot *lot, const struct packing_list *list,
                     const struct switching *switching, struct error *error)
{
    g_autofree char *history = switching_text(switching);

    terminal_print(stdout, TONE_PLAIN, "Opened lot %s: %" PRId64 " of %s from %s, in %s.\n",
                   lot->name, lot->size, lot->module, lot->supplier, store_path(store));
    if (list->serials)
        terminal_print(stdout, TONE_PLAIN, "Its serials run from %s to %s.\n%s", list->serials[0],
                       list->serials[lot->size - 1], list->account);
    warn_of_near_namesake(store, lot, error);
    if (lot->scheme == SCHEME_STANDARD && !lot->resumed)
        printf("The supplier's history calls for %s.\n", history);
    print_plan(lot);
    if (lot->plan.sample < lot->size)
        puts("Draw the sample at random from the whole lot.");
    lot_print_recipe(lot);
    filing_print_lot(stdout, store, lot->name, error);
}

static bool add_lot(struct store *store, const struct lot *lot, char **serials, const char *by,
                    struct error *error)
{
    if (!store_begin(store, error))
        return false;
    if (store_add_lot(store, lot, (const char *const *)serials, error))
        store_add_to_trail(
            store, lot->name,
            &(struct trail_entry){.action = ACTION_OPENED, .by = by, .note = lot->note}, error);
    return store_commit(store, error);
}

static void open_lot(struct store *store, struct lot *lot, const struct packing_list *list,
                     const char *by, struct error *error)
{
    struct switching switching = history_switching(store, lot, error);

    if (check_resubmission(store, lot, error) &&
        (lot->scheme != SCHEME_STANDARD || apply_switching(lot, &switching, error)) &&
        add_lot(store, lot, list->serials, by, error))
        announce(store, lot, list, &switching, error);
}

static enum exit_status run_open(const struct arguments *arguments, struct error *error)
{
    struct lot *lot = lot_new();
    struct packing_list list = {0};
    struct store *store = NULL;
    g_autofree char *by = lot_read_signature(arguments, error);

    if (read_identity(lot, arguments, error) && lot_read_options(lot, arguments, &list, error))
        store = store_open(arguments_text(arguments, "store"), error);
    if (store)
        open_lot(store, lot, &list, by, error);
    store_close(store);
    packing_list_clear(&list);
    lot_free(lot);
    return EXIT_PASS;
}

const struct command command_lot_plan = {
    .name = "plan",
    .summary = "Look up a MIL-STD-105E sampling plan",
    .example = "lcdbench lot plan --size 1000 --aql 1.0",
    .options =
        (const struct option_spec[]){
            {.name = "size", .value = "N", .help = "Units in the lot", .required = true},
            {.name = "aql", .value = "A", .help = AQL_HELP, .required = true},
            STANDARD_OPTIONS,
            {.name = "json", .help = "Print the numbers as JSON"},
            {0},
        },
    .run = run_plan,
};

const struct command command_lot_open = {
    .name = "open",
    .summary = "Start a lot, and fix its sampling plan, limits and recipe",
    .operands = "LOT",
    .min_operands = 1,
    .max_operands = 1,
    .description =
        "Give one plan: --aql, or --sample with --accept, or --every-unit. With --aql "
        "the supplier's earlier lots choose between normal and tightened inspection. "
        "--plan, --bus, --variant and --require are the recipe that every unit must go through.",
    .example = "lcdbench lot open L-2041 --module bg12864c --supplier Acme --size 1000 --aql 1.0",
    .options =
        (const struct option_spec[]){
            {.name = "module", .value = "MODULE", .help = "What the lot is of", .required = true},
            {.name = "supplier", .value = "NAME", .help = "Who sent it", .required = true},
            LOT_OPTIONS,
            {.name = "resubmits", .value = "LOT", .help = "This is that rejected lot, reworked"},
            {.name = "resume", .help = "Accept lots again after the stop rule; needs --note"},
            {.name = "note", .value = "TEXT", .help = "Kept with the lot and shown in its report"},
            {.name = "simulate", .help = "A lot of simulated units, for training"},
            BY_OPTION,
            STORE_OPTION,
            {0},
        },
    .run = run_open,
};
