/* Reset: its pulse and recovery times, what it clears and keeps, and what power-on does. */
#include "suites/reset/reset.h"
#include "suites/suites.h"

static void test_line(struct unit *unit, const struct procedures *own)
{
    reset_test_times(unit);
    if (!bus_can_read(unit->bus))
        unit_untested(unit, unit->spec->protocol == PROTOCOL_SERIAL ? NEEDS_CAMERA : NEEDS_WIRING,
                      unit_id(unit, "reset", "registers"),
                      "What a reset does to the registers and RAM", "needs a bus that can be read");
    else if (rig_drives(unit->rig, unit->spec, LINE_RESET))
        reset_test_line(unit, own);
    record_note(unit->record,
                "A reset also returns the start line to 0, which only the glass shows.");
}

static void run(struct unit *unit)
{
    const struct procedures *own = procedures_of(unit);

    if (unit->spec->has_reset)
        test_line(unit, own);
    if (own->test_resets)
        own->test_resets(unit);
    /* It does not depend on the bus, so the first to decide it stands. */
    if (record_find(unit->record, "reset.sequencing") == NULL)
        reset_test_sequencing(unit);
}

const struct suite suite_reset = {
    .name = "reset",
    .summary = "Reset pulse, time to ready, what resets clear and keep, power-on",
    .per_bus = true,
    .run = run,
};
