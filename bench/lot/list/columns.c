#include "bench/lot/list/columns.h"

#include "bench/lot/list/shape.h"

#include <string.h>

enum { SAMPLED_ROWS = 200, SHORTEST_CODE = 5, LOST_ZEROS = 2 };

static guint sample_end(const struct sheet *sheet, guint first_row)
{
    return MIN(sheet->rows->len, first_row + SAMPLED_ROWS);
}

bool columns_number_rows(const struct sheet *sheet, guint first_row, int column)
{
    int next = 1, others = 0;

    for (guint i = first_row; i < sample_end(sheet, first_row); i++) {
        const char *cell = sheet_cell(sheet_row(sheet, i), column);
        char expected[16];

        g_snprintf(expected, sizeof expected, "%d", next);
        if (strcmp(cell, expected) == 0)
            next++;
        else
            others += shape_has_digit(cell);
    }
    return next > 2 && others * 2 < next;
}

bool columns_hold_codes(const struct sheet *sheet, guint first_row, int column, int beside)
{
    g_autoptr(GHashTable) codes = g_hash_table_new(g_str_hash, g_str_equal);
    guint cells = 0;

    for (guint i = first_row; i < sample_end(sheet, first_row); i++) {
        const struct sheet_row *row = sheet_row(sheet, i);
        const char *cell = sheet_cell(row, column);

        cells += shape_has_digit(cell);
        if (beside >= 0 ? shape_close(cell, sheet_cell(row, beside))
                        : strlen(cell) >= SHORTEST_CODE && shape_longest_number(cell) > 2 &&
                              !shape_is_date(cell) && !strpbrk(cell, ".,:"))
            g_hash_table_add(codes, (char *)cell);
    }
    return g_hash_table_size(codes) > (beside < 0) && g_hash_table_size(codes) * 4 >= cells * 3;
}

struct column_pair columns_weigh_pair(const struct sheet *sheet, guint first_row, int first,
                                      int last)
{
    struct column_pair pair = {.reading = READ_AS_SERIALS};
    struct range_evidence evidence = {0};
    struct range range;
    int cells = 0;

    for (guint i = first_row; i < sample_end(sheet, first_row); i++) {
        const struct sheet_row *row = sheet_row(sheet, i);
        const char *from = sheet_cell(row, first), *to = sheet_cell(row, last);

        if (last > first + 1 && shape_has_digit(sheet_cell(row, first + 1)) &&
            shape_close(from, to))
            return pair;
        cells += shape_has_digit(from) && shape_has_digit(to);
        if (!shape_is_date(from) && range_between(from, to, &range))
            range_weigh(&evidence, &range, row, -1);
    }

    size_t length = strlen(evidence.previous.first);

    bool padded = length > 2 && length == strlen(evidence.previous.last);
    enum range_reading reading = range_decide(&evidence, cells);

    pair.alike = evidence.seen && evidence.seen * 2 >= cells &&
                 strlen(evidence.previous.last) + LOST_ZEROS >= length;
    pair.close = pair.alike && evidence.close * 2 > evidence.seen;
    pair.long_ends = length >= SHORTEST_CODE;
    /* Serials that run across two columns make ranges of two. */
    if (pair.alike && evidence.largest > 2 && (pair.close || (padded && reading == READ_AS_RANGES)))
        pair.reading = reading;
    return pair;
}
