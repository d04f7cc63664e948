/* A profile's init sequences. One that could harm the module is refused. */
#include "bench/controller/st7565/opcodes.h"
#include "bench/profile/loader.h"

enum { MAX_STEPS = 4096, NIBBLE_MAX = 0xF, SETTING_BITS = 0x07, UNSET = -1 };

/* What an ST7565 has been told so far. */
struct regulator {
    int ratio, volume, bias;
    bool on;
    int awaits; /* the instruction whose operand comes next, or UNSET */
};

struct reader {
    const struct profile *profile;
    struct init_sequence *sequence;
    unsigned chips;
    struct regulator regulators[MAX_CHIPS];
};

static const struct regulator after_reset = {
    .ratio = UNSET, .volume = ST7565_VOLUME_AT_RESET, .bias = 9, .awaits = UNSET};

static void follow_instruction(const struct profile *profile, struct regulator *chip, uint8_t byte,
                               const struct node *node)
{
    bool booster = byte == ST7565_BOOSTER_RATIO && profile->has_booster_ratio;

    if (byte == ST7565_VOLUME || booster ||
        (byte == ST7565_INDICATOR_ON && profile->has_static_indicator)) {
        chip->awaits = byte;
    } else if (byte >= ST7565_TEST) {
        node_fail(node, "0x%02X is a factory test code on the %s and must never be sent; remove it",
                  byte, profile->controller);
    } else if ((byte & ~SETTING_BITS) == ST7565_RATIO) {
        chip->ratio = byte & SETTING_BITS;
    } else if ((byte & ~SETTING_BITS) == ST7565_POWER) {
        chip->on = byte & ST7565_POWER_REGULATOR;
    } else if (byte == ST7565_BIAS_7 || byte == ST7565_BIAS_9) {
        chip->bias = byte == ST7565_BIAS_7 ? 7 : 9;
    } else if (byte == ST7565_RESET) {
        chip->ratio = after_reset.ratio;
        chip->volume = after_reset.volume;
    }
}

static void follow_st7565(const struct profile *profile, struct regulator *chip,
                          const struct init_step *step, const struct node *node)
{
    if (step->kind == INIT_RESET)
        *chip = after_reset;
    if (step->kind == INIT_CLEAR_RAM && chip->awaits != UNSET)
        node_fail(node, "0x%02X would take this step's first byte for its operand; add the operand",
                  chip->awaits);
    if (step->kind != INIT_COMMAND)
        return;
    if (chip->awaits == UNSET) {
        follow_instruction(profile, chip, step->byte, node);
    } else {
        if (chip->awaits == ST7565_VOLUME)
            chip->volume = step->byte & ST7565_VOLUME_MAX;
        chip->awaits = UNSET;
    }
    /* Reset clears the ratio to a value that the datasheet does not state: take the lowest. */
    double volts = st7565_lcd_volts(MAX(chip->ratio, 0), chip->volume);

    if (chip->on && volts > profile->lcd.absolute_max)
        node_fail(node,
                  "this step sets VLCD to %s, above its absolute maximum of %s; lower the "
                  "resistor ratio or the volume",
                  quantity_text(volts, DIMENSION_VOLTAGE).text,
                  quantity_text(profile->lcd.absolute_max, DIMENSION_VOLTAGE).text);
}

/* Firmware listings are in hex, so a bare 38 is more likely a slip than decimal. */
static uint8_t read_hex(const struct node *node, long max)
{
    const char *text = node_text(node, "0x0");

    if (g_ascii_strncasecmp(text, "0x", 2) != 0)
        node_fail(node, "'%s' could be decimal or hex; write bytes in hex with 0x, as in 0x38",
                  text);
    return node_integer(node, 0, max, 0);
}

static bool on_four_lines(const struct reader *reader)
{
    for (size_t i = 0; i < reader->profile->bus_count; i++)
        if (reader->sequence->buses & 1U << i && reader->profile->buses[i].width != 4)
            return false;
    return true;
}

static void read_word(const struct reader *reader, const struct node *node, struct init_step *step)
{
    static const char *const words[] = {"reset", "clear-ram", NULL};

    if (g_ascii_isdigit(node->text[0]) ||
        (g_ascii_isxdigit(node->text[0]) && g_ascii_isxdigit(node->text[1]))) {
        step->kind = INIT_COMMAND;
        step->byte = read_hex(node, UINT8_MAX);
        return;
    }
    step->kind = node_choice(node, words, 1) == 0 ? INIT_RESET : INIT_CLEAR_RAM;
    if (step->kind == INIT_RESET && reader->profile->text)
        node_fail(node, "the %s has no reset pin; remove this step", reader->profile->controller);
}

/* False for "chip:", which only chooses where the steps after it go. */
static bool read_pair(struct reader *reader, const struct node *pair, struct init_step *step)
{
    const struct node *node = pair->children[0];
    int chips = reader->profile->chips;

    NODE_ALLOW(pair, "wait", "data", "nibble", "chip");
    if (g_str_equal(node->key, "chip")) {
        reader->chips = g_str_equal(node_text(node, "all"), "all")
                            ? (1U << chips) - 1
                            : 1U << node_integer(node, 0, chips - 1, 0);
        return false;
    }
    if (g_str_equal(node->key, "wait")) {
        step->kind = INIT_WAIT;
        step->time = node_time(node, 0);
        return true;
    }
    step->kind = g_str_equal(node->key, "data") ? INIT_DATA : INIT_NIBBLE;
    step->byte = read_hex(node, step->kind == INIT_DATA ? UINT8_MAX : NIBBLE_MAX);
    if (step->kind == INIT_NIBBLE && !on_four_lines(reader))
        node_fail(node, "a nibble needs a 4-bit bus; name only that bus in the sequence's 'buses'");
    return true;
}

static bool read_step(struct reader *reader, const struct node *node, struct init_step *step)
{
    step->chips = reader->chips;
    if (node->kind == NODE_SCALAR) {
        read_word(reader, node, step);
    } else if (node->kind != NODE_MAP || node->count != 1) {
        return node_fail(node,
                         "this is not one step; write 0x38, reset, clear-ram or 'wait: 5 ms'");
    } else if (!read_pair(reader, node, step)) {
        return false;
    }
    for (int chip = 0; reader->profile->family == FAMILY_ST7565 && chip < MAX_CHIPS; chip++)
        if (step->chips & 1U << chip || step->kind == INIT_RESET)
            follow_st7565(reader->profile, &reader->regulators[chip], step, node);
    return true;
}

/* Returns the state in which it leaves the first chip. */
static struct regulator read_sequence(const struct profile *profile, struct init_sequence *sequence,
                                      const struct node *node)
{
    NODE_ALLOW(node, "source", "erratum", "buses", "steps");
    const struct node *list = node_require(node, "steps");
    size_t count = node_count(list, NODE_LIST);
    struct init_step *steps = document_alloc(profile->document, count, sizeof *steps);
    struct reader reader = {
        profile, sequence, (1U << profile->chips) - 1, {after_reset, after_reset}};

    sequence->name = node->key;
    sequence->source = node_text(node_find(node, "source"), "the profile");
    sequence->erratum = node_text(node_find(node, "erratum"), NULL);
    sequence->buses = profile_read_bus_mask(profile, node_find(node, "buses"));
    sequence->steps = steps;
    if (count == 0 || count > MAX_STEPS)
        node_fail(list, "a sequence has 1 to %d steps; list them, as in [0x38, 0x0C]", MAX_STEPS);
    for (size_t i = 0; i < count; i++)
        sequence->step_count += read_step(&reader, list->children[i], &steps[sequence->step_count]);
    for (int chip = 0; chip < MAX_CHIPS; chip++)
        if (reader.regulators[chip].awaits != UNSET)
            node_fail(list, "the sequence ends before the operand of 0x%02X; add it",
                      reader.regulators[chip].awaits);
    return reader.regulators[0];
}

/* VLCD is judged at the settings of the bench's own sequence, so they must aim inside limits. */
static void take_settings(struct profile *profile, struct regulator end, const struct node *node)
{
    const struct row *vlcd = profile_row(profile, TABLE_ELECTRICAL, "VLCD");
    double volts = st7565_lcd_volts(end.ratio, end.volume);

    if (end.ratio == UNSET || !end.on)
        node_fail(node, "the first sequence is the bench's own and must start the LCD supply; add "
                        "a resistor ratio (0x20-0x27) and power control (0x2F)");
    if (vlcd && (volts < vlcd->min || volts > vlcd->max))
        node_fail(node,
                  "the first sequence is the bench's own, and sets VLCD to %s, outside its limits; "
                  "change the resistor ratio or the volume, or put this sequence later",
                  quantity_text(volts, DIMENSION_VOLTAGE).text);
    profile->lcd.ratio = end.ratio;
    profile->lcd.volume = end.volume;
    profile->lcd.bias = end.bias;
}

void profile_read_inits(struct profile *profile, const struct node *map)
{
    size_t count = node_count(map, NODE_MAP);
    struct init_sequence *inits = document_alloc(profile->document, count, sizeof *inits);

    for (size_t i = 0; i < count; i++) {
        struct regulator end = read_sequence(profile, &inits[i], map->children[i]);

        if (i == 0 && profile->lcd.internal)
            take_settings(profile, end, map->children[i]);
    }
    profile->inits = inits;
    profile->init_count = count;
    for (size_t i = 0; i < profile->bus_count; i++)
        if (!profile_init(profile, &profile->buses[i]))
            node_fail(map, "bus %s has no init sequence; add one", profile->buses[i].name);
}
