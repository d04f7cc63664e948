/* Takes a unit through a plan, bus by bus, and leaves it unpowered with a complete record. */
#ifndef LCDBENCH_UNIT_RUNNER_H
#define LCDBENCH_UNIT_RUNNER_H

#include "bench/unit/suite.h"

struct run_step {
    const struct suite *suite;
    bool quick;
};

struct run_order {
    const struct run_step *steps;
    size_t step_count;
    const struct bus_spec *const *buses;
    size_t bus_count;
    size_t full_bus_count; /* those after these get only the every_strapping suites */
    bool stop_on_failure;
    bool unbatched;
};

/* The caller fills in the unit's profile, backlight, rig, hardware, record and observer. */
void runner_run(struct unit *unit, const struct run_order *order);

/* Gives every datasheet row that has no check one, saying why not and what it needs. */
void runner_account_for_rows(const struct unit *unit, const struct run_order *order);

#endif
