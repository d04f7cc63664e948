#include "reports/lot/table.h"

#include "reports/markup.h"

void table_begin(GString *out, const char *const *headings)
{
    g_string_append(out, "<table><thead><tr>");
    for (; *headings; headings++)
        markup_printf(out, "<th class=\"%s\">%s</th>", **headings == '>' ? "number" : "",
                      *headings + (**headings == '>'));
    g_string_append(out, "</tr></thead>\n");
}

void table_end(GString *out, size_t rows)
{
    g_string_append(out, "</table>\n");
    if (rows > TABLE_ROWS_SHOWN)
        markup_printf(out,
                      "<p class=\"muted\">The first %d of %zu; units.csv has every unit.</p>\n",
                      TABLE_ROWS_SHOWN, rows);
}

void table_number_cell(GString *out, struct phrase number)
{
    markup_printf(out, "<td class=\"number\">%s</td>", number.text);
}

void table_check_cell(GString *out, const char *name, const char *key)
{
    markup_printf(out, "<td>%s <code class=\"muted\">%s</code></td>", name,
                  g_str_equal(name, key) ? "" : key);
}
