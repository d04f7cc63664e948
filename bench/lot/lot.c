#include "bench/lot/lot.h"

#include <inttypes.h>
#include <string.h>

const char *const scheme_names[] = {"MIL-STD-105E", "explicit", "screening", NULL};
const char *const decision_names[] = {"undecided", "accepted",  "rejected",
                                      "screened",  "cancelled", NULL};

struct lot *lot_new(void)
{
    struct lot *lot = g_new0(struct lot, 1);

    lot->strings = g_string_chunk_new(256);
    return lot;
}

void lot_free(struct lot *lot)
{
    if (lot)
        g_string_chunk_free(lot->strings);
    g_free(lot);
}

const char *lot_keep(struct lot *lot, const char *text)
{
    return text ? g_string_chunk_insert(lot->strings, text) : NULL;
}

void lot_look_up_plan(struct lot *lot)
{
    const int aqls[2] = {lot->aql, lot->two_classes ? lot->minor_aql : lot->aql};
    struct sampling_plan plans[2];

    sampling_lookup_pair(lot->size, lot->level, aqls, lot->tightened, plans);
    lot->plan = plans[0];
    lot->minor_accept = plans[1].accept;
}

bool lot_same_source(const struct lot *lot, const struct lot *other)
{
    return label_equal(lot->supplier, other->supplier) && label_equal(lot->module, other->module) &&
           lot->simulated == other->simulated;
}

char *lot_plan_text(const struct lot *lot)
{
    if (lot->scheme == SCHEME_SCREENING)
        return g_strdup_printf("Screening: test all %" PRId64 ", and set aside those that fail",
                               lot->size);

    GString *text = g_string_new(NULL);
    if (lot->scheme == SCHEME_STANDARD)
        g_string_printf(text, "MIL-STD-105E %s, level %s, AQL %s",
                        lot->tightened ? "tightened" : "normal", level_names[lot->level],
                        aql_names[lot->aql]);
    else
        g_string_assign(text, "Agreed plan");
    g_string_append_printf(text, ": test %s%" PRId64 ", accept on %" PRId64 ", reject on %" PRId64,
                           lot->plan.sample == lot->size ? "all " : "", lot->plan.sample,
                           lot->plan.accept, lot->plan.accept + 1);
    if (lot->two_classes) {
        g_string_append(text, " for major defects; for minor ones");
        if (lot->scheme == SCHEME_STANDARD)
            g_string_append_printf(text, ", at AQL %s,", aql_names[lot->minor_aql]);
        g_string_append_printf(text, " accept on %" PRId64 ", reject on %" PRId64,
                               lot->minor_accept, lot->minor_accept + 1);
    }
    return g_string_free(text, FALSE);
}

bool label_check(const char *what, const char *text, long max_characters, struct error *error)
{
    if (!g_utf8_validate(text, -1, NULL))
        return error_set(error, ERROR_INPUT, "the %s is not UTF-8 text", what);
    if (text[strspn(text, " ")] == '\0')
        return error_set(error, ERROR_INPUT, "the %s is blank", what);
    if (g_utf8_strlen(text, -1) > max_characters)
        return error_set(error, ERROR_INPUT, "the %s is longer than %ld characters", what,
                         max_characters);
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);

        if (g_unichar_iscntrl(character))
            return error_set(error, ERROR_INPUT, "the %s holds the control character U+%04X", what,
                             character);
    }
    return true;
}

GRegex *serial_pattern_new(const char *pattern, struct error *error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(GRegex) as_typed = g_regex_new(pattern, 0, 0, &problem);
    g_autofree char *whole = g_strdup_printf("\\A(?:%s)\\z", pattern);
    GRegex *regex = as_typed ? g_regex_new(whole, G_REGEX_CASELESS, 0, &problem) : NULL;

    if (!regex)
        error_set(error, ERROR_INPUT,
                  "the serials' pattern is a regular expression, such as \"YN-[0-9]{4}\": %s",
                  problem->message);
    return regex;
}

guint label_hash(gconstpointer label)
{
    guint hash = 0;

    for (const char *at = label; *at; at++)
        hash = hash * 31 + (guchar)g_ascii_tolower(*at);
    return hash;
}

gboolean label_equal(gconstpointer label, gconstpointer other)
{
    return g_ascii_strcasecmp(label, other) == 0;
}
