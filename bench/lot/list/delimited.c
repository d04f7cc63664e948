#include "bench/lot/list/delimited.h"

#include "bench/base/text.h"

#include <string.h>

enum { LINES_SAMPLED = 50 };

struct reader {
    const char *path, *at;
    long line;
    char separator;
};

/* The comma of 1,23E+11. */
static bool is_in_rounded_number(const char *at)
{
    size_t digits = *at == ',' ? strspn(at + 1, "0123456789") : 0;

    return digits && g_ascii_strncasecmp(at + 1 + digits, "E+", 2) == 0;
}

/* The one that most lines hold outside quotes. A comma loses a tie, as it may be a decimal one. */
static char guess_separator(const char *text)
{
    static const char candidates[] = "\t;|,";
    int lines_with[sizeof candidates] = {0};
    unsigned seen = 0;
    bool quoted = false;
    int lines = 0, best = 0;

    for (const char *at = text; *at && lines < LINES_SAMPLED; at++) {
        const char *candidate = is_in_rounded_number(at) ? NULL : strchr(candidates, *at);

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
    return sheet_bare_cell(cell->str);
}

static void read_row(struct reader *reader, struct sheet *sheet, struct error *error)
{
    long line = reader->line;
    GPtrArray *cells = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    for (bool more = true; more && cells->len <= SHEET_MAX_COLUMNS;) {
        g_ptr_array_add(cells, read_cell(reader, error));
        more = *reader->at == reader->separator;
        reader->at += *reader->at != '\0';
    }
    reader->line++;
    sheet_add_row(sheet, line, cells, error);
}

static bool is_unicode(const char *path)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    size_t mark_length = 0;

    return file && g_mapped_file_get_length(file) &&
           g_str_has_prefix(text_encoding(g_mapped_file_get_contents(file),
                                          g_mapped_file_get_length(file), &mark_length),
                            "UTF");
}

struct sheet *delimited_read(const char *path, size_t max_bytes, struct error *error)
{
    static const char hint[] = "sep=;\n"; /* Excel's way to name the separator */
    g_autofree char *text = text_read_file(path, max_bytes, error);

    if (!text)
        return NULL;
    struct reader reader = {path, text, 1, guess_separator(text)};
    if (g_str_has_prefix(text, "sep=") && strcspn(text, "\n") == strlen(hint) - 1 && text[5])
        reader = (struct reader){path, text + strlen(hint), 2, text[strlen("sep=")]};

    struct sheet *sheet = sheet_new(path, NULL);
    sheet->unicode = is_unicode(path);
    while (*reader.at && !error_is_set(error))
        read_row(&reader, sheet, error);
    if (error_is_set(error))
        g_clear_pointer(&sheet, sheet_free);
    return sheet;
}
