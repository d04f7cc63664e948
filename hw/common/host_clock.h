/* The host's time, for the real adapters. */
#ifndef LCDBENCH_COMMON_HOST_CLOCK_H
#define LCDBENCH_COMMON_HOST_CLOCK_H

#include "bench/base/quantity.h"

struct host_clock {
    int64_t origin_ns;
};

struct host_clock host_clock_start(void);
/* Time since the start, on a clock that nothing slews. */
picos host_clock_now(const struct host_clock *clock);
/* Never returns early, whatever signals arrive. Spins where a sleep would be far too long. */
void host_clock_sleep(const struct host_clock *clock, picos time);

#endif
