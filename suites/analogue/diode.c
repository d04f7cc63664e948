#include "suites/analogue/diode.h"

#include "suites/analogue/conditions.h"

/* A sound LED drops about three quarters of its typical Vf at the low current. */
static const double least_low_voltage_share = 0.5;
static const double shorted_volts = 0.25;
/* More than any LED here may leak. */
static const double conducting_amperes = 50e-6;

static const struct row *forward_voltage(const struct unit *unit)
{
    return profile_backlight_row(unit->profile, unit->backlight, "Vf");
}

static bool flows(struct led_point point)
{
    return point.current.value - point.current.uncertainty > conducting_amperes;
}

/* Only an LED that is rated for its own Vf in reverse can be tried the other way round. */
static const char *explain_dark(struct unit *unit)
{
    struct led_drive backwards = {LED_REVERSE_CURRENT, forward_voltage(unit)->max, true};

    if (!rig_source(unit->rig, SOURCE_LED_REVERSE).adjustable ||
        !(unit->backlight->max_reverse >= led_cautious_voltage(unit)))
        return "the LED is open, or reversed";
    return flows(led_apply(unit, backwards)) ? "the LED is reversed"
                                             : "the LED is open, or its Vf is far too high";
}

/* Neither current nor voltage is the rig's fault; only one of them is the LED's. */
const char *diode_check_conduction(struct unit *unit, struct led_point point)
{
    bool current = flows(point);
    bool voltage = point.voltage.value > (current ? shorted_volts : forward_voltage(unit)->typ / 2);
    struct short_text volts = quantity_text(point.voltage.value, DIMENSION_VOLTAGE);
    struct short_text amperes = quantity_text(point.current.value, DIMENSION_CURRENT);

    if (!current && !voltage)
        error_set(&unit->error, ERROR_RIG,
                  "the rig's LED source gives no current and only %s; run 'lcdbench doctor'",
                  volts.text);
    const char *fault = current ? "the LED is shorted" : explain_dark(unit);
    struct check *check = unit_expect(unit, DIODE_CONDUCTS_ID, "The backlight conducts as a diode",
                                      current && voltage, "%s: %s flows at %s", fault,
                                      current ? amperes.text : "no current", volts.text);

    if (current && voltage)
        return NULL;
    check->pins = CONDITION_PINS(unit, "LED+", "LED-");
    return fault;
}

/* Static damage leaves a leak beside the junction, which takes a small current at a low voltage. */
void diode_check_low_current(struct unit *unit, struct led_point point)
{
    const struct row row = {
        .id = "backlight.low-current",
        .symbol = "Vlow",
        .name = "Forward voltage below 1 mA",
        .source = "the bench's test for static damage: half the typical Vf",
        .condition = record_printf(unit->record, "If = %s",
                                   quantity_text(point.current.value, DIMENSION_CURRENT).text),
        .dimension = DIMENSION_VOLTAGE,
        .unit = "V",
        .min = least_low_voltage_share * forward_voltage(unit)->typ,
        .typ = NAN,
        .max = NAN,
    };
    struct check *check = unit_judge(unit, &row, point.voltage);

    check->datasheet_row = false;
    if (check->status != STATUS_FAIL)
        return;
    check->pins = CONDITION_PINS(unit, "LED+", "LED-");
    check->reason =
        record_printf(unit->record,
                      "the LED drops only %s at a low current: it leaks, as after static "
                      "damage, or is reversed and its protection diode conducts",
                      quantity_text(point.voltage.value, DIMENSION_VOLTAGE).text);
}
