/* `lot plan` and `lot open`: from the command line and the supplier's history to a plan. */
#include "bench/app/commands/lot/lot.h"
#include "bench/app/job/filing.h"
#include "bench/base/text.h"
#include "bench/lot/history.h"
#include "bench/lot/serial_list.h"
#include "reports/lot/wording.h"
#include "reports/terminal.h"

#include <inttypes.h>

static bool read_standard(struct lot *lot, const struct arguments *arguments, struct error *error)
{
    const char *level = arguments_text(arguments, "level");

    lot->scheme = SCHEME_STANDARD;
    lot->level = LEVEL_II;
    lot->tightened = arguments_flag(arguments, "tightened");
    return sampling_parse_aql(arguments_text(arguments, "aql"), &lot->aql, error) &&
           (!level || sampling_parse_level(level, &lot->level, error));
}

static void print_plan(const struct lot *lot)
{
    g_autofree char *plan = lot_plan_text(lot);
    g_autofree char *protection = lot_wording_protection(lot->plan, lot->size);

    printf("%s.\n", plan);
    if (protection)
        puts(protection);
}

static enum exit_status run_plan(const struct arguments *arguments, struct error *error)
{
    struct lot lot = {.size = arguments_integer(arguments, "size", 1, LOT_MAX_SIZE, 0, error)};

    if (error_is_set(error) || !read_standard(&lot, arguments, error))
        return EXIT_USAGE;
    lot.plan = sampling_lookup(lot.size, lot.level, lot.aql, lot.tightened);
    if (arguments_flag(arguments, "json"))
        printf("{\"sample\": %" PRId64 ", \"accept\": %" PRId64 ", \"reject\": %" PRId64 "}\n",
               lot.plan.sample, lot.plan.accept, lot.plan.accept + 1);
    else
        print_plan(&lot);
    return EXIT_PASS;
}

static const char *read_label(struct lot *lot, const char *what, const char *text, long longest,
                              struct error *error)
{
    if (!text || !label_check(what, text, longest, error))
        return NULL;
    return g_strstrip(g_string_chunk_insert(lot->strings, text));
}

static bool read_identity(struct lot *lot, const struct arguments *arguments, struct error *error)
{
    struct profile *profile = profile_load(arguments_text(arguments, "module"), error);

    if (!profile)
        return false;
    lot->module = g_string_chunk_insert(lot->strings, profile->name);
    profile_free(profile);
    lot->name = read_label(lot, "lot's name", arguments_operands(arguments)[0],
                           LABEL_MAX_CHARACTERS, error);
    lot->supplier = read_label(lot, "supplier", arguments_text(arguments, "supplier"),
                               LABEL_MAX_CHARACTERS, error);
    lot->note =
        read_label(lot, "note", arguments_text(arguments, "note"), NOTE_MAX_CHARACTERS, error);
    lot->resubmits = arguments_text(arguments, "resubmits");
    lot->simulated = arguments_flag(arguments, "simulate");
    lot->resumed = arguments_flag(arguments, "resume");
    return !error_is_set(error);
}

static bool read_size(struct lot *lot, const struct arguments *arguments, char ***serials,
                      struct error *error)
{
    const char *path = arguments_text(arguments, "serials");

    *serials = path ? serial_list_read(path, arguments_text(arguments, "column"), error) : NULL;
    int64_t listed = *serials ? g_strv_length(*serials) : 0;
    lot->size = arguments_integer(arguments, "size", 1, LOT_MAX_SIZE, listed, error);
    if (lot->size == 0)
        error_set(error, ERROR_INPUT, "give the lot's --size, or its --serials");
    else if (listed && listed != lot->size)
        error_at(error, path, 0,
                 "lists %" PRId64 " serials, from %s to %s, but --size is %" PRId64 "; mend one",
                 listed, (*serials)[0], (*serials)[listed - 1], lot->size);
    return !error_is_set(error);
}

static bool read_scheme(struct lot *lot, const struct arguments *arguments, struct error *error)
{
    bool standard = arguments_flag(arguments, "aql"), sample = arguments_flag(arguments, "sample");
    bool accept = arguments_flag(arguments, "accept");

    if (standard + sample + arguments_flag(arguments, "every-unit") != 1 || (standard && accept) ||
        (sample && !accept))
        return error_set(error, ERROR_INPUT,
                         "give one plan: --aql A, or --sample N --accept C, or --every-unit");
    if (standard)
        return read_standard(lot, arguments, error);
    if (arguments_flag(arguments, "level") || arguments_flag(arguments, "tightened") ||
        lot->resumed)
        return error_set(error, ERROR_INPUT, "--level, --tightened and --resume go with --aql");

    lot->scheme = accept ? SCHEME_EXPLICIT : SCHEME_SCREENING;
    lot->plan.sample = arguments_integer(arguments, "sample", 1, lot->size, lot->size, error);
    lot->plan.accept =
        arguments_integer(arguments, "accept", 0, lot->plan.sample - 1, lot->plan.sample, error);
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
    lot->plan = sampling_lookup(lot->size, lot->level, lot->aql, lot->tightened);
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

static void announce(struct store *store, const struct lot *lot, char **serials,
                     const struct switching *switching, struct error *error)
{
    g_autofree char *history = switching_text(switching);

    terminal_print(stdout, TONE_PLAIN, "Opened lot %s: %" PRId64 " of %s from %s, in %s.\n",
                   lot->name, lot->size, lot->module, lot->supplier, store_path(store));
    if (serials)
        terminal_print(stdout, TONE_PLAIN, "Its serials run from %s to %s.\n", serials[0],
                       serials[lot->size - 1]);
    warn_of_near_namesake(store, lot, error);
    if (lot->scheme == SCHEME_STANDARD && !lot->resumed)
        printf("The supplier's history calls for %s.\n", history);
    print_plan(lot);
    if (lot->plan.sample < lot->size)
        puts("Draw the sample at random from the whole lot.");
    filing_print_lot(stdout, store, lot->name, error);
}

static void open_lot(struct store *store, struct lot *lot, char **serials, struct error *error)
{
    struct switching switching = history_switching(store, lot, error);

    if (check_resubmission(store, lot, error) &&
        (lot->scheme != SCHEME_STANDARD || apply_switching(lot, &switching, error)) &&
        store_add_lot(store, lot, (const char *const *)serials, error))
        announce(store, lot, serials, &switching, error);
}

static enum exit_status run_open(const struct arguments *arguments, struct error *error)
{
    struct lot *lot = lot_new();
    g_auto(GStrv) serials = NULL;
    struct store *store = NULL;

    if (read_identity(lot, arguments, error) && read_size(lot, arguments, &serials, error) &&
        read_scheme(lot, arguments, error))
        store = store_open(arguments_text(arguments, "store"), error);
    if (store)
        open_lot(store, lot, serials, error);
    store_close(store);
    lot_free(lot);
    return EXIT_PASS;
}

static const char AQL_HELP[] = "Acceptable quality level in percent, from 0.010 to 10";
static const char LEVEL_HELP[] = "Inspection level: I, II (default), III or S-1 to S-4";

const struct command command_lot_plan = {
    .name = "plan",
    .summary = "Look up a MIL-STD-105E sampling plan",
    .example = "lcdbench lot plan --size 1000 --aql 1.0",
    .options =
        (const struct option_spec[]){
            {.name = "size", .value = "N", .help = "Units in the lot", .required = true},
            {.name = "aql", .value = "A", .help = AQL_HELP, .required = true},
            {.name = "level", .value = "LEVEL", .help = LEVEL_HELP},
            {.name = "tightened", .help = "Tightened inspection"},
            {.name = "json", .help = "Print the three numbers as JSON"},
            {0},
        },
    .run = run_plan,
};

const struct command command_lot_open = {
    .name = "open",
    .summary = "Start a lot and fix its sampling plan",
    .operands = "LOT",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Give one plan: --aql, or --sample with --accept, or --every-unit. With --aql "
                   "the supplier's earlier lots choose between normal and tightened inspection.",
    .example = "lcdbench lot open L-2041 --module bg12864c --supplier Acme --size 1000 --aql 1.0",
    .options =
        (const struct option_spec[]){
            {.name = "module", .value = "MODULE", .help = "What the lot is of", .required = true},
            {.name = "supplier", .value = "NAME", .help = "Who sent it", .required = true},
            {.name = "size",
             .value = "N",
             .help = "Units in the lot (default: as many as serials)"},
            {.name = "serials", .value = "FILE", .help = "The lot's serials, as text or CSV"},
            {.name = "column", .value = "COLUMN", .help = "Their column's heading or number"},
            {.name = "aql", .value = "A", .help = AQL_HELP},
            {.name = "level", .value = "LEVEL", .help = LEVEL_HELP},
            {.name = "tightened", .help = "Tightened inspection, whatever the history"},
            {.name = "sample", .value = "N", .help = "An agreed sample size"},
            {.name = "accept", .value = "C", .help = "The most nonconforming units to accept"},
            {.name = "every-unit", .help = "Test all; without --accept each stands alone"},
            {.name = "resubmits", .value = "LOT", .help = "This is that rejected lot, reworked"},
            {.name = "resume", .help = "Accept lots again after the stop rule; needs --note"},
            {.name = "note", .value = "TEXT", .help = "Kept with the lot and shown in its report"},
            {.name = "simulate", .help = "A lot of simulated units, for training"},
            STORE_OPTION,
            {0},
        },
    .run = run_open,
};
