/* One attempt at a unit, on a terminal and as JSON. */
#ifndef LCDBENCH_REPORTS_LOT_ATTEMPT_H
#define LCDBENCH_REPORTS_LOT_ATTEMPT_H

#include "bench/lot/attempt.h"

#include <jansson.h>
#include <stdio.h>

void attempt_print(FILE *out, const struct attempt *attempt);
json_t *attempt_json(const struct attempt *attempt);

#endif
