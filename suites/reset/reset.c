/* Reset: its pulse and recovery times, what it clears and keeps, and what power-on does. */
#include "suites/reset/reset.h"
#include "suites/suites.h"

static void run(struct unit *unit)
{
    if (unit->spec->has_reset) {
        reset_test_times(unit);
        reset_test_state(unit);
    }
    /* These do not depend on the bus, so the first to decide them stands. */
    const struct check *power_on = record_find(unit->record, "reset.power-on");
    if (unit->profile->family == FAMILY_HD44780 && power_on == NULL)
        reset_test_power_on(unit);
    if (record_find(unit->record, "reset.sequencing") == NULL)
        reset_test_sequencing(unit);
}

const struct suite suite_reset = {
    .name = "reset",
    .summary = "Reset pulse, time to ready, what resets clear and keep, power-on",
    .per_bus = true,
    .run = run,
};
