/* Judging a reading with regard to the datasheet's test condition. */
#ifndef LCDBENCH_SUITES_ANALOGUE_CONDITIONS_H
#define LCDBENCH_SUITES_ANALOGUE_CONDITIONS_H

#include "bench/unit/unit.h"

/* How a reading stands to the value that the datasheet's condition would give. */
struct standing {
    enum { ON_CONDITION, AT_LEAST, OFF_CONDITION } kind;
    const char *how;   /* unless on it, where it was taken: "with no LCD drive" */
    const char *needs; /* what it would take to be on it; NULL is NEEDS_METER */
};

/*
 * Records the row, pointing at `pins` if it fails. A reading off the condition, which includes an
 * ambient far from 25 C, is quoted and not judged. One that is known to be too low proves only what
 * a lower bound can.
 */
struct check *condition_judge(struct unit *unit, const struct row *row, struct reading reading,
                              struct standing standing, const char *pins);

/* The module's names for the pins with these roles, comma-separated. The list ends with NULL. */
const char *condition_pins(struct unit *unit, const char *const *roles);
#define CONDITION_PINS(unit, ...) condition_pins(unit, (const char *const[]){__VA_ARGS__, NULL})

#endif
