#include "reports/columns.h"

#include "reports/plain.h"
#include "reports/terminal.h"

#include <string.h>

enum { GAP = 2, PAGE_WIDTH = 100, LEAST_LAST_WIDTH = 40 };

struct columns {
    size_t count;
    GPtrArray *cells; /* row by row, the headings first */
};

struct columns *columns_new(const char *const *headings)
{
    struct columns *columns = g_new0(struct columns, 1);

    columns->count = g_strv_length((char **)headings);
    columns->cells = g_ptr_array_new_with_free_func(g_free);
    columns_add(columns, headings);
    return columns;
}

void columns_add(struct columns *columns, const char *const *cells)
{
    for (size_t i = 0; i < columns->count; i++)
        g_ptr_array_add(columns->cells, plain_line(cells[i]));
}

/* With its gap; 0 if nothing stands under the heading. */
static int width_of(const struct columns *columns, size_t column)
{
    long widest = 0;

    for (size_t i = columns->count + column; i < columns->cells->len; i += columns->count)
        widest = MAX(widest, g_utf8_strlen(columns->cells->pdata[i], -1));
    if (widest == 0)
        return 0;
    return (int)MAX(widest, g_utf8_strlen(columns->cells->pdata[column], -1)) + GAP;
}

static void append_wrapped(GString *line, const char *text, int indent)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    long room = MAX(PAGE_WIDTH - indent, LEAST_LAST_WIDTH);
    long used = 0;

    for (char **word = words; *word; word++) {
        long length = g_utf8_strlen(*word, -1);

        if (used > 0 && used + 1 + length > room) {
            g_string_append_printf(line, "\n%*s", indent, "");
            used = 0;
        }
        g_string_append_printf(line, "%s%s", used > 0 ? " " : "", *word);
        used += length + (used > 0);
    }
}

static void print_row(FILE *out, enum tone tone, char **cells, const int *widths, size_t count)
{
    g_autoptr(GString) line = g_string_new(NULL);
    int indent = GAP;

    g_string_append_printf(line, "%*s", GAP, "");
    for (size_t i = 0; i + 1 < count; i++) {
        if (widths[i] > 0)
            g_string_append_printf(line, "%s%*s", cells[i],
                                   widths[i] - (int)g_utf8_strlen(cells[i], -1), "");
        indent += widths[i];
    }
    if (widths[count - 1] > 0)
        append_wrapped(line, cells[count - 1], indent);
    if (g_strchomp(line->str)[0] != '\0')
        terminal_print(out, tone, "%s\n", line->str);
}

void columns_finish(struct columns *columns, FILE *out, const char *title)
{
    int *widths = g_new(int, columns->count);
    char **cells = (char **)columns->cells->pdata;
    bool empty = columns->cells->len == columns->count;

    for (size_t i = 0; i < columns->count; i++)
        widths[i] = width_of(columns, i);
    if (title && !empty)
        terminal_print(out, TONE_STRONG, "%s\n", title);
    for (size_t i = 0; !empty && i < columns->cells->len; i += columns->count)
        print_row(out, i == 0 ? TONE_FAINT : TONE_PLAIN, cells + i, widths, columns->count);
    if (!empty)
        fputc('\n', out);
    g_ptr_array_unref(columns->cells);
    g_free(columns);
    g_free(widths);
}
