#include "reports/lot/warnings.h"

#include "reports/lot/wording.h"

#include <inttypes.h>

enum { SERIALS_NAMED = 5, RUN_WARNINGS_SHOWN = 10 };

#define WARN(warnings, ...) g_ptr_array_add(warnings, g_strdup_printf(__VA_ARGS__))

static char *name_serials(const GPtrArray *serials)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < MIN(serials->len, SERIALS_NAMED); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", (const char *)serials->pdata[i]);
    if (serials->len > SERIALS_NAMED)
        g_string_append_printf(text, " and %u more", serials->len - SERIALS_NAMED);
    return g_string_free(text, FALSE);
}

static void warn_of_serials(GPtrArray *warnings, const GPtrArray *serials, const char *what)
{
    g_autofree char *names = name_serials(serials);

    if (serials->len)
        WARN(warnings, "%s: %s.", what, names);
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

/* These are the runs that version 1 of the store held, in a lot that keeps its first rules. */
static void warn_of_cut_failures(GPtrArray *warnings, const struct inspection *inspection)
{
    g_autoptr(GPtrArray) serials = g_ptr_array_new();

    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = inspection_attempt(inspection, i);

        if (attempt->standing != STANDING_RIG_ERROR || !attempt->cause_key || !attempt->serial)
            continue;
        const struct lot_unit *unit = inspection_find(inspection, attempt->serial);
        if (!unit || !unit->major)
            g_ptr_array_add(serials, (char *)attempt->serial);
    }
    warn_of_serials(warnings, serials,
                    "Failed a check in a run that was then cut short, which is not counted");
}

static void warn_of_mixed_plans(GPtrArray *warnings, const GArray *setups)
{
    const char *first = NULL;

    for (guint i = 0; i < setups->len; i++) {
        const char *plan = g_array_index(setups, struct run_group, i).first->plan;

        if (!first)
            first = plan;
        if (plan && !g_str_equal(first, plan)) {
            WARN(warnings, "Not all units had the same test plan: some had %s, some %s.", first,
                 plan);
            return;
        }
    }
}

static void pass_on_run_warnings(GPtrArray *warnings, const GArray *groups)
{
    for (guint i = 0; i < MIN(groups->len, RUN_WARNINGS_SHOWN); i++) {
        const struct warning_group *group = &g_array_index(groups, struct warning_group, i);
        g_autofree char *names = name_serials(group->serials);

        WARN(warnings, "Unit%s %s: %s", lot_wording_plural(group->serials->len), names,
             group->text);
    }
    if (groups->len > RUN_WARNINGS_SHOWN)
        WARN(warnings, "Kinds of warning that are only in the units' own reports: %u.",
             groups->len - RUN_WARNINGS_SHOWN);
}

static void warn_of_trail(GPtrArray *warnings, const struct inspection *inspection)
{
    int64_t amendments = 0;

    for (guint i = 0; i < inspection->trail->len; i++) {
        const struct trail_entry *entry = inspection_entry(inspection, i);

        amendments += entry->action == ACTION_AMENDED;
        if (entry->action == ACTION_CHECK_FAILED) {
            g_autofree char *text = lot_wording_entry(entry);

            WARN(warnings, "%s.", text);
        }
    }
    if (amendments)
        WARN(warnings, "The lot's trail has %" PRId64 " amendment%s.", amendments,
             lot_wording_plural(amendments));
}

char **lot_warnings(const struct inspection *inspection)
{
    GPtrArray *warnings = g_ptr_array_new();
    struct account *account = account_new(inspection);
    int64_t beyond = inspection->failed_beyond_sample;

    warn_of_serials(warnings, inspection->held,
                    "Made no contact; retest, record a defect, or dismiss with a note");
    warn_of_outcome(warnings, inspection, OUTCOME_PASSED_ON_RETEST,
                    "Failed, then passed a retest; still nonconforming for the decision");
    warn_of_outcome(warnings, inspection, OUTCOME_UNRESOLVED,
                    "Inconclusive; retest so that the doubt is decided, on a finer rig if need be");
    if (beyond)
        WARN(warnings,
             "%" PRId64 " unit%s tested beyond the sample failed; the decision rests on the sample "
             "alone.",
             beyond, lot_wording_plural(beyond));
    warn_of_cut_failures(warnings, inspection);
    warn_of_mixed_plans(warnings, account->setups);
    warn_of_trail(warnings, inspection);
    pass_on_run_warnings(warnings, account->warnings);
    for (int standing = STANDING_RIG_ERROR + 1; standing < STANDING_COUNT; standing++) {
        int64_t count = inspection->by_standing[standing];

        if (count)
            WARN(warnings, "%" PRId64 " record%s kept but not counted: %s.", count,
                 lot_wording_plural(count), standing_names[standing]);
    }
    account_free(account);
    g_ptr_array_add(warnings, NULL);
    return (char **)g_ptr_array_free(warnings, FALSE);
}
