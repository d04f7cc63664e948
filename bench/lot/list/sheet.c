#include "bench/lot/list/sheet.h"

#include <string.h>

static void clear_row(void *row)
{
    g_strfreev(((struct sheet_row *)row)->cells);
}

struct sheet *sheet_new(const char *path, const char *name)
{
    struct sheet *sheet = g_new0(struct sheet, 1);

    sheet->place = name ? g_strdup_printf("%s[%s]", path, name) : g_strdup(path);
    sheet->name = g_strdup(name);
    sheet->rows = g_array_new(FALSE, FALSE, sizeof(struct sheet_row));
    g_array_set_clear_func(sheet->rows, clear_row);
    return sheet;
}

void sheet_free(struct sheet *sheet)
{
    g_array_unref(sheet->rows);
    g_free(sheet->place);
    g_free(sheet->name);
    g_free(sheet);
}

static bool is_blank(gunichar character)
{
    return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT;
}

/* Spreadsheets guard leading zeros as ="007" or '007. */
char *sheet_bare_cell(const char *text)
{
    const char *start = text, *end = text + strlen(text);

    while (start < end && is_blank(g_utf8_get_char(start)))
        start = g_utf8_next_char(start);
    while (end > start && is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    if (end - start >= 3 && g_str_has_prefix(start, "=\"") && end[-1] == '"' &&
        !memchr(start + 2, '"', end - start - 3))
        return g_strndup(start + 2, end - start - 3);
    start += start < end && *start == '\'';
    return g_strndup(start, end - start);
}

bool sheet_add_row(struct sheet *sheet, long line, GPtrArray *cells, struct error *error)
{
    struct sheet_row row = {.line = line, .count = (int)cells->len};

    row.cells = (char **)g_ptr_array_free(cells, FALSE);
    for (int i = 0; i < row.count; i++)
        row.filled += *row.cells[i] != '\0';
    if (row.count > SHEET_MAX_COLUMNS)
        error_at(error, sheet->place, line, "has more than %d columns; put one serial on each row",
                 SHEET_MAX_COLUMNS);
    else if (row.filled && sheet->rows->len == SHEET_MAX_ROWS)
        error_at(error, sheet->place, 0, "has more than %d rows; split the lot", SHEET_MAX_ROWS);
    if (!row.filled || error_is_set(error)) {
        clear_row(&row);
        return !error_is_set(error);
    }
    sheet->columns = MAX(sheet->columns, row.count);
    g_array_append_val(sheet->rows, row);
    return true;
}

const struct sheet_row *sheet_row(const struct sheet *sheet, guint place)
{
    return &g_array_index(sheet->rows, struct sheet_row, place);
}

const char *sheet_cell(const struct sheet_row *row, int column)
{
    return column >= 0 && column < row->count ? row->cells[column] : "";
}
