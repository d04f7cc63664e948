/* What a module does by itself when its supply comes up. */
#include "suites/reset/reset.h"

#include "bench/record/verdict.h"
#include "bench/unit/level.h"

#include <string.h>

/* Less than this across the glass is no drive: a liquid crystal's threshold is about a volt. */
static const double undriven_volts = 0.5;

bool reset_can_cycle_power(struct unit *unit, const char *id, const char *name)
{
    if (!rig_source(unit->rig, SOURCE_VDD).switchable)
        unit_untested(unit, NEEDS_METER, id, name, "needs a rig that can switch the supply");
    return rig_source(unit->rig, SOURCE_VDD).switchable;
}

void reset_test_sequencing(struct unit *unit)
{
    const char *id = "reset.sequencing", *name = "No LCD drive until the logic supply is up";

    if (!unit_measures_vlcd(unit)) {
        unit_untested(unit, NEEDS_METER, id, name, "needs a rig that measures VLCD");
        return;
    }
    if (!reset_can_cycle_power(unit, id, name))
        return;

    unit_power_cycle(unit);
    /* Whatever it woke up with has charged its capacitors, and only reset discharges those. */
    if (unit->profile->lcd.internal) {
        unit_discharge(unit);
        lcd_pulse_reset(unit->lcd);
        if (!level_lcd_supply_rises(unit) && unit->lcd_supply.rise_time == 0) {
            unit_untested(unit, NEEDS_SOUND_UNIT, id, name,
                          "VLCD was never seen to rise, so its staying low shows nothing");
            return;
        }
    }
    struct reading drive = level_mean(unit, LEVEL_VLCD).reading;
    struct check check = check_blank(id, name);
    check.value = drive.value;
    check.uncertainty = drive.uncertainty;
    check.unit = "V";
    check.condition = "after power-on and reset, before any instruction";

    /* Where V0 comes from the rig, the order is the bench's doing and no proof about the module. */
    check.status = STATUS_INFO;
    if (unit->profile->lcd.internal) {
        check.max = undriven_volts;
        check.status = verdict_of_range(drive.value - drive.uncertainty,
                                        drive.value + drive.uncertainty, NAN, undriven_volts);
        check.observed = true;
        if (check.status != STATUS_PASS)
            check.reason = "the LCD supply runs before it has been told to";
    } else if (fabs(drive.value) > undriven_volts) {
        record_warn(unit->record,
                    "The rig applies LCD drive (%.1f V) together with VDD; the "
                    "datasheet wants VDD first.",
                    drive.value);
    }
    unit_add(unit, &check);
}
