#include "bench/lot/serial_list.h"

#include "bench/lot/list/delimited.h"
#include "bench/lot/list/table.h"
#include "bench/lot/list/workbook.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool starts_with(const char *path, const char *mark)
{
    char start[4] = {0};
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rbe") : NULL;

    if (!file)
        return false;
    bool whole = fread(start, 1, sizeof start, file) == sizeof start;
    fclose(file);
    return whole && memcmp(start, mark, sizeof start) == 0;
}

/* By its content, as a supplier's system may give any of these any name. */
static bool read_sheets(const char *path, GPtrArray *sheets, struct error *error)
{
    if (starts_with(path, "PK\3\4"))
        return workbook_read(path, SERIAL_LIST_MAX_BYTES, sheets, error);
    if (starts_with(path, "\xD0\xCF\x11\xE0") ||
        (g_file_test(path, G_FILE_TEST_EXISTS) &&
         g_regex_match_simple("\\.(xls[xmb]?|ods|numbers)$", path, G_REGEX_CASELESS, 0)))
        return error_at(error, path, 0,
                        "is not an .xlsx workbook, or has a password; save the sheet as CSV, or as "
                        ".xlsx with no password");

    struct sheet *sheet = delimited_read(path, SERIAL_LIST_MAX_BYTES, error);
    if (sheet)
        g_ptr_array_add(sheets, sheet);
    return sheet != NULL;
}

/* A list may go on to a sheet that does not repeat its headings. */
static bool pass_over(const struct sheet *sheet, struct listing *listing, struct error *error)
{
    for (guint i = 0; i < sheet->rows->len; i++) {
        const struct sheet_row *row = sheet_row(sheet, i);

        for (int column = 0; column < row->count; column++) {
            g_autofree char *stray = listing_find_stray(listing, row->cells[column]);

            if (stray)
                return error_at(
                    error, sheet->place, row->line,
                    "%s looks like a serial, but this sheet has no heading for it; head "
                    "its column as on the other sheets, or hide the sheet",
                    stray);
        }
    }
    listing_note(listing, "Not read: sheet \"%s\", which %s.", sheet->name,
                 sheet->hidden ? "is hidden" : "has no column of serials");
    return true;
}

/* Of several sheets, those that name a column of serials. */
static void take_sheets(const GPtrArray *sheets, const char *column, struct listing *listing,
                        struct error *error)
{
    g_autoptr(GPtrArray) others = g_ptr_array_new();
    struct layout layout;
    struct stated_total total = {0};
    guint filled = 0;

    for (guint i = 0; i < sheets->len; i++)
        filled += ((const struct sheet *)sheets->pdata[i])->rows->len > 0;
    for (guint i = 0; i < sheets->len && !error_is_set(error); i++) {
        struct sheet *sheet = sheets->pdata[i];
        struct error refusal = {0};
        enum layout_result result =
            sheet->rows->len ? layout_find(sheet, column, &layout, &refusal) : LAYOUT_NONE;

        if (result == LAYOUT_FOUND && (filled == 1 || column || layout.named)) {
            table_read(sheet, &layout, listing, &total, error);
            if (sheet->hidden_rows)
                listing_note(listing, "Hidden rows were read too: sheet \"%s\" has %ld.",
                             sheet->name, sheet->hidden_rows);
        } else if (result == LAYOUT_IN_DOUBT || (filled == 1 && sheet->rows->len)) {
            *error = refusal;
        } else if (sheet->rows->len || sheet->hidden) {
            g_ptr_array_add(others, sheet);
        }
    }
    if (filled > 1 && others->len && !listing_count(listing))
        error_at(error, ((const struct sheet *)others->pdata[0])->place, 0,
                 "no column of this sheet or the others is headed \"%s\"; say which holds the "
                 "serials with --column",
                 column ? column : "Serial");
    for (guint i = 0; i < others->len && !error_is_set(error); i++)
        pass_over(others->pdata[i], listing, error);
    if (total.sheet && total.units > listing_count(listing))
        error_at(error, total.sheet->place, total.line,
                 "this row gives a quantity of %" PRId64 ", but the whole list has %" PRId64
                 " serials; add the rest, or delete the row if it counts something else",
                 total.units, listing_count(listing));
}

char **serial_list_read_with_account(const char *path, const char *column, char **account,
                                     struct error *error)
{
    g_autoptr(GPtrArray) sheets = g_ptr_array_new_with_free_func((GDestroyNotify)sheet_free);
    struct listing *listing = listing_new();

    *account = NULL;
    if (read_sheets(path, sheets, error))
        take_sheets(sheets, column, listing, error);
    char **serials = listing_finish(listing, path, account, error);
    listing_free(listing);
    return serials;
}

char **serial_list_read(const char *path, const char *column, struct error *error)
{
    g_autofree char *account = NULL;

    return serial_list_read_with_account(path, column, &account, error);
}
