/* One row of one block, and whether it lists units. */
#ifndef LCDBENCH_LOT_LIST_ENTRY_H
#define LCDBENCH_LOT_LIST_ENTRY_H

#include "bench/lot/list/layout.h"
#include "bench/lot/list/shape.h"

#include <stdint.h>

struct entry {
    const struct sheet_row *row;
    const struct block *block;
    const char *cell; /* in the serials' column */
    char *lead;       /* the first serial that it would give */
    enum look look;   /* of that */
};

/* What an entry is judged against. */
struct surroundings {
    const struct layout *layout;
    const char *model;             /* a typical serial */
    const struct entry *reference; /* the last that listed units, or else the first that will */
    const struct entry *next;      /* or NULL */
    int64_t units, block_units;    /* so far */
    int64_t units_since_sum, rows_since_sum;
};

enum role {
    ROLE_UNITS,
    ROLE_ODD_UNITS, /* counted, but worth a look */
    ROLE_SUM,
    ROLE_REMARK,
    ROLE_UNIT_WITHOUT_SERIAL,
};

enum role entry_role(const struct entry *entry, const struct surroundings *around);

/* What a row that may be a sum states, or NO_COUNT. */
int64_t entry_quantity(const struct entry *entry, const struct surroundings *around);

/* A row that starts with a # and words. */
bool entry_is_comment(const struct sheet_row *row);

#endif
