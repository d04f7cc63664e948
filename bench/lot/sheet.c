#include "bench/lot/sheet.h"

#include "bench/base/text.h"

#include <string.h>

enum { LINES_SAMPLED = 50 };

struct reader {
    const char *path, *at;
    long line;
    char separator;
};

/* The one that most lines hold outside quotes. A comma loses a tie, as it may be a decimal one. */
static char guess_separator(const char *text)
{
    static const char candidates[] = "\t;|,";
    int lines_with[sizeof candidates] = {0};
    unsigned seen = 0;
    bool quoted = false;
    int lines = 0, best = 0;

    for (const char *at = text; *at && lines < LINES_SAMPLED; at++) {
        const char *candidate = strchr(candidates, *at);

        quoted ^= *at == '"';
        if (!quoted && *at == '\n') {
            seen = 0;
            lines++;
        } else if (!quoted && candidate && !(seen & 1U << (candidate - candidates))) {
            seen |= 1U << (candidate - candidates);
            lines_with[candidate - candidates]++;
        }
    }
    for (int i = 1; candidates[i]; i++)
        if (lines_with[i] > lines_with[best])
            best = i;
    return candidates[best];
}

static bool is_blank(gunichar character)
{
    return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT;
}

/* Spreadsheets guard leading zeros as ="007" or '007. */
static char *bare_cell(const GString *cell)
{
    const char *start = cell->str, *end = cell->str + cell->len;

    while (start < end && is_blank(g_utf8_get_char(start)))
        start = g_utf8_next_char(start);
    while (end > start && is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    if (end - start >= 3 && g_str_has_prefix(start, "=\"") && end[-1] == '"')
        return g_strndup(start + 2, end - start - 3);
    start += start < end && *start == '\'';
    return g_strndup(start, end - start);
}

static void read_quoted(struct reader *reader, GString *cell, struct error *error)
{
    long opened_on = reader->line;

    for (reader->at++; *reader->at; reader->at++) {
        if (*reader->at == '"' && *++reader->at != '"')
            return;
        reader->line += *reader->at == '\n';
        g_string_append_c(cell, *reader->at);
    }
    error_at(error, reader->path, opened_on, "a quote is never closed; save the file again");
}

static char *read_cell(struct reader *reader, struct error *error)
{
    g_autoptr(GString) cell = g_string_new(NULL);

    reader->at += strspn(reader->at, " ");
    if (*reader->at == '"')
        read_quoted(reader, cell, error);
    for (; *reader->at && *reader->at != '\n' && *reader->at != reader->separator; reader->at++)
        g_string_append_c(cell, *reader->at);
    return bare_cell(cell);
}

static struct sheet_row read_row(struct reader *reader, struct error *error)
{
    struct sheet_row row = {.line = reader->line};
    GPtrArray *cells = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    for (bool more = true; more && !error_is_set(error);) {
        char *cell = read_cell(reader, error);

        g_ptr_array_add(cells, cell);
        row.filled += *cell != '\0';
        if (++row.count > SHEET_MAX_COLUMNS)
            error_at(error, reader->path, row.line,
                     "has more than %d columns; put one serial on each row", SHEET_MAX_COLUMNS);
        more = *reader->at == reader->separator;
        reader->at += *reader->at != '\0';
    }
    reader->line++;
    row.cells = (char **)g_ptr_array_free(cells, FALSE);
    return row;
}

static void clear_row(void *row)
{
    g_strfreev(((struct sheet_row *)row)->cells);
}

GArray *sheet_read(const char *path, size_t max_bytes, struct error *error)
{
    static const char hint[] = "sep=;\n"; /* Excel's way to name the separator */
    g_autofree char *text = text_read_file(path, max_bytes, error);

    if (!text)
        return NULL;
    struct reader reader = {path, text, 1, guess_separator(text)};
    if (g_str_has_prefix(text, "sep=") && strcspn(text, "\n") == strlen(hint) - 1 && text[5])
        reader = (struct reader){path, text + strlen(hint), 2, text[strlen("sep=")]};

    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(struct sheet_row));
    g_array_set_clear_func(rows, clear_row);
    while (*reader.at && !error_is_set(error)) {
        struct sheet_row row = read_row(&reader, error);

        if (row.filled)
            g_array_append_val(rows, row);
        else
            clear_row(&row);
        if (rows->len > SHEET_MAX_ROWS)
            error_at(error, path, 0, "has more than %d rows; split the lot", SHEET_MAX_ROWS);
    }
    return error_is_set(error) ? NULL : g_steal_pointer(&rows);
}

const char *sheet_cell(const struct sheet_row *row, int column)
{
    return column < row->count ? row->cells[column] : "";
}
