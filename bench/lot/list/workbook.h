/* The sheets of an .xlsx workbook. */
#ifndef LCDBENCH_LOT_LIST_WORKBOOK_H
#define LCDBENCH_LOT_LIST_WORKBOOK_H

#include "bench/lot/list/sheet.h"

enum { WORKBOOK_MAX_SHEETS = 1000, WORKBOOK_MAX_CELLS = 8 * 1000 * 1000 };

/*
 * Adds each struct sheet to `sheets`, in the order of their tabs. A formula gives the value that
 * was saved with it, or else "=" and its text. Nothing is calculated, and no link is followed.
 */
bool workbook_read(const char *path, size_t max_bytes, GPtrArray *sheets, struct error *error);

#endif
