/* A spreadsheet that was saved as text, split at commas, semicolons, tabs or bars. */
#ifndef LCDBENCH_LOT_LIST_DELIMITED_H
#define LCDBENCH_LOT_LIST_DELIMITED_H

#include "bench/lot/list/sheet.h"

/* NULL after an error. */
struct sheet *delimited_read(const char *path, size_t max_bytes, struct error *error);

#endif
