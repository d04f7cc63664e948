/* Times as a CSV file spells them, read without the rounding of floating point. */
#ifndef LCDBENCH_CAPTURE_READERS_TIMESTAMP_H
#define LCDBENCH_CAPTURE_READERS_TIMESTAMP_H

#include "bench/base/quantity.h"

enum { TIMESTAMP_PLACES = 12 };

struct timestamp {
    __int128_t trillionths; /* of the column's unit; of a second, for a date */
    int places;             /* the decimal places that were written, at most TIMESTAMP_PLACES */
    bool is_date;
};

/* Reads "-0.000125", "0,000125", "1.25E-04" or an ISO 8601 date and time. */
bool timestamp_parse(const char *text, struct timestamp *timestamp);

#endif
