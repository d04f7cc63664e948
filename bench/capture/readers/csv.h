/* What the two halves of the CSV reader share: the header's findings and the current row. */
#ifndef LCDBENCH_CAPTURE_READERS_CSV_H
#define LCDBENCH_CAPTURE_READERS_CSV_H

#include "bench/capture/readers/format.h"
#include "bench/capture/readers/line_reader.h"

enum { NO_COLUMN = -1 };

struct csv {
    struct line_reader *text;
    char separator;
    GPtrArray *cells; /* of the current row; they point into the line */
    guint columns;

    int time_column; /* NO_COLUMN: each row is one sample */
    enum { TIME_IN_UNITS, TIME_IN_SAMPLES, TIME_UNLABELLED } time_kind;
    picos time_unit;
    bool from_sigrok;
    bool period_truncated; /* libsigrok up to 0.5 steps its time by a whole number of units */
};

bool csv_is_comment(const char *line);

/* Splits a line, in place, into trimmed and unquoted cells. False for a blank or comment line. */
bool csv_split(struct csv *csv, char *line);

/* Reads up to the first row of samples, which it leaves in `cells`. */
bool csv_read_header(struct reader *reader, struct error *error);

#endif
