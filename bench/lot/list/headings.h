/* The headings that suppliers give their columns. */
#ifndef LCDBENCH_LOT_LIST_HEADINGS_H
#define LCDBENCH_LOT_LIST_HEADINGS_H

#include <stdbool.h>

bool heading_is_serial(const char *cell);
/* "Module serial (laser marked)", "序列号 Serial No.", "Barcode". */
bool heading_mentions_serial(const char *cell);
bool heading_is_quantity(const char *cell);
/* Of a range: "Serial from", "Start No.". */
bool heading_is_start(const char *cell);

#endif
