/* A packing list's quantities, held against the serials that it lists. */
#ifndef LCDBENCH_LOT_LIST_COUNTS_H
#define LCDBENCH_LOT_LIST_COUNTS_H

#include "bench/base/error.h"

#include <stdint.h>

enum { NO_COUNT = -1 };

/*
 * The whole number in "50", "50 pcs", "50,00" or "1 200", or NO_COUNT. "1.000" is 1 if that is
 * `expected`, and else 1000.
 */
int64_t count_in_cell(const char *cell, int64_t expected);

struct counted_row {
    long line;
    int64_t units;    /* that its serials make */
    int64_t quantity; /* that it states, or NO_COUNT */
};

/* A quantity is its row's, or its carton's: given once, or again on each row of the carton. */
bool counts_check(const GArray *rows, const char *place, const char *heading, struct error *error);

#endif
