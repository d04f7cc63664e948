/* Reads the parts of a rig file that name the socket's lines: wiring, sense and analyser. */
#include "bench/base/text.h"
#include "bench/rig/reader.h"

#include <string.h>

enum { PINS_PER_BYTE = 8 };
static const char *const ftdi_bytes[] = {"AD", "AC", "BD", "BC"};

/* The transceiver's two controls are numbered after the socket's lines. */
enum { SIGNAL_DIRECTION = LINE_COUNT, SIGNAL_ENABLE, SIGNAL_COUNT };

#define LINE_KEYS                                                                                  \
    "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "RS", "RW", "E", "CS1", "CS2", "RESET", "PS",  \
        "C86", "WR", "RD", "SCL", "SI"
#define SIGNAL_KEYS LINE_KEYS, "data-direction", "data-enable"

/* -1 for a key that is no signal. */
static int signal_named(const char *key)
{
    static const char *const others[] = {"WR",          "RD", "SCL", "SI", "data-direction",
                                         "data-enable", NULL};
    static const int signals[] = {LINE_WR, LINE_RD,          LINE_SCL,
                                  LINE_SI, SIGNAL_DIRECTION, SIGNAL_ENABLE};
    int other = text_index(key, others);

    return other >= 0 ? signals[other] : text_index(key, line_names);
}

struct short_text rig_wire_text(const struct rig *rig, struct wire wire)
{
    static const char *const unwired[] = {
        [WIRE_NONE] = "none", [WIRE_TIED_LOW] = "low", [WIRE_TIED_HIGH] = "high"};
    const char *bar = wire.inverted ? "/" : "";
    struct short_text name;

    if (wire.kind != WIRE_PIN)
        g_strlcpy(name.text, unwired[wire.kind], sizeof name.text);
    else if (rig->adapter == ADAPTER_FT2232H || rig->adapter == ADAPTER_FT232H)
        g_snprintf(name.text, sizeof name.text, "%s%s%d", bar, ftdi_bytes[wire.pin / PINS_PER_BYTE],
                   wire.pin % PINS_PER_BYTE);
    else
        g_snprintf(name.text, sizeof name.text, "%sGPIO%d", bar, wire.pin);
    return name;
}

struct wire rig_read_pin(const struct rig *rig, const struct node *node)
{
    static const struct {
        int count;
        const char *names;
    } pins[] = {
        [ADAPTER_FT2232H] = {FTDI_PIN_BC0 + PINS_PER_BYTE, "AD0-AD7, AC0-AC7, BD0-BD7 or BC0-BC7"},
        [ADAPTER_FT232H] = {FTDI_PIN_BD0, "AD0-AD7 or AC0-AC7"},
        [ADAPTER_GPIO] = {WIRE_MAX_PINS, "GPIO and the line's offset, as in GPIO17"},
    };
    const char *text = node_text(node, NULL);
    if (text == NULL)
        return (struct wire){.kind = WIRE_NONE};

    struct wire wire = {.kind = WIRE_PIN, .inverted = text[0] == '/'};
    for (; wire.pin < pins[rig->adapter].count; wire.pin++)
        if (g_ascii_strcasecmp(text, rig_wire_text(rig, wire).text) == 0)
            return wire;
    node_fail(node, "the adapter has no pin '%s'; use %s, with / before it if it is active low",
              text, pins[rig->adapter].names);
    return (struct wire){.kind = WIRE_NONE};
}

void rig_claim_pin(const struct rig *rig, struct pin_uses *uses, const struct node *node,
                   struct wire wire, const char *use)
{
    if (wire.kind != WIRE_PIN)
        return;
    wire.inverted = false;
    if (uses->by[wire.pin] != NULL)
        node_fail(node, "%s is wired to both %s and %s; give one of them another pin",
                  rig_wire_text(rig, wire).text, uses->by[wire.pin], use);
    uses->by[wire.pin] = use;
}

/* Notes the node of each signal that the map names, over those of a wider map. */
static void gather(const struct node *map, const struct node *nodes[SIGNAL_COUNT])
{
    const struct node *here[SIGNAL_COUNT] = {0};

    for (size_t i = 0; i < node_count(map, NODE_MAP); i++) {
        const struct node *child = map->children[i];
        int signal = signal_named(child->key);

        if (signal < 0)
            continue;
        if (here[signal] != NULL)
            node_fail(child, "%s and %s are the same line; keep one, or put each under its bus",
                      here[signal]->key, child->key);
        nodes[signal] = here[signal] = child;
    }
}

static struct wire read_line(const struct rig *rig, const struct node *node)
{
    static const char *const levels[] = {"low", "high", NULL};
    int level = text_index(node_text(node, ""), levels);

    if (level < 0)
        return rig_read_pin(rig, node);
    return (struct wire){.kind = level == 0 ? WIRE_TIED_LOW : WIRE_TIED_HIGH};
}

static void check_ftdi_pin(const struct node *node, int signal, struct wire wire, enum line strobe)
{
    bool strap = signal == LINE_PS || signal == LINE_C86;

    if (wire.pin >= FTDI_PIN_BD0 && !strap)
        node_fail(node, "%s must move in step with the bus; wire it to channel A (AD or AC)",
                  node->key);
    if (wire.pin == FTDI_PIN_AD0 && signal != (int)strobe)
        node_fail(node,
                  "AD0 is the clock that times waits, so it can carry only the strobe of the bus "
                  "in use; give %s another pin, or name it under the one bus that it strobes",
                  node->key);
}

/* 8080 reads need a pin for /RD, so only the lines that every transfer needs count here. */
static bool can_write(const struct wiring *wiring, enum line strobe)
{
    return wiring->line[strobe].kind == WIRE_PIN && wiring->line[LINE_RS].kind == WIRE_PIN &&
           wiring->line[LINE_D7].kind == WIRE_PIN;
}

static void read_protocol(struct rig_reader *reader, const struct node *top, enum protocol protocol)
{
    struct rig *rig = reader->rig;
    struct wiring *wiring = &rig->wiring[protocol];
    enum line strobe = bus_spec_strobe(&(struct bus_spec){.protocol = protocol}, DIRECTION_WRITE);
    const struct node *nodes[SIGNAL_COUNT] = {0};
    struct pin_uses uses = reader->pins;

    gather(top, nodes);
    if (protocol != PROTOCOL_SERIAL)
        gather(node_find(top, "parallel"), nodes);
    gather(node_find(top, protocol_names[protocol]), nodes);

    for (int line = 0; line < LINE_COUNT; line++)
        wiring->line[line] = read_line(rig, nodes[line]);
    wiring->data_direction = rig_read_pin(rig, nodes[SIGNAL_DIRECTION]);
    wiring->data_enable = rig_read_pin(rig, nodes[SIGNAL_ENABLE]);
    wiring->present = can_write(wiring, strobe);

    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        struct wire wire = signal < LINE_COUNT          ? wiring->line[signal]
                           : signal == SIGNAL_DIRECTION ? wiring->data_direction
                                                        : wiring->data_enable;

        if (wire.kind != WIRE_PIN)
            continue;
        rig_claim_pin(rig, &uses, nodes[signal], wire, nodes[signal]->key);
        if (rig->adapter != ADAPTER_GPIO && wiring->present)
            check_ftdi_pin(nodes[signal], signal, wire, strobe);
    }
    if (!wiring->present)
        *wiring = (struct wiring){0};
}

void rig_read_wiring(struct rig_reader *reader, const struct node *wiring)
{
    bool any = false;

    NODE_ALLOW(wiring, SIGNAL_KEYS, "parallel", "6800", "8080", "serial");
    NODE_ALLOW(node_find(wiring, "parallel"), SIGNAL_KEYS);
    for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
        NODE_ALLOW(node_find(wiring, protocol_names[protocol]), SIGNAL_KEYS);
        read_protocol(reader, wiring, protocol);
        any |= reader->rig->wiring[protocol].present;
    }
    if (wiring != NULL && !any)
        node_fail(wiring, "no bus is complete; give pins to RS, a strobe (E, WR or SCL) and the "
                          "data lines (D4-D7 at least, or SI)");
}

void rig_read_sense(struct rig_reader *reader, const struct node *sense)
{
    struct rig *rig = reader->rig;
    const struct node *nodes[SIGNAL_COUNT] = {0};

    NODE_ALLOW(sense, LINE_KEYS);
    gather(sense, nodes);
    for (int line = 0; line < LINE_COUNT; line++) {
        rig->sense[line] = rig_read_pin(rig, nodes[line]);
        rig_claim_pin(rig, &reader->pins, nodes[line], rig->sense[line],
                      document_printf(rig->document, "the read-back of %s", line_names[line]));
    }
}

void rig_read_analyser(struct rig *rig, const struct node *analyser)
{
    const struct node *channels = node_require(analyser, "channels");
    const struct node *nodes[SIGNAL_COUNT] = {0};

    NODE_ALLOW(analyser, "driver", "rate", "channels");
    NODE_ALLOW(channels, LINE_KEYS);
    rig->analyser_driver = node_text(node_require(analyser, "driver"), NULL);
    rig->analyser_rate = rig_read_positive(node_require(analyser, "rate"), DIMENSION_FREQUENCY, 0);
    gather(channels, nodes);
    for (int line = 0; line < LINE_COUNT; line++) {
        const char *channel = rig->analyser_channel[line] = node_text(nodes[line], NULL);

        for (int other = 0; channel != NULL && other < line; other++)
            if (g_strcmp0(channel, rig->analyser_channel[other]) == 0)
                node_fail(nodes[line], "channel %s probes both %s and %s; give one of them another",
                          channel, line_names[other], line_names[line]);
    }
    if (channels != NULL && channels->count == 0)
        node_fail(channels, "no line is probed; name each line's channel, as in {E: D0, RS: D1}");
}
