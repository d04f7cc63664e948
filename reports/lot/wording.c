#include "reports/lot/wording.h"

#include <inttypes.h>

enum { SERIALS_NAMED = 5 };
#define CONSUMERS_RISK 0.1

enum decision lot_wording_result(const struct inspection *inspection)
{
    return inspection->lot->closed ? inspection->lot->disposition : inspection->decision;
}

struct short_text lot_wording_percent(int64_t part, int64_t whole)
{
    struct short_text percent = {"-"};

    if (whole > 0)
        g_snprintf(percent.text, sizeof percent.text, "%.1f %%",
                   MIN(100.0 * part / whole, part < whole ? 99.9 : 100));
    return percent;
}

static const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

static void append_work_left(GString *text, const struct inspection *inspection)
{
    if (inspection->untested)
        g_string_append_printf(text, "%" PRId64 " unit%s left to test", inspection->untested,
                               plural(inspection->untested));
    if (inspection->unresolved)
        g_string_append_printf(text, "%s%" PRId64 " inconclusive unit%s to retest",
                               inspection->untested ? " and " : "", inspection->unresolved,
                               plural(inspection->unresolved));
    g_string_append(text, "; ");
}

char *lot_wording_grounds(const struct inspection *inspection)
{
    const struct lot *lot = inspection->lot;
    enum decision result = lot_wording_result(inspection);
    GString *text = g_string_new(NULL);

    if (result != inspection->decision)
        g_string_printf(text, "By the inspector; the plan had it %s. ",
                        decision_names[inspection->decision]);
    if (inspection->decision == DECISION_PENDING)
        append_work_left(text, inspection);
    g_string_append_printf(text, "%" PRId64 " nonconforming in %" PRId64 " tested",
                           inspection->nonconforming, lot->plan.sample - inspection->untested);
    if (lot->scheme != SCHEME_SCREENING)
        g_string_append_printf(text, ", where the plan allows %" PRId64 " in %" PRId64,
                               lot->plan.accept, lot->plan.sample);
    if (inspection->decision != DECISION_PENDING && inspection->untested)
        g_string_append(text, "; the rest of the sample cannot change that");
    return g_string_free(g_string_append_c(text, '.'), FALSE);
}

/* Takes the text; a NULL one leaves the fact out. */
static void add_fact(GPtrArray *facts, const char *label, char *text)
{
    if (!text)
        return;
    g_ptr_array_add(facts, g_strdup(label));
    g_ptr_array_add(facts, text);
}

static char *yield_text(int64_t passed, int64_t units)
{
    if (units == 0)
        return NULL;
    return g_strdup_printf("%s (%" PRId64 " of %" PRId64 ")",
                           lot_wording_percent(passed, units).text, passed, units);
}

static char *time_text(const char *iso_8601)
{
    g_autoptr(GDateTime) time = iso_8601 ? g_date_time_new_from_iso8601(iso_8601, NULL) : NULL;

    return time ? g_date_time_format(time, "%Y-%m-%d %H:%M UTC") : NULL;
}

char **lot_wording_facts(const struct inspection *inspection)
{
    const struct lot *lot = inspection->lot;
    int64_t units = inspection->units->len;
    GPtrArray *facts = g_ptr_array_new();

    add_fact(facts, "Lot", g_strdup(lot->name));
    add_fact(facts, "Module", g_strconcat(lot->module, lot->simulated ? " (simulated)" : "", NULL));
    add_fact(facts, "Supplier", g_strdup(lot->supplier));
    add_fact(facts, "Size", g_strdup_printf("%" PRId64, lot->size));
    add_fact(facts, "Sampling", lot_plan_text(lot));
    add_fact(facts, "Resubmission of", g_strdup(lot->resubmits));
    add_fact(facts, "Opened", time_text(lot->opened));
    add_fact(facts, "Note", g_strdup(lot->note));
    add_fact(facts, "Closed", time_text(lot->closed));
    add_fact(facts, "Closing note", g_strdup(lot->closing_note));
    add_fact(facts, "Units tested",
             g_strdup_printf("%" PRId64 " (retests: %" PRId64 "; rig errors and aborts: %" PRId64
                             ")",
                             units, inspection->by_standing[STANDING_COUNTS] - units,
                             inspection->by_standing[STANDING_RIG_ERROR]));
    add_fact(facts, "First-pass yield", yield_text(inspection->first_pass, units));
    add_fact(facts, "Final yield", yield_text(inspection->final_pass, units));
    g_ptr_array_add(facts, NULL);
    return (char **)g_ptr_array_free(facts, FALSE);
}

char *lot_wording_protection(struct sampling_plan plan, int64_t lot_size)
{
    int64_t limit = sampling_limiting_quality(plan, lot_size, CONSUMERS_RISK);

    if (limit < 0 || plan.sample == lot_size)
        return NULL;
    return g_strdup_printf("A lot with %" PRId64 " nonconforming units (%.3g %%) is accepted at "
                           "most one time in ten.",
                           limit, 100.0 * (double)limit / (double)lot_size);
}

static void warn_of_serials(GPtrArray *warnings, const GPtrArray *serials, const char *what)
{
    if (serials->len == 0)
        return;

    GString *text = g_string_new(what);
    for (guint i = 0; i < MIN(serials->len, SERIALS_NAMED); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : ": ", (const char *)serials->pdata[i]);
    if (serials->len > SERIALS_NAMED)
        g_string_append_printf(text, " and %u more", serials->len - SERIALS_NAMED);
    g_ptr_array_add(warnings, g_string_free(g_string_append_c(text, '.'), FALSE));
}

static void warn_of_outcome(GPtrArray *warnings, const struct inspection *inspection,
                            enum outcome outcome, const char *what)
{
    g_autoptr(GPtrArray) serials = g_ptr_array_new();

    for (guint i = 0; i < inspection->units->len; i++)
        if (inspection_unit(inspection, i)->outcome == outcome)
            g_ptr_array_add(serials, (char *)inspection_unit(inspection, i)->serial);
    warn_of_serials(warnings, serials, what);
}

static void warn_of_cut_failures(GPtrArray *warnings, const struct inspection *inspection)
{
    g_autoptr(GPtrArray) serials = g_ptr_array_new();

    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = inspection_attempt(inspection, i);

        if (attempt->standing != STANDING_RIG_ERROR || !attempt->cause_key || !attempt->serial)
            continue;
        const struct lot_unit *unit = inspection_find(inspection, attempt->serial);
        if (!unit || unit->first_failure < 0)
            g_ptr_array_add(serials, (char *)attempt->serial);
    }
    warn_of_serials(warnings, serials,
                    "Failed a check in a run that was then cut short, which is not counted");
}

static void warn_of_mixed_plans(GPtrArray *warnings, const struct inspection *inspection)
{
    const char *first = NULL;

    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = inspection_attempt(inspection, i);

        if (attempt->standing != STANDING_COUNTS || !attempt->plan)
            continue;
        if (!first)
            first = attempt->plan;
        if (!g_str_equal(first, attempt->plan)) {
            g_ptr_array_add(warnings, g_strdup_printf("Not all units had the same test plan: some "
                                                      "had %s, some %s.",
                                                      first, attempt->plan));
            return;
        }
    }
}

char **lot_wording_warnings(const struct inspection *inspection)
{
    GPtrArray *warnings = g_ptr_array_new();
    int64_t beyond = inspection->failed_beyond_sample;

    warn_of_outcome(warnings, inspection, OUTCOME_PASSED_ON_RETEST,
                    "Failed, then passed a retest; still nonconforming for the decision");
    warn_of_outcome(warnings, inspection, OUTCOME_UNRESOLVED,
                    "Inconclusive; retest with the same test plan, on a finer rig if need be");
    if (beyond)
        g_ptr_array_add(warnings, g_strdup_printf("%" PRId64 " unit%s tested beyond the sample "
                                                  "failed; the decision rests on the sample alone.",
                                                  beyond, plural(beyond)));
    warn_of_cut_failures(warnings, inspection);
    warn_of_mixed_plans(warnings, inspection);
    for (int standing = STANDING_RIG_ERROR + 1; standing < STANDING_COUNT; standing++) {
        int64_t count = inspection->by_standing[standing];

        if (count)
            g_ptr_array_add(warnings,
                            g_strdup_printf("%" PRId64 " record%s kept but not counted: %s.", count,
                                            plural(count), standing_names[standing]));
    }
    g_ptr_array_add(warnings, NULL);
    return (char **)g_ptr_array_free(warnings, FALSE);
}
