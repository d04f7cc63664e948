/* What a sheet's columns hold, whatever their headings say. Each looks at the first rows of data.
 */
#ifndef LCDBENCH_LOT_LIST_COLUMNS_H
#define LCDBENCH_LOT_LIST_COLUMNS_H

#include "bench/lot/list/range.h"

/* 1, 2, 3: many suppliers head the number of the row "S/N". */
bool columns_number_rows(const struct sheet *sheet, guint first_row, int column);

/* Whether most rows have a code of their own there; one close to `beside`'s, unless that is -1. */
bool columns_hold_codes(const struct sheet *sheet, guint first_row, int column, int beside);

struct column_pair {
    bool alike;     /* in most rows the two could be the ends of a range */
    bool close;     /* and are of one batch */
    bool long_ends; /* too long to be the numbers of cartons */
    enum range_reading reading;
};
struct column_pair columns_weigh_pair(const struct sheet *sheet, guint first_row, int first,
                                      int last);

#endif
