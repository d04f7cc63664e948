#include "bench/lot/list/counts.h"

#include "bench/lot/list/shape.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_COUNT = 9, GROUP = 3 };

static bool is_group_mark(const char *at)
{
    return *at && (strchr(".,'", *at) || g_unichar_isspace(g_utf8_get_char(at)) ||
                   g_str_has_prefix(at, "’"));
}

int64_t count_in_cell(const char *cell, int64_t expected)
{
    size_t digits = strspn(cell, DIGITS);
    const char *at = cell + digits;

    if (!digits || digits > LONGEST_COUNT)
        return NO_COUNT;
    int64_t count = g_ascii_strtoll(cell, NULL, 10);
    while (is_group_mark(at) && g_ascii_isdigit(*g_utf8_next_char(at))) {
        const char *group = g_utf8_next_char(at);
        size_t length = strspn(group, DIGITS);
        bool decimals = strchr(".,", *at) && strspn(group, "0") == length &&
                        (length != GROUP || count == expected);

        digits += decimals ? 0 : length;
        if (!decimals && (length != GROUP || digits > LONGEST_COUNT))
            return NO_COUNT;
        if (!decimals)
            count = count * 1000 + g_ascii_strtoll(group, NULL, 10);
        at = group + length;
    }
    return shape_has_digit(at) ? NO_COUNT : count;
}

/* A merged cell may be written on any row of its carton. */
static bool merged_cells_add_up(const struct counted_row *rows, guint count)
{
    int64_t balance = 0;
    bool gaps = false;

    for (guint i = 0; i < count; i++) {
        balance += rows[i].units - MAX(rows[i].quantity, 0);
        gaps |= rows[i].quantity == NO_COUNT;
    }
    return gaps && balance == 0;
}

bool counts_check(const GArray *array, const char *place, const char *heading, struct error *error)
{
    const struct counted_row *rows = (const void *)array->data;

    if (merged_cells_add_up(rows, array->len))
        return true;
    for (guint next = 0; next < array->len;) {
        const struct counted_row *row = &rows[next++];
        int64_t units = row->units;

        while (units < row->quantity && next < array->len &&
               (rows[next].quantity == NO_COUNT ||
                (rows[next].quantity == row->quantity && rows[next].units == 1)))
            units += rows[next++].units;
        if (row->quantity != NO_COUNT && units != row->quantity)
            return error_at(error, place, row->line,
                            "\"%s\" says %" PRId64 ", but the serials for it make %" PRId64
                            "; mend the list, or rename that column if it counts something else",
                            heading, row->quantity, units);
    }
    return true;
}
