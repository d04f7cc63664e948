#include "reports/lot/measurements.h"

#include "reports/lot/charts.h"
#include "reports/lot/table.h"
#include "reports/markup.h"

#define CAPABLE_PPK 1.33

static void append_shift(GString *out, const struct measurement *measurement)
{
    const char *unit = measurement->check.unit;
    double change = measurement->lot.median - measurement->earlier.median;

    g_string_append(out, "<tr>");
    table_check_cell(out, measurement->check.name, measurement->check.key);
    table_number_cell(out, wording_number(measurement->earlier.median, unit));
    table_number_cell(out, wording_number(measurement->lot.median, unit));
    table_number_cell(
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
        table_begin(
            out, (const char *[]){"Measurement", ">Earlier median", ">This lot", ">Shift", NULL});
        g_string_append(out, rows->str);
        table_end(out, 0);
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
    table_begin(out, (const char *[]){"Serial", "Measurement", ">Reading", ">Median",
                                      ">Robust sigma", NULL});
    for (guint i = 0; i < MIN(analysis->outliers->len, TABLE_ROWS_SHOWN); i++) {
        const struct outlier *outlier = &g_array_index(analysis->outliers, struct outlier, i);
        const struct measurement *measurement = outlier->measurement;
        const char *unit = measurement->check.unit;

        markup_printf(out, "<tr><td>%s</td>",
                      inspection_unit(analysis->inspection, outlier->unit)->serial);
        table_check_cell(out, measurement->check.name, measurement->check.key);
        table_number_cell(out, wording_number(measurement->values[outlier->unit], unit));
        table_number_cell(out, wording_number(measurement->lot.median, unit));
        table_number_cell(out, wording_number(measurement->lot.robust_sigma, unit));
        g_string_append(out, "</tr>\n");
    }
    table_end(out, analysis->outliers->len);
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

void lot_measurement_sections(GString *out, const struct analysis *analysis)
{
    append_shifts(out, analysis);
    append_outliers(out, analysis);
    append_measurements(out, analysis);
}
