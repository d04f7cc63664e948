/* Where a sheet keeps its serials and its quantities. */
#ifndef LCDBENCH_LOT_LIST_LAYOUT_H
#define LCDBENCH_LOT_LIST_LAYOUT_H

#include "bench/lot/list/sheet.h"

/* One table, of those that stand side by side. Columns count from 0, and -1 is none. */
struct block {
    int serial;
    int last; /* the other end of a range that starts in `serial` */
    int quantity;
    int left, right; /* its columns, `right` excluded */
};

struct layout {
    const struct sheet_row *headings; /* or NULL */
    guint first_row;                  /* the rows before it are titles and headings */
    struct block blocks[SHEET_MAX_COLUMNS];
    int count;
    bool across; /* the blocks are one table, which reads row by row */
    bool named;  /* by a heading or as ranges; else it is just the sheet's only column */
};

enum layout_result {
    LAYOUT_FOUND,
    LAYOUT_NONE,     /* nothing says that the sheet lists serials */
    LAYOUT_IN_DOUBT, /* it does, and could be read in two ways */
};

/*
 * `wanted` is a heading, column numbers from 1 with commas between, or NULL. Sets the error unless
 * it is found. The sheet has a row.
 */
enum layout_result layout_find(const struct sheet *sheet, const char *wanted, struct layout *layout,
                               struct error *error);

bool layout_holds_serials(const struct layout *layout, int column);

/* `"Serial No."`, or `column 3` for one with no heading. Free with g_free. */
char *layout_column_name(const struct layout *layout, int column);

#endif
