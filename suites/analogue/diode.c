#include "suites/analogue/diode.h"

/*
 * Shares of Vf, for the softest LED that is taken to be sound: the drop in its resistance, and the
 * fall for each e-fold less current. At the third, such an LED passes next to nothing.
 */
static const double most_resistive_share = 0.2, most_softness = 0.07, dark_share = 0.3;
static const double least_leak = 100e-6;
static const double shorted_volts = 0.25;
/* More than any LED here may leak. */
static const double conducting_amperes = 50e-6;

/* The Vf of a red LED, which is the least that can lie behind a backlight's own resistor. */
static const double least_led_volts = 1.8;

static double junction_volts(const struct unit *unit, const struct backlight *led)
{
    return led->own_resistor ? fmin(least_led_volts, led->test_voltage)
                             : profile_backlight_row(unit->profile, led, "Vf")->typ;
}

static bool flows(struct led_point point)
{
    return point.current.value - point.current.uncertainty > conducting_amperes;
}

/*
 * Behind a resistor a shorted LED still drops a voltage. A sound one's curve lies above the line
 * from the origin to its test point, whatever the resistor is.
 */
static double least_drop(const struct unit *unit, const struct backlight *led,
                         struct led_point point)
{
    const struct row *current = profile_backlight_row(unit->profile, led, "If");

    if (!led->own_resistor || isnan(current->max))
        return shorted_volts;
    double share = fmin((point.current.value - point.current.uncertainty) / current->max, 1);

    return fmax(shorted_volts, share * led->test_voltage - point.voltage.uncertainty);
}

bool diode_conducts(const struct unit *unit, const struct backlight *led, struct led_point point)
{
    return flows(point) && point.voltage.value > least_drop(unit, led, point);
}

/* Only an LED that is rated for its own Vf in reverse can be tried the other way round. */
static const char *explain_dark(struct unit *unit, const struct backlight *led)
{
    const struct row *vf = profile_backlight_row(unit->profile, led, "Vf");
    struct led_drive backwards = {LED_REVERSE_CURRENT, vf ? vf->max : led->test_voltage, true};

    if (!rig_source(unit->rig, SOURCE_LED_REVERSE).adjustable ||
        !(led->max_reverse >= led_cautious_voltage(unit, led)))
        return vf ? "is open, or reversed" : "or its resistor is open, or the LED is reversed";
    if (flows(led_apply(unit, backwards)))
        return "is reversed";
    return vf ? "is open, or its Vf is far too high" : "or its resistor is open";
}

static const char *conduction_name(struct unit *unit, const struct backlight *led)
{
    return record_printf(unit->record, "The %s conducts as a diode",
                         led->colour ? led_called(unit, led) : "backlight");
}

/* Neither current nor voltage is the rig's fault; only one of them is the LED's. */
const char *diode_check_conduction(struct unit *unit, const struct backlight *led,
                                   struct led_point point)
{
    bool current = flows(point), sound = diode_conducts(unit, led, point);
    struct short_text volts = quantity_text(point.voltage.value, DIMENSION_VOLTAGE);
    struct short_text amperes = quantity_text(point.current.value, DIMENSION_CURRENT);

    if (!current && !(point.voltage.value > junction_volts(unit, led) / 2))
        error_set(&unit->error, ERROR_RIG,
                  "the rig's LED source gives no current and only %s; run 'lcdbench doctor'",
                  volts.text);
    const char *fault = record_printf(unit->record, "the %s %s", led_called(unit, led),
                                      current ? "is shorted" : explain_dark(unit, led));
    struct check *check =
        unit_expect(unit, led_id(unit, led, LED_CONDUCTS), conduction_name(unit, led), sound,
                    "%s: %s flows at %s", fault, current ? amperes.text : "no current", volts.text);

    if (sound)
        return NULL;
    check->pins = led_pins(unit, led);
    return fault;
}

void diode_leave_untested(struct unit *unit, const struct backlight *led, struct obstacle obstacle)
{
    unit_untested(unit, obstacle.needs, led_id(unit, led, LED_CONDUCTS), conduction_name(unit, led),
                  "%s", obstacle.why);
}

/* Static damage leaves a leak beside the junction, which takes a small current at a low voltage. */
void diode_check_low_current(struct unit *unit, const struct backlight *led, struct led_point point)
{
    const struct row row = {
        .id = led_id(unit, led, "low-current"),
        .symbol = "Vlow",
        .name = "Forward voltage below 1 mA",
        .source = "the bench's test for static damage: the least for a soft LED",
        .condition = record_printf(unit->record, "If = %s",
                                   quantity_text(point.current.value, DIMENSION_CURRENT).text),
        .dimension = DIMENSION_VOLTAGE,
        .unit = "V",
        .min = junction_volts(unit, led) *
               CLAMP(1 - most_resistive_share -
                         most_softness * log(led->test_current / DIODE_LOW_CURRENT),
                     dark_share, 0.5),
        .typ = NAN,
        .max = NAN,
    };
    struct check *check = unit_judge(unit, &row, point.voltage);

    check->datasheet_row = false;
    if (check->status != STATUS_FAIL)
        return;
    check->pins = led_pins(unit, led);
    check->reason = record_printf(
        unit->record,
        "the %s drops only %s at a low current: it leaks, as after static "
        "damage, or is reversed and its protection diode conducts%s",
        led_called(unit, led), quantity_text(point.voltage.value, DIMENSION_VOLTAGE).text,
        led->colour ? ", or its pin is joined to another colour's" : "");
}

/* Far below the knee, whatever flows goes round the junction. */
void diode_check_leak(struct unit *unit, const struct backlight *led)
{
    const double soft_share = exp((dark_share + most_resistive_share - 1) / most_softness);
    double volts = dark_share * junction_volts(unit, led);
    const struct row row = {
        .id = led_id(unit, led, "leak"),
        .symbol = "Ileak",
        .name = "Forward current below the knee",
        .source = "the bench's test for static damage",
        .condition = record_printf(unit->record, "Vf = %.2f V", volts),
        .dimension = DIMENSION_CURRENT,
        .unit = "uA",
        .min = NAN,
        .typ = NAN,
        .max = least_leak + soft_share * led->test_current,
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
    check->pins = led_pins(unit, led);
    check->reason = record_printf(
        unit->record, "the %s leaks, as after static damage: about %s lies across it",
        led_called(unit, led),
        quantity_text(point.voltage.value / point.current.value, DIMENSION_RESISTANCE).text);
}
