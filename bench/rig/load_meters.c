/* Reads a rig file's chips and meters. */
#include "bench/base/text.h"
#include "bench/rig/load_self_check.h"
#include "bench/rig/reader.h"

#include <string.h>

static const struct {
    int first, last;
} addresses[] = {[CHIP_ADS1115] = {0x48, 0x4B},
                 [CHIP_INA226] = {0x40, 0x4F},
                 [CHIP_MCP4728] = {0x60, 0x67},
                 [CHIP_PCA9555] = {0x20, 0x27}};

static const double WORST_GAIN_ERROR = 0.5;

static uint8_t read_address(const struct rig *rig, const struct rig_chip *chip,
                            const struct node *node)
{
    int first = addresses[chip->type].first, last = addresses[chip->type].last;
    uint8_t address = (uint8_t)node_integer(node, 0, UINT8_MAX, first);

    if (address < first || address > last)
        node_fail(node, "no %s has that address; give 0x%02X to 0x%02X, as its pins set it",
                  chip_type_names[chip->type], first, last);
    for (const struct rig_chip *other = rig->chips; other < chip; other++)
        if (other->address == address || other->other_address == address)
            node_fail(node, "address 0x%02X is used by both %s and %s; give one of them another",
                      address, other->name, chip->name);
    return address;
}

static void read_i2c_chip(const struct rig *rig, struct rig_chip *chip, const struct node *node)
{
    const struct node *other = node_find(node, "or-address");

    if (chip->type == CHIP_PCA9555)
        NODE_ALLOW(node, "type", "address", "sense", "standards");
    else if (chip->type == CHIP_MCP4728)
        NODE_ALLOW(node, "type", "address", "or-address");
    else
        NODE_ALLOW(node, "type", "address");
    chip->address = read_address(rig, chip, node_require(node, "address"));
    if (other != NULL)
        chip->other_address = read_address(rig, chip, other);
    if (rig->i2c_rate == 0)
        node_fail(node, "%s needs an I2C bus; add 'i2c: {rate: 400 kHz}'", chip->name);
    rig_read_expander_sense(chip, node_find(node, "sense"));
}

void rig_read_chips(struct rig_reader *reader, const struct node *chips)
{
    struct rig *rig = reader->rig;

    for (size_t i = 0; i < node_count(chips, NODE_MAP); i++) {
        const struct node *node = chips->children[i];

        if (i == RIG_MAX_CHIPS) {
            node_fail(node, "a rig has at most %d chips; remove some", RIG_MAX_CHIPS);
            return;
        }
        struct rig_chip *chip = &reader->chips[rig->chip_count++];
        chip->name = node->key;
        chip->type = node_choice(node_require(node, "type"), chip_type_names, CHIP_ADS1115);
        if (chip->type == CHIP_IIO) {
            NODE_ALLOW(node, "type", "device");
            chip->iio_device = node_text(node_require(node, "device"), "");
        } else {
            read_i2c_chip(rig, chip, node);
        }
    }
}

const struct rig_chip *rig_read_chip_name(const struct rig *rig, const struct node *node)
{
    const char *names[RIG_MAX_CHIPS + 1] = {0};

    for (size_t i = 0; i < rig->chip_count; i++)
        names[i] = rig->chips[i].name;
    if (node != NULL && rig->chip_count == 0)
        node_fail(node, "the rig has no chips; describe this one under 'chips'");

    int index = node_choice(node, names, -1);
    return index >= 0 ? &rig->chips[index] : NULL;
}

static void read_ads1115_input(struct channel *channel, const struct node *node)
{
    static const char *const inputs[] = {"AIN0-AIN1", "AIN0-AIN3", "AIN1-AIN3", "AIN2-AIN3", "AIN0",
                                         "AIN1",      "AIN2",      "AIN3",      NULL};
    static const double full_scales[] = {6.144, 4.096, 2.048, 1.024, 0.512, 0.256};
    const struct node *full_scale = node_require(node, "full-scale");
    double volts = node_value(full_scale, DIMENSION_VOLTAGE, full_scales[0]);

    channel->input = node_choice(node_require(node, "input"), inputs, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(full_scales); i++)
        if (fabs(volts - full_scales[i]) < 1e-6)
            channel->full_scale = full_scales[i];
    if (channel->full_scale == 0)
        node_fail(full_scale, "an ADS1115 has no such range; give 6.144, 4.096, 2.048, 1.024, "
                              "0.512 or 0.256 V");
}

static void read_input(struct channel *channel, const struct node *node)
{
    static const char *const ina226_inputs[] = {"shunt", "bus", NULL};
    const struct node *input = node_require(node, "input");

    if (channel->chip->type != CHIP_ADS1115 && node_find(node, "full-scale") != NULL)
        node_fail(node_find(node, "full-scale"), "only an ADS1115 has a full-scale; remove it");
    switch (channel->chip->type) {
    case CHIP_ADS1115:
        read_ads1115_input(channel, node);
        break;
    case CHIP_INA226:
        channel->input = node_choice(input, ina226_inputs, INA226_INPUT_SHUNT);
        channel->full_scale =
            channel->input == INA226_INPUT_BUS ? INA226_BUS_FULL_SCALE : INA226_SHUNT_FULL_SCALE;
        break;
    case CHIP_IIO:
        /* Sysfs tells neither where a converter saturates nor, always, how stale it can be. */
        node_require(node, "range");
        node_require(node, "conversion");
        channel->iio_input = node_text(input, "voltage0");
        if (!g_regex_match_simple("^voltage\\d+(-voltage\\d+)?$", channel->iio_input, 0, 0))
            node_fail(input, "'%s' is no IIO voltage input; for in_voltage0_raw, give voltage0",
                      channel->iio_input);
        break;
    case CHIP_MCP4728:
        node_fail(node, "%s is a DAC and cannot measure; name an ADC", channel->chip->name);
        break;
    case CHIP_PCA9555:
        node_fail(node, "%s is a port expander and cannot measure; name an ADC",
                  channel->chip->name);
    }
}

static void read_circuit(struct channel *channel, const struct node *node, enum dimension dimension)
{
    const struct node *scale = node_find(node, "scale"), *shunt = node_find(node, "shunt");

    channel->scale = node_value(scale, DIMENSION_NONE, 1);
    if (channel->scale == 0)
        node_fail(scale, "scale cannot be 0; give the volts measured per volt at the converter");
    if (dimension == DIMENSION_CURRENT)
        channel->scale /= rig_read_positive(node_require(node, "shunt"), DIMENSION_RESISTANCE, 1);
    else if (shunt != NULL)
        node_fail(shunt, "%s is a voltage and has no shunt; remove it", channel->name);
    channel->offset = node_value(node_find(node, "offset"), dimension, 0);
    channel->min = -INFINITY;
    channel->max = INFINITY;
    rig_read_range(node_find(node, "range"), dimension, &channel->min, &channel->max);
}

static void read_accuracy(struct channel *channel, const struct node *node,
                          enum dimension dimension)
{
    const struct node *gain = node_require(node, "gain"), *noise = node_find(node, "noise");

    NODE_ALLOW(node, "gain", "offset", "noise");
    channel->accuracy.gain = rig_read_positive(gain, DIMENSION_NONE, 0);
    if (channel->accuracy.gain >= WORST_GAIN_ERROR)
        node_fail(gain, "a gain error of %g %% measures nothing; add the %% sign",
                  channel->accuracy.gain * 100);
    channel->accuracy.offset = rig_read_positive(node_require(node, "offset"), dimension, 0);
    channel->noise = rig_read_positive(noise, dimension, channel->accuracy.offset);
    if (channel->noise > channel->accuracy.offset)
        node_fail(noise, "noise is a part of the offset error; make offset at least as large");

    double step = fabs(channel->scale) * channel->full_scale / INT16_MAX;
    if (channel->noise < step / 2)
        node_fail(node, "the converter's own step is %s; no error can be less than half of that",
                  quantity_text(step, dimension).text);
}

/* One meter's ranges may share an input, at different full scales. */
static void check_input_is_free(const struct rig *rig, enum meter owner,
                                const struct channel *channel, const struct node *node)
{
    for (int meter = 0; meter < METER_COUNT; meter++) {
        for (size_t i = 0; i < rig->meters[meter].range_count; i++) {
            const struct channel *other = &rig->meters[meter].ranges[i];

            if (meter != (int)owner && other->chip == channel->chip &&
                other->input == channel->input &&
                g_strcmp0(other->iio_input, channel->iio_input) == 0)
                node_fail(node, "%s and %s use the same input of %s; give one of them another",
                          other->name, channel->name, channel->chip->name);
        }
    }
}

static void read_range(struct rig *rig, enum meter meter, const struct node *node)
{
    struct rig_meter *ranges = &rig->meters[meter];
    struct channel *channel = &ranges->ranges[ranges->range_count];
    const struct node *reverse = node_find(node, "reverse");

    NODE_ALLOW(node, "chip", "input", "full-scale", "conversion", "scale", "shunt", "offset",
               "range", "accuracy", "reverse", "on-vee");
    channel->name =
        ranges->range_count == 0
            ? meter_names[meter]
            : document_printf(rig->document, "%s.%zu", meter_names[meter], ranges->range_count + 1);
    channel->calibration_gain = 1;
    channel->chip = rig_read_chip_name(rig, node_require(node, "chip"));
    if (channel->chip == NULL)
        return;
    read_input(channel, node);
    read_circuit(channel, node, meter_dimension(meter));
    read_accuracy(channel, node_require(node, "accuracy"), meter_dimension(meter));
    channel->conversion = node_time(node_find(node, "conversion"), 0);
    if (channel->conversion > SECOND)
        node_fail(node, "a conversion may take at most 1 s; set the converter to a higher rate");
    channel->reverse = node_flag(reverse, false);
    if (channel->reverse && meter != METER_LED_CURRENT)
        node_fail(reverse, "only LED-current has a reverse range; remove this key");
    channel->on_vee = node_flag(node_find(node, "on-vee"), false);
    if (channel->on_vee && meter != METER_VLCD)
        node_fail(node, "only the VLCD probe can be on Vee; remove 'on-vee'");
    check_input_is_free(rig, meter, channel, node);
    ranges->range_count++;
}

void rig_read_meters(struct rig *rig, const struct node *meters)
{
    node_allow(meters, meter_names);
    for (int meter = 0; meter < METER_COUNT; meter++) {
        const struct node *node = node_find(meters, meter_names[meter]);

        if (node == NULL)
            continue;
        if (node->kind != NODE_LIST)
            read_range(rig, meter, node);
        else if (node->count > RIG_MAX_RANGES)
            node_fail(node, "a meter has at most %d ranges; remove some", RIG_MAX_RANGES);
        else
            for (size_t i = 0; i < node->count; i++)
                read_range(rig, meter, node->children[i]);
    }
    rig_read_standards(rig);
}
