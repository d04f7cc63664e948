/* The converter that makes a module's negative supply, Vee, from which its user takes V0. */
#ifndef LCDBENCH_SUITES_ANALOGUE_CONVERTER_H
#define LCDBENCH_SUITES_ANALOGUE_CONVERTER_H

#include "bench/unit/unit.h"

/* Does nothing on a module with no such pin. */
void converter_check(struct unit *unit);

#endif
