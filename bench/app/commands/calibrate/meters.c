/* Takes a meter through its points, with a person at the multimeter. */
#include "bench/app/commands/calibrate/calibrate.h"
#include "bench/app/job/stop.h"
#include "bench/app/job/terminal_operator.h"
#include "reports/terminal.h"

enum { POINTS = 2, READINGS_AVERAGED = 8 };
static const double HIGH_SUPPLY = 5, LED_VOLTAGE_LIMIT = 5, OPEN_LED_CURRENT = 10e-3;

#define ACROSS(where) "Connect the multimeter, set to volts, from " where "."
#define THROUGH(what, where) "Connect the multimeter, set to amperes, " what "from " where "."
#define TAP(pin) "Link " pin " to V0. " ACROSS(pin " (red) to VSS (black)")

/* An LED's forward current is set as a share of the range; everything else in volts. */
struct procedure {
    const char *hookup;
    enum source source;
    double settings[POINTS];
};

static const struct procedure procedures[METER_COUNT] = {
    [METER_VDD] = {ACROSS("VDD (red) to VSS (black)"), SOURCE_VDD, {2.8, 5.4}},
    [METER_IDD] = {THROUGH("and 470 ohm in series, ", "VDD (red) to VSS (black)"),
                   SOURCE_VDD,
                   {2.8, 5.4}},
    [METER_V0] = {ACROSS("V0 (red) to VSS (black)"), SOURCE_V0, {4.5, -5}},
    [METER_I0] = {THROUGH("and 4.7 kohm in series, ", "VDD (red) to V0 (black)"),
                  SOURCE_V0,
                  {4.5, -3}},
    [METER_VLCD] = {TAP("VLCD"), SOURCE_V0, {4.5, -5}},
    [METER_V1] = {TAP("V1"), SOURCE_V0, {4.5, -5}},
    [METER_V2] = {TAP("V2"), SOURCE_V0, {4.5, -5}},
    [METER_V3] = {TAP("V3"), SOURCE_V0, {4.5, -5}},
    [METER_V4] = {TAP("V4"), SOURCE_V0, {4.5, -5}},
    [METER_LED_VOLTAGE] = {ACROSS("LED+ (red) to LED- (black)"), SOURCE_LED, {1, 5}},
    [METER_LED_CURRENT] = {THROUGH("", "LED+ (red) to LED- (black)"), SOURCE_LED, {0.15, 0.8}},
};

static const struct procedure reverse_procedure = {
    THROUGH("and 22 kohm in series, ", "LED+ (red) to LED- (black)"), SOURCE_LED_REVERSE, {0.5, 5}};

static double led_range_top(const struct rig *rig, const struct channel *channel)
{
    double converter = channel->full_scale > 0 ? channel->full_scale * fabs(channel->scale) : NAN;

    return fmin(fmin(converter, channel->max), rig_source(rig, SOURCE_LED).max);
}

static double within(const struct rig *rig, enum source source, double volts)
{
    struct source_range range = rig_source(rig, source);

    return range.adjustable ? CLAMP(volts, range.min, range.max) : volts;
}

static bool stimulate(struct empty_rig *empty, enum meter meter, const struct channel *channel,
                      enum source source, double setting, struct error *error)
{
    struct instruments *instruments = empty->hardware->instruments;
    const struct instruments_ops *ops = instruments->ops;
    const struct rig *rig = empty->rig;
    struct led_drive drive = {OPEN_LED_CURRENT, setting, source == SOURCE_LED_REVERSE};

    if (source == SOURCE_VDD)
        return ops->set_supply(instruments, within(rig, source, setting), error);
    if (source == SOURCE_V0)
        return ops->set_supply(instruments, within(rig, SOURCE_VDD, HIGH_SUPPLY), error) &&
               ops->set_contrast(instruments, within(rig, source, setting), error);
    if (source == SOURCE_LED && meter == METER_LED_CURRENT)
        drive = (struct led_drive){setting * led_range_top(rig, channel), LED_VOLTAGE_LIMIT, false};
    return ops->set_led(instruments, drive, error);
}

static bool average(struct empty_rig *empty, enum meter meter, double *mean, struct error *error)
{
    struct instruments *instruments = empty->hardware->instruments;

    *mean = 0;
    for (int i = 0; i < READINGS_AVERAGED; i++) {
        struct reading reading;

        if (!instruments->ops->read(instruments, &meter, 1, &reading, error))
            return false;
        *mean += reading.clipped ? NAN : reading.value / READINGS_AVERAGED;
    }
    return true;
}

/* False at the end of the input, or once stopped. */
static bool read_answer(const char *prompt, char line[TYPED_LINE_SIZE], struct error *error)
{
    enum typed typed = TYPED_NOTHING_YET;

    terminal_print(stdout, TONE_PLAIN, "  %s ", prompt);
    fflush(stdout);
    while (typed == TYPED_NOTHING_YET && !stop_requested(NULL))
        typed = terminal_operator_read(line);
    if (typed != TYPED_LINE)
        putchar('\n');
    if (stop_requested(NULL))
        return error_set(error, ERROR_STOPPED, "stopped; nothing was stored");
    g_strstrip(line);
    return typed == TYPED_LINE;
}

/* NAN for an empty line. */
static bool ask_reference(double shown, enum dimension dimension, double *reference,
                          struct error *error)
{
    g_autofree char *prompt =
        g_strdup_printf("The bench reads %s. The multimeter, with its unit (Enter skips):",
                        quantity_text(shown, dimension).text);
    char line[TYPED_LINE_SIZE] = "";

    *reference = NAN;
    while (read_answer(prompt, line, error)) {
        struct error slip = {0};

        if (line[0] == '\0' || quantity_parse_as(line, dimension, reference, &slip))
            return true;
        terminal_print(stdout, TONE_DOUBT, "  %s\n", slip.message);
    }
    return false;
}

/* False once there is nothing more to ask, whether from an error or not. */
static bool take_point(struct empty_rig *empty, enum meter meter, const struct channel *channel,
                       GArray *points, struct error *error)
{
    struct calibration_point point;

    if (!average(empty, meter, &point.shown, error))
        return false;
    if (rig_range_for(empty->rig, meter, point.shown) != channel) {
        puts("  The reading is outside this range; check the connections.");
        return true;
    }
    if (!ask_reference(point.shown, meter_dimension(meter), &point.reference, error))
        return false;
    if (!isnan(point.reference))
        g_array_append_val(points, point);
    return true;
}

/* Supply currents are judged near zero, far below the two points, so zero is measured as well. */
static bool measure_no_load(struct empty_rig *empty, const struct channel *channel, double *shown,
                            struct error *error)
{
    struct instruments *instruments = empty->hardware->instruments;
    double drawn;

    if (!empty_rig_power(empty, &drawn, error) || !average(empty, METER_IDD, shown, error))
        return false;
    if (drawn != 0 || rig_range_for(empty->rig, METER_IDD, *shown) != channel)
        *shown = NAN;
    return instruments->ops->all_off(instruments, error);
}

bool calibrate_ask(struct empty_rig *empty, enum meter meter, const struct channel *channel,
                   GArray *points, bool *ended, struct error *error)
{
    const struct procedure *procedure = channel->reverse ? &reverse_procedure : &procedures[meter];
    struct source_range source = rig_source(empty->rig, procedure->source);
    struct instruments *instruments = empty->hardware->instruments;
    struct calibration_point no_load = {NAN, 0};
    char line[TYPED_LINE_SIZE] = "";

    if (*ended)
        return true;
    if (!source.present) {
        terminal_print(stdout, TONE_PLAIN,
                       "%s: the rig has no source to drive it with; use --point.\n", channel->name);
        return true;
    }
    if (meter == METER_IDD && !measure_no_load(empty, channel, &no_load.shown, error))
        return false;
    terminal_print(stdout, TONE_STRONG, "%s: %s\n", channel->name, procedure->hookup);
    *ended =
        !read_answer("With no module in the socket, press Enter, or type s to skip:", line, error);
    if (*ended || line[0] != '\0')
        return !error_is_set(error);

    for (int i = 0; i < (source.adjustable ? POINTS : 1) && !*ended; i++)
        *ended =
            !stimulate(empty, meter, channel, procedure->source, procedure->settings[i], error) ||
            !take_point(empty, meter, channel, points, error);
    if (points->len > 0 && !isnan(no_load.shown))
        g_array_append_val(points, no_load);
    return instruments->ops->all_off(instruments, error) && !error_is_set(error);
}
