#include "reports/page/sections.h"

#include "reports/markup.h"
#include "reports/wording.h"

static const char ROWS_HEADING[] =
    "<h2 id=\"rows\">Datasheet rows</h2>\n"
    "<p class=\"muted\">A row is proven when it is inside its limit after the rig's uncertainty. "
    "In a bar, green is what the datasheet allows and the block is the measurement with its "
    "uncertainty; a thin line means that the value lies somewhere along it. “Needs” is the "
    "shortest time that the module worked with, which must not be above the least that the "
    "datasheet has a host give it.</p>\n";

static const char TABLE_HEAD[] =
    "<table class=\"checks\"><thead><tr><th style=\"width:112px\">Result</th><th>Check</th>"
    "<th class=\"number\" style=\"width:168px\">Measured</th>"
    "<th class=\"number\" style=\"width:128px\">Limit</th>"
    "<th class=\"number\" style=\"width:96px\">Margin</th><th style=\"width:132px\"></th>"
    "<th style=\"width:84px\"></th></tr></thead>\n";

static void append_name(GString *out, const struct check *check)
{
    if (check->symbol != NULL)
        markup_printf(out, "<b>%s</b> ", check->symbol);
    markup_printf(out, "%s<small>%s", check->name, check->id);
    if (check->source != NULL)
        markup_printf(out, " · %s", check->source);
    if (check->condition != NULL)
        markup_printf(out, " · %s", check->condition);
    if (check->by_operator)
        g_string_append(out, " · judged by the operator");
    g_string_append(out, "</small>");
}

static void append_check(struct page *page, const struct check *check)
{
    GString *out = page->out;
    const char *status = status_names[check->status];
    struct phrase measured = wording_measured(check);

    markup_printf(out, "<tr class=\"%s%s\"><td><span class=\"badge\">%s</span></td><td>", status,
                  check->reason ? " has-why" : "", status);
    append_name(out, check);
    markup_printf(out,
                  "</td><td class=\"number\">%s%s</td><td class=\"number\">%s</td>"
                  "<td class=\"number\">%s</td><td>",
                  check->is_need && *measured.text ? "needs " : "", measured.text,
                  wording_limit(check).text, wording_margin(check).text);
    margin_bar(out, check);
    g_string_append(out, "</td><td>");
    section_picture_link(page, check->waveform, "waveform");
    section_picture_link(page, check->plot, "plot");
    g_string_append(out, "</td></tr>\n");
    if (check->reason != NULL)
        markup_printf(out, "<tr class=\"why %s\"><td></td><td colspan=\"6\">%s</td></tr>\n", status,
                      check->reason);
}

static void append_table(struct page *page, const char *heading, bool datasheet_rows)
{
    g_autoptr(GPtrArray) groups = wording_groups(page->record);
    bool begun = false;

    for (guint i = 0; i < groups->len; i++) {
        const struct group *group = groups->pdata[i];
        bool named = false;

        for (guint k = 0; k < group->checks->len; k++) {
            const struct check *check = group->checks->pdata[k];

            if (check->datasheet_row != datasheet_rows)
                continue;
            if (!begun)
                g_string_append_printf(page->out, "%s%s<tbody>\n", heading, TABLE_HEAD);
            if (!named)
                markup_printf(page->out, "<tr><th colspan=\"7\">%s</th></tr>\n", group->name);
            begun = named = true;
            append_check(page, check);
        }
    }
    if (begun)
        g_string_append(page->out, "</tbody></table>\n");
}

void section_datasheet_rows(struct page *page)
{
    append_table(page, ROWS_HEADING, true);
}

void section_other_checks(struct page *page)
{
    append_table(page, "<h2>Other checks</h2>\n", false);
}
