#include "reports/wiring_terminal.h"

#include "bench/base/text.h"
#include "bench/pins/backpack.h"
#include "reports/columns.h"
#include "reports/terminal.h"

#include <string.h>

struct pairing {
    const struct rig *rig;
    const struct profile *profile;
    const struct bus_spec *only;
};

static bool shows(const struct pairing *pairing, const struct bus_spec *bus)
{
    return (pairing->only == NULL || pairing->only == bus) && rig_wires(pairing->rig, bus);
}

static struct short_text end_of_line(const struct rig *rig, const struct bus_spec *bus,
                                     enum line line)
{
    struct wire wire = rig->wiring[bus->protocol].line[line];

    if (wire.kind == WIRE_PIN)
        return rig_wire_text(rig, wire);
    if (wire.kind == WIRE_NONE)
        return (struct short_text){"leave open"};
    return wire.kind == WIRE_TIED_LOW ? (struct short_text){"VSS"} : (struct short_text){"VDD"};
}

/* One pin if every bus has the same; else each with its bus. A bus must use it to count. */
static char *logic_end(const struct pairing *pairing, enum line line)
{
    g_autoptr(GString) each = g_string_new("");
    struct short_text first = {"leave open"};
    bool differs = false;

    for (size_t i = 0; i < pairing->profile->bus_count; i++) {
        const struct bus_spec *bus = &pairing->profile->buses[i];
        struct short_text end = end_of_line(pairing->rig, bus, line);

        if (!shows(pairing, bus) || !(bus_spec_lines(bus) & LINE_BIT(line)))
            continue;
        if (each->len == 0)
            first = end;
        differs |= strcmp(end.text, first.text) != 0;
        g_string_append_printf(each, "%s%s (%s)", each->len > 0 ? ", " : "", end.text, bus->name);
    }
    return g_strdup(differs ? each->str : first.text);
}

static char *voltage_end(const struct pairing *pairing, enum source which, double typical)
{
    const struct rig_source *source = &pairing->rig->sources[which];
    struct short_text volts =
        quantity_text(source->range.by_hand ? typical : source->volts, DIMENSION_VOLTAGE);

    if (!source->range.present)
        return g_strdup_printf("your own %s", quantity_text(typical, DIMENSION_VOLTAGE).text);
    if (source->range.adjustable)
        return g_strdup_printf("%s source", source_names[which]);
    return g_strdup_printf(source->range.by_hand ? "%s, set by hand" : "%s", volts.text);
}

static char *led_end(const struct pairing *pairing, bool anode)
{
    const struct rig_source *led = &pairing->rig->sources[SOURCE_LED];

    if (!led->range.present)
        return g_strdup("leave open");
    if (led->range.adjustable)
        return g_strdup(anode ? "LED+ source" : "LED- return");
    if (!anode)
        return g_strdup("ground");
    return g_strdup_printf("%s through %s", quantity_text(led->volts, DIMENSION_VOLTAGE).text,
                           quantity_text(led->resistor, DIMENSION_RESISTANCE).text);
}

/* The rig has one LED source, which a backlight's colours take in turn. */
static char *led_pin_end(const struct pairing *pairing, const struct pin *pin)
{
    const struct profile *profile = pairing->profile;
    g_autofree char *end = led_end(pairing, strcmp(pin->role, "LED+") == 0);

    for (size_t i = 0; i < profile->backlight_count; i++)
        for (size_t n = 0; n < profile->backlights[i].led_count; n++) {
            const struct backlight *led = &profile->backlights[i].leds[n];

            if (led->colour && led->lead == pin && rig_source(pairing->rig, SOURCE_LED).present)
                return g_strdup_printf("%s, when asked for %s", end, led->colour);
        }
    return g_steal_pointer(&end);
}

static char *end_of_pin(const struct pairing *pairing, const struct pin *pin)
{
    static const char *const plain_roles[] = {"VSS", "tie-low", "tie-high", "capacitor", NULL};
    static const char *const plain_ends[] = {"ground", "VSS", "VDD", "capacitor"};
    const struct profile *profile = pairing->profile;
    int plain = text_index(pin->role, plain_roles), meter = text_index(pin->role, meter_names);

    if (pin->line >= 0)
        return logic_end(pairing, pin->line);
    if (plain >= 0)
        return g_strdup(plain_ends[plain]);
    if (g_str_has_prefix(pin->role, "LED"))
        return led_pin_end(pairing, pin);
    if (meter == METER_VDD)
        return voltage_end(pairing, SOURCE_VDD, profile->vdd_typ);
    if (meter == METER_V0)
        return voltage_end(pairing, SOURCE_V0, profile->vdd_typ - profile->lcd.typical);
    if (strcmp(pin->role, "VEE") == 0 && rig_probes_vee(pairing->rig))
        return g_strdup("VLCD probe");
    if (meter < 0)
        return g_strdup("leave open");
    if (rig_measures(pairing->rig, meter))
        return g_strdup_printf("capacitor, %s probe", meter_names[meter]);
    return g_strdup("capacitor");
}

static void print_notes(FILE *out, const struct pairing *pairing)
{
    const struct profile *profile = pairing->profile;
    g_auto(GStrv) cautions = rig_cautions(pairing->rig, profile);

    if (isnan(pairing->rig->logic_high) && !pairing->rig->backpack)
        fputs("Logic pins go through the rig's level shifters, never straight to the adapter.\n",
              out);
    if (profile->buses[0].choice == CHOICE_STROBES)
        fputs("The second strobe goes to the socket's CS2 line.\n", out);
    if (profile->buses[0].selects == MAX_CHIPS)
        fputs("The third select goes to the socket's PS line.\n", out);
    if (pairing->rig->sources[SOURCE_VDD].ac7_pull_up > 0)
        fprintf(out, "Fit %s from AC7 to the module's VDD: the adapter pulls that pin down.\n",
                quantity_text(pairing->rig->sources[SOURCE_VDD].ac7_pull_up, DIMENSION_RESISTANCE)
                    .text);
    if (profile->lcd.internal)
        fprintf(out, "Capacitors: 1 uF, 25 V ceramic; those of the LCD levels go to %s.\n",
                profile->lcd.negative ? "VDD" : "VSS");
    for (size_t i = 0; i < profile->backlight_count; i++)
        if (profile->backlights[i].electroluminescent)
            terminal_print(out, TONE_PLAIN, "Leave the lamp of variant %s unconnected.\n",
                           profile->backlights[i].variant);
    for (size_t i = 0; i < profile->bus_count && pairing->only == NULL; i++)
        if (!rig_wires(pairing->rig, &profile->buses[i]))
            terminal_print(out, TONE_PLAIN, "The rig does not wire the %s bus.\n",
                           profile->buses[i].name);
    for (char **caution = cautions; *caution != NULL; caution++)
        terminal_print(out, TONE_DOUBT, "%s\n", *caution);
}

static char *i2c_end(const struct rig *rig, bool clock)
{
    const char *through = rig->i2c_shifter ? ", through the level shifter" : "";
    struct wire wire = {.kind = WIRE_PIN, .pin = rig_i2c_pin(rig) + !clock};
    struct wire next = {.kind = WIRE_PIN, .pin = wire.pin + 1};

    if (rig->adapter == ADAPTER_GPIO)
        return g_strdup_printf("%s of %s%s", clock ? "SCL" : "SDA", rig->i2c_device, through);
    if (clock)
        return g_strconcat(rig_wire_text(rig, wire).text, through, NULL);
    return g_strdup_printf("%s and %s, joined%s", rig_wire_text(rig, wire).text,
                           rig_wire_text(rig, next).text, through);
}

static void print_bit_map(FILE *out, const struct profile *profile)
{
    const struct backpack *backpack = profile_backpack(profile);

    fputs("The backpack is expected at I2C address", out);
    for (size_t i = 0; i < backpack->address_count; i++)
        fprintf(out, "%s 0x%02X", i > 0 ? " or" : "", backpack->addresses[i]);
    fputs(", and to be wired:\n ", out);
    for (int bit = 0; bit < BYTE_BITS; bit++) {
        lines line = backpack_lines(backpack, 1U << bit);
        const char *other = backpack->backlight == 1U << bit ? "backlight" : "unused";

        terminal_print(out, TONE_PLAIN, " P%d %s%s", bit,
                       line ? profile_line_name(profile, NULL, __builtin_ctz(line)) : other,
                       bit + 1 < BYTE_BITS ? "," : ".\n");
    }
}

static void print_backpack(FILE *out, const struct pairing *pairing, const char *title)
{
    const struct rig *rig = pairing->rig;
    struct columns *table = COLUMNS_NEW("Backpack", "Goes to");
    g_autofree char *supply = voltage_end(pairing, SOURCE_VDD, pairing->profile->vdd_typ);
    g_autofree char *data = i2c_end(rig, false), *clock = i2c_end(rig, true);

    COLUMNS_ADD(table, "GND", "ground");
    COLUMNS_ADD(table, "VCC", supply);
    COLUMNS_ADD(table, "SDA", data);
    COLUMNS_ADD(table, "SCL", clock);
    columns_finish(table, out, title);
    print_bit_map(out, pairing->profile);
    if (rig->i2c_shifter)
        fputs("The backpack pulls SDA and SCL up to its VCC, which must not reach the adapter.\n"
              "Feed the shifter's low side from the adapter's 3.3 V, and its high side from VCC.\n",
              out);
    else
        fprintf(out, "The backpack pulls SDA and SCL up to its VCC; the adapter tolerates %s.\n",
                quantity_text(rig->logic_tolerates, DIMENSION_VOLTAGE).text);
    fputs("Set the contrast with the backpack's trimmer.\n", out);
}

static void print_pins(FILE *out, const struct pairing *pairing, const char *title)
{
    const struct profile *profile = pairing->profile;
    struct columns *table = COLUMNS_NEW("Pin", "Name", "Line", "Goes to", "What it is");

    for (size_t i = 0; i < profile->pin_count; i++) {
        const struct pin *pin = &profile->pins[i];
        g_autofree char *end = end_of_pin(pairing, pin);

        COLUMNS_ADD(table, pin->number, pin->name, pin->line >= 0 ? pin->role : NULL, end,
                    pin->description);
    }
    columns_finish(table, out, title);
}

void wiring_terminal_print(FILE *out, const struct rig *rig, const struct profile *profile,
                           const struct bus_spec *only)
{
    struct pairing pairing = {rig, profile, only};
    g_autofree char *title = g_strdup_printf("%s on rig %s", profile->title, rig->name);

    (rig->backpack ? print_backpack : print_pins)(out, &pairing, title);
    print_notes(out, &pairing);
}
