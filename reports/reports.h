/* Writes a record's folder: result.json, junit.xml, report.html and waves/. */
#ifndef LCDBENCH_REPORTS_REPORTS_H
#define LCDBENCH_REPORTS_REPORTS_H

#include "bench/record/record.h"

#define REPORTS_PAGE_FILE "report.html"
#define REPORTS_JUNIT_FILE "junit.xml"
#define REPORTS_COMPARISON_FILE "compare.xml"
#define REPORTS_TRANSFERS_FILE "transfers.csv"
#define REPORTS_SCREEN_PICTURE_FILE "screen.png"
#define REPORTS_SCREEN_TEXT_FILE "screen.txt"
#define REPORTS_RUNS_FOLDER "repeats"    /* each run of a --repeat */
#define REPORTS_EARLIER_FOLDER "earlier" /* records that were moved aside */

/*
 * Makes the folder that a run will write to, before anything is energised, and returns its path
 * (free with g_free). An earlier record in `requested` is moved aside. With NULL it makes a new
 * folder under `parent`, named from the time, the module and the serial, which may be NULL.
 */
char *reports_prepare_folder(const char *requested, const char *parent, const char *module,
                             const char *serial, struct error *error);

/* result.json is written first, and is on disk when this returns. */
bool reports_write(const struct record *record, const char *folder, struct error *error);
/* result.json alone. A record that is not finished is a placeholder, which the next replaces. */
bool reports_write_record(const struct record *record, const char *folder, struct error *error);

#endif
