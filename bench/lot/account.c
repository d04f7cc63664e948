#include "bench/lot/account.h"

#include <string.h>

static bool same(const char *text, const char *other)
{
    return g_strcmp0(text, other) == 0;
}

static bool same_setup(const struct attempt *run, const struct attempt *other)
{
    return same(run->plan, other->plan) && same(run->plan_hash, other->plan_hash) &&
           same(run->buses, other->buses) && same(run->variant, other->variant) &&
           same(run->rig, other->rig);
}

static bool same_rig(const struct attempt *run, const struct attempt *other)
{
    return same(run->rig, other->rig) && same(run->host, other->host) &&
           same(run->calibrated, other->calibrated) && run->detailed == other->detailed;
}

static bool same_operator(const struct attempt *run, const struct attempt *other)
{
    return same(run->operator_name, other->operator_name);
}

static void add_to_group(GArray *groups, const struct attempt *run,
                         bool (*alike)(const struct attempt *run, const struct attempt *other))
{
    guint i = 0;

    while (i < groups->len && !alike(g_array_index(groups, struct run_group, i).first, run))
        i++;
    if (i == groups->len)
        g_array_append_vals(groups, &(struct run_group){.first = run}, 1);

    struct run_group *group = &g_array_index(groups, struct run_group, i);
    group->runs++;
    group->unseen |= run->verdict == VERDICT_PASS ? run->unseen : 0;
}

static bool same_but_for_figures(const char *text, const char *other)
{
    for (;; text++, other++) {
        text += strspn(text, "0123456789.");
        other += strspn(other, "0123456789.");
        if (*text != *other || !*text)
            return *text == *other;
    }
}

static void add_warning(GArray *groups, const char *text, const struct attempt *run)
{
    guint i = 0;

    while (i < groups->len &&
           !same_but_for_figures(g_array_index(groups, struct warning_group, i).text, text))
        i++;
    if (i == groups->len)
        g_array_append_vals(groups, &(struct warning_group){g_strdup(text), g_ptr_array_new(), -1},
                            1);

    struct warning_group *group = &g_array_index(groups, struct warning_group, i);
    if (group->last_unit != run->unit)
        g_ptr_array_add(group->serials, (char *)run->serial);
    group->last_unit = run->unit;
}

static void add_run(struct account *account, const struct attempt *run)
{
    g_auto(GStrv) warnings = run->warnings ? g_strsplit(run->warnings, "\n", -1) : NULL;

    add_to_group(account->setups, run, same_setup);
    add_to_group(account->rigs, run, same_rig);
    add_to_group(account->operators, run, same_operator);
    for (char **warning = warnings; warning && *warning; warning++)
        if (**warning)
            add_warning(account->warnings, *warning, run);
}

static void add_aspects(struct account *account, const struct lot_unit *unit)
{
    if (unit->major || unit->runs == 0)
        return;
    account->seen_in_all = account->units++ ? account->seen_in_all & unit->seen : unit->seen;
    account->unrecorded += !unit->detailed;
    account->unseen_in_some |= unit->unseen;
    for (int aspect = 0; aspect < ASPECT_COUNT; aspect++)
        account->unseen[aspect] += (unit->unseen & ASPECT_BIT(aspect)) != 0;
}

static void clear_warning(void *group)
{
    g_free(((struct warning_group *)group)->text);
    g_ptr_array_unref(((struct warning_group *)group)->serials);
}

struct account *account_new(const struct inspection *inspection)
{
    struct account *account = g_new0(struct account, 1);

    account->setups = g_array_new(FALSE, FALSE, sizeof(struct run_group));
    account->rigs = g_array_new(FALSE, FALSE, sizeof(struct run_group));
    account->operators = g_array_new(FALSE, FALSE, sizeof(struct run_group));
    account->warnings = g_array_new(FALSE, FALSE, sizeof(struct warning_group));
    g_array_set_clear_func(account->warnings, clear_warning);
    for (guint i = 0; i < inspection->units->len; i++) {
        const struct lot_unit *unit = inspection_unit(inspection, i);

        add_aspects(account, unit);
        for (int at = unit->head; at >= 0; at = inspection_attempt(inspection, at)->next) {
            const struct attempt *attempt = inspection_attempt(inspection, at);

            if (attempt->standing == STANDING_COUNTS && attempt->kind == ATTEMPT_RUN)
                add_run(account, attempt);
        }
    }
    return account;
}

void account_free(struct account *account)
{
    g_array_unref(account->setups);
    g_array_unref(account->rigs);
    g_array_unref(account->operators);
    g_array_unref(account->warnings);
    g_free(account);
}
