#include "bench/app/commands/lot/options.h"

#include "bench/app/commands/lot/recipe.h"
#include "bench/app/job/filing.h"
#include "bench/lot/serial_list.h"

#include <inttypes.h>

const char *lot_read_label(struct lot *lot, const char *what, const char *text, long longest,
                           struct error *error)
{
    if (!text || !label_check(what, text, longest, error))
        return NULL;
    return g_strstrip(g_string_chunk_insert(lot->strings, text));
}

char *lot_read_signature(const struct arguments *arguments, struct error *error)
{
    const char *name = arguments_text(arguments, "by");

    return name && !label_check("name", name, LABEL_MAX_CHARACTERS, error) ? NULL
                                                                           : filing_signature(name);
}

bool lot_read_standard(struct lot *lot, const struct arguments *arguments, struct error *error)
{
    const char *aql = arguments_text(arguments, "aql"), *level = arguments_text(arguments, "level");
    const char *minor = arguments_text(arguments, "minor-aql");

    if (lot->scheme != SCHEME_STANDARD || lot->plan.sample == 0) {
        lot->scheme = SCHEME_STANDARD;
        lot->level = LEVEL_II;
        lot->two_classes = false;
    }
    lot->tightened |= arguments_flag(arguments, "tightened");
    if (minor)
        lot->two_classes = !label_equal(minor, "none");
    if ((aql && !sampling_parse_aql(aql, &lot->aql, error)) ||
        (level && !sampling_parse_level(level, &lot->level, error)) ||
        (minor && lot->two_classes && !sampling_parse_aql(minor, &lot->minor_aql, error)))
        return false;
    if (lot->two_classes && lot->minor_aql < lot->aql)
        return error_set(error, ERROR_INPUT,
                         "--minor-aql is under --aql, which is for major defects; swap them");
    return true;
}

static bool read_agreed(struct lot *lot, const struct arguments *arguments, bool anew,
                        struct error *error)
{
    bool whole = anew ? !arguments_flag(arguments, "sample") : lot->scheme == SCHEME_SCREENING;

    if (arguments_flag(arguments, "level") || arguments_flag(arguments, "tightened") ||
        arguments_flag(arguments, "minor-aql"))
        return error_set(error, ERROR_INPUT, "--level, --tightened and --minor-aql go with --aql");
    if (anew)
        lot->two_classes = lot->tightened = false;
    if (arguments_flag(arguments, "accept"))
        lot->scheme = SCHEME_EXPLICIT;
    else if (anew)
        lot->scheme = SCHEME_SCREENING;

    struct sampling_plan *plan = &lot->plan;
    plan->sample = arguments_integer(arguments, "sample", 1, lot->size,
                                     whole ? lot->size : plan->sample, error);
    plan->accept =
        arguments_integer(arguments, "accept", 0, plan->sample - 1,
                          lot->scheme == SCHEME_SCREENING ? plan->sample : plan->accept, error);
    lot->two_classes |= arguments_flag(arguments, "minor-accept");
    lot->minor_accept =
        arguments_integer(arguments, "minor-accept", 0, plan->sample - 1, lot->minor_accept, error);
    if (plan->sample > lot->size ||
        (lot->scheme == SCHEME_EXPLICIT && plan->accept >= plan->sample))
        error_set(error, ERROR_INPUT,
                  "the plan does not fit a lot of that size; give --sample and --accept");
    if (lot->two_classes && lot->scheme == SCHEME_SCREENING)
        error_set(error, ERROR_INPUT, "--minor-accept goes with --accept");
    return !error_is_set(error);
}

static bool read_scheme(struct lot *lot, const struct arguments *arguments, struct error *error)
{
    bool sample = arguments_flag(arguments, "sample"), accept = arguments_flag(arguments, "accept");
    int given = arguments_flag(arguments, "aql") + sample + arguments_flag(arguments, "every-unit");
    bool standard = given ? arguments_flag(arguments, "aql") : lot->scheme == SCHEME_STANDARD;

    if (given > 1 || (!given && lot->plan.sample == 0) || (standard && accept) ||
        (sample && !accept))
        return error_set(error, ERROR_INPUT,
                         "give one plan: --aql A, or --sample N --accept C, or --every-unit");
    if (!standard)
        return read_agreed(lot, arguments, given, error);
    if (arguments_flag(arguments, "minor-accept"))
        return error_set(error, ERROR_INPUT, "with --aql, give --minor-aql and not --minor-accept");
    return lot_read_standard(lot, arguments, error);
}

static bool read_size(struct lot *lot, const struct arguments *arguments, struct packing_list *list,
                      struct error *error)
{
    const char *path = arguments_text(arguments, "serials");
    bool takes_all = lot->scheme == SCHEME_EXPLICIT && lot->plan.sample == lot->size;

    if (path)
        list->serials = serial_list_read_with_account(path, arguments_text(arguments, "column"),
                                                      &list->account, error);
    int64_t listed = list->serials ? g_strv_length(list->serials) : 0;
    lot->size =
        arguments_integer(arguments, "size", 1, LOT_MAX_SIZE, listed ? listed : lot->size, error);
    if (lot->size == 0)
        error_set(error, ERROR_INPUT, "give the lot's --size, or its --serials");
    else if (listed && listed != lot->size)
        error_at(error, path, 0,
                 "lists %" PRId64 " serials, from %s to %s, but --size is %" PRId64 "; mend one",
                 listed, list->serials[0], list->serials[listed - 1], lot->size);
    if (takes_all)
        lot->plan.sample = lot->size;
    return !error_is_set(error);
}

static void read_text(struct lot *lot, const char **field, const char *what, const char *text,
                      struct error *error)
{
    if (text)
        *field = lot_read_label(lot, what, text, LABEL_MAX_CHARACTERS, error);
}

static bool read_pattern(struct lot *lot, const struct arguments *arguments, char **serials,
                         struct error *error)
{
    read_text(lot, &lot->serial_pattern, "serials' pattern",
              arguments_text(arguments, "serial-pattern"), error);
    if (lot->serial_pattern && label_equal(lot->serial_pattern, "none"))
        lot->serial_pattern = NULL;

    g_autoptr(GRegex) pattern =
        lot->serial_pattern ? serial_pattern_new(lot->serial_pattern, error) : NULL;
    for (; pattern && serials && *serials; serials++)
        if (!g_regex_match(pattern, *serials, 0, NULL))
            return error_set(error, ERROR_INPUT,
                             "the list has %s, which does not match %s; mend one", *serials,
                             lot->serial_pattern);
    return !error_is_set(error);
}

bool lot_read_options(struct lot *lot, const struct arguments *arguments, struct packing_list *list,
                      struct error *error)
{
    read_text(lot, &lot->supplier, "supplier", arguments_text(arguments, "supplier"), error);
    read_text(lot, &lot->order, "purchase order", arguments_text(arguments, "order"), error);
    return !error_is_set(error) && lot_read_recipe(lot, arguments, error) &&
           read_size(lot, arguments, list, error) &&
           read_pattern(lot, arguments, list->serials, error) && read_scheme(lot, arguments, error);
}

void packing_list_clear(struct packing_list *list)
{
    g_strfreev(list->serials);
    g_free(list->account);
}
