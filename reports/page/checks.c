#include "reports/page/sections.h"

#include "reports/markup.h"
#include "reports/wording.h"

static const char ROWS_HEADING[] =
    "<h2 id=\"rows\">Datasheet rows</h2>\n"
    "<p class=\"muted\">A row is proven when it is inside its limit after the rig's uncertainty. "
    "In a bar, green is what the datasheet allows and the block is the measurement with its "
    "uncertainty; a thin line means that the value lies somewhere along it.</p>\n";

static const char NEEDS_KEY[] =
    "<p class=\"muted\">“Needs” brackets the shortest time that the module works with. It passes "
    "when that is no more than the minimum that the datasheet asks of a host.</p>\n";

static const char TABLE_HEAD[] =
    "<table class=\"checks\"><thead><tr><th style=\"width:120px\">Result</th><th>Check</th>"
    "<th class=\"number\" style=\"width:184px\">Found</th>"
    "<th class=\"number\" style=\"width:128px\">Limit</th>"
    "<th class=\"number\" style=\"width:96px\">Margin</th><th style=\"width:124px\"></th>"
    "<th style=\"width:84px\"></th></tr></thead>\n";

static void append_details(GString *out, const struct check *check)
{
    const char *const details[] = {check->source, check->condition,
                                   check->by_operator ? "judged by the operator" : NULL};

    markup_printf(out, "<tr class=\"details\"><td></td><td colspan=\"6\">%s", check->id);
    for (size_t i = 0; i < G_N_ELEMENTS(details); i++)
        if (details[i] != NULL)
            markup_printf(out, " · %s", details[i]);
    if (check->reason != NULL)
        markup_printf(out, " · <em>%s</em>", check->reason);
    g_string_append(out, "</td></tr>");
}

static void append_figures(GString *out, const struct check *check)
{
    struct phrase measured = wording_measured(check);

    markup_printf(out,
                  "<td class=\"number\">%s%s</td><td class=\"number\">%s</td>"
                  "<td class=\"number\">%s</td><td>",
                  check->is_need && *measured.text ? "needs " : "", measured.text,
                  wording_limit(check).text, wording_margin(check).text);
    margin_bar(out, check);
    g_string_append(out, "</td>");
}

static void append_check(struct page *page, const struct check *check)
{
    GString *out = page->out;
    const char *status = status_names[check->status];
    bool has_figures = *wording_measured(check).text || *wording_limit(check).text;

    markup_printf(out, "<tbody class=\"%s\"><tr><td><span class=\"badge\">%s</span></td>", status,
                  status);
    g_string_append(out, has_figures ? "<td>" : "<td colspan=\"5\">");
    if (check->symbol != NULL)
        markup_printf(out, "<b>%s</b> ", check->symbol);
    markup_printf(out, "%s</td>", check->name);
    if (has_figures)
        append_figures(out, check);
    g_string_append(out, "<td>");
    section_picture_link(page, check->waveform, "waveform");
    section_picture_link(page, check->plot, "plot");
    g_string_append(out, "</td></tr>");
    append_details(out, check);
    g_string_append(out, "</tbody>\n");
}

/* The group's name, and the bus if the check's id goes on with one of the record's. */
static struct phrase subheading_of(const struct record *record, const struct group *group,
                                   const struct check *check)
{
    g_auto(GStrv) parts = g_strsplit(check->id, ".", 3);
    g_auto(GStrv) buses = g_strsplit(record->buses ? record->buses : "", ",", -1);

    if (g_strv_length(parts) > 1 && g_strv_contains((const char *const *)buses, parts[1]))
        return phrase_printf("%s, bus %s", group->name, parts[1]);
    return phrase_printf("%s", group->name);
}

static void append_subheading(struct page *page, const char *text)
{
    markup_printf(page->out, "<tbody class=\"part\"><tr><th colspan=\"7\">%s</th></tr></tbody>\n",
                  text);
}

/* Appends the checks that share the first one's subheading, and takes them off the list. */
static void append_part(struct page *page, const struct group *group, GPtrArray *checks)
{
    struct phrase heading = subheading_of(page->record, group, checks->pdata[0]);

    append_subheading(page, heading.text);
    for (guint i = 0; i < checks->len;) {
        if (strcmp(subheading_of(page->record, group, checks->pdata[i]).text, heading.text) == 0)
            append_check(page, g_ptr_array_remove_index(checks, i));
        else
            i++;
    }
}

/* A table has the checks that came to something, by group; then the untested ones, by need. */
enum place { PLACE_ROWS, PLACE_OTHER_CHECKS, PLACE_OTHER_VARIANTS };

static enum place place_of(const struct check *check)
{
    if (check->other_variant)
        return PLACE_OTHER_VARIANTS;
    return check->datasheet_row ? PLACE_ROWS : PLACE_OTHER_CHECKS;
}

static int count_in(const struct record *record, enum place place)
{
    int count = 0;

    for (guint i = 0; i < record->checks->len; i++)
        count += place_of(record->checks->pdata[i]) == place;
    return count;
}

static void append_results(struct page *page, enum place place)
{
    g_autoptr(GPtrArray) groups = wording_groups(page->record);
    g_autoptr(GPtrArray) waiting = g_ptr_array_new();

    for (guint i = 0; i < groups->len; i++) {
        const struct group *group = groups->pdata[i];

        for (guint k = 0; k < group->checks->len; k++) {
            struct check *check = group->checks->pdata[k];

            if (place_of(check) == place && check->status != STATUS_UNTESTED)
                g_ptr_array_add(waiting, check);
        }
        while (waiting->len > 0)
            append_part(page, group, waiting);
    }
}

static void append_untested(struct page *page, enum place place, const struct need *need)
{
    g_autoptr(GPtrArray) checks = wording_untested(page->record, need);

    for (guint i = checks->len; i-- > 0;)
        if (place_of(checks->pdata[i]) != place)
            g_ptr_array_remove_index(checks, i);
    if (checks->len > 0)
        append_subheading(page, phrase_printf("Untested (%u): %s", checks->len, need->words).text);
    for (guint i = 0; i < checks->len; i++)
        append_check(page, checks->pdata[i]);
}

static void append_table(struct page *page, const char *before, enum place place, const char *after)
{
    if (count_in(page->record, place) == 0)
        return;
    g_string_append_printf(page->out, "%s%s", before, TABLE_HEAD);
    append_results(page, place);
    for (const struct need *need = needs_in_order; need->name != NULL; need++)
        append_untested(page, place, need);
    g_string_append_printf(page->out, "</table>%s\n", after);
}

void section_datasheet_rows(struct page *page)
{
    struct phrase fold = phrase_printf(
        "<details class=\"screen-only\"><summary>Rows of the other variants (%d)</summary>",
        count_in(page->record, PLACE_OTHER_VARIANTS));
    bool any_need = false;

    for (guint i = 0; i < page->record->checks->len; i++)
        any_need |= ((const struct check *)page->record->checks->pdata[i])->is_need;
    g_autofree char *heading = g_strconcat(ROWS_HEADING, any_need ? NEEDS_KEY : "", NULL);
    append_table(page, heading, PLACE_ROWS, "");
    append_table(page, fold.text, PLACE_OTHER_VARIANTS, "</details>");
}

void section_other_checks(struct page *page)
{
    append_table(page, "<h2>Other checks</h2>\n", PLACE_OTHER_CHECKS, "");
}
