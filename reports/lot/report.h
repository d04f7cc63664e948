/* A lot's report: one self-contained page that prints well, and its tables as CSV. */
#ifndef LCDBENCH_REPORTS_LOT_REPORT_H
#define LCDBENCH_REPORTS_LOT_REPORT_H

#include "bench/lot/analysis.h"

#define LOT_REPORT_PAGE "lot.html"

/* Writes the page, and as CSV: lot, units, attempts, measurements, failures and trail. */
bool lot_report_write(const struct analysis *analysis, const char *folder, struct error *error);

void lot_report_page(GString *out, const struct analysis *analysis);

#endif
