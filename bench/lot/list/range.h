/* A run of serials given by its ends, and how to tell one from a serial with a hyphen in it. */
#ifndef LCDBENCH_LOT_LIST_RANGE_H
#define LCDBENCH_LOT_LIST_RANGE_H

#include "bench/lot/list/sheet.h"

#include <stdint.h>

enum { RANGE_END_BYTES = 128 };

enum range_mark {
    MARK_DASH,    /* which serials have too */
    MARK_CERTAIN, /* ~, .., "to" */
    MARK_SLASH,   /* before a shortened end, which is more often a year: 0417/26 */
    MARK_UNKNOWN, /* another word or sign, which might mean "and"; or the edge of a column */
};

struct range {
    char first[RANGE_END_BYTES], last[RANGE_END_BYTES];
    enum range_mark mark;
    bool shortened; /* its last was given by its final digits: 02650001-050 */
    int64_t count;  /* 0 if it runs backwards, or its ends differ in more than one number */
    int64_t start;  /* the number that counts, which is `width` digits at `offset` in `first` */
    int offset, width;
};

/* False unless the two look like ends of one range. */
bool range_between(const char *first, const char *last, struct range *range);
bool range_in_cell(const char *cell, struct range *range);

/* From 0. Free with g_free. */
char *range_serial(const struct range *range, int64_t place);

/* The serials or ranges of a cell that lists several, or else the cell. Free with g_strfreev. */
char **range_split_cell(const char *cell);

/* Whether it holds two long numbers of one batch, as a range in an unknown form would. */
bool range_is_suspected(const char *cell);

/* Whether a number in the row is how far it is from `first` to `next`, as a carton's size is. */
bool range_reaches(const char *first, const char *next, const struct sheet_row *row);

/* What a column's possible ranges say, taken together. Start with all zero. */
struct range_evidence {
    int seen, counted, single, chained, ordered, sharing, close, certain, unknown;
    int64_t largest;
    struct range previous;
};

/* `quantity` is the row's quantity column, or -1. */
void range_weigh(struct range_evidence *evidence, const struct range *range,
                 const struct sheet_row *row, int quantity);

enum range_reading { READ_AS_SERIALS, READ_AS_RANGES, READ_IN_DOUBT };

/* `cells` is how many were looked at, ranges or not. */
enum range_reading range_decide(const struct range_evidence *evidence, int cells);

#endif
