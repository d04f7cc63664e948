#include "reports/page/sections.h"

#include "reports/markup.h"
#include "reports/wording.h"

static const char *const COVERAGE_CLASSES[] = {
    [COVERAGE_VERIFIED] = "pass",
    [COVERAGE_FAILED] = "fail",
    [COVERAGE_SENT] = "info",
    [COVERAGE_NEVER_SENT] = "untested",
};

/* The table has a row for each instruction and a column for each chip on each bus. */
static gboolean same_row(const void *first, const void *second)
{
    const struct instruction_result *a = first, *b = second;

    return g_strcmp0(a->name, b->name) == 0;
}

static gboolean same_column(const void *first, const void *second)
{
    const struct instruction_result *a = first, *b = second;

    return g_strcmp0(a->bus, b->bus) == 0 && a->chip == b->chip;
}

static GPtrArray *first_of_each(const GArray *results, GEqualFunc same)
{
    GPtrArray *firsts = g_ptr_array_new();

    for (guint i = 0; i < results->len; i++) {
        struct instruction_result *result = &g_array_index(results, struct instruction_result, i);

        if (!g_ptr_array_find_with_equal_func(firsts, result, same, NULL))
            g_ptr_array_add(firsts, result);
    }
    return firsts;
}

static void append_head(GString *out, const GPtrArray *columns)
{
    bool several_chips = false;

    for (guint i = 0; i < columns->len; i++)
        several_chips |= ((const struct instruction_result *)columns->pdata[i])->chip > 0;
    g_string_append(out, "<table><thead><tr><th>Opcodes</th><th>Instruction</th>");
    for (guint i = 0; i < columns->len; i++) {
        const struct instruction_result *column = columns->pdata[i];

        markup_printf(out, "<th>%s%s</th>", column->bus ? column->bus : "",
                      several_chips ? phrase_printf(" chip\u00A0%d", column->chip).text : "");
    }
    g_string_append(out, "<th>Judged by</th></tr></thead>\n<tbody>\n");
}

static void append_cell(GString *out, const struct instruction_result *cell,
                        const struct instruction_result *row)
{
    markup_printf(out, "<span class=\"badge %s\">%s</span>", COVERAGE_CLASSES[cell->coverage],
                  coverage_names[cell->coverage]);
    if (cell->opcodes != NULL && g_strcmp0(cell->opcodes, row->opcodes) != 0)
        markup_printf(out, "<br><code>%s</code>", cell->opcodes);
}

static gboolean same_how(const void *first, const void *second)
{
    const struct instruction_result *a = first, *b = second;

    return g_strcmp0(a->how, b->how) == 0;
}

/* The first way of judging stands bare; any other says where it starts to apply. */
static void append_hows(GString *out, const GPtrArray *cells)
{
    const struct instruction_result *first = cells->pdata[0];

    for (guint i = 0; i < cells->len; i++) {
        const struct instruction_result *cell = cells->pdata[i];

        if (cell->how == NULL)
            continue;
        g_string_append(out, "<div>");
        if (g_strcmp0(cell->bus, first->bus) != 0)
            markup_printf(out, "<b>%s:</b> ", cell->bus ? cell->bus : "");
        else if (cell->chip != first->chip)
            markup_printf(out, "<b>chip %d:</b> ", cell->chip);
        markup_printf(out, "%s</div>", cell->how);
    }
}

static void append_row(GString *out, const GArray *results, const struct instruction_result *row,
                       const GPtrArray *columns)
{
    g_autoptr(GPtrArray) hows = g_ptr_array_new();

    markup_printf(out, "<tr><td><code>%s</code></td><td>%s</td>", row->opcodes ? row->opcodes : "",
                  row->name ? row->name : "");
    for (guint i = 0; i < columns->len; i++) {
        g_string_append(out, "<td>");
        for (guint k = 0; k < results->len; k++) {
            struct instruction_result *cell = &g_array_index(results, struct instruction_result, k);

            if (!same_row(cell, row) || !same_column(cell, columns->pdata[i]))
                continue;
            append_cell(out, cell, row);
            if (!g_ptr_array_find_with_equal_func(hows, cell, same_how, NULL))
                g_ptr_array_add(hows, cell);
        }
        g_string_append(out, "</td>");
    }
    g_string_append(out, "<td class=\"how\">");
    append_hows(out, hows);
    g_string_append(out, "</td></tr>\n");
}

void section_coverage(struct page *page)
{
    const GArray *results = page->record->instructions;
    g_autoptr(GPtrArray) rows = first_of_each(results, same_row);
    g_autoptr(GPtrArray) columns = first_of_each(results, same_column);
    int counts[COVERAGE_NEVER_SENT + 1] = {0};

    if (results->len == 0)
        return;
    for (guint i = 0; i < results->len; i++)
        counts[g_array_index(results, struct instruction_result, i).coverage]++;
    markup_printf(page->out,
                  "<h2>Instruction coverage</h2>\n<p class=\"muted\">%s. “Verified” means that the "
                  "instruction's effect was observed. “Sent” proves nothing: the effect shows only "
                  "on the glass, or not to this rig.</p>\n",
                  wording_counts(coverage_names, counts).text);
    append_head(page->out, columns);
    for (guint i = 0; i < rows->len; i++)
        append_row(page->out, results, rows->pdata[i], columns);
    g_string_append(page->out, "</tbody></table>\n");
}
