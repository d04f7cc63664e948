#include "bench/rig/load_self_check.h"

#include "bench/rig/reader.h"

/* A standard worse than this tells too little about a meter. */
static const double WORST_TOLERANCE = 0.05;

static struct wire read_pin(const struct node *node)
{
    const char *text = node_text(node, NULL);
    if (text == NULL)
        return (struct wire){.kind = WIRE_NONE};

    if (!g_regex_match_simple("^/?P[01][0-7]$", text, G_REGEX_CASELESS | G_REGEX_DOLLAR_ENDONLY,
                              0)) {
        node_fail(node,
                  "a PCA9555 has no pin '%s'; use P00-P07 or P10-P17, with / before it if it is "
                  "active low",
                  text);
        return (struct wire){.kind = WIRE_NONE};
    }
    bool inverted = text[0] == '/';
    const char *digits = text + inverted + 1;
    return (struct wire){WIRE_PIN, (digits[0] - '0') * BYTE_BITS + digits[1] - '0', inverted};
}

static void check_pin_is_free(const struct rig_chip *chip, const struct node *node,
                              struct wire wire)
{
    for (int line = 0; line < LINE_COUNT && wire.kind == WIRE_PIN; line++)
        if (chip->sense[line].kind == WIRE_PIN && chip->sense[line].pin == wire.pin)
            node_fail(node, "%s already reads %s back; use another pin", node->text,
                      line_names[line]);
}

void rig_read_expander_sense(struct rig_chip *chip, const struct node *sense)
{
    NODE_ALLOW(sense, "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "PS", "C86");
    for (int line = 0; line < LINE_COUNT; line++) {
        const struct node *node = node_find(sense, line_names[line]);
        struct wire wire = read_pin(node);

        check_pin_is_free(chip, node, wire);
        chip->sense[line] = wire;
    }
}

static void read_standard(const struct rig_chip *chip, enum meter meter, struct channel *channel,
                          const struct node *node)
{
    const struct node *pin = node_require(node, "switch"), *value = node_find(node, "value");
    const struct node *load = node_find(node, "load"), *tolerance = node_require(node, "tolerance");
    struct wire wire = read_pin(pin);
    struct standard standard = {.chip = chip, .pin = wire.pin};

    NODE_ALLOW(node, "switch", "value", "load", "tolerance");
    if (channel->standard.chip != NULL)
        node_fail(node, "%s has a standard on %s too; remove one", channel->name,
                  channel->standard.chip->name);
    if (wire.kind == WIRE_PIN && !wire.inverted)
        node_fail(pin,
                  "an expander's pin is high at rest; make the switch active low and write /%s",
                  pin->text);
    check_pin_is_free(chip, pin, wire);
    if ((value == NULL) == (load == NULL))
        node_fail(node, "%s needs either the 'value' that it is shown or a 'load'; give one",
                  channel->name);
    if (load != NULL && meter != METER_IDD)
        node_fail(load, "only IDD can be checked by a load; give the 'value' that %s is shown",
                  channel->name);
    standard.load = rig_read_positive(load, DIMENSION_RESISTANCE, 0);
    standard.value = node_value(value, meter_dimension(meter), 0);
    if (value != NULL &&
        fabs(standard.value) <= accuracy_at(channel->accuracy, standard.value - channel->offset))
        node_fail(value,
                  "%s cannot tell that from zero, so it would check nothing; use a larger value",
                  channel->name);
    standard.tolerance = rig_read_positive(tolerance, DIMENSION_NONE, 0);
    if (standard.tolerance > WORST_TOLERANCE)
        node_fail(tolerance,
                  "a standard must be good to 5 %%; add the %% sign, or use a better part");
    channel->standard = standard;
}

static void read_standards_of(struct rig *rig, const struct rig_chip *chip,
                              const struct node *standards)
{
    const char *names[METER_COUNT * RIG_MAX_RANGES + 1] = {0};

    for (int meter = 0; meter < METER_COUNT; meter++)
        for (int i = 0; i < RIG_MAX_RANGES; i++)
            names[i * METER_COUNT + meter] =
                i == 0 ? meter_names[meter]
                       : document_printf(rig->document, "%s.%d", meter_names[meter], i + 1);
    node_allow(standards, names);
    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
            struct channel *channel = &rig->meters[meter].ranges[i];
            const struct node *node = node_find(standards, channel->name);

            if (node != NULL)
                read_standard(chip, meter, channel, node);
        }
    }
}

void rig_read_standards(struct rig *rig)
{
    const struct node *chips = node_find(document_root(rig->document), "chips");

    for (size_t i = 0; i < rig->chip_count; i++)
        if (rig->chips[i].type == CHIP_PCA9555)
            read_standards_of(rig, &rig->chips[i], node_find(chips->children[i], "standards"));
}
