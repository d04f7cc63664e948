/* The lot report's page: the decision, then what deserves a look, then every measurement. */
#include "reports/lot/charts.h"
#include "reports/lot/measurements.h"
#include "reports/lot/report.h"
#include "reports/lot/table.h"
#include "reports/lot/warnings.h"
#include "reports/lot/wording.h"
#include "reports/markup.h"

#include <inttypes.h>

static const char STYLE[] =
    ".cards{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,440px),1fr));"
    "gap:10px}.cards figure{margin:0;padding:8px 10px;border:1px solid var(--rule)}"
    ".cards svg{width:50%}.cards p{margin:2px 0;font-size:12px}"
    ".cards figcaption{display:flex;gap:8px;align-items:baseline}"
    ".cards figcaption b{flex:1}.cards .badge{text-transform:none}"
    ".when{white-space:nowrap}.share{width:28%}.share "
    "div{height:14px;margin-top:2px;background:#b3201b}"
    ".sign{display:flex;gap:32px;margin-top:36px}.sign div{flex:1;border-top:1px solid;"
    "font-size:12px}@media screen{.sign{display:none}}";

static void append_facts(GString *out, const struct analysis *analysis)
{
    const struct inspection *inspection = analysis->inspection;
    const struct lot *lot = inspection->lot;
    g_auto(GStrv) facts = lot_wording_facts(inspection);
    g_autofree char *protection = lot_wording_protection(lot->plan, lot->size);
    g_autofree char *next = switching_text(&analysis->next);

    g_string_append(out, "<dl class=\"facts\">\n");
    for (char **fact = facts; *fact; fact += 2)
        markup_printf(out, "<dt>%s</dt><dd>%s</dd>\n", fact[0], fact[1]);
    if (protection)
        markup_printf(out, "<dt>The plan's protection</dt><dd>%s</dd>\n", protection);
    if (lot->scheme == SCHEME_STANDARD)
        markup_printf(out, "<dt>The supplier's next lot</dt><dd>%s</dd>\n", next);
    g_string_append(out, "</dl>\n");
}

/* The fewest that any passing unit had, so that the figure holds for them all. */
static void append_rows_proven(GString *out, const struct inspection *inspection)
{
    const struct attempt *least = NULL;

    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = inspection_attempt(inspection, i);

        if (attempt->unit >= 0 && attempt->verdict == VERDICT_PASS &&
            (!least || attempt->proven < least->proven))
            least = attempt;
    }
    if (least)
        markup_printf(out,
                      "<br>Each unit that passed had at least %d of %d datasheet rows proven "
                      "(plan %s on rig %s).",
                      least->proven, least->rows, least->plan ? least->plan : "unknown",
                      least->rig ? least->rig : "unknown");
}

static void append_unseen(GString *out, const struct inspection *inspection)
{
    struct account *account = account_new(inspection);
    g_autofree char *unseen = lot_wording_unseen(account);

    if (unseen)
        markup_printf(out, "<br>Not seen: %s.", unseen);
    account_free(account);
}

static void append_decision(GString *out, const struct inspection *inspection)
{
    static const char *const styles[] = {
        [DECISION_PENDING] = "untested",   [DECISION_ACCEPTED] = "pass",
        [DECISION_REJECTED] = "fail",      [DECISION_SCREENED] = "info",
        [DECISION_CANCELLED] = "untested",
    };
    const struct lot *lot = inspection->lot;
    enum decision result = lot_wording_result(inspection);
    g_autofree char *grounds = lot_wording_grounds(inspection);
    g_auto(GStrv) warnings = lot_warnings(inspection);

    if (lot->simulated)
        g_string_append(out, "<p class=\"simulated\">SIMULATED: no physical module was tested, and "
                             "this report accepts nothing.</p>\n");
    markup_printf(out, "<h1>Lot %s: %s from %s</h1>\n", lot->name, lot->module, lot->supplier);
    markup_printf(out, "<div class=\"verdict %s\"><b>%s</b><div>%s%s", styles[result],
                  decision_names[result], grounds, lot->closed ? "" : " The lot is still open.");
    append_rows_proven(out, inspection);
    append_unseen(out, inspection);
    g_string_append(out, "</div></div>\n");
    for (char **warning = warnings; *warning; warning++)
        markup_printf(out, "<p class=\"callout inconclusive\">%s</p>\n", *warning);
}

static void append_pareto(GString *out, const struct analysis *analysis)
{
    int64_t total = analysis->inspection->defective;
    int64_t so_far = 0;

    g_string_append(out, "<h2>Failures by first cause</h2>\n");
    if (analysis->pareto->len == 0) {
        g_string_append(out, "<p>No unit failed.</p>\n");
        return;
    }
    const struct failure_cause *commonest = analysis->pareto->pdata[0];
    table_begin(out, (const char *[]){"Check", "Pins", ">Units", "", ">Cumulative", NULL});
    for (guint i = 0; i < analysis->pareto->len; i++) {
        const struct failure_cause *cause = analysis->pareto->pdata[i];
        g_autofree char *pins = g_strjoinv("; ", (char **)cause->pins->pdata);

        so_far += cause->units;
        g_string_append(out, "<tr>");
        table_check_cell(out, cause->name, cause->key);
        markup_printf(out,
                      "<td>%s</td><td class=\"number\">%" PRId64 "</td><td class=\"share\">"
                      "<div style=\"width:%.1f%%\"></div></td><td class=\"number\">%s</td></tr>\n",
                      pins, cause->units, 100.0 * (double)cause->units / (double)commonest->units,
                      lot_wording_percent(so_far, total).text);
    }
    table_end(out, 0);
}

static void append_troubled_units(GString *out, const struct inspection *inspection)
{
    size_t troubled = inspection->units->len - inspection->by_outcome[OUTCOME_PASSED], shown = 0;

    if (troubled == 0)
        return;
    g_string_append(out, "<h2>Units to set aside</h2>\n");
    table_begin(out, (const char *[]){"Serial", "Outcome", ">Attempts", "Cause", NULL});
    for (guint i = 0; i < inspection->units->len && shown < TABLE_ROWS_SHOWN; i++) {
        const struct lot_unit *unit = inspection_unit(inspection, i);

        if (unit->outcome == OUTCOME_PASSED)
            continue;
        markup_printf(out,
                      "<tr><td>%s</td><td><span class=\"badge %s\">%s</span>%s</td>"
                      "<td class=\"number\">%d</td><td>%s</td></tr>\n",
                      unit->serial, unit->outcome == OUTCOME_FAILED ? "fail" : "inconclusive",
                      outcome_names[unit->outcome],
                      i < inspection->sampled ? "" : " beyond the sample", unit->attempts,
                      unit->reason ? unit->reason : "");
        shown++;
    }
    table_end(out, troubled);
}

static void append_trail(GString *out, const struct inspection *inspection)
{
    if (inspection->trail->len == 0)
        return;
    g_string_append(out, "<h2>Trail</h2>\n");
    table_begin(out, (const char *[]){"When", "Who", "What", "Note", NULL});
    for (guint i = 0; i < inspection->trail->len; i++) {
        const struct trail_entry *entry = inspection_entry(inspection, i);
        g_autofree char *time = lot_wording_time(entry->time);

        markup_printf(
            out, "<tr><td class=\"when\">%s</td><td>%s</td><td><b>%s</b> %s</td><td>%s</td></tr>\n",
            time ? time : "", entry->by, action_names[entry->action],
            entry->detail ? entry->detail : "", entry->note ? entry->note : "");
    }
    table_end(out, 0);
}

void lot_report_page(GString *out, const struct analysis *analysis)
{
    g_autofree char *title = g_strdup_printf("Lot %s", analysis->inspection->lot->name);
    g_autofree char *style = g_strconcat(STYLE, lot_charts_style, NULL);

    markup_page_begin(out, title, style);
    append_decision(out, analysis->inspection);
    append_facts(out, analysis);
    g_string_append(out, "<div class=\"sign\"><div>Inspector</div><div>Date</div></div>\n");
    append_pareto(out, analysis);
    append_troubled_units(out, analysis->inspection);
    append_trail(out, analysis->inspection);
    lot_measurement_sections(out, analysis);
    g_string_append(out, "<p class=\"muted\">Written by lcdbench " LCDBENCH_VERSION ".</p>\n");
    markup_page_end(out);
}
