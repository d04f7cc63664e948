/* The tables of the lot report's page. */
#ifndef LCDBENCH_REPORTS_LOT_TABLE_H
#define LCDBENCH_REPORTS_LOT_TABLE_H

#include "reports/wording.h"

enum { TABLE_ROWS_SHOWN = 100 };

/* The headings end with NULL. Those that start with '>' are of columns of numbers. */
void table_begin(GString *out, const char *const *headings);
/* With more `rows` than are shown, says where the rest are. */
void table_end(GString *out, size_t rows);

void table_number_cell(GString *out, struct phrase number);
void table_check_cell(GString *out, const char *name, const char *key);

#endif
