/* The lot report's page: the decision, then what deserves a look, then every measurement. */
#include "reports/lot/charts.h"
#include "reports/lot/report.h"
#include "reports/lot/wording.h"
#include "reports/markup.h"
#include "reports/wording.h"

#include <inttypes.h>

enum { ROWS_SHOWN = 100 };
#define CAPABLE_PPK 1.33

static const char STYLE[] =
    ".cards{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,440px),1fr));"
    "gap:10px}.cards figure{margin:0;padding:8px 10px;border:1px solid var(--rule)}"
    ".cards svg{width:50%}.cards p{margin:2px 0;font-size:12px}"
    ".cards figcaption{display:flex;gap:8px;align-items:baseline}"
    ".cards figcaption b{flex:1}.cards .badge{text-transform:none}"
    ".share{width:28%}.share div{height:14px;margin-top:2px;background:#b3201b}"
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

static void append_decision(GString *out, const struct inspection *inspection)
{
    static const char *const styles[] = {
        [DECISION_PENDING] = "untested",
        [DECISION_ACCEPTED] = "pass",
        [DECISION_REJECTED] = "fail",
        [DECISION_SCREENED] = "info",
    };
    const struct lot *lot = inspection->lot;
    enum decision result = lot_wording_result(inspection);
    g_autofree char *grounds = lot_wording_grounds(inspection);
    g_auto(GStrv) warnings = lot_wording_warnings(inspection);

    if (lot->simulated)
        g_string_append(out, "<p class=\"simulated\">SIMULATED: no physical module was tested, and "
                             "this report accepts nothing.</p>\n");
    markup_printf(out, "<h1>Lot %s: %s from %s</h1>\n", lot->name, lot->module, lot->supplier);
    markup_printf(out, "<div class=\"verdict %s\"><b>%s</b><div>%s%s", styles[result],
                  decision_names[result], grounds, lot->closed ? "" : " The lot is still open.");
    append_rows_proven(out, inspection);
    g_string_append(out, "</div></div>\n");
    for (char **warning = warnings; *warning; warning++)
        markup_printf(out, "<p class=\"callout inconclusive\">%s</p>\n", *warning);
}

/* Headings that start with '>' are of columns of numbers. */
static void begin_table(GString *out, const char *const *headings)
{
    g_string_append(out, "<table><thead><tr>");
    for (; *headings; headings++)
        markup_printf(out, "<th class=\"%s\">%s</th>", **headings == '>' ? "number" : "",
                      *headings + (**headings == '>'));
    g_string_append(out, "</tr></thead>\n");
}

static void end_table(GString *out, size_t rows)
{
    g_string_append(out, "</table>\n");
    if (rows > ROWS_SHOWN)
        markup_printf(out,
                      "<p class=\"muted\">The first %d of %zu; units.csv has every unit.</p>\n",
                      ROWS_SHOWN, rows);
}

static void append_number_cell(GString *out, struct phrase number)
{
    markup_printf(out, "<td class=\"number\">%s</td>", number.text);
}

static void append_check_cell(GString *out, const char *name, const char *key)
{
    markup_printf(out, "<td>%s <code class=\"muted\">%s</code></td>", name, key);
}

static void append_pareto(GString *out, const struct analysis *analysis)
{
    int64_t total =
        analysis->inspection->nonconforming + analysis->inspection->failed_beyond_sample;
    int64_t so_far = 0;

    g_string_append(out, "<h2>Failures by first cause</h2>\n");
    if (analysis->pareto->len == 0) {
        g_string_append(out, "<p>No unit failed.</p>\n");
        return;
    }
    const struct failure_cause *commonest = analysis->pareto->pdata[0];
    begin_table(out, (const char *[]){"Check", "Pins", ">Units", "", ">Cumulative", NULL});
    for (guint i = 0; i < analysis->pareto->len; i++) {
        const struct failure_cause *cause = analysis->pareto->pdata[i];
        g_autofree char *pins = g_strjoinv("; ", (char **)cause->pins->pdata);

        so_far += cause->units;
        g_string_append(out, "<tr>");
        append_check_cell(out, cause->name, cause->key);
        markup_printf(out,
                      "<td>%s</td><td class=\"number\">%" PRId64 "</td><td class=\"share\">"
                      "<div style=\"width:%.1f%%\"></div></td><td class=\"number\">%s</td></tr>\n",
                      pins, cause->units, 100.0 * (double)cause->units / (double)commonest->units,
                      lot_wording_percent(so_far, total).text);
    }
    end_table(out, 0);
}

static void append_troubled_units(GString *out, const struct inspection *inspection)
{
    size_t troubled = inspection->units->len - inspection->by_outcome[OUTCOME_PASSED], shown = 0;

    if (troubled == 0)
        return;
    g_string_append(out, "<h2>Units to set aside</h2>\n");
    begin_table(out, (const char *[]){"Serial", "Outcome", ">Attempts", "Cause", NULL});
    for (guint i = 0; i < inspection->units->len && shown < ROWS_SHOWN; i++) {
        const struct lot_unit *unit = inspection_unit(inspection, i);
        const char *cause = inspection_cause(inspection, unit)->cause;

        if (unit->outcome == OUTCOME_PASSED)
            continue;
        markup_printf(out,
                      "<tr><td>%s</td><td><span class=\"badge %s\">%s</span>%s</td>"
                      "<td class=\"number\">%d</td><td>%s</td></tr>\n",
                      unit->serial, unit->outcome == OUTCOME_FAILED ? "fail" : "inconclusive",
                      outcome_names[unit->outcome],
                      i < inspection->lot->plan.sample ? "" : " beyond the sample", unit->attempts,
                      cause ? cause : "");
        shown++;
    }
    end_table(out, troubled);
}

static void append_shift(GString *out, const struct measurement *measurement)
{
    const char *unit = measurement->check.unit;
    double change = measurement->lot.median - measurement->earlier.median;

    g_string_append(out, "<tr>");
    append_check_cell(out, measurement->check.name, measurement->check.key);
    append_number_cell(out, wording_number(measurement->earlier.median, unit));
    append_number_cell(out, wording_number(measurement->lot.median, unit));
    append_number_cell(
        out, phrase_printf("%s%s", change > 0 ? "+" : "", wording_number(change, unit).text));
    g_string_append(out, "</tr>\n");
}

static void append_shifts(GString *out, const struct analysis *analysis)
{
    g_autofree char *lots = g_strjoinv(", ", (char **)analysis->earlier_lots->pdata);
    g_autoptr(GString) rows = g_string_new(NULL);
    unsigned compared = 0;

    for (guint i = 0; i < analysis->measurements->len; i++) {
        const struct measurement *measurement = analysis->measurements->pdata[i];

        compared += MIN(measurement->lot.count, measurement->earlier.count) >= SHIFT_MIN_UNITS;
        if (measurement->shifted)
            append_shift(rows, measurement);
    }
    g_string_append(out, "<h2>Against the supplier's earlier lots</h2>\n");
    if (compared == 0) {
        markup_printf(out,
                      "<p>Not compared: it takes %d readings in this lot and %d in earlier "
                      "ones.</p>\n",
                      SHIFT_MIN_UNITS, SHIFT_MIN_UNITS);
    } else if (rows->len == 0) {
        markup_printf(out, "<p>None of %u measurements has shifted from %s.</p>\n", compared, lots);
    } else {
        markup_printf(out,
                      "<p class=\"callout inconclusive\">This lot differs from %s. Ask the "
                      "supplier whether the controller, the LEDs or the process has "
                      "changed.</p>\n",
                      lots);
        begin_table(
            out, (const char *[]){"Measurement", ">Earlier median", ">This lot", ">Shift", NULL});
        g_string_append(out, rows->str);
        end_table(out, 0);
    }
}

static void append_outliers(GString *out, const struct analysis *analysis)
{
    g_string_append(out, "<h2>Inside the limits, but far from the lot</h2>\n");
    if (analysis->inspection->units->len < OUTLIER_MIN_UNITS) {
        markup_printf(out, "<p>Not looked for: it takes %d units.</p>\n", OUTLIER_MIN_UNITS);
        return;
    }
    markup_printf(out, "<p>Readings more than %d robust sigmas from the lot's median%s</p>\n",
                  OUTLIER_SIGMAS,
                  analysis->outliers->len ? ". They do not change a verdict." : ": none.");
    if (analysis->outliers->len == 0)
        return;
    begin_table(out, (const char *[]){"Serial", "Measurement", ">Reading", ">Median",
                                      ">Robust sigma", NULL});
    for (guint i = 0; i < MIN(analysis->outliers->len, ROWS_SHOWN); i++) {
        const struct outlier *outlier = &g_array_index(analysis->outliers, struct outlier, i);
        const struct measurement *measurement = outlier->measurement;
        const char *unit = measurement->check.unit;

        markup_printf(out, "<tr><td>%s</td>",
                      inspection_unit(analysis->inspection, outlier->unit)->serial);
        append_check_cell(out, measurement->check.name, measurement->check.key);
        append_number_cell(out, wording_number(measurement->values[outlier->unit], unit));
        append_number_cell(out, wording_number(measurement->lot.median, unit));
        append_number_cell(out, wording_number(measurement->lot.robust_sigma, unit));
        g_string_append(out, "</tr>\n");
    }
    end_table(out, analysis->outliers->len);
}

static void append_card(GString *out, const struct measurement *measurement, size_t units)
{
    const struct stored_check *check = &measurement->check;
    const struct statistics *lot = &measurement->lot;
    double ppk = measurement->ppk;

    markup_printf(out, "<figure><figcaption><b>%s</b>", check->name);
    if (measurement->shifted)
        g_string_append(out, "<span class=\"badge inconclusive\">shifted</span>");
    if (measurement->outside)
        markup_printf(out, "<span class=\"badge fail\">%zu outside</span>", measurement->outside);
    if (!isnan(ppk))
        markup_printf(out, "<span class=\"badge %s\">Ppk %.2f</span>",
                      ppk < CAPABLE_PPK ? "inconclusive" : "untested", ppk);
    markup_printf(out, "</figcaption><p class=\"muted\"><code>%s</code> &middot; n %zu, mean %s",
                  check->key, lot->count, wording_number(lot->mean, check->unit).text);
    if (lot->deviation > 0)
        markup_printf(out, ", s %s%s", wording_number(lot->deviation, check->unit).text,
                      lot->deviation < lot->uncertainty ? ", less than the rig's uncertainty" : "");
    else if (lot->count > 1)
        g_string_append(out, ", all alike to this rig");
    g_string_append(out, "</p>");
    lot_histogram(out, measurement, units);
    lot_run_chart(out, measurement, units);
    g_string_append(out, "</figure>\n");
}

static void append_measurements(GString *out, const struct analysis *analysis)
{
    g_string_append(out, "<h2>Measurements</h2>\n");
    if (analysis->measurements->len == 0) {
        g_string_append(out, "<p>None yet.</p>\n");
        return;
    }
    g_string_append(out, "<p class=\"muted\">Each unit's first reading, failed units included; "
                         "lowest Ppk first. Left: the histogram against the limits, with the "
                         "earlier lots' median dashed. Right: the order of testing.</p>\n"
                         "<div class=\"cards\">\n");
    for (guint i = 0; i < analysis->measurements->len; i++)
        append_card(out, analysis->measurements->pdata[i], analysis->inspection->units->len);
    g_string_append(out, "</div>\n");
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
    append_shifts(out, analysis);
    append_outliers(out, analysis);
    append_measurements(out, analysis);
    g_string_append(out, "<p class=\"muted\">Written by lcdbench " LCDBENCH_VERSION ".</p>\n");
    markup_page_end(out);
}
