#include "bench/lot/serial_list.h"

#include "bench/base/text.h"
#include "bench/lot/lot.h"
#include "bench/lot/sheet.h"

#include <string.h>

enum { HEADING_ROWS = 30 };

#define SERIAL_HEADING                                                                             \
    "^((unit|module|lcd|display)\\W*)?(s\\W?n|ser(ial)?s?[\\W_]*(n[or]s?|num(ber)?s?|id)?|"        \
    "serien\\W?(nr|nummern?)|n\\w*\\W* (de |di )?s[eé]rie|序列号|シリアル番号)\\W*$"
#define FOOTER "^(#|(grand )?(total|sum|summe|gesamt|count)\\b)"
#define MANGLED_NUMBER "^\\d([.,]\\d+E[+-]?|E\\+)\\d+$"

struct list {
    const char *path;
    GArray *rows;
    bool unicode;
    guint first_row;
    int column;
    const char *heading; /* or NULL */
};

static const struct sheet_row *row_at(const struct list *list, guint place)
{
    return &g_array_index(list->rows, struct sheet_row, place);
}

static bool is_heading(const char *cell, const char *wanted)
{
    return wanted ? label_equal(cell, wanted)
                  : g_regex_match_simple(SERIAL_HEADING, cell, G_REGEX_CASELESS, 0);
}

/* A title may read like the heading below it, so a wider row wins. */
static void find_heading(struct list *list, const char *wanted, struct error *error)
{
    int widest = 0;

    for (guint i = 0; i < MIN(list->rows->len, HEADING_ROWS); i++) {
        const struct sheet_row *row = row_at(list, i);

        for (int column = 0; column < row->count; column++) {
            if (!is_heading(row->cells[column], wanted))
                continue;
            if (list->first_row == i + 1)
                error_at(error, list->path, row->line,
                         "both \"%s\" and \"%s\" could hold the serials; give --column a number",
                         list->heading, row->cells[column]);
            if (row->filled > widest || list->first_row == i)
                *list = (struct list){list->path, list->rows, list->unicode,
                                      i + 1,      column,     row->cells[column]};
            widest = MAX(widest, row->filled);
        }
    }
}

static bool looks_like_a_serial(const char *cell)
{
    return strpbrk(cell, "0123456789") && !strchr(cell, ' ');
}

/* With no heading to go by, the list starts at the first cell that looks like its last. */
static void skip_titles(struct list *list)
{
    const char *last = sheet_cell(row_at(list, list->rows->len - 1), list->column);

    while (looks_like_a_serial(last) &&
           !looks_like_a_serial(sheet_cell(row_at(list, list->first_row), list->column)))
        list->first_row++;
}

static bool find_only_column(struct list *list, struct error *error)
{
    const struct sheet_row *last = row_at(list, list->rows->len - 1);

    for (guint i = list->rows->len / 2; i < list->rows->len; i++)
        if (row_at(list, i)->filled > 1)
            return error_at(error, list->path, 0,
                            "has several columns and none is headed \"Serial\"; say which with "
                            "--column and its heading or number");
    while (!*last->cells[list->column])
        list->column++;
    return true;
}

static bool find_column(struct list *list, const char *wanted, struct error *error)
{
    gint64 number = 0;

    if (wanted && g_ascii_string_to_signed(wanted, 10, 1, SHEET_MAX_COLUMNS, &number, NULL)) {
        list->column = (int)number - 1;
        skip_titles(list);
        return true;
    }
    find_heading(list, wanted, error);
    if (list->heading)
        return !error_is_set(error);
    if (wanted)
        return error_at(error, list->path, 0,
                        "no column is headed \"%s\"; give --column a heading or a number", wanted);
    if (!find_only_column(list, error))
        return false;
    skip_titles(list);
    return true;
}

static bool is_footer(const GRegex *footer, const struct sheet_row *row)
{
    int column = 0;

    while (!*row->cells[column])
        column++;
    const char *first = row->cells[column];
    return !looks_like_a_serial(first) && g_regex_match(footer, first, 0, NULL);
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

static void check_serial(const struct list *list, const struct sheet_row *row,
                         const GRegex *mangled, GHashTable *seen, struct error *error)
{
    const char *serial = sheet_cell(row, list->column);
    const struct sheet_row *earlier = g_hash_table_lookup(seen, serial);
    struct error refusal = {0};

    if (!label_check("serial", serial, LABEL_MAX_CHARACTERS, &refusal))
        error_at(error, list->path, row->line, "%s; mend the row or delete it", refusal.message);
    else if (list->heading && row->filled > row_at(list, list->first_row - 1)->count)
        error_at(error, list->path, row->line,
                 "this row has more cells than the headings; put quotes round a cell that holds "
                 "a comma or a semicolon");
    else if (!list->unicode && !g_str_is_ascii(serial))
        error_at(error, list->path, row->line,
                 "this serial is not plain ASCII, and the file does not say which code page it is "
                 "in; save it as CSV UTF-8");
    else if (g_regex_match(mangled, serial, 0, NULL))
        error_at(error, list->path, row->line,
                 "the spreadsheet has rounded a serial to %s; format the column as text, enter "
                 "the serials again and save it",
                 serial);
    else if (earlier)
        error_at(error, list->path, row->line, "%s is also on line %ld; list each unit once",
                 serial, earlier->line);
    g_hash_table_insert(seen, (char *)serial, (void *)row);
}

static char **collect(const struct list *list, GString *account, struct error *error)
{
    g_autoptr(GRegex) footer = g_regex_new(FOOTER, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GRegex) mangled = g_regex_new(MANGLED_NUMBER, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new(label_hash, label_equal);
    g_autoptr(GStrvBuilder) serials = g_strv_builder_new();

    for (guint i = list->first_row; i < list->rows->len && !error_is_set(error); i++) {
        const struct sheet_row *row = row_at(list, i);
        const char *serial = sheet_cell(row, list->column);

        if (is_footer(footer, row) || g_strcmp0(serial, list->heading) == 0) {
            g_autofree char *cells = g_strjoinv(" ", row->cells);

            g_string_append_printf(account, "Skipped line %ld: %s\n", row->line, g_strstrip(cells));
            continue;
        }
        check_serial(list, row, mangled, seen, error);
        g_strv_builder_add(serials, serial);
    }
    if (g_hash_table_size(seen) == 0)
        error_at(error, list->path, 0, "holds no serials; put one on each row");
    return error_is_set(error) ? NULL : g_strv_builder_end(serials);
}

static bool is_workbook(const char *path)
{
    return g_regex_match_simple("\\.(xls[xmb]?|ods|numbers)$", path, G_REGEX_CASELESS, 0);
}

char **serial_list_read_with_account(const char *path, const char *column, char **account,
                                     struct error *error)
{
    *account = NULL;
    if (is_workbook(path)) {
        error_at(error, path, 0, "is a workbook; save the sheet as CSV and name that file");
        return NULL;
    }

    g_autoptr(GArray) rows = sheet_read(path, SERIAL_LIST_MAX_BYTES, error);
    struct list list = {.path = path, .rows = rows, .unicode = rows && is_unicode(path)};
    if (!rows || (rows->len && !find_column(&list, column, error)))
        return NULL;

    g_autoptr(GString) text = g_string_new(NULL);
    char **serials = collect(&list, text, error);
    *account = serials ? g_strdup(text->str) : NULL;
    return serials;
}

char **serial_list_read(const char *path, const char *column, struct error *error)
{
    g_autofree char *account = NULL;

    return serial_list_read_with_account(path, column, &account, error);
}
