/* The cells of a spreadsheet that was saved as text, split at commas, semicolons, tabs or bars. */
#ifndef LCDBENCH_LOT_SHEET_H
#define LCDBENCH_LOT_SHEET_H

#include "bench/base/error.h"

enum { SHEET_MAX_ROWS = 1000 * 1000, SHEET_MAX_COLUMNS = 256 };

struct sheet_row {
    long line;
    int count, filled; /* cells, and those that are not empty */
    char **cells;      /* trimmed, with no quotes */
};

/* An array of struct sheet_row, blank rows left out; release it with g_array_unref. */
GArray *sheet_read(const char *path, size_t max_bytes, struct error *error);

/* "" past the end of the row. */
const char *sheet_cell(const struct sheet_row *row, int column);

#endif
