#include "hw/sim/circuits.h"

/* A rail's settling time is this many time constants, which leaves one part in 20,000. */
static const double TIME_CONSTANTS_TO_SETTLE = 10;
/* The part of a DAC's offset error that is non-linearity. */
static const double BOW_SHARE = 0.2;
enum { LOAD_LINE_HALVINGS = 24 };
static const double MICROVOLT = 1e-6;

double sim_circuits_draw(struct sim_circuits *circuits)
{
    if (circuits->random == NULL)
        return 0;

    double first = g_rand_double(circuits->random);
    return first - g_rand_double(circuits->random);
}

static void draw_errors(struct sim_circuits *circuits, struct sim_errors *errors, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        errors[i].gain = sim_circuits_draw(circuits);
        errors[i].offset = sim_circuits_draw(circuits);
        errors[i].bow = errors[i].standard = sim_circuits_draw(circuits);
    }
}

void sim_circuits_start(struct sim_circuits *circuits, const struct rig *rig,
                        struct sim_module *module, int64_t seed)
{
    /* The third word keeps these numbers apart from the module's, which has the same seed. */
    const guint32 words[] = {(guint32)seed, (guint32)(seed >> 32), 0xB0A2D};

    *circuits = (struct sim_circuits){.rig = rig, .module = module, .contrast = NAN};
    if (seed >= 0)
        circuits->random = g_rand_new_with_seed_array(words, G_N_ELEMENTS(words));
    for (size_t chip = 0; chip < rig->chip_count; chip++)
        draw_errors(circuits, circuits->dac_errors[chip], MCP4728_OUTPUTS);
    for (int meter = 0; meter < METER_COUNT; meter++)
        draw_errors(circuits, circuits->channel_errors[meter], rig->meters[meter].range_count);

    for (int pin = 0; pin < WIRE_MAX_PINS; pin++)
        circuits->pin_high[pin] = true;
    if (rig->adapter != ADAPTER_IDEAL)
        sim_circuits_update(circuits);
}

void sim_circuits_end(struct sim_circuits *circuits)
{
    if (circuits->random != NULL)
        g_rand_free(circuits->random);
}

static bool is_closed(const struct sim_circuits *circuits, struct wire wire)
{
    return wire.kind == WIRE_PIN && circuits->pin_high[wire.pin] != wire.inverted;
}

static bool is_on(const struct sim_circuits *circuits, enum source which)
{
    const struct rig_source *source = &circuits->rig->sources[which];

    return source->range.present &&
           (source->enable.kind != WIRE_PIN || is_closed(circuits, source->enable));
}

static double output_of(const struct sim_circuits *circuits, const struct control *control)
{
    ptrdiff_t chip = control->chip - circuits->rig->chips;
    double part = circuits->dac[chip][control->output];
    const struct sim_errors *errors = &circuits->dac_errors[chip][control->output];
    double offset = (1 - BOW_SHARE) * errors->offset + BOW_SHARE * errors->bow * sin(G_PI * part);

    if (part == 0)
        return 0;
    return fmax(0, control->zero +
                       control->span * part * (1 + control->accuracy.gain * errors->gain) +
                       control->accuracy.offset * offset);
}

static double supply_voltage(const struct sim_circuits *circuits)
{
    const struct rig_source *supply = &circuits->rig->sources[SOURCE_VDD];

    if (!is_on(circuits, SOURCE_VDD))
        return 0;
    if (supply->range.adjustable)
        return output_of(circuits, &supply->control);
    return supply->range.by_hand ? sim_module_profile(circuits->module)->vdd_typ : supply->volts;
}

/* How far V0 lies below VDD. */
static double lcd_drive(const struct sim_circuits *circuits, double vdd)
{
    const struct rig_source *contrast = &circuits->rig->sources[SOURCE_V0];

    if (vdd == 0 || !is_on(circuits, SOURCE_V0))
        return 0;
    if (contrast->range.adjustable)
        return output_of(circuits, &contrast->control);

    const struct lcd_supply *lcd = &sim_module_profile(circuits->module)->lcd;
    if (lcd->internal)
        return 0;
    return contrast->range.by_hand ? lcd->typical : vdd - contrast->volts;
}

/* Finds where the LED meets the resistor's load line, never trying a point above that line. */
static struct led_drive through_resistor(struct sim_circuits *circuits)
{
    const struct rig_source *led = &circuits->rig->sources[SOURCE_LED];
    double low = 0, high = led->volts;

    for (int i = 0; i < LOAD_LINE_HALVINGS; i++) {
        double volts = (low + high) / 2;
        struct led_drive trial = {(led->volts - volts) / led->resistor, volts, false};

        sim_module_set_led(circuits->module, circuits->now, trial);
        if (sim_module_probe(circuits->module, circuits->now, METER_LED_VOLTAGE) >
            volts - MICROVOLT)
            low = volts;
        else
            high = volts;
    }
    return (struct led_drive){(led->volts - low) / led->resistor, high, false};
}

static struct led_drive led_drive(struct sim_circuits *circuits)
{
    const struct rig_source *led = &circuits->rig->sources[SOURCE_LED];
    const struct rig_source *reverse = &circuits->rig->sources[SOURCE_LED_REVERSE];

    if (is_on(circuits, SOURCE_LED) && !led->range.adjustable)
        return circuits->led.current > 0 ? circuits->led : through_resistor(circuits);
    if (is_on(circuits, SOURCE_LED))
        return (struct led_drive){output_of(circuits, is_closed(circuits, led->high_range)
                                                          ? &led->high_control
                                                          : &led->control),
                                  output_of(circuits, &led->voltage_limit), false};
    if (is_on(circuits, SOURCE_LED_REVERSE))
        return (struct led_drive){reverse->current_limit, output_of(circuits, &reverse->control),
                                  true};
    return (struct led_drive){0};
}

static double rail_now(const struct sim_circuits *circuits, const struct sim_rail *rail,
                       enum source source)
{
    const struct rig_source *circuit = &circuits->rig->sources[source];

    if (circuit->settle == 0 || !circuit->range.switchable)
        return rail->to;
    double elapsed = (double)(circuits->now - rail->since) / (double)circuit->settle;
    return rail->to + (rail->from - rail->to) * exp(-TIME_CONSTANTS_TO_SETTLE * elapsed);
}

static bool move_rail(struct sim_circuits *circuits, struct sim_rail *rail, enum source source,
                      double to)
{
    if (rail->to == to)
        return false;
    *rail = (struct sim_rail){rail_now(circuits, rail, source), to, circuits->now};
    return true;
}

static void give_contrast(struct sim_circuits *circuits, double volts)
{
    if (volts != circuits->contrast && !(isnan(volts) && isnan(circuits->contrast)))
        sim_module_set_contrast(circuits->module, circuits->now, volts);
    circuits->contrast = volts;
}

void sim_circuits_update(struct sim_circuits *circuits)
{
    double vdd = supply_voltage(circuits), drive = lcd_drive(circuits, vdd);

    move_rail(circuits, &circuits->drive, SOURCE_V0, drive);
    if (drive == 0)
        give_contrast(circuits, NAN);
    if (move_rail(circuits, &circuits->vdd, SOURCE_VDD, vdd))
        sim_module_set_supply(circuits->module, circuits->now, vdd);
    if (drive != 0)
        give_contrast(circuits, vdd - drive);

    struct led_drive led = led_drive(circuits);
    if (led.current != circuits->led.current || led.voltage != circuits->led.voltage ||
        led.reverse != circuits->led.reverse)
        sim_module_set_led(circuits->module, circuits->now, led);
    circuits->led = led;
}

/* The share of what the module would draw that the supply's current limit lets through. */
static double supply_share(struct sim_circuits *circuits)
{
    double wanted = sim_module_probe(circuits->module, circuits->now, METER_IDD);
    double limit = circuits->rig->sources[SOURCE_VDD].current_limit;

    return wanted > limit ? limit / wanted : 1;
}

static double true_value(struct sim_circuits *circuits, enum meter meter)
{
    switch (meter) {
    case METER_VDD:
        return rail_now(circuits, &circuits->vdd, SOURCE_VDD) * supply_share(circuits);
    case METER_IDD:
        return sim_module_probe(circuits->module, circuits->now, meter) * supply_share(circuits);
    case METER_V0:
        return true_value(circuits, METER_VDD) - rail_now(circuits, &circuits->drive, SOURCE_V0);
    default:
        return sim_module_probe(circuits->module, circuits->now, meter);
    }
}

/* What is at a range's input: the module, or the range's standard. */
static double presented(struct sim_circuits *circuits, enum meter meter, size_t range)
{
    const struct channel *channel = &circuits->rig->meters[meter].ranges[range];
    const struct standard *standard = &channel->standard;
    double actual = 1 + standard->tolerance * circuits->channel_errors[meter][range].standard;
    double value = true_value(circuits, meter);

    if (isnan(value) || (meter == METER_LED_CURRENT && channel->reverse != circuits->led.reverse))
        value = 0;
    if (standard->chip == NULL ||
        !(circuits->expander_low[standard->chip - circuits->rig->chips] >> standard->pin & 1))
        return value;
    if (standard->load > 0)
        return value + actual * true_value(circuits, METER_VDD) / standard->load;
    return actual * standard->value;
}

double sim_circuits_channel(struct sim_circuits *circuits, enum meter meter, size_t range)
{
    const struct channel *channel = &circuits->rig->meters[meter].ranges[range];
    const struct sim_errors *errors = &circuits->channel_errors[meter][range];
    double rounding = fabs(channel->scale) * channel->full_scale / INT16_MAX / 2;
    double value =
        presented(circuits, meter, range) * sim_module_meter_gain(circuits->module, meter);

    value = (value - channel->offset) * (1 + channel->accuracy.gain * errors->gain) +
            (channel->accuracy.offset - channel->noise) * errors->offset +
            (channel->noise - rounding) * sim_circuits_draw(circuits);
    return value / channel->scale;
}

double sim_circuits_input(struct sim_circuits *circuits, const struct rig_chip *chip, int input)
{
    for (int meter = 0; meter < METER_COUNT; meter++) {
        const struct rig_meter *ranges = &circuits->rig->meters[meter];

        for (size_t i = 0; i < ranges->range_count; i++)
            if (ranges->ranges[i].chip == chip && ranges->ranges[i].input == input)
                return sim_circuits_channel(circuits, meter, i);
    }
    return 0;
}
