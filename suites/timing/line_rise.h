/* How long the pull-ups take to raise a released data line, which looks like a module's hold. */
#ifndef LCDBENCH_SUITES_TIMING_LINE_RISE_H
#define LCDBENCH_SUITES_TIMING_LINE_RISE_H

#include "bench/unit/unit.h"

/* Sets unit->line_rise, with this module in the socket, unless it is known. */
void line_rise_measure(struct unit *unit);

#endif
