/* A profile's backlights: their rows, and from those what the bench may apply. */
#include "bench/profile/loader.h"

#include <string.h>

#define LED_KEYS                                                                                   \
    "pin", "test_current", "test_voltage", "reverse_test", "current_derating", "working_current",  \
        "rows"

static double row_max(const struct profile *profile, const struct backlight *backlight,
                      const char *key)
{
    const struct row *row = profile_backlight_row(profile, backlight, key);

    return row ? row->max : NAN;
}

static double read_positive(const struct node *node, enum dimension dimension, double fallback)
{
    double value = node_value(node, dimension, fallback);

    if (node && value <= 0)
        node_fail(node, "%s must be above 0; give its size without a sign", node->key);
    return value;
}

static void read_derating(struct backlight *backlight, const struct node *node)
{
    const struct node *working = node_find(node, "working_current");

    backlight->current_derating =
        read_positive(node_find(node, "current_derating"), DIMENSION_CURRENT, 0);
    backlight->working_fraction = read_positive(working, DIMENSION_NONE, 1);
    if (backlight->working_fraction > 1)
        node_fail(working, "this is a share of the rated current; write it as in '60 %%'");
}

static void check_led(const struct profile *profile, const struct backlight *backlight,
                      const struct node *node)
{
    const struct node *reverse = node_find(node, "reverse_test");
    const struct row *vf = profile_backlight_row(profile, backlight, "Vf");

    if (!backlight->own_resistor && !(vf && vf->typ > 0 && vf->max > 0))
        node_fail(node,
                  "the bench limits its LED source by Vf; add that row, with typ and max. For "
                  "a backlight with its own resistor give a test_voltage and an If row, and "
                  "no test_current");
    if (backlight->test_current > backlight->max_current)
        node_fail(backlight->own_resistor ? node : node_find(node, "test_current"),
                  "the test current is above the rated %s; correct one of the two",
                  quantity_text(backlight->max_current, DIMENSION_CURRENT).text);
    if (vf && backlight->test_voltage > vf->max)
        node_fail(node_find(node, "test_voltage"),
                  "the test voltage is above the largest Vf; correct one of the two");
    if (!profile_backlight_row(profile, backlight, "If") != isnan(backlight->test_voltage))
        node_fail(node, "an If row and a test_voltage go together; give both or neither");
    if (reverse && !profile_backlight_row(profile, backlight, "Ir"))
        node_fail(reverse, "there is nothing to judge in reverse; add an Ir row");
    if (reverse && !(backlight->reverse_test <= backlight->max_reverse))
        node_fail(reverse, "the reverse test needs a Vr rating that allows it; correct the Vr row, "
                           "or leave reverse_test out");
}

/* What a backlight with its own resistor usually takes. */
static double usual_current(const struct profile_loader *loader, const struct backlight *led,
                            const struct node *node)
{
    const struct row *row = profile_backlight_row(loader->profile, led, "If");

    if (!row) {
        node_fail(node, "a backlight with its own resistor is judged by the current that it takes "
                        "at its test_voltage; add an If row");
        return NAN;
    }
    double usual = isnan(row->typ) ? (fmax(row->min, 0) + row->max) / 2 : row->typ;

    if (row->dimension != DIMENSION_CURRENT || !(usual > 0))
        node_fail(profile_row_node(loader, row),
                  "the bench limits its LED source by If; give it a typ or a max, as in 40 mA");
    return usual;
}

/* The pin that `pin` names if it has the role, or else the only one that has. */
static const struct pin *end_of(const struct profile *profile, const struct backlight *led,
                                const char *role, const struct node *node)
{
    const struct pin *first = profile_pin_with_role(profile, role);

    if (led->lead && strcmp(led->lead->role, role) == 0)
        return led->lead;
    for (size_t i = 0; first && i < profile->pin_count; i++)
        if (&profile->pins[i] != first && strcmp(profile->pins[i].role, role) == 0)
            node_fail(node,
                      "pins %s and %s both have the role %s; say with 'pin' which is this LED's "
                      "own, and give the other role to one common pin",
                      first->number, profile->pins[i].number, role);
    if (!first && led->colour)
        node_fail(node, "the colours have no common pin; give it the role %s", role);
    return first;
}

static void read_pins(const struct profile *profile, struct backlight *led, const struct node *node)
{
    const struct node *named = led->colour ? node_require(node, "pin") : node_find(node, "pin");
    const char *name = node_text(named, "");

    for (size_t i = 0; named && i < profile->pin_count; i++)
        if (strcmp(profile->pins[i].number, name) == 0)
            led->lead = &profile->pins[i];
    if (named && !led->lead)
        led->lead = profile_pin(profile, name);
    if (named && !(led->lead && g_str_has_prefix(led->lead->role, "LED")))
        node_fail(named,
                  "'%s' is no pin with the role LED+ or LED-; give the number or name of one",
                  name);
    led->anode = end_of(profile, led, "LED+", node);
    led->cathode = end_of(profile, led, "LED-", node);
}

static void read_led(struct profile_loader *loader, struct backlight *led, const struct node *node)
{
    const struct profile *profile = loader->profile;
    bool lamp = led->electroluminescent;

    led->leds = led;
    led->led_count = 1;
    profile_read_rows(loader, TABLE_BACKLIGHT, node_require(node, "rows"), led);
    led->test_voltage = read_positive(node_find(node, "test_voltage"), DIMENSION_VOLTAGE, NAN);
    led->own_resistor = !lamp && !isnan(led->test_voltage) && !node_find(node, "test_current") &&
                        !profile_backlight_row(profile, led, "Vf");
    led->test_current = led->own_resistor
                            ? usual_current(loader, led, node)
                            : read_positive(lamp ? NULL : node_require(node, "test_current"),
                                            DIMENSION_CURRENT, NAN);
    led->reverse_test = read_positive(node_find(node, "reverse_test"), DIMENSION_VOLTAGE, NAN);
    led->max_reverse = row_max(profile, led, "Vr");
    led->max_current = row_max(profile, led, "Ifm");
    if (isnan(led->max_current))
        led->max_current = row_max(profile, led, "If");
    if (isnan(led->max_current))
        led->max_current = lamp ? 0 : led->test_current;
    read_derating(led, node);
    if (lamp)
        return;
    check_led(profile, led, node);
    read_pins(profile, led, node);
}

static void read_colours(struct profile_loader *loader, struct backlight *whole,
                         const struct node *map)
{
    size_t count = node_count(map, NODE_MAP);

    if (count < 2 || count > BACKLIGHT_MAX_COLOURS) {
        node_fail(map, "list 2 to %d colours, as in 'red: {pin: 16, ...}'", BACKLIGHT_MAX_COLOURS);
        return;
    }
    struct backlight *leds = document_alloc(map->document, count, sizeof *leds);

    for (size_t i = 0; i < count; i++) {
        const struct node *node = map->children[i];

        NODE_ALLOW(node, LED_KEYS);
        if (!node->key[0] || node->key[strspn(node->key, G_CSET_a_2_z "-")])
            node_fail(node, "a colour's name goes into check ids; use lower-case letters and '-'");
        leds[i] = (struct backlight){
            .variant = whole->variant, .name = whole->name, .colour = node->key, .whole = whole};
        read_led(loader, &leds[i], node);
        for (size_t other = 0; other < i; other++)
            if (leds[other].lead == leds[i].lead)
                node_fail(node, "%s and %s are on one pin; give each the pin that is its own",
                          leds[other].colour, leds[i].colour);
    }
    whole->leds = leds;
    whole->led_count = count;
}

static void read_backlight(struct profile_loader *loader, struct backlight *backlight,
                           const struct node *node)
{
    const struct node *colours = node_find(node, "colours");

    if (colours)
        NODE_ALLOW(node, "name", "colours");
    else
        NODE_ALLOW(node, "name", "electroluminescent", "colours", LED_KEYS);
    backlight->variant = node->key;
    backlight->whole = backlight;
    backlight->name = node_text(node_require(node, "name"), "");
    backlight->electroluminescent = node_flag(node_find(node, "electroluminescent"), false);
    if (colours)
        read_colours(loader, backlight, colours);
    else
        read_led(loader, backlight, node);
}

void profile_read_backlights(struct profile_loader *loader, const struct node *map)
{
    struct profile *profile = loader->profile;
    size_t count = node_count(map, NODE_MAP);
    struct backlight *backlights = document_alloc(profile->document, count, sizeof *backlights);

    profile->backlights = backlights;
    profile->backlight_count = count;
    for (size_t i = 0; i < count; i++)
        read_backlight(loader, &backlights[i], map->children[i]);
}
