/* A profile's init sequences. One that could harm the module is refused. */
#include "bench/profile/loader.h"

enum { MAX_STEPS = 4096, NIBBLE_MAX = 0xF };

struct reader {
    const struct profile *profile;
    struct init_sequence *sequence;
    unsigned chips;
    struct intent intents[MAX_CHIPS];
};

/* The volume that comes nearest the typical VLCD at that ratio; -1 if none is inside the limits. */
static int fitting_volume(const struct profile *profile, int ratio)
{
    const struct row *vlcd = profile_row(profile, TABLE_ELECTRICAL, "VLCD");
    const struct regulator *regulator = profile->family->regulator;
    double nearest = INFINITY;
    int best = -1;

    for (int volume = 0; vlcd && volume <= regulator->max_volume; volume++) {
        double volts = regulator->volts(ratio, volume), off = fabs(volts - vlcd->typ);

        if (off < nearest && !(volts < vlcd->min || volts > vlcd->max) &&
            !(volts > profile->lcd.absolute_max)) {
            nearest = off;
            best = volume;
        }
    }
    return best;
}

/* A setting that fits, in words: at this ratio, or else at the nearest that has one. */
static const char *fitting_setting(const struct profile *profile, int ratio)
{
    const struct regulator *regulator = profile->family->regulator;

    for (int i = 0; i < 2 * regulator->ratios; i++) {
        int other = ratio + (i % 2 ? -(i + 1) / 2 : i / 2);
        int volume = other >= 0 && other < regulator->ratios ? fitting_volume(profile, other) : -1;

        if (volume >= 0)
            return document_printf(
                profile->document, "resistor ratio 0x%02X with volume 0x%02X gives %s",
                regulator->ratio_opcode + other, volume,
                quantity_text(regulator->volts(other, volume), DIMENSION_VOLTAGE).text);
    }
    return "no setting of this controller meets the VLCD row, so check that row";
}

static void follow(const struct profile *profile, struct intent *intent,
                   const struct init_step *step, int chip, const struct node *node)
{
    bool addressed = step->chips & 1U << chip;

    if (addressed && step->kind == INIT_CLEAR_RAM && intent->awaits)
        node_fail(node, "0x%02X would take this step's first byte for its operand; add the operand",
                  intent->awaits);
    if (addressed && step->kind == INIT_COMMAND && !intent->awaits &&
        family_is_test_opcode(profile, step->byte))
        node_fail(node, "0x%02X is a factory test code on the %s and must never be sent; remove it",
                  step->byte, profile->controller);
    intent_follow(profile, intent, step, chip);
    if (!(intent->power & SUPPLY_REGULATOR))
        return;

    /* Reset clears the ratio to a value that the datasheet does not state: take the lowest. */
    double volts = profile->family->regulator->volts(MAX(intent->ratio, 0), intent->volume);
    if (volts > profile->lcd.absolute_max)
        node_fail(node, "this step sets VLCD to %s, above its absolute maximum of %s; %s",
                  quantity_text(volts, DIMENSION_VOLTAGE).text,
                  quantity_text(profile->lcd.absolute_max, DIMENSION_VOLTAGE).text,
                  fitting_setting(profile, MAX(intent->ratio, 0)));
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
    for (int chip = 0; chip < reader->profile->chips; chip++)
        follow(reader->profile, &reader->intents[chip], step, chip, node);
    return true;
}

/* Returns the state in which it leaves the first chip. */
static struct intent read_sequence(const struct profile *profile, struct init_sequence *sequence,
                                   const struct node *node)
{
    NODE_ALLOW(node, "source", "erratum", "buses", "steps");
    const struct node *list = node_require(node, "steps");
    size_t count = node_count(list, NODE_LIST);
    struct init_step *steps = document_alloc(profile->document, count, sizeof *steps);
    struct reader reader = {
        .profile = profile, .sequence = sequence, .chips = (1U << profile->chips) - 1};

    for (int chip = 0; chip < MAX_CHIPS; chip++)
        reader.intents[chip] = profile->family->at_reset;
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
        if (reader.intents[chip].awaits)
            node_fail(list, "the sequence ends before the operand of 0x%02X; add it",
                      reader.intents[chip].awaits);
    return reader.intents[0];
}

/* VLCD is judged at the settings of the bench's own sequence, so they must aim inside limits. */
static void take_settings(struct profile *profile, struct intent end, const struct node *node)
{
    const struct row *vlcd = profile_row(profile, TABLE_ELECTRICAL, "VLCD");
    const struct regulator *regulator = profile->family->regulator;
    double volts = regulator->volts(end.ratio, end.volume);

    if (end.ratio < 0 || !(end.power & SUPPLY_REGULATOR))
        node_fail(node,
                  "the first sequence is the bench's own and must start the LCD supply; add "
                  "a resistor ratio (0x%02X-0x%02X) and power control (0x%02X)",
                  regulator->ratio_opcode, regulator->ratio_opcode + regulator->ratios - 1,
                  regulator->power_opcode | SUPPLY_ALL);
    if (vlcd && (volts < vlcd->min || volts > vlcd->max))
        node_fail(node,
                  "the first sequence is the bench's own, and sets VLCD to %s, outside its limits; "
                  "change it (%s), or put this sequence later",
                  quantity_text(volts, DIMENSION_VOLTAGE).text,
                  fitting_setting(profile, MAX(end.ratio, 0)));
    profile->lcd.ratio = end.ratio;
    profile->lcd.volume = end.volume;
    profile->lcd.bias = end.bias;
}

void profile_read_inits(struct profile *profile, const struct node *map)
{
    size_t count = node_count(map, NODE_MAP);
    struct init_sequence *inits = document_alloc(profile->document, count, sizeof *inits);

    for (size_t i = 0; i < count; i++) {
        struct intent end = read_sequence(profile, &inits[i], map->children[i]);

        if (i == 0 && profile->lcd.internal)
            take_settings(profile, end, map->children[i]);
    }
    profile->inits = inits;
    profile->init_count = count;
    for (size_t i = 0; i < profile->bus_count; i++)
        if (!profile_init(profile, &profile->buses[i]))
            node_fail(map, "bus %s has no init sequence; add one", profile->buses[i].name);
}
