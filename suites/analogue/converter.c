#include "suites/analogue/converter.h"

#include "bench/unit/level.h"

static const double settled_within = 0.05;

/* No datasheet here limits Vee. One that gives under half of what the glass needs is dead. */
void converter_check(struct unit *unit)
{
    const struct pin *pin = profile_pin_with_role(unit->profile, "VEE");
    double needed = unit->profile->vdd_typ - unit->profile->lcd.typical;

    if (!pin || needed >= 0)
        return;

    const struct row row = {
        .id = "supply.Vee",
        .symbol = pin->name,
        .name = "Negative supply made by the module",
        .source = "the bench's test: half of the V0 that the typical LCD drive takes",
        .condition = "unloaded",
        .dimension = DIMENSION_VOLTAGE,
        .unit = "V",
        .min = NAN,
        .typ = NAN,
        .max = needed / 2,
    };
    if (!unit_measures(unit, METER_VLCD)) {
        unit_untested(
            unit, NEEDS_METER, row.id, row.name,
            "needs a rig whose VLCD probe is wired to %s, with 'on-vee: true' in its file",
            pin->name);
        return;
    }

    struct reading vee = level_settled(unit, METER_VLCD, settled_within).reading;
    struct check *check = unit_judge(unit, &row, vee);
    check->datasheet_row = false;
    if (check->status == STATUS_FAIL) {
        check->pins = record_keep(unit->record, pin->name);
        check->reason =
            record_printf(unit->record,
                          "%s is %.2f V where the glass needs %.1f V: the converter is dead, or "
                          "the pin is open or shorted. If good units fail too, see that the pin is "
                          "wired to the VLCD probe. For a module ordered with no converter, "
                          "give the pin the role 'none' in a copy of the profile",
                          pin->name, vee.value, needed);
    } else if (vee.value - vee.uncertainty > needed) {
        record_warn(unit->record,
                    "%s is %.2f V, short of the %.1f V that the typical contrast takes.", pin->name,
                    vee.value, needed);
    }
}
