/* Reads a rig file's sources: the supply, the LCD drive and the LED, set by a DAC or fixed. */
#include "bench/rig/reader.h"

/*
 * An MCP4728 on its own reference: 2 % for that, 1.25 % gain error and 0.95 % for the resistors
 * after it; and 20 mV of offset, 13 codes of non-linearity and 10 mV for amplifiers, in 2.048 V.
 */
static const double DAC_GAIN_ERROR = 0.042, DAC_OFFSET_ERROR_OF_SPAN = 0.018;
static const double USB_TOLERANCE = 0.05;
/* Between the forward voltages of white and of yellow-green backlights. */
static const double USUAL_LED_VOLTAGE = 3.5;
static const picos DEFAULT_SETTLE = 10 * MILLISECOND;

static void read_span(struct control *control, const struct node *node, enum dimension dimension)
{
    double top = rig_read_positive(node_require(node, "full-scale"), dimension, 1);

    control->zero = node_value(node_find(node, "zero"), dimension, 0);
    control->span = top - control->zero;
    if (control->span <= 0)
        node_fail(node, "full-scale is not above zero; give the outputs at the DAC's two ends");
    control->accuracy = (struct accuracy){DAC_GAIN_ERROR, DAC_OFFSET_ERROR_OF_SPAN * control->span};
}

static struct control read_control(const struct rig *rig, const struct node *node,
                                   enum dimension dimension)
{
    static const char *const outputs[] = {"A", "B", "C", "D", NULL};
    struct control control = {0};

    if (node == NULL)
        return control;
    NODE_ALLOW(node, "chip", "output", "zero", "full-scale");
    control.chip = rig_read_chip_name(rig, node_require(node, "chip"));
    if (control.chip != NULL && control.chip->type != CHIP_MCP4728)
        node_fail(node, "%s is no DAC; name an mcp4728", control.chip->name);
    control.output = node_choice(node_require(node, "output"), outputs, 0);
    read_span(&control, node, dimension);
    return control;
}

static bool same_pin(struct wire one, struct wire other)
{
    return one.kind == WIRE_PIN && other.kind == WIRE_PIN && one.pin == other.pin &&
           one.inverted == other.inverted;
}

static struct wire read_switch(struct rig_reader *reader, const struct node *node, const char *use)
{
    struct rig *rig = reader->rig;
    struct wire wire = rig_read_pin(rig, node);

    if (wire.kind != WIRE_PIN)
        return wire;
    if (!wire.inverted)
        node_fail(
            node,
            "a pin goes high when its adapter is reset or let go, which would turn %s on; make the "
            "switch active low and write /%s",
            use, node->text);
    rig_claim_pin(rig, &reader->pins, node, wire, use);
    rig->switches[rig->switch_count++] = wire;
    return wire;
}

static void read_adjustable(struct rig *rig, enum source which, const struct node *node)
{
    struct rig_source *source = &rig->sources[which];
    const struct node *range = node_find(node, "range");

    source->control = read_control(rig, node_find(node, "set"),
                                   which == SOURCE_LED ? DIMENSION_CURRENT : DIMENSION_VOLTAGE);
    source->range.adjustable = true;
    source->range.max = control_reach(&source->control);
    if (which == SOURCE_VDD || which == SOURCE_V0)
        rig_read_range(node_require(node, "range"), DIMENSION_VOLTAGE, &source->range.min,
                       &source->range.max);
    if (which == SOURCE_VDD && source->range.max > control_reach(&source->control))
        node_fail(range, "the DAC is sure to reach only %s; lower max, or raise the circuit's gain",
                  quantity_text(control_reach(&source->control), DIMENSION_VOLTAGE).text);
}

/* Any weaker and the pull-down, of 40 kohm at the least, wins; any stronger and a module loses. */
static double read_pull_up(const struct node *node)
{
    const double least = 6.8e3, most = 15e3;
    double ohms = node_value(node, DIMENSION_RESISTANCE, 0);

    if (node != NULL && (ohms < least || ohms > most))
        node_fail(node, "AC7 needs a pull-up of 6.8 kohm to 15 kohm; fit 10 kohm");
    return ohms;
}

static void read_fixed(struct rig_source *source, enum source which, const struct node *node)
{
    const struct node *fixed = node_find(node, "fixed");

    source->range.by_hand =
        which != SOURCE_LED && g_ascii_strcasecmp(node_text(fixed, ""), "typical") == 0;
    if (source->range.by_hand)
        source->volts = NAN;
    else if (which == SOURCE_V0)
        source->volts = node_value(fixed, DIMENSION_VOLTAGE, 0);
    else
        source->volts = rig_read_positive(fixed, DIMENSION_VOLTAGE, 1);
    source->tolerance =
        rig_read_positive(node_find(node, "tolerance"), DIMENSION_NONE, USB_TOLERANCE);
    if (source->tolerance >= 1)
        node_fail(node_find(node, "tolerance"), "a tolerance is below 100 %%; add the %% sign");
    source->range.min = source->range.max = source->volts;
    source->ac7_pull_up = read_pull_up(node_find(node, "AC7-pull-up"));
    if (which == SOURCE_LED) {
        source->resistor =
            rig_read_positive(node_require(node, "resistor"), DIMENSION_RESISTANCE, 1);
        source->range.max = fmax(0, source->volts - USUAL_LED_VOLTAGE) / source->resistor;
        source->range.min = source->range.max;
    }
}

static void read_led_controls(struct rig_reader *reader, const struct node *node)
{
    struct rig_source *led = &reader->rig->sources[SOURCE_LED];
    const struct node *high = node_find(node, "high-range");

    led->voltage_limit =
        read_control(reader->rig, node_require(node, "voltage-limit"), DIMENSION_VOLTAGE);
    if (high == NULL)
        return;
    NODE_ALLOW(high, "switch", "zero", "full-scale");
    led->high_control = led->control;
    read_span(&led->high_control, high, DIMENSION_CURRENT);
    if (led->high_control.span <= led->control.span)
        node_fail(high, "the high range is no wider than 'set'; swap their full-scale values");
    led->high_range = read_switch(reader, node_require(high, "switch"), "the LED's high range");
    led->range.max = control_reach(&led->high_control);
}

static void allow_keys(enum source which, const struct node *node, bool fixed)
{
    static const char *const adjustable_keys[SOURCE_COUNT][6] = {
        [SOURCE_VDD] = {"set", "switch", "settle", "range", "current-limit"},
        [SOURCE_V0] = {"set", "switch", "settle", "range", "current-limit"},
        [SOURCE_LED] = {"set", "switch", "settle", "high-range", "voltage-limit"},
        [SOURCE_LED_REVERSE] = {"set", "switch", "settle", "current-limit"},
    };
    static const char *const fixed_keys[SOURCE_COUNT][7] = {
        [SOURCE_VDD] = {"fixed", "switch", "settle", "tolerance", "current-limit", "AC7-pull-up"},
        [SOURCE_V0] = {"fixed", "switch", "settle", "tolerance"},
        [SOURCE_LED] = {"fixed", "switch", "settle", "tolerance", "resistor"},
    };

    if (fixed == (node_find(node, "set") != NULL))
        node_fail(node, "%s needs either 'set' (a DAC sets it) or 'fixed'; give one", node->key);
    else if (fixed && which == SOURCE_LED_REVERSE)
        node_fail(node, "a reverse voltage must follow each LED's rating; use 'set', or remove it");
    else
        node_allow(node, fixed ? fixed_keys[which] : adjustable_keys[which]);
}

static void read_source(struct rig_reader *reader, enum source which, const struct node *node)
{
    struct rig *rig = reader->rig;
    struct rig_source *source = &rig->sources[which];
    const struct node *enable = node_find(node, "switch");
    bool fixed = node_find(node, "fixed") != NULL;

    allow_keys(which, node, fixed);
    source->range.present = true;
    source->line = node->line;
    source->settle = node_time(node_find(node, "settle"), DEFAULT_SETTLE);
    if (source->settle > SECOND)
        node_fail(node_find(node, "settle"), "a source must settle within 1 s; shorten the time");
    source->current_limit =
        rig_read_positive(node_find(node, "current-limit"), DIMENSION_CURRENT, INFINITY);
    if (fixed)
        read_fixed(source, which, node);
    else
        read_adjustable(rig, which, node);
    if (!fixed && which == SOURCE_LED)
        read_led_controls(reader, node);

    /* A DAC keeps its output when the host dies, so only a switch makes off the resting state. */
    if (!fixed && which != SOURCE_V0)
        node_require(node, "switch");
    /* One pin may mean "high range" while the LED is on, and "reverse" while it is off. */
    source->enable = rig_read_pin(rig, enable);
    if (which != SOURCE_LED_REVERSE ||
        !same_pin(source->enable, rig->sources[SOURCE_LED].high_range))
        read_switch(reader, enable, document_printf(rig->document, "the %s switch", node->key));
    source->range.switchable = !fixed || source->enable.kind == WIRE_PIN;
}

/* The LED's voltage limit and its reverse voltage are never needed together, and may share. */
static void check_outputs(const struct rig *rig, const struct node *sources)
{
    const struct control *limit = &rig->sources[SOURCE_LED].voltage_limit;

    for (int first = 0; first < SOURCE_COUNT; first++) {
        const struct control *one = &rig->sources[first].control;

        for (int second = first + 1; second <= SOURCE_COUNT && one->chip != NULL; second++) {
            bool is_limit = second == SOURCE_COUNT;
            const struct control *other = is_limit ? limit : &rig->sources[second].control;

            if (one->chip == other->chip && one->output == other->output &&
                first != SOURCE_LED_REVERSE)
                node_fail(node_find(sources, source_names[is_limit ? SOURCE_LED : second]),
                          "output %c of %s sets both %s and %s; give one of them another",
                          'A' + one->output, one->chip->name, source_names[first],
                          is_limit ? "the LED's voltage limit" : source_names[second]);
        }
    }
}

void rig_read_sources(struct rig_reader *reader, const struct node *sources)
{
    static const enum source off_order[] = {SOURCE_LED, SOURCE_LED_REVERSE, SOURCE_V0, SOURCE_VDD};

    node_allow(sources, source_names);
    node_require(sources, source_names[SOURCE_VDD]);
    for (size_t i = 0; i < G_N_ELEMENTS(off_order); i++) {
        const struct node *node = node_find(sources, source_names[off_order[i]]);

        if (node != NULL)
            read_source(reader, off_order[i], node);
    }
    check_outputs(reader->rig, sources);
}
