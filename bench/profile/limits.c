/* The numbers of a profile's row: min, typ and max, with their unit. */
#include "bench/profile/loader.h"

#include <string.h>

enum { ANY_DIMENSION = -1 };

/* What the suites take a row to be. */
static int expected_dimension(const struct row *row)
{
    static const struct {
        const char *stem;
        enum dimension dimension;
    } known[] = {
        {"VDD", DIMENSION_VOLTAGE}, {"VLCD", DIMENSION_VOLTAGE}, {"Vf", DIMENSION_VOLTAGE},
        {"Vr", DIMENSION_VOLTAGE},  {"IDD", DIMENSION_CURRENT},  {"I0", DIMENSION_CURRENT},
        {"If", DIMENSION_CURRENT},  {"Ir", DIMENSION_CURRENT},   {"Ifm", DIMENSION_CURRENT},
        {"Pd", DIMENSION_POWER},    {"Lv", DIMENSION_LUMINANCE},
    };
    g_autofree char *stem = g_strndup(row->key, strcspn(row->key, "."));

    if (row->table == TABLE_TIMING || row->table == TABLE_BUSY)
        return DIMENSION_TIME;
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (strcmp(stem, known[i].stem) == 0)
            return known[i].dimension;
    return ANY_DIMENSION;
}

/* "VDD", "VDD + 0.3 V" or "VDD - 1 V". */
static double read_offset_from_vdd(const struct node *node)
{
    const char *rest = node->text + strlen("VDD");
    struct error unread = {0};
    double offset = 0;

    rest += strspn(rest, " ");
    if (*rest && (!strchr("+-", *rest) || !quantity_parse_as(rest + 1 + strspn(rest + 1, " "),
                                                             DIMENSION_VOLTAGE, &offset, &unread)))
        node_fail(node, "cannot read '%s'; write VDD, 0.8 VDD or VDD + 0.3 V", node->text);
    return *rest == '-' ? -offset : offset;
}

/* A limit that follows the supply, in volts at the typical one; the condition keeps its form. */
static struct quantity read_of_vdd(const struct profile *profile, struct row *row,
                                   const struct node *node)
{
    const struct row *vdd = profile_row(profile, TABLE_ELECTRICAL, "VDD");
    double typical = vdd ? vdd->typ : NAN;
    double volts = g_str_has_prefix(node->text, "VDD") ? typical + read_offset_from_vdd(node)
                                                       : typical * node_quantity(node).value;

    if (!vdd)
        node_fail(node, "VDD is not known yet; make it the first row of 'electrical'");
    row->condition =
        document_printf(node->document, "%s%s%s is %s", row->condition ? row->condition : "",
                        row->condition ? "; " : "", node->key, node->text);
    return (struct quantity){volts, DIMENSION_VOLTAGE, "V"};
}

static double read_limit(const struct profile *profile, struct row *row, const struct node *node)
{
    int expected = expected_dimension(row);
    bool may_be_bare = row->table == TABLE_OPTICAL || row->table == TABLE_BACKLIGHT;

    if (!node)
        return NAN;
    bool of_vdd = node->text && strstr(node->text, "VDD");

    if (expected != ANY_DIMENSION && !(of_vdd && expected == DIMENSION_VOLTAGE) &&
        isnan(node_value(node, expected, NAN)))
        return NAN;
    struct quantity limit = of_vdd ? read_of_vdd(profile, row, node) : node_quantity(node);

    if (isnan(limit.value))
        return NAN;
    if (limit.unit[0] == '\0' && !may_be_bare)
        node_fail(node, "%s has no unit; add the datasheet's, as in '%s V'", node->text,
                  node->text);
    if (!row->unit) {
        row->unit = limit.unit;
        row->dimension = limit.dimension;
    } else if (limit.dimension != row->dimension) {
        node_fail(node,
                  "'%s' is not the same kind of quantity as the rest of the row; give every "
                  "limit its unit",
                  node->text);
    }
    return limit.value;
}

/* A timing limit may differ by bus: "min: {8bit: 60 ns, 4bit: 100 ns}". */
static const struct node *find_limit(const struct row *row, const struct node *node,
                                     const char *key)
{
    const struct node *limit = node_find(node, key);

    return row->bus && limit && limit->kind == NODE_MAP ? node_require(limit, row->bus->name)
                                                        : limit;
}

static void check_order(const struct row *row, const struct node *node, const char *low_key,
                        double low, const char *high_key, double high)
{
    if (low > high)
        node_fail(node, "%s has %s %s above %s %s; check them against the datasheet", row->key,
                  low_key, find_limit(row, node, low_key)->text, high_key,
                  find_limit(row, node, high_key)->text);
}

static void check_timing_limits(const struct row *row, const struct node *node)
{
    bool needs_min = interval_is_stimulus(row->measures);
    bool needs_max = !needs_min && row->measures != INTERVAL_OUTPUT_HOLD;

    if (needs_min ? isnan(row->min) : isnan(row->max) && (needs_max || isnan(row->min)))
        node_fail(node, "%s measures '%s', which needs a %s; add it, or correct 'measures'",
                  row->key, interval_names[row->measures], needs_min ? "min" : "max");
    if (fmin(row->min, row->max) < 0 || fmax(row->min, row->max) > 1)
        node_fail(node, "%s is not between 0 and 1 s; check its sign and unit", row->key);
}

void profile_read_limits(const struct profile *profile, struct row *row, const struct node *node)
{
    row->min = read_limit(profile, row, find_limit(row, node, "min"));
    row->typ = read_limit(profile, row, find_limit(row, node, "typ"));
    row->max = read_limit(profile, row, find_limit(row, node, "max"));
    check_order(row, node, "min", row->min, "max", row->max);
    check_order(row, node, "min", row->min, "typ", row->typ);
    check_order(row, node, "typ", row->typ, "max", row->max);
    if (row->table == TABLE_TIMING) {
        check_timing_limits(row, node);
        row->unit = "ns";
    }
    if (!row->unit && !row->condition)
        node_fail(node, "%s says nothing; give it a min, typ or max, or a 'condition' in words",
                  row->key);
    if (!row->unit)
        row->unit = "";
}
