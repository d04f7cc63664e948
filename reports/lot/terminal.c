#include "reports/lot/terminal.h"

#include "reports/lot/wording.h"
#include "reports/plain.h"
#include "reports/terminal.h"

#include <inttypes.h>

enum { FAILURES_LISTED = 10, STATUS_FORMAT = 1 };

void lot_terminal_line(FILE *out, const struct inspection *inspection)
{
    static const enum tone tones[] = {
        [DECISION_PENDING] = TONE_STRONG,
        [DECISION_ACCEPTED] = TONE_GOOD,
        [DECISION_REJECTED] = TONE_BAD,
        [DECISION_SCREENED] = TONE_GOOD,
    };
    const struct lot *lot = inspection->lot;
    enum decision result = lot_wording_result(inspection);
    g_autofree char *word = g_ascii_strup(decision_names[result], -1);
    g_autofree char *grounds = lot_wording_grounds(inspection);

    terminal_print(out, TONE_PLAIN, "Lot %s%s%s: ", lot->name, lot->simulated ? " (simulated)" : "",
                   lot->closed ? " (closed)" : "");
    terminal_print(out, tones[result], "%s", word);
    terminal_print(out, TONE_PLAIN, ". %s\n", grounds);
}

static void print_failures(FILE *out, const struct inspection *inspection)
{
    int64_t failed = inspection->nonconforming + inspection->failed_beyond_sample;
    int listed = 0;

    for (guint i = 0; i < inspection->units->len && listed < FAILURES_LISTED; i++) {
        const struct lot_unit *unit = inspection_unit(inspection, i);
        const struct attempt *attempt = inspection_cause(inspection, unit);

        if (attempt->verdict != VERDICT_FAIL)
            continue;
        g_autofree char *serial = plain_line(unit->serial);
        g_autofree char *cause = plain_line(attempt->cause);
        terminal_print(out, TONE_PLAIN, "%-18s%s  %s\n", listed++ ? "" : "Failed", serial, cause);
    }
    if (failed > listed)
        terminal_print(out, TONE_FAINT, "%-18sand %" PRId64 " more\n", "", failed - listed);
}

void lot_terminal_status(FILE *out, const struct inspection *inspection)
{
    g_auto(GStrv) facts = lot_wording_facts(inspection);
    g_auto(GStrv) warnings = lot_wording_warnings(inspection);

    for (char **fact = facts; *fact; fact += 2)
        terminal_print(out, TONE_PLAIN, "%-18s%s\n", fact[0], fact[1]);
    print_failures(out, inspection);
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

json_t *lot_status_json(const struct inspection *inspection)
{
    const struct lot *lot = inspection->lot;
    g_autofree char *plan = lot_plan_text(lot);
    g_autofree char *grounds = lot_wording_grounds(inspection);
    g_auto(GStrv) warnings = lot_wording_warnings(inspection);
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
        {"attempts", inspection->attempts->len},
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
    return status;
}
