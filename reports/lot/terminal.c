#include "reports/lot/terminal.h"

#include "bench/record/json.h"
#include "reports/lot/warnings.h"
#include "reports/lot/wording.h"
#include "reports/plain.h"
#include "reports/terminal.h"

#include <inttypes.h>

enum { UNITS_LISTED = 10, STATUS_FORMAT = 1 };

void lot_terminal_line(FILE *out, const struct inspection *inspection)
{
    static const enum tone tones[] = {
        [DECISION_PENDING] = TONE_STRONG,   [DECISION_ACCEPTED] = TONE_GOOD,
        [DECISION_REJECTED] = TONE_BAD,     [DECISION_SCREENED] = TONE_GOOD,
        [DECISION_CANCELLED] = TONE_STRONG,
    };
    const struct lot *lot = inspection->lot;
    enum decision result = lot_wording_result(inspection);
    g_autofree char *word = g_ascii_strup(decision_names[result], -1);
    g_autofree char *grounds = lot_wording_grounds(inspection);
    struct account *account = account_new(inspection);
    g_autofree char *unseen = aspects_text(account->unseen_in_some);

    terminal_print(out, TONE_PLAIN, "Lot %s%s%s: ", lot->name, lot->simulated ? " (simulated)" : "",
                   lot->closed ? " (closed)" : "");
    terminal_print(out, tones[result], "%s", word);
    terminal_print(out, TONE_PLAIN, ". %s%s%s%s\n", grounds, *unseen ? " Not seen: " : "", unseen,
                   *unseen ? "." : "");
    account_free(account);
}

static void print_units(FILE *out, const struct inspection *inspection, const char *label,
                        bool unresolved)
{
    int64_t found = 0;

    for (guint i = 0; i < inspection->units->len; i++) {
        const struct lot_unit *unit = inspection_unit(inspection, i);

        if (unit->outcome == OUTCOME_PASSED ||
            (unit->outcome == OUTCOME_UNRESOLVED) != unresolved || ++found > UNITS_LISTED)
            continue;
        g_autofree char *serial = plain_line(unit->serial);
        g_autofree char *reason = plain_line(unit->reason);
        terminal_print(out, TONE_PLAIN, "%-18s%s  %s\n", found > 1 ? "" : label, serial, reason);
    }
    if (found > UNITS_LISTED)
        terminal_print(out, TONE_FAINT, "%-18sand %" PRId64 " more\n", "", found - UNITS_LISTED);
}

/* The report has the checks that passed too, of which a long lot has many. */
static void print_trail(FILE *out, const struct inspection *inspection)
{
    int listed = 0;

    for (guint i = 0; i < inspection->trail->len; i++) {
        const struct trail_entry *entry = inspection_entry(inspection, i);
        g_autofree char *text = lot_wording_entry(entry);

        if (entry->action != ACTION_OPENED && entry->action != ACTION_CHECK_PASSED)
            terminal_print(out, TONE_PLAIN, "%-18s%s\n", listed++ ? "" : "Trail", text);
    }
}

void lot_terminal_status(FILE *out, const struct inspection *inspection)
{
    g_auto(GStrv) facts = lot_wording_facts(inspection);
    g_auto(GStrv) warnings = lot_warnings(inspection);

    for (char **fact = facts; *fact; fact += 2)
        terminal_print(out, TONE_PLAIN, "%-18s%s\n", fact[0], fact[1]);
    print_units(out, inspection, "Failed", false);
    print_units(out, inspection, "Inconclusive", true);
    print_trail(out, inspection);
    for (char **warning = warnings; *warning; warning++)
        terminal_print(out, TONE_DOUBT, "%s\n", *warning);
    fputc('\n', out);
    lot_terminal_line(out, inspection);
}

json_t *user_text_json(const char *text)
{
    g_autofree char *plain = plain_line(text);

    return text ? json_string(plain) : json_null();
}

static json_t *recipe_json(const struct recipe *recipe)
{
    if (!recipe_is_set(recipe))
        return json_null();
    return json_pack("{so so so so}", "plan", user_text_json(recipe->plan), "buses",
                     user_text_json(recipe->buses), "variant", user_text_json(recipe->variant),
                     "require", aspects_to_json(recipe->required));
}

static void add_account(json_t *status, const struct inspection *inspection)
{
    struct account *account = account_new(inspection);
    json_t *unseen = json_object(), *setups = json_array();

    for (int aspect = 0; aspect < ASPECT_COUNT; aspect++)
        if (account->unseen[aspect])
            json_object_set_new(unseen, aspect_names[aspect],
                                json_integer(account->unseen[aspect]));
    for (guint i = 0; i < account->setups->len; i++) {
        const struct run_group *group = &g_array_index(account->setups, struct run_group, i);

        json_array_append_new(
            setups, json_pack("{so so so so sI so}", "plan", user_text_json(group->first->plan),
                              "buses", user_text_json(group->first->buses), "variant",
                              user_text_json(group->first->variant), "rig",
                              user_text_json(group->first->rig), "runs", (json_int_t)group->runs,
                              "unseen", aspects_to_json(group->unseen)));
    }
    json_object_set_new(status, "seen", aspects_to_json(account->seen_in_all));
    json_object_set_new(status, "unseen", unseen);
    json_object_set_new(status, "tested_with", setups);
    account_free(account);
}

static json_t *trail_json(const struct inspection *inspection)
{
    json_t *trail = json_array();

    for (guint i = 0; i < inspection->trail->len; i++) {
        const struct trail_entry *entry = inspection_entry(inspection, i);

        json_array_append_new(
            trail, json_pack("{so ss so so so}", "time", user_text_json(entry->time), "action",
                             action_names[entry->action], "by", user_text_json(entry->by), "detail",
                             user_text_json(entry->detail), "note", user_text_json(entry->note)));
    }
    return trail;
}

json_t *lot_status_json(const struct inspection *inspection)
{
    const struct lot *lot = inspection->lot;
    g_autofree char *plan = lot_plan_text(lot);
    g_autofree char *grounds = lot_wording_grounds(inspection);
    g_auto(GStrv) warnings = lot_warnings(inspection);
    json_t *warning_list = json_array();
    const struct {
        const char *key;
        int64_t value;
    } counts[] = {
        {"size", lot->size},
        {"sample", lot->plan.sample},
        {"accept", lot->plan.accept},
        {"reject", lot->plan.accept + 1},
        {"conforming", inspection->conforming},
        {"nonconforming", inspection->nonconforming},
        {"inconclusive", inspection->unresolved},
        {"left", inspection->untested},
        {"units", inspection->units->len},
        {"first_pass", inspection->first_pass},
        {"final_pass", inspection->final_pass},
        {"attempts", inspection->runs},
        {"held", inspection->held->len},
        {"rig_errors", inspection->by_standing[STANDING_RIG_ERROR]},
    };

    for (char **warning = warnings; *warning; warning++)
        json_array_append_new(warning_list, user_text_json(*warning));
    json_t *status = json_pack(
        "{si so so so sb sb ss sb ss ss ss ss so}", "format", STATUS_FORMAT, "lot",
        user_text_json(lot->name), "module", user_text_json(lot->module), "supplier",
        user_text_json(lot->supplier), "simulated", lot->simulated, "closed", lot->closed != NULL,
        "plan", plan, "tightened", lot->tightened, "scheme", scheme_names[lot->scheme], "decision",
        decision_names[lot_wording_result(inspection)], "plan_decision",
        decision_names[inspection->decision], "grounds", grounds, "warnings", warning_list);
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        json_object_set_new(status, counts[i].key, json_integer(counts[i].value));
    json_object_set_new(status, "order", user_text_json(lot->order));
    json_object_set_new(status, "recipe", recipe_json(&lot->recipe));
    json_object_set_new(status, "minor",
                        lot->two_classes
                            ? json_pack("{sI sI}", "accept", (json_int_t)lot->minor_accept,
                                        "nonconforming", (json_int_t)inspection->minor)
                            : json_null());
    json_object_set_new(status, "trail", trail_json(inspection));
    add_account(status, inspection);
    return status;
}
