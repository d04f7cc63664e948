#include "reports/page/sections.h"

#include "reports/markup.h"
#include "reports/wording.h"

static void append_row(GString *out, const struct check *check)
{
    const struct repeatability *repeat = &check->repeat;
    const double figures[] = {repeat->mean, repeat->deviation, repeat->lowest, repeat->highest,
                              check->uncertainty};

    markup_printf(out, "<tr><td>%s</td><td>%s</td>", check->id,
                  wording_counts(status_names, repeat->by_status).text);
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
        markup_printf(out, "<td class=\"number\">%s</td>",
                      wording_number(figures[i], check->unit).text);
    g_string_append(out, "</tr>\n");
}

void section_repeatability(struct page *page)
{
    const GPtrArray *checks = page->record->checks;
    struct phrase runs = wording_runs(page->record);

    if (*runs.text == '\0')
        return;
    markup_printf(
        page->out,
        "<h2>Repeatability</h2>\n<p class=\"muted\">%s. Elsewhere on this page each check "
        "is shown from its worst run.</p>\n"
        "<table><thead><tr><th>Check</th><th>Results</th><th class=\"number\">Mean</th>"
        "<th class=\"number\">Standard deviation</th><th class=\"number\">Lowest</th>"
        "<th class=\"number\">Highest</th><th class=\"number\">Uncertainty</th></tr>"
        "</thead>\n<tbody>\n",
        runs.text);
    for (guint i = 0; i < checks->len; i++) {
        const struct check *check = checks->pdata[i];

        if (check->repeat.values > 0)
            append_row(page->out, check);
    }
    g_string_append(page->out, "</tbody></table>\n");
}
