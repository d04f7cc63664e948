/* A profile's backlights: their rows, and from those what the bench may apply. */
#include "bench/profile/loader.h"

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

    if (!vf || !(vf->typ > 0 && vf->max > 0))
        node_fail(node, "the bench limits its LED source by Vf; add that row, with typ and max");
    if (backlight->test_current > backlight->max_current)
        node_fail(node_find(node, "test_current"),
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

static void read_backlight(struct profile_loader *loader, struct backlight *backlight,
                           const struct node *node)
{
    const struct profile *profile = loader->profile;

    NODE_ALLOW(node, "name", "electroluminescent", "test_current", "test_voltage", "reverse_test",
               "current_derating", "working_current", "rows");
    backlight->variant = node->key;
    backlight->name = node_text(node_require(node, "name"), "");
    backlight->electroluminescent = node_flag(node_find(node, "electroluminescent"), false);
    profile_read_rows(loader, TABLE_BACKLIGHT, node_require(node, "rows"), backlight);

    bool led = !backlight->electroluminescent;

    backlight->test_current =
        read_positive(led ? node_require(node, "test_current") : NULL, DIMENSION_CURRENT, NAN);
    backlight->test_voltage =
        read_positive(node_find(node, "test_voltage"), DIMENSION_VOLTAGE, NAN);
    backlight->reverse_test =
        read_positive(node_find(node, "reverse_test"), DIMENSION_VOLTAGE, NAN);
    backlight->max_reverse = row_max(profile, backlight, "Vr");
    backlight->max_current = row_max(profile, backlight, "Ifm");
    if (isnan(backlight->max_current))
        backlight->max_current = row_max(profile, backlight, "If");
    if (isnan(backlight->max_current))
        backlight->max_current = led ? backlight->test_current : 0;
    read_derating(backlight, node);
    if (led)
        check_led(profile, backlight, node);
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
