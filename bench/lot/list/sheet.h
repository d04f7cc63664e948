/* The cells of a spreadsheet, as text. */
#ifndef LCDBENCH_LOT_LIST_SHEET_H
#define LCDBENCH_LOT_LIST_SHEET_H

#include "bench/base/error.h"

enum { SHEET_MAX_ROWS = 1000 * 1000, SHEET_MAX_COLUMNS = 256 };

struct sheet_row {
    long line;
    int count, filled; /* cells, and those that are not empty */
    char **cells;      /* trimmed, with no quotes */
};

struct sheet {
    char *place;      /* for messages: the path, and after it a workbook's "[name]" */
    char *name;       /* in a workbook; else NULL */
    GArray *rows;     /* struct sheet_row, blank ones left out */
    int columns;      /* of the widest row */
    bool unicode;     /* else its code page was a guess */
    bool hidden;      /* the workbook does not show it, and it was not read */
    long hidden_rows; /* those of `rows` that the workbook does not show */
};

struct sheet *sheet_new(const char *path, const char *name);
void sheet_free(struct sheet *sheet);

/* A cell's text without the blanks round it or a guard on its leading zeros. Free with g_free. */
char *sheet_bare_cell(const char *text);

/* Takes over `cells`: bare ones, in a null-terminated array with no free function. */
bool sheet_add_row(struct sheet *sheet, long line, GPtrArray *cells, struct error *error);

const struct sheet_row *sheet_row(const struct sheet *sheet, guint place);

/* "" for a column that the row does not have, such as -1. */
const char *sheet_cell(const struct sheet_row *row, int column);

#endif
