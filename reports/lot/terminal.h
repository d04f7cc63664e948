/* Where a lot stands, on a terminal and as JSON. */
#ifndef LCDBENCH_REPORTS_LOT_TERMINAL_H
#define LCDBENCH_REPORTS_LOT_TERMINAL_H

#include "bench/lot/inspection.h"

#include <jansson.h>
#include <stdio.h>

/* The decision, or how many units are left. */
void lot_terminal_line(FILE *out, const struct inspection *inspection);
/* The plan, the yields, the failures and the warnings, then the line. */
void lot_terminal_status(FILE *out, const struct inspection *inspection);

json_t *lot_status_json(const struct inspection *inspection);
/* Any bytes as one harmless line; NULL as null. */
json_t *user_text_json(const char *text);

#endif
