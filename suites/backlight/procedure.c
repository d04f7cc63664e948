#include "suites/backlight/procedure.h"

#include "suites/analogue/conditions.h"
#include "suites/analogue/diode.h"

/* A drive further than this from the test condition is not on it. */
static const double condition_tolerance = 0.03;
/* The share of Vf that warming may take, where the rig cannot measure it. */
static const double most_warming = 0.02;
enum { CURVE_POINTS = 12 };

static const struct standing on_condition = {0};

void procedure_plot(struct procedure *test, struct led_point point)
{
    struct plot_point plotted = {point.voltage.value, point.current.value / MILLIAMPERE, true};

    if (!isnan(plotted.x + plotted.y))
        g_array_append_val(test->curve->points, plotted);
}

static struct led_point measure(struct procedure *test, double current, double voltage)
{
    struct led_point point = led_apply(test->unit, (struct led_drive){current, voltage, false});

    procedure_plot(test, point);
    return point;
}

static const char *at_point(struct procedure *test, const char *words, struct reading reading,
                            enum dimension dimension)
{
    return record_printf(test->unit->record, "%s %s", words,
                         quantity_text(reading.value, dimension).text);
}

/* Up to the working current, in steps that are finer at the knee. */
void procedure_trace_curve(struct procedure *test)
{
    double top = fmin(led_working_current(test->unit, test->led), 0.9 * test->led->test_current);

    for (int i = 1; i <= CURVE_POINTS && top > DIODE_LOW_CURRENT && unit_ok(test->unit); i++) {
        double share = pow((double)i / CURVE_POINTS, 2);

        measure(test, DIODE_LOW_CURRENT + share * (top - DIODE_LOW_CURRENT),
                led_measuring_voltage(test->unit, test->led));
    }
    led_off(test->unit);
}

/*
 * How far warming has lowered Vf, at the most: the datasheet's values are of a cold LED. Its
 * voltage at a low current is the thermometer, which is read a little late, and so counted twice.
 */
static double warming(struct procedure *test)
{
    struct led_point warm = led_apply(
        test->unit,
        (struct led_drive){DIODE_LOW_CURRENT, led_cautious_voltage(test->unit, test->led), false});

    return 2 * fmax(0, test->cold.voltage.value - warm.voltage.value);
}

/* The reading, widened to take in a value that may be up to `by` from it. */
static struct reading stretched(struct reading reading, double by)
{
    return (struct reading){reading.value + by / 2, reading.uncertainty + fabs(by) / 2,
                            reading.clipped};
}

static struct reading spanning(struct reading least, struct reading most)
{
    double low = least.value - least.uncertainty, high = most.value + most.uncertainty;

    return (struct reading){(low + high) / 2, (high - low) / 2, most.clipped};
}

static void judge_forward_voltage(struct procedure *test, struct led_point near,
                                  struct led_point below, double warmed)
{
    double wanted = test->led->test_current;
    struct standing standing = on_condition;
    struct reading voltage = near.voltage;

    if (fabs(near.current.value - wanted) <= condition_tolerance * wanted)
        voltage = stretched(led_voltage_at(near, below, wanted), warmed);
    else
        standing = (struct standing){.kind = near.current.value < wanted ? AT_LEAST : OFF_CONDITION,
                                     at_point(test, "at", near.current, DIMENSION_CURRENT)};
    condition_judge(test->unit, test->vf, voltage, standing, test->pins)->plot =
        record_keep(test->unit->record, test->curve->name);
}

/* The test current may be above the working one, so it flows for this one reading alone. */
void procedure_check_voltage(struct procedure *test, struct led_point below)
{
    struct unit *unit = test->unit;
    picos started = unit_now(unit);
    struct led_point near =
        measure(test, fmin(test->led->test_current, led_peak_current(unit, test->led)),
                led_measuring_voltage(test->unit, test->led));

    double warmed = warming(test);
    picos lit = unit_now(unit) - started;

    led_off(unit);

    if (lit > BACKLIGHT_PULSE_MAX &&
        near.current.value > backlight_working_current(test->led, unit->rig->ambient))
        record_warn(unit->record,
                    "The rig held the LED above its working current for %s; %s is the most that "
                    "is allowed.",
                    picos_text(lit).text, picos_text(BACKLIGHT_PULSE_MAX).text);
    judge_forward_voltage(test, near, below, warmed);
}

void procedure_let_cool(struct procedure *test)
{
    enum { MOST_PAUSES = 8 };
    const double cool_volts = 0.004;

    for (int i = 0; i < MOST_PAUSES && warming(test) > cool_volts; i++)
        unit_wait(test->unit, 10 * MILLISECOND);
}

static void judge_forward_current(struct procedure *test, struct reading current,
                                  struct standing standing)
{
    struct record *record = test->unit->record;
    const struct backlight *led = test->led;
    const struct row *row = test->forward_current;
    struct check *check = condition_judge(test->unit, row, current, standing, test->pins);

    check->plot = record_keep(record, test->curve->name);
    if (!led->own_resistor)
        return;
    if (check->status == STATUS_FAIL)
        check->reason = record_printf(
            record, "%s: the resistor of the %s is %s", check->reason, led_called(test->unit, led),
            current.value > led->test_current ? "too small or bridged, or an LED is shorted"
                                              : "too large, or an LED is open");
    else if (standing.kind == ON_CONDITION && isnan(row->min) &&
             current.value + current.uncertainty < row->typ / 2)
        record_warn(record,
                    "The %s takes %s, under half its typical current, and will be dim. The profile "
                    "gives If no minimum to fail it by.",
                    led_called(test->unit, led),
                    quantity_text(current.value, DIMENSION_CURRENT).text);
}

/* The source stops at the rated current, so a unit that would take more is judged by its slope. */
void procedure_check_current(struct procedure *test)
{
    const double step_down = 0.8;
    double wanted = test->led->test_voltage;

    procedure_let_cool(test);
    struct led_point near = measure(test, led_peak_current(test->unit, test->led), wanted);
    double warmed = warming(test);
    struct led_point below = measure(test, step_down * near.current.value, wanted);
    /* A cold LED takes what a warm one does at a voltage that much lower. */
    struct reading current =
        spanning(led_current_at(near, below, wanted - warmed), led_current_at(near, below, wanted));
    struct standing standing = on_condition;
    double short_by = wanted - near.voltage.value;

    led_off(test->unit);
    /* One that may be over its maximum is a doubt about the unit, however far the slope was used.
     */
    bool straddles = fabs(current.value - test->forward_current->max) < current.uncertainty;

    if (short_by > condition_tolerance * wanted && !straddles) {
        standing = (struct standing){
            .kind = AT_LEAST,
            at_point(test, "by the curve's slope at", near.voltage, DIMENSION_VOLTAGE)};
    } else if (-short_by > condition_tolerance * wanted) {
        standing = (struct standing){.kind = OFF_CONDITION,
                                     at_point(test, "at", near.voltage, DIMENSION_VOLTAGE)};
        current = near.current;
    }
    judge_forward_current(test, current, standing);
}

void procedure_check_leakage(struct procedure *test)
{
    /* Leakage may grow faster than the voltage: allow for its fourth power. */
    const double steepest = 4;
    struct unit *unit = test->unit;
    double wanted = test->led->reverse_test;

    if (isnan(wanted) || !rig_source(unit->rig, SOURCE_LED_REVERSE).adjustable) {
        unit_row_untested(unit, isnan(wanted) ? NEEDS_NOTHING : NEEDS_METER, test->leakage, "%s",
                          isnan(wanted) ? "the profile allows no reverse test"
                                        : "needs a rig with a reverse source for the LED");
        return;
    }
    struct led_point point = led_apply(unit, (struct led_drive){LED_REVERSE_CURRENT, wanted, true});
    double error = (point.voltage.value - wanted) / wanted;
    struct standing standing = on_condition;

    led_off(unit);
    if (fabs(error) > condition_tolerance || point.current.clipped)
        standing = (struct standing){.kind = error < condition_tolerance ? AT_LEAST : OFF_CONDITION,
                                     at_point(test, "at", point.voltage, DIMENSION_VOLTAGE)};
    else
        point.current.uncertainty += steepest * fabs(point.current.value) *
                                     (fabs(error) + point.voltage.uncertainty / wanted);
    condition_judge(unit, test->leakage, point.current, standing, test->pins);
}

/* One point, wherever the resistor puts it. The curve's chord is then the one from the origin. */
void procedure_judge_point(struct procedure *test, struct led_point point)
{
    bool below = point.voltage.value + point.voltage.uncertainty < test->led->test_voltage;

    led_off(test->unit);
    if (test->vf)
        judge_forward_voltage(test, point, (struct led_point){0},
                              most_warming * point.voltage.value);
    else
        judge_forward_current(
            test, point.current,
            (struct standing){.kind = below ? AT_LEAST : OFF_CONDITION,
                              at_point(test, "at", point.voltage, DIMENSION_VOLTAGE)});
}
