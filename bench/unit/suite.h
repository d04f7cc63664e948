/* A suite: one test procedure that a plan can name. */
#ifndef LCDBENCH_UNIT_SUITE_H
#define LCDBENCH_UNIT_SUITE_H

#include "bench/unit/unit.h"

struct suite {
    const char *name;
    const char *summary;
    bool per_bus; /* runs on every bus; else on the first alone */
    /* Even a one-bus plan runs it on each bus that straps choose: some pins show on one alone. */
    bool every_strapping;
    /* The unit may be in any state; start with unit_ready or unit_power_on. */
    void (*run)(struct unit *unit);
};

#endif
