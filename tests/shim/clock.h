/*
 * The fake rig's time. It is the host's own, unless FAKE_CLOCK is "virtual": then the clock that
 * the adapters read and sleep on is replaced, and a run is quick and repeats exactly.
 */
#ifndef LCDBENCH_TESTS_SHIM_CLOCK_H
#define LCDBENCH_TESTS_SHIM_CLOCK_H

#include "bench/base/quantity.h"

bool fake_clock_is_virtual(void);
picos fake_clock_now(void);
/* Returns when the time is at least this. */
void fake_clock_reach(picos time);

#endif
