/* The backlight's source: a current with a voltage limit, or a voltage in reverse. */
#include "hw/instruments/sources.h"

#include <string.h>

/* The current is trimmed to within this much of the one asked for, and stays below it. */
static const double CURRENT_WINDOW = 0.005;
/* A current below this many of the DAC's offset errors is approached from above. */
static const double SMALL_CURRENT_IN_OFFSETS = 2;

/* Shorter than a conversion, and than the settling of any other change to the rig. */
static const picos STILL_NEW = 400 * MICROSECOND;

static const enum meter both[] = {METER_LED_VOLTAGE, METER_LED_CURRENT};

static bool select_range(struct sources *sources, bool high, struct error *error)
{
    const struct rig_source *led = &sources->meters.rig->sources[SOURCE_LED];

    if (sources->high_range == high)
        return true;
    sources->high_range = true;
    if (!sources_switch(sources, led->high_range, high, error))
        return false;
    sources->high_range = high;
    return true;
}

/* The range goes first: with the LED off, its pin may mean "reverse". */
static bool turn_off(struct sources *sources, enum source source, struct error *error)
{
    struct knob *knobs[] = {&sources->led_current, &sources->led_voltage};
    bool ranged = source != SOURCE_LED || select_range(sources, false, error);

    return sources_turn_off(sources, source, knobs, G_N_ELEMENTS(knobs), error) && ranged;
}

static bool drive_reverse(struct sources *sources, double volts, struct error *error)
{
    const struct rig_source *circuit = &sources->meters.rig->sources[SOURCE_LED_REVERSE];
    struct trim trim = {.source = SOURCE_LED_REVERSE,
                        .knob = &sources->led_voltage,
                        .meter = METER_LED_VOLTAGE,
                        .load = METER_LED_CURRENT,
                        .sign = -1,
                        .target = -fmin(volts, circuit->range.max)};

    knob_approach(sources, trim.knob, &circuit->control, -trim.target);
    return sources_trim(sources, &trim, error);
}

/* Where the two limits stand while they are trimmed. Only the one in force can be seen. */
struct forward_trim {
    struct led_drive drive;
    struct reading voltage, current;
    double voltage_before; /* its reading, if the last step raised its limit; else NAN */
    double voltage_raised;
};

enum trim_step { TRIM_DONE, TRIM_AGAIN, TRIM_LOST };

static enum trim_step nudge(struct sources *sources, struct knob *knob, double by)
{
    knob_turn(sources, knob, knob->setting + by);
    return TRIM_AGAIN;
}

/*
 * Raising a limit that is not in force would arm an overshoot. Where it could be either, the
 * voltage limit is tried, and whatever the voltage did not take up of that is taken back.
 */
static enum trim_step trim_once(struct sources *sources, struct forward_trim *trim)
{
    struct knob *voltage = &sources->led_voltage, *current = &sources->led_current;
    double voltage_short = trim->drive.voltage - trim->voltage.value;
    double voltage_tolerance = control_tolerance(voltage->control, trim->voltage.uncertainty);
    double half_window = CURRENT_WINDOW * trim->drive.current / 2 +
                         control_tolerance(current->control, trim->current.uncertainty) / 2;
    double current_short =
        trim->drive.current - trim->current.uncertainty - half_window - trim->current.value;
    double unused = trim->voltage_raised - (trim->voltage.value - trim->voltage_before);

    trim->voltage_before = NAN;
    if (voltage_short < -voltage_tolerance)
        return nudge(sources, voltage, voltage_short);
    if (current_short < -half_window && current->setting > current->control->zero)
        return nudge(sources, current, current_short);
    if (voltage_short <= voltage_tolerance || current_short <= half_window)
        return TRIM_DONE;

    bool current_may_limit = knob_explains(current, trim->current.value, trim->current.uncertainty);
    if (current_may_limit && unused > trim->voltage_raised / 2) {
        nudge(sources, voltage, -unused);
    } else if (knob_explains(voltage, trim->voltage.value, trim->voltage.uncertainty)) {
        trim->voltage_before = trim->voltage.value;
        trim->voltage_raised = voltage_short;
        return nudge(sources, voltage, voltage_short);
    }
    if (!current_may_limit)
        return TRIM_LOST;
    return nudge(sources, current, current_short / (1 + current->control->accuracy.gain));
}

static bool trim_forward(struct sources *sources, struct led_drive drive, struct error *error)
{
    struct port *port = sources->meters.port;
    struct reading *seen = sources->led_seen;
    struct forward_trim trim = {.drive = drive, .voltage_before = NAN};
    enum trim_step step = TRIM_AGAIN;

    for (int i = 0; i < MAX_TRIMS && step == TRIM_AGAIN; i++) {
        if (!sources_apply(sources, SOURCE_LED, error) ||
            !meters_read(&sources->meters, both, G_N_ELEMENTS(both), seen, error))
            return false;
        /* Without both readings the limits stay where they cannot be too high. */
        if (isnan(seen[0].value) || isnan(seen[1].value) || seen[0].clipped || seen[1].clipped)
            return true;
        trim.voltage = seen[0];
        trim.current = seen[1];
        step = trim_once(sources, &trim);
    }
    if (step == TRIM_DONE)
        sources->led_seen_until = port->ops->now(port) + STILL_NEW;
    /* A source that follows, but has not come to rest, is near enough: the caller reads it. */
    sources->writes.count = 0;
    return step != TRIM_LOST ||
           sources_blame(SOURCE_LED, trim.current.value, drive.current, DIMENSION_CURRENT, error);
}

static bool drive_forward(struct sources *sources, struct led_drive drive, struct error *error)
{
    const struct rig_source *led = &sources->meters.rig->sources[SOURCE_LED];
    bool high = led->high_range.kind == WIRE_PIN && drive.current > control_reach(&led->control);
    const struct control *control = high ? &led->high_control : &led->control;
    double offset_error = control->accuracy.offset;

    drive.current = fmin(drive.current, led->range.max);
    drive.voltage = fmin(drive.voltage, control_reach(&led->voltage_limit));
    /* A code means less on the low range, so that is the one to be on while the code changes. */
    if (!high && !select_range(sources, false, error))
        return false;
    knob_approach(sources, &sources->led_voltage, &led->voltage_limit, drive.voltage);
    knob_approach(sources, &sources->led_current, control, drive.current);
    /* From below, so small a current could start where the source is still shut off. */
    if (!high && drive.current < SMALL_CURRENT_IN_OFFSETS * offset_error)
        knob_turn(sources, &sources->led_current, fmax(drive.current, offset_error));
    if (high && !sources->high_range &&
        !(sources_apply(sources, SOURCE_LED, error) && select_range(sources, true, error)))
        return false;
    return trim_forward(sources, drive, error);
}

bool sources_set_led(struct sources *sources, struct led_drive drive, struct error *error)
{
    enum source source = drive.reverse ? SOURCE_LED_REVERSE : SOURCE_LED;
    struct source_range range = rig_source(sources->meters.rig, source);

    sources->led_seen_until = 0;
    if (!(drive.current > 0)) {
        bool forward_off = turn_off(sources, SOURCE_LED, error);

        sources->meters.reversed = false;
        return turn_off(sources, SOURCE_LED_REVERSE, error) && forward_off;
    }
    if (!range.present)
        return error_set(error, ERROR_RIG, "the rig has no %s source", source_names[source]);
    if (!turn_off(sources, drive.reverse ? SOURCE_LED : SOURCE_LED_REVERSE, error) ||
        !sources_vouch(sources, source, false, error))
        return false;
    sources->meters.reversed = drive.reverse;
    if (!range.adjustable)
        return sources_apply(sources, source, error);
    return drive.reverse ? drive_reverse(sources, drive.voltage, error)
                         : drive_forward(sources, drive, error);
}

bool sources_take_read_back(struct sources *sources, const enum meter *meters, size_t count,
                            struct reading *readings)
{
    struct port *port = sources->meters.port;
    picos until = sources->led_seen_until;

    sources->led_seen_until = 0;
    if (until == 0 || port->ops->now(port) >= until || count != G_N_ELEMENTS(both) ||
        memcmp(meters, both, sizeof both) != 0)
        return false;
    memcpy(readings, sources->led_seen, sizeof sources->led_seen);
    return true;
}
