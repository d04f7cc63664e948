#include "suites/analogue/diode.h"

#include "suites/analogue/conditions.h"

/*
 * Shares of Vf, for the softest LED that is taken to be sound: the drop in its resistance, and the
 * fall for each e-fold less current. At the third, such an LED passes next to nothing.
 */
static const double most_resistive_share = 0.2, most_softness = 0.07, dark_share = 0.3;
static const double least_leak = 100e-6;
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
        .source = "the bench's test for static damage: the least for a soft LED",
        .condition = record_printf(unit->record, "If = %s",
                                   quantity_text(point.current.value, DIMENSION_CURRENT).text),
        .dimension = DIMENSION_VOLTAGE,
        .unit = "V",
        .min = forward_voltage(unit)->typ *
               CLAMP(1 - most_resistive_share -
                         most_softness * log(unit->backlight->test_current / DIODE_LOW_CURRENT),
                     dark_share, 0.5),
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

/* Far below the knee, whatever flows goes round the junction. */
void diode_check_leak(struct unit *unit)
{
    const double soft_share = exp((dark_share + most_resistive_share - 1) / most_softness);
    double volts = dark_share * forward_voltage(unit)->typ;
    const struct row row = {
        .id = "backlight.leak",
        .symbol = "Ileak",
        .name = "Forward current below the knee",
        .source = "the bench's test for static damage",
        .condition = record_printf(unit->record, "Vf = %.2f V", volts),
        .dimension = DIMENSION_CURRENT,
        .unit = "uA",
        .min = NAN,
        .typ = NAN,
        .max = least_leak + soft_share * unit->backlight->test_current,
    };

    if (!(rig_uncertainty(unit->rig, METER_LED_CURRENT, row.max) < row.max / 2)) {
        unit_untested(unit, NEEDS_METER, row.id, row.name, "needs a meter that resolves %s",
                      quantity_text(row.max, DIMENSION_CURRENT).text);
        return;
    }

    struct led_point point = led_apply(unit, (struct led_drive){DIODE_LOW_CURRENT, volts, false});
    struct check *check = unit_judge(unit, &row, point.current);
    check->datasheet_row = false;
    if (check->status != STATUS_FAIL)
        return;
    check->pins = CONDITION_PINS(unit, "LED+", "LED-");
    check->reason = record_printf(
        unit->record, "the LED leaks, as after static damage: about %s lies across it",
        quantity_text(point.voltage.value / point.current.value, DIMENSION_RESISTANCE).text);
}
