/* One measurement's charts as inline SVG, of a size that does not grow with the lot. */
#ifndef LCDBENCH_REPORTS_LOT_CHARTS_H
#define LCDBENCH_REPORTS_LOT_CHARTS_H

#include "bench/lot/analysis.h"

/* CSS for the page that holds them. */
extern const char lot_charts_style[];

/* The readings against the limits and the earlier lots' median. */
void lot_histogram(GString *out, const struct measurement *measurement, size_t units);
/* The readings in the order of testing. */
void lot_run_chart(GString *out, const struct measurement *measurement, size_t units);

#endif
