/* Takes the serials from a sheet whose layout is known. */
#ifndef LCDBENCH_LOT_LIST_TABLE_H
#define LCDBENCH_LOT_LIST_TABLE_H

#include "bench/lot/list/layout.h"
#include "bench/lot/list/listing.h"

/* The largest quantity on a row that lists no serial. It may cover several sheets. */
struct stated_total {
    const struct sheet *sheet;
    long line;
    int64_t units;
};

/* Adds them to the listing, checked against the quantities beside them, and raises `total`. */
bool table_read(const struct sheet *sheet, const struct layout *layout, struct listing *listing,
                struct stated_total *total, struct error *error);

#endif
