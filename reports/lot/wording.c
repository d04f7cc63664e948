#include "reports/lot/wording.h"

#include <inttypes.h>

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

const char *lot_wording_plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

static void append_work(GString *text, int64_t count, const char *what, const char *work)
{
    if (count)
        g_string_append_printf(text, "%s%" PRId64 " %s%s %s", text->len ? " and " : "", count, what,
                               lot_wording_plural(count), work);
}

static void append_work_left(GString *text, const struct inspection *inspection)
{
    g_autoptr(GString) work = g_string_new(NULL);

    append_work(work, inspection->untested, "unit", "left to test");
    append_work(work, inspection->unresolved, "inconclusive unit", "to retest");
    append_work(work, inspection->held->len, "serial", "with no contact to account for");
    if (work->len)
        g_string_append_printf(text, "%s; ", work->str);
}

char *lot_wording_grounds(const struct inspection *inspection)
{
    const struct lot *lot = inspection->lot;
    enum decision result = lot_wording_result(inspection);
    GString *text = g_string_new(NULL);

    if (result != inspection->decision)
        g_string_printf(text, "By the inspector; the plan had it %s. ",
                        decision_names[inspection->decision]);
    if (inspection->decision == DECISION_PENDING && result != DECISION_CANCELLED)
        append_work_left(text, inspection);
    g_string_append_printf(text, "%" PRId64 " nonconforming in %" PRId64 " tested",
                           inspection->nonconforming, inspection->sampled);
    if (lot->scheme != SCHEME_SCREENING)
        g_string_append_printf(text, ", where the plan allows %" PRId64 " in %" PRId64,
                               lot->plan.accept, lot->plan.sample);
    if (lot->two_classes)
        g_string_append_printf(text, "; %" PRId64 " with a minor defect, where it allows %" PRId64,
                               inspection->minor, lot->minor_accept);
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

char *lot_wording_time(const char *iso_8601)
{
    g_autoptr(GDateTime) time = iso_8601 ? g_date_time_new_from_iso8601(iso_8601, NULL) : NULL;

    return time ? g_date_time_format(time, "%Y-%m-%d %H:%M UTC") : NULL;
}

char *lot_wording_unseen(const struct account *account)
{
    GString *text = g_string_new(NULL);

    for (int aspect = 0; aspect < ASPECT_COUNT; aspect++)
        if (account->unseen[aspect])
            g_string_append_printf(text, "%s%s in %" PRId64, text->len ? ", " : "",
                                   aspect_names[aspect], account->unseen[aspect]);
    if (text->len)
        g_string_append_printf(text, " of the %" PRId64 " unit%s that did not fail", account->units,
                               lot_wording_plural(account->units));
    if (account->unrecorded)
        g_string_append_printf(
            text, "%sunknown for %" PRId64 " unit%s that an earlier lcdbench filed",
            text->len ? "; " : "", account->unrecorded, lot_wording_plural(account->unrecorded));
    return g_string_free(text, text->len == 0);
}

static const char *or_unknown(const char *text)
{
    return text ? text : "unknown";
}

static char *setup_text(const struct run_group *group)
{
    const struct attempt *run = group->first;
    g_autofree char *unseen = aspects_text(group->unseen);

    return g_strdup_printf("plan %s, bus %s%s%s, rig %s%s%s", or_unknown(run->plan),
                           or_unknown(run->buses), run->variant ? ", variant " : "",
                           run->variant ? run->variant : "", or_unknown(run->rig),
                           *unseen ? "; not seen: " : "", unseen);
}

static char *rig_text(const struct run_group *group)
{
    const struct attempt *run = group->first;
    const char *otherwise = !run->detailed   ? "calibration not recorded"
                            : run->simulated ? "simulated"
                                             : "never calibrated";

    return g_strdup_printf("%s on %s, %s%s", or_unknown(run->rig), or_unknown(run->host),
                           run->calibrated ? "calibrated " : "",
                           run->calibrated ? run->calibrated : otherwise);
}

static char *operator_text(const struct run_group *group)
{
    return g_strdup(group->first->operator_name ? group->first->operator_name : "not named");
}

static void add_groups(GPtrArray *facts, const char *label, const GArray *groups,
                       char *(*describe)(const struct run_group *group))
{
    for (guint i = 0; i < groups->len; i++) {
        const struct run_group *group = &g_array_index(groups, struct run_group, i);
        g_autofree char *text = describe(group);

        add_fact(facts, label,
                 g_strdup_printf("%s (%" PRId64 " run%s)", text, group->runs,
                                 lot_wording_plural(group->runs)));
    }
}

static void add_account(GPtrArray *facts, const struct inspection *inspection)
{
    struct account *account = account_new(inspection);

    add_fact(facts, "Seen", account->seen_in_all ? aspects_text(account->seen_in_all) : NULL);
    add_fact(facts, "Not seen", lot_wording_unseen(account));
    add_groups(facts, "Tested with", account->setups, setup_text);
    add_groups(facts, "Rig", account->rigs, rig_text);
    add_groups(facts, "Operator", account->operators, operator_text);
    account_free(account);
}

static char *who_did(const struct inspection *inspection, enum action first, enum action last)
{
    for (guint i = 0; i < inspection->trail->len; i++) {
        const struct trail_entry *entry = inspection_entry(inspection, i);

        if (entry->action >= first && entry->action <= last)
            return g_strdup(entry->by);
    }
    return NULL;
}

static char *limits_text(const struct lot *lot)
{
    if (!lot->limits)
        return g_strdup("not fixed, as an earlier lcdbench opened the lot");
    return g_strdup_printf("%s (sha256 %.12s)", lot->profile_path, lot->profile_hash);
}

char *lot_wording_entry(const struct trail_entry *entry)
{
    g_autofree char *time = lot_wording_time(entry->time);

    return g_strdup_printf("%s, %s: %s%s%s%s%s%s", time ? time : entry->time, entry->by,
                           action_names[entry->action], entry->detail ? ": " : "",
                           entry->detail ? entry->detail : "", entry->note ? " (" : "",
                           entry->note ? entry->note : "", entry->note ? ")" : "");
}

char **lot_wording_facts(const struct inspection *inspection)
{
    const struct lot *lot = inspection->lot;
    int64_t units = inspection->units->len;
    GPtrArray *facts = g_ptr_array_new();

    add_fact(facts, "Lot", g_strdup(lot->name));
    add_fact(facts, "Module", g_strconcat(lot->module, lot->simulated ? " (simulated)" : "", NULL));
    add_fact(facts, "Supplier", g_strdup(lot->supplier));
    add_fact(facts, "Purchase order", g_strdup(lot->order));
    add_fact(facts, "Size", g_strdup_printf("%" PRId64, lot->size));
    add_fact(facts, "Sampling", lot_plan_text(lot));
    add_fact(facts, "Recipe",
             recipe_is_set(&lot->recipe) ? recipe_text(&lot->recipe) : g_strdup("none"));
    add_fact(facts, "Limits", limits_text(lot));
    add_fact(facts, "Serials match", g_strdup(lot->serial_pattern));
    add_fact(facts, "Resubmission of", g_strdup(lot->resubmits));
    add_fact(facts, "Opened", lot_wording_time(lot->opened));
    add_fact(facts, "Opened by", who_did(inspection, ACTION_OPENED, ACTION_OPENED));
    add_fact(facts, "Note", g_strdup(lot->note));
    add_fact(facts, "Closed", lot_wording_time(lot->closed));
    add_fact(facts, "Closed by", who_did(inspection, ACTION_CLOSED, ACTION_CANCELLED));
    add_fact(facts, "Closing note", g_strdup(lot->closing_note));
    add_fact(
        facts, "Units tested",
        g_strdup_printf("%" PRId64 " (retests: %" PRId64 "; rig errors and aborts: %" PRId64 ")",
                        units, inspection->retests, inspection->by_standing[STANDING_RIG_ERROR]));
    add_fact(facts, "First-pass yield", yield_text(inspection->first_pass, units));
    add_fact(facts, "Final yield", yield_text(inspection->final_pass, units));
    add_account(facts, inspection);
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
