/* The LED backlight: that it is a diode, its I-V curve against the datasheet, and its leakage. */
#include "suites/analogue/colours.h"
#include "suites/analogue/conditions.h"
#include "suites/analogue/diode.h"
#include "suites/backlight/procedure.h"
#include "suites/suites.h"

/* The rows of that LED; or of every one, for NULL. */
static void leave_untested(struct unit *unit, const struct backlight *led, const char *needs,
                           const char *why)
{
    for (size_t i = 0; i < unit->profile->row_count; i++) {
        const struct row *row = &unit->profile->rows[i];
        bool fitted = row->backlight && (!led || row->backlight == led);
        bool electrical =
            row->dimension == DIMENSION_VOLTAGE || row->dimension == DIMENSION_CURRENT;

        if (fitted && electrical && !row->untested && !record_find(unit->record, row->id))
            unit_row_untested(unit, needs, row, "%s", why);
    }
}

static bool conducts(struct procedure *test, struct led_point point)
{
    const char *fault = diode_check_conduction(test->unit, test->led, point);

    if (!fault)
        return true;
    if (test->vf && point.voltage.value > test->vf->max)
        condition_judge(test->unit, test->vf, point.voltage,
                        (struct standing){.kind = AT_LEAST, "with no current flowing"}, test->pins);
    leave_untested(test->unit, test->led, NEEDS_SOUND_UNIT,
                   record_printf(test->unit->record, "not measured: %s", fault));
    return false;
}

static void test_with_current_source(struct procedure *test, struct led_point low)
{
    test->cold = low;
    diode_check_low_current(test->unit, test->led, low);
    /* It may have been lit for the operator, or lie beside a colour that was. */
    if (test->led->colour)
        procedure_let_cool(test);
    diode_check_leak(test->unit, test->led);
    if (test->vf)
        procedure_check_voltage(test, low);
    if (test->forward_current)
        procedure_check_current(test);
    /* Last, as it warms the LED the most. */
    if (!test->unit->quick)
        procedure_trace_curve(test);
    if (test->leakage)
        procedure_check_leakage(test);
}

static int compare_points(const void *left, const void *right)
{
    double difference =
        ((const struct plot_point *)left)->y - ((const struct plot_point *)right)->y;

    return (difference > 0) - (difference < 0);
}

static struct plot *new_curve(const struct procedure *test)
{
    struct unit *unit = test->unit;
    const struct backlight *led = test->led;
    g_autofree char *title =
        g_strdup_printf("Backlight current against voltage%s%s", led->colour ? ": " : "",
                        led->colour ? led->colour : "");
    struct plot *plot =
        plot_new(PLOT_CURVE, led_id(unit, led, "curve"), title, unit_reading_provenance(unit));
    const struct row *current = test->forward_current;

    g_strlcpy(plot->x_label, "Forward voltage (V)", sizeof plot->x_label);
    g_strlcpy(plot->y_label, "Forward current (mA)", sizeof plot->y_label);
    plot->x_min = test->vf ? test->vf->min : led->test_voltage;
    plot->x_max = test->vf ? test->vf->max : led->test_voltage;
    plot->y_min = (current ? current->min : led->test_current) / MILLIAMPERE;
    plot->y_max = (current ? current->max : led->test_current) / MILLIAMPERE;
    return plot;
}

static void leave_led(struct unit *unit, const struct backlight *led, struct obstacle obstacle)
{
    if (led->colour)
        diode_leave_untested(unit, led, obstacle);
    leave_untested(unit, led, obstacle.needs, obstacle.why);
}

static void test_led(struct unit *unit, const struct backlight *led)
{
    struct procedure test = {
        .unit = unit,
        .led = led,
        .vf = profile_backlight_row(unit->profile, led, "Vf"),
        .forward_current = profile_backlight_row(unit->profile, led, "If"),
        .leakage = profile_backlight_row(unit->profile, led, "Ir"),
        .pins = led_pins(unit, led),
    };
    struct led_drive low = {DIODE_LOW_CURRENT, led_cautious_voltage(unit, led), false};
    struct led_point first;
    struct obstacle obstacle = colour_first_point(unit, led, low, &first);

    if (obstacle.why) {
        leave_led(unit, led, obstacle);
        return;
    }
    if (test.leakage && test.leakage->untested)
        test.leakage = NULL;
    test.curve = new_curve(&test);
    procedure_plot(&test, first);
    if (conducts(&test, first)) {
        if (rig_source(unit->rig, SOURCE_LED).adjustable) {
            test_with_current_source(&test, first);
        } else {
            procedure_judge_point(&test, first);
            leave_untested(unit, led, NEEDS_METER, "needs a rig with an adjustable LED source");
        }
    }
    led_off(unit);

    g_array_sort(test.curve->points, compare_points);
    if (test.curve->points->len > 0)
        g_ptr_array_add(unit->record->plots, test.curve);
    else
        plot_free(test.curve);
}

static const char *why_not(struct unit *unit)
{
    const char *forbidden = led_forbidden(unit);

    if (forbidden)
        return forbidden;
    if (!rig_measures(unit->rig, METER_LED_VOLTAGE) || !rig_measures(unit->rig, METER_LED_CURRENT))
        return "needs a rig that measures the LED's voltage and current";
    return NULL;
}

static void run(struct unit *unit)
{
    const struct backlight *whole = unit->backlight;
    const char *why = why_not(unit);

    if (!whole)
        leave_untested(unit, NULL, NEEDS_PLAN, why);
    for (size_t i = 0; whole && i < whole->led_count && unit_ok(unit); i++) {
        if (why)
            leave_led(
                unit, &whole->leds[i],
                (struct obstacle){whole->electroluminescent ? NEEDS_NOTHING : NEEDS_METER, why});
        else
            test_led(unit, &whole->leds[i]);
    }
}

const struct suite suite_backlight = {
    .name = "backlight",
    .summary = "The LED's forward voltage or current, I-V curve, static damage and leakage",
    .run = run,
};
