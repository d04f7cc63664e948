/* The lot report's sections on measurements: shifts, outliers and a card for each. */
#ifndef LCDBENCH_REPORTS_LOT_MEASUREMENTS_H
#define LCDBENCH_REPORTS_LOT_MEASUREMENTS_H

#include "bench/lot/analysis.h"

void lot_measurement_sections(GString *out, const struct analysis *analysis);

#endif
