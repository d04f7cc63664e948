/* Reads a fault as --fault spells it. */
#include "hw/sim/specimen.h"

#include "bench/base/text.h"
#include "bench/controller/family.h"

#include <string.h>

enum kind {
    KIND_OPEN,
    KIND_STUCK,
    KIND_SHORT,
    KIND_RAM,
    KIND_CGRAM,
    KIND_IGNORE,
    KIND_CLOCK,
    KIND_LED,
    KIND_ROW,
    KIND_COLUMN,
    KIND_ABSENT,
    KIND_COUPLE,
    KIND_VDD_MIN,
    KIND_VDD_MAX,
};
enum { DECIMAL = 10, HEXADECIMAL = 16, TOP_BIT = 7 };
static const double SLOWEST_CLOCK = 0.01, FASTEST_CLOCK = 100, STATIC_DAMAGE_OHMS = 2000;

/* From 0 to `most`, in that base, or in hex after "0x". */
static bool parse_number(const char *text, unsigned base, int most, const char *what, int *number,
                         struct error *error)
{
    bool hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    guint64 value;

    if (!g_ascii_string_to_unsigned(hex ? text + 2 : text, hex ? HEXADECIMAL : base, 0,
                                    (guint64)most, &value, NULL)) {
        error_set(error, ERROR_INPUT,
                  base == HEXADECIMAL ? "%s must be from 00 to %X, not \"%s\""
                                      : "%s must be from 0 to %d, not \"%s\"",
                  what, most, text);
        return false;
    }
    *number = (int)value;
    return true;
}

static const struct pin *find_pin(const struct profile *profile, const char *name,
                                  struct error *error)
{
    const struct pin *pin = profile_pin(profile, name);
    g_autofree const char **names = NULL;
    g_autofree char *cure = NULL;

    if (pin)
        return pin;
    names = g_new0(const char *, profile->pin_count + 1);
    for (size_t i = 0; i < profile->pin_count; i++)
        names[i] = profile->pins[i].name;
    cure = text_suggest(name, names);
    error_set(error, ERROR_INPUT, "%s has no pin \"%s\"; %s", profile->name, name, cure);
    return NULL;
}

static bool add_open(struct specimen *specimen, const char *value, struct error *error)
{
    const struct pin *pin = find_pin(specimen->profile, value, error);

    if (pin)
        specimen->open[pin - specimen->profile->pins] = true;
    return pin;
}

static bool add_bridge(struct specimen *specimen, const struct pin *a, const struct pin *b,
                       struct error *error)
{
    if (!a || !b)
        return error_set(error, ERROR_INPUT, "the profile has no VDD or VSS pin to stick a pin to");
    if (a == b)
        return error_set(error, ERROR_INPUT, "that would join %s to itself", a->name);
    if (specimen->bridge_count == MAX_BRIDGES)
        return error_set(error, ERROR_INPUT, "at most %d pins can be stuck or shorted",
                         MAX_BRIDGES);
    specimen->bridges[specimen->bridge_count++] = (struct bridge){a, b, false};
    return true;
}

static bool add_stuck(struct specimen *specimen, const char *value, struct error *error)
{
    const struct profile *profile = specimen->profile;
    g_auto(GStrv) parts = g_strsplit(value, ":", 0);
    int level;

    if (g_strv_length(parts) != 2)
        return error_set(error, ERROR_INPUT, "write stuck=PIN:0 or stuck=PIN:1");
    return parse_number(parts[1], DECIMAL, 1, "the level", &level, error) &&
           add_bridge(specimen, find_pin(profile, parts[0], error),
                      profile_pin_with_role(profile, level ? "VDD" : "VSS"), error);
}

static bool add_short(struct specimen *specimen, const char *value, struct error *error)
{
    const struct profile *profile = specimen->profile;
    const char *joint = strchr(value, '+');
    g_autofree char *first = NULL;
    const struct pin *pin;

    /* A pin's name may hold a plus of its own: C1++C1-, LED(+)+DB7. */
    for (const char *plus = joint; plus; plus = strchr(plus + 1, '+')) {
        g_autofree char *name = g_strndup(value, (size_t)(plus - value));

        if (plus[1] && profile_pin(profile, name))
            joint = plus;
    }
    if (!joint)
        return error_set(error, ERROR_INPUT, "write short=PIN+PIN");
    first = g_strndup(value, (size_t)(joint - value));
    pin = find_pin(profile, first, error);
    return add_bridge(specimen, pin, find_pin(profile, joint + 1, error), error);
}

static bool parse_address(const struct profile *profile, const char *text, struct stuck_bit *bit,
                          struct error *error)
{
    int last = profile->text ? INT8_MAX : model_ram_bytes(profile) - 1;

    if (!parse_number(text, DECIMAL, bit->cgram ? CGRAM_BYTES - 1 : last, "ADDRESS", &bit->address,
                      error))
        return false;
    if (!bit->cgram && !model_has_address(profile, bit->address))
        return error_set(error, ERROR_INPUT,
                         "DDRAM has no address %s; it runs 0x00-0x27 and 0x40-0x67", text);
    return true;
}

static bool add_stuck_bit(struct specimen *specimen, bool cgram, const char *value,
                          struct error *error)
{
    enum { CHIP, ADDRESS, BIT, VALUE, PARTS };
    const struct profile *profile = specimen->profile;
    struct model_traits *traits = &specimen->traits;
    g_auto(GStrv) parts = g_strsplit(value, ":", 0);
    struct stuck_bit bit = {.cgram = cgram};
    int position, level;

    if (cgram && !profile->text)
        return error_set(error, ERROR_INPUT, "only a character module has CGRAM; use ram=");
    if (g_strv_length(parts) != PARTS)
        return error_set(error, ERROR_INPUT, "write CHIP:ADDRESS:BIT:VALUE, as in 0:0x05:3:1");
    if (!parse_number(parts[CHIP], DECIMAL, profile->chips - 1, "CHIP", &bit.chip, error) ||
        !parse_address(profile, parts[ADDRESS], &bit, error) ||
        !parse_number(parts[BIT], DECIMAL, TOP_BIT, "BIT", &position, error) ||
        !parse_number(parts[VALUE], DECIMAL, 1, "VALUE", &level, error))
        return false;
    if (!(family_ram_mask(profile->family, bit.address) >> position & 1))
        return error_set(error, ERROR_INPUT, "page %d holds bit 0 only",
                         bit.address / profile->family->segments);
    if (traits->stuck_count == MAX_STUCK_BITS)
        return error_set(error, ERROR_INPUT, "at most %d bits can be stuck", MAX_STUCK_BITS);
    bit.mask = (uint8_t)(1U << position);
    bit.high = level;
    traits->stuck[traits->stuck_count++] = bit;
    return true;
}

static bool add_coupling(struct specimen *specimen, const char *value, struct error *error)
{
    enum { CHIP, ADDRESS, VICTIM, PARTS };
    const struct profile *profile = specimen->profile;
    g_auto(GStrv) parts = g_strsplit(value, ":", 0);
    struct stuck_bit written = {0}, victim = {0};

    if (g_strv_length(parts) != PARTS)
        return error_set(error, ERROR_INPUT, "write couple=CHIP:ADDRESS:VICTIM, as in 0:0x05:0x15");
    if (!parse_number(parts[CHIP], DECIMAL, profile->chips - 1, "CHIP", &written.chip, error) ||
        !parse_address(profile, parts[ADDRESS], &written, error) ||
        !parse_address(profile, parts[VICTIM], &victim, error))
        return false;
    if (written.address == victim.address || specimen->traits.coupling.present)
        return error_set(error, ERROR_INPUT, "one cell can be coupled, and only to another");
    specimen->traits.coupling =
        (struct coupling){true, written.chip, written.address, victim.address};
    return true;
}

static bool add_ignored(struct specimen *specimen, const char *value, struct error *error)
{
    int opcode;

    if (!parse_number(value, HEXADECIMAL, UINT8_MAX, "the instruction", &opcode, error))
        return false;
    specimen->traits.ignores[opcode] = true;
    return true;
}

static bool set_clock(struct specimen *specimen, const char *value, struct error *error)
{
    char *end;
    double factor = g_ascii_strtod(value, &end);

    if (*end || !(factor >= SLOWEST_CLOCK && factor <= FASTEST_CLOCK))
        return error_set(error, ERROR_INPUT, "give a factor from %g to %g; 0.5 is half speed",
                         SLOWEST_CLOCK, FASTEST_CLOCK);
    specimen->clock = factor;
    return true;
}

static bool spoil_led(struct specimen_led *led, const char *value, struct error *error)
{
    static const char *const names[] = {"open", "short", "reversed", "leaky", "no-resistor", NULL};
    g_auto(GStrv) parts = g_strsplit(value, ":", 2);
    int index = parts[0] ? text_index(parts[0], names) : -1;
    g_autofree char *cure = NULL;

    if (index < 0) {
        cure = text_suggest(value, names);
        return error_set(error, ERROR_INPUT, "no backlight fault is called \"%s\"; %s", value,
                         cure);
    }
    led->fault = (enum led_fault)(LED_OPEN + index);
    led->shunt = STATIC_DAMAGE_OHMS;
    if (led->fault == LED_NO_RESISTOR && !led->rated->own_resistor)
        return error_set(error, ERROR_INPUT, "this backlight has no resistor of its own to bridge");
    if (!parts[1])
        return true;
    if (led->fault == LED_LEAKY &&
        quantity_parse_as(parts[1], DIMENSION_RESISTANCE, &led->shunt, error) && led->shunt >= 1)
        return true;
    return error_set(error, ERROR_INPUT,
                     "only a leak has a size, of 1 ohm or more: led=leaky:4kohm");
}

static bool set_led(struct specimen *specimen, const char *name, const char *value,
                    struct error *error)
{
    unsigned named = specimen_leds_named(specimen, name, error);

    for (size_t i = 0; i < BACKLIGHT_MAX_COLOURS; i++)
        if (named & 1U << i && !spoil_led(&specimen->leds[i], value, error))
            return false;
    return named != 0;
}

static bool add_dead_line(struct specimen *specimen, bool column, const char *value,
                          struct error *error)
{
    const struct profile *profile = specimen->profile;
    int cell = !profile->text ? 1 : column ? GLYPH_WIDTH : GLYPH_HEIGHT;
    int count = cell * (column ? profile->width : profile->height);
    int index;

    if (!parse_number(value, DECIMAL, count - 1, "the line of dots", &index, error))
        return false;
    if (specimen->dead_count == MAX_DEAD_LINES)
        return error_set(error, ERROR_INPUT, "at most %d lines can be dead", MAX_DEAD_LINES);
    specimen->dead[specimen->dead_count++] = (struct dead_line){column, index};
    return true;
}

static bool add(struct specimen *specimen, const char *name, const char *value, struct error *error)
{
    bool of_a_colour = g_ascii_strncasecmp(name, "led@", strlen("led@")) == 0;
    int kind = of_a_colour ? KIND_LED : text_index(name, specimen_fault_kinds);

    switch (kind) {
    case KIND_OPEN:
        return add_open(specimen, value, error);
    case KIND_STUCK:
        return add_stuck(specimen, value, error);
    case KIND_SHORT:
        return add_short(specimen, value, error);
    case KIND_RAM:
    case KIND_CGRAM:
        return add_stuck_bit(specimen, kind == KIND_CGRAM, value, error);
    case KIND_IGNORE:
        return add_ignored(specimen, value, error);
    case KIND_CLOCK:
        return set_clock(specimen, value, error);
    case KIND_LED:
        return set_led(specimen, name, value, error);
    case KIND_ROW:
    case KIND_COLUMN:
        return add_dead_line(specimen, kind == KIND_COLUMN, value, error);
    case KIND_ABSENT:
        specimen->absent = true;
        return !*value || error_set(error, ERROR_INPUT, "absent takes no value");
    case KIND_COUPLE:
        return add_coupling(specimen, value, error);
    case KIND_VDD_MIN:
        return quantity_parse_as(value, DIMENSION_VOLTAGE, &specimen->works_from, error);
    case KIND_VDD_MAX:
        return quantity_parse_as(value, DIMENSION_VOLTAGE, &specimen->works_to, error);
    default:
        return specimen_set_value(specimen, name, value, error);
    }
}

static bool spoil_meter(struct specimen *specimen, const char *value, struct error *error)
{
    static const double least = 0.1, most = 10;
    g_auto(GStrv) parts = g_strsplit(value, ":", 0);
    int meter = g_strv_length(parts) == 2 ? text_index(parts[0], meter_names) : -1;
    char *end = NULL;
    double gain = meter < 0 ? NAN : g_ascii_strtod(parts[1], &end);

    if (meter < 0 || *end || !(gain >= least && gain <= most)) {
        g_autofree char *names = g_strjoinv(", ", (char **)meter_names);

        return error_set(error, ERROR_INPUT,
                         "write rig:meter=METER:FACTOR, as in IDD:1.1, with a factor from %g to %g "
                         "and one of %s",
                         least, most, names);
    }
    specimen->meter_gain[meter] = gain;
    return true;
}

static bool add_to_rig(struct specimen *specimen, const char *name, const char *value,
                       struct error *error)
{
    int kind = text_index(name, specimen_fault_kinds);
    const struct pin *pin = NULL;

    if (g_ascii_strcasecmp(name, "meter") == 0)
        return spoil_meter(specimen, value, error);
    if (kind == KIND_OPEN) {
        pin = find_pin(specimen->profile, value, error);
        specimen->rig_open |= pin && pin->line >= 0 ? LINE_BIT(pin->line) : 0;
    } else if (kind != KIND_STUCK && kind != KIND_SHORT) {
        error_set(error, ERROR_INPUT,
                  "a rig's fault is rig:open, rig:stuck, rig:short or rig:meter");
    } else if (add(specimen, name, value, error)) {
        struct bridge *bridge = &specimen->bridges[specimen->bridge_count - 1];

        bridge->on_rig = true;
        pin = kind == KIND_SHORT && bridge->a->line >= 0 ? bridge->b : bridge->a;
    }
    if (pin && pin->line < 0)
        error_set(error, ERROR_INPUT,
                  "%s is not a logic line; only those are simulated as faulty in the rig",
                  pin->name);
    return !error_is_set(error);
}

bool specimen_add_fault(struct specimen *specimen, const char *fault, struct error *error)
{
    static const char rig[] = "rig:";
    g_autofree char *name = g_strdup(fault);
    char *value = name + strcspn(name, "=");
    struct error cause = {0};

    if (*value)
        *value++ = '\0';
    g_strstrip(name);
    g_strstrip(value);
    if (g_ascii_strncasecmp(name, rig, strlen(rig)) == 0
            ? add_to_rig(specimen, name + strlen(rig), value, &cause)
            : add(specimen, name, value, &cause))
        return true;
    return error_set(error, ERROR_INPUT, "--fault %.80s: %s", fault, cause.message);
}
