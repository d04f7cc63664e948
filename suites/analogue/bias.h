/* The bias levels V1-V4 that a built-in LCD supply divides from VLCD. */
#ifndef LCDBENCH_SUITES_ANALOGUE_BIAS_H
#define LCDBENCH_SUITES_ANALOGUE_BIAS_H

#include "bench/unit/unit.h"

/* Checks their order and ratios, on a unit whose supply has settled at `vlcd`. */
void bias_check(struct unit *unit, struct reading vlcd);

#endif
