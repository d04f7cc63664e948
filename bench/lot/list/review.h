/* Once a table has been read: whether any unit was missed, and a note of how it was read. */
#ifndef LCDBENCH_LOT_LIST_REVIEW_H
#define LCDBENCH_LOT_LIST_REVIEW_H

#include "bench/lot/list/layout.h"
#include "bench/lot/list/listing.h"

struct review {
    const struct sheet *sheet;
    const struct layout *layout;
    const GArray *counted;    /* struct counted_row */
    const GPtrArray *skipped; /* struct entry * */
    long ranges;
    int64_t units;
};

bool review_table(const struct review *table, struct listing *listing, struct error *error);

#endif
