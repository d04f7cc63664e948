/* A profile's tables. A heading such as `source` holds for every row of its table. */
#include "bench/base/text.h"
#include "bench/profile/loader.h"
#include "bench/profile/needs.h"

#include <string.h>

#define HEADINGS "source", "condition", "untested", "needs", "unverified"
#define TIMING_HEADINGS HEADINGS, "buses", "direction"
#define COLUMNS "name", "symbol", "min", "typ", "max"

static const char *const headings[] = {HEADINGS, NULL};
static const char *const timing_headings[] = {TIMING_HEADINGS, NULL};

static const struct {
    const char *group;
    const char *untested; /* for a row with a limit, unless the profile gives its own reason */
} tables[TABLE_COUNT] = {
    [TABLE_ABSOLUTE] = {"absolute", "a stress rating: the bench stays inside it, as proving it "
                                    "could destroy the unit"},
    [TABLE_ELECTRICAL] = {"supply", "the bench has no instrument for this row"},
    [TABLE_TIMING] = {"timing", NULL},
    [TABLE_BUSY] = {"busy", NULL},
    [TABLE_BACKLIGHT] = {"backlight", "the bench has no instrument for this row"},
    [TABLE_OPTICAL] = {"optical", "needs a photometer on a goniometer"},
    [TABLE_COSMETIC] = {"cosmetic", NULL},
};

/* The rows that a suite looks for by key. */
static bool has_a_suite(const struct row *row)
{
    static const char *const electrical[] = {"VDD",
                                             "VLCD",
                                             "IDD",
                                             "IDD.character",
                                             "IDD.checkerboard",
                                             "IDD.power-save",
                                             "I0",
                                             "I0.character",
                                             "I0.checkerboard",
                                             NULL};
    static const char *const backlight[] = {"Vf", "If", "Ir", "Lv", NULL};

    if (row->table == TABLE_ELECTRICAL)
        return g_strv_contains(electrical, row->key);
    return row->table == TABLE_BACKLIGHT && g_strv_contains(backlight, row->key);
}

static const struct node *inherited(const struct node *node, const struct node *table,
                                    const char *key)
{
    const struct node *own = node_find(node, key);

    return own ? own : node_find(table, key);
}

static const char *make_id(const struct profile *profile, const struct row *row)
{
    const char *within = row->bus ? row->bus->name : NULL;

    if (row->backlight && profile->backlight_count > 1)
        within = row->backlight->variant;
    if (row->backlight && row->backlight->colour)
        within = document_printf(profile->document, "%s%s%s", within ? within : "",
                                 within ? "." : "", row->backlight->colour);
    return document_printf(profile->document, "%s.%s%s%s", tables[row->table].group,
                           within ? within : "", within ? "." : "", row->key);
}

static bool is_stress_rating(const struct row *row)
{
    static const char *const of_backlight[] = {"Ifm", "Ifp", "Vr", "Pd", NULL};

    return row->table == TABLE_ABSOLUTE ||
           (row->table == TABLE_BACKLIGHT && g_strv_contains(of_backlight, row->key));
}

static const char *default_untested(const struct row *row)
{
    if (row->needs)
        return need_named(row->needs)->words;
    if (has_a_suite(row) || (isnan(row->min) && isnan(row->max)))
        return NULL;
    return tables[is_stress_rating(row) ? TABLE_ABSOLUTE : row->table].untested;
}

/* A logic pin's level, drive or leakage, or the time of an edge. */
static bool is_of_levels(const struct row *row)
{
    if (row->table == TABLE_TIMING)
        return row->measures == INTERVAL_RISE || row->measures == INTERVAL_FALL;
    return row->table == TABLE_ELECTRICAL &&
           g_regex_match_simple("^([VI][IO][HL]|IL[IO])", row->key, G_REGEX_CASELESS, 0);
}

static bool is_of_climate(const struct row *row)
{
    return row->dimension == DIMENSION_TEMPERATURE || g_str_has_suffix(row->key, ".cold") ||
           g_str_has_suffix(row->key, ".hot");
}

/* NULL for a row that the suites try: whichever leaves it untested knows why. */
static const char *default_needs(const struct row *row)
{
    bool electrical = row->dimension == DIMENSION_VOLTAGE || row->dimension == DIMENSION_CURRENT ||
                      row->dimension == DIMENSION_POWER;

    if (is_of_levels(row))
        return NEEDS_LEVELS;
    if (row->table == TABLE_COSMETIC)
        return NEEDS_CAMERA;
    if (!row->untested)
        return NULL;
    if (is_stress_rating(row))
        return electrical ? NEEDS_NOTHING : NEEDS_TYPE_TEST;
    if (row->table == TABLE_OPTICAL || is_of_climate(row))
        return NEEDS_TYPE_TEST;
    if (row->table == TABLE_BACKLIGHT)
        return electrical && !row->backlight->electroluminescent ? NEEDS_METER : NEEDS_TYPE_TEST;
    return row->table == TABLE_ELECTRICAL ? NEEDS_METER : NEEDS_FINER_TIMING;
}

static void add_row(struct profile_loader *loader, struct row row, const struct node *node)
{
    struct profile *profile = loader->profile;

    if (profile->row_count == PROFILE_MAX_ROWS) {
        node_fail(node, "a profile holds at most %d rows; list fewer", PROFILE_MAX_ROWS);
        return;
    }
    profile_read_limits(profile, &row, node);
    row.id = make_id(profile, &row);
    if (!row.untested)
        row.untested = default_untested(&row);
    if (!row.needs)
        row.needs = default_needs(&row);
    for (size_t i = 0; i < profile->row_count; i++)
        if (strcmp(loader->rows[i].id, row.id) == 0)
            node_fail(node, "%s is also on line %ld; tell them apart, as in %s.write and %s.read",
                      row.key, loader->row_nodes[i]->line, row.symbol, row.symbol);
    loader->row_nodes[profile->row_count] = node;
    loader->rows[profile->row_count++] = row;
}

/* Whether an interval occurs at all in transfers of that direction on that bus. */
static bool occurs(enum interval interval, const struct bus_spec *bus, enum direction direction)
{
    bool serial = bus->protocol == PROTOCOL_SERIAL;

    if (serial && direction == DIRECTION_READ)
        return false;
    switch (interval) {
    case INTERVAL_DATA_SETUP:
    case INTERVAL_DATA_HOLD:
        return direction == DIRECTION_WRITE;
    case INTERVAL_ACCESS:
    case INTERVAL_OUTPUT_HOLD:
        return direction == DIRECTION_READ;
    case INTERVAL_SELECT_SETUP:
    case INTERVAL_SELECT_HOLD:
        return serial;
    case INTERVAL_RESET_PULSE:
    case INTERVAL_RESET_READY:
        return bus->has_reset;
    default:
        return true;
    }
}

/* `only` is a direction, or DIRECTION_COUNT for both. */
static void add_timing_row(struct profile_loader *loader, struct row row, const struct node *node,
                           enum direction only)
{
    const char *measures = interval_names[row.measures];

    for (enum direction way = 0; way < DIRECTION_COUNT; way++) {
        const struct row *twin = profile_timing(loader->profile, row.bus, row.measures, way);

        row.applies[way] =
            (only == way || only == DIRECTION_COUNT) && occurs(row.measures, row.bus, way);
        if (row.applies[way] && twin && strcmp(twin->key, row.key) != 0)
            node_fail(node,
                      "%s and %s both measure '%s' on bus %s; correct 'measures', or give "
                      "each its 'direction'",
                      twin->key, row.key, measures, row.bus->name);
    }
    if (!row.applies[DIRECTION_WRITE] && !row.applies[DIRECTION_READ])
        node_fail(node,
                  "'%s' does not occur on bus %s in this direction; correct 'measures', "
                  "'direction' or 'buses'",
                  measures, row.bus->name);
    add_row(loader, row, node);
}

static void add_timing_rows(struct profile_loader *loader, struct row row, const struct node *node,
                            const struct node *table)
{
    static const char *const directions[] = {"write", "read", "both", NULL};
    const struct profile *profile = loader->profile;
    unsigned buses = profile_read_bus_mask(profile, inherited(node, table, "buses"));
    int only = node_choice(inherited(node, table, "direction"), directions, DIRECTION_COUNT);

    row.measures = node_choice(node_require(node, "measures"), interval_names, INTERVAL_CYCLE);
    for (size_t i = 0; i < profile->bus_count; i++) {
        row.bus = &profile->buses[i];
        if (buses & 1U << i)
            add_timing_row(loader, row, node, only);
    }
}

/* The other needs are of a run, and not of a row. */
static const char *read_needs(const struct node *node)
{
    static const char *const names[] = {NEEDS_CAMERA,       NEEDS_METER,  NEEDS_WIRING,
                                        NEEDS_FINER_TIMING, NEEDS_LEVELS, NEEDS_TYPE_TEST,
                                        NEEDS_NOTHING,      NULL};

    return names[node_choice(node, names, G_N_ELEMENTS(names) - 1)];
}

static struct row read_words(struct row row, const struct node *node, const struct node *table)
{
    const char *key = node->key;
    const char *stem = document_printf(node->document, "%.*s", (int)strcspn(key, "."), key);

    if (row.table == TABLE_TIMING)
        NODE_ALLOW(node, COLUMNS, TIMING_HEADINGS, "measures");
    else
        NODE_ALLOW(node, COLUMNS, HEADINGS);
    if (!g_ascii_isalnum(key[0]) || key[strspn(key, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".-")])
        node_fail(node, "'%s' cannot go into a check's id; use letters, digits, '.' and '-'", key);
    row.key = key;
    row.symbol = node_text(node_find(node, "symbol"), stem);
    row.name = node_text(node_require(node, "name"), "");
    row.source = node_text(inherited(node, table, "source"), NULL);
    row.condition = node_text(inherited(node, table, "condition"), NULL);
    row.untested = node_text(inherited(node, table, "untested"), NULL);
    row.needs = read_needs(inherited(node, table, "needs"));
    row.unverified = node_flag(inherited(node, table, "unverified"), false);
    if (!row.source)
        node_fail(node, "%s has no source; add 'source: Table N' to the row or above it", key);
    return row;
}

static void read_table(struct profile_loader *loader, struct row blank, const struct node *table)
{
    const char *const *known = blank.table == TABLE_TIMING ? timing_headings : headings;

    for (size_t i = 0; i < node_count(table, NODE_MAP); i++) {
        const struct node *node = table->children[i];

        if (g_strv_contains(known, node->key))
            continue;
        if (node->kind != NODE_MAP) {
            g_autofree char *cure = text_suggest(node->key, known);

            node_fail(node, "'%s' is neither a row, as in {name: ..., min: ...}, nor a heading; %s",
                      node->key, cure);
        } else if (blank.table == TABLE_TIMING) {
            add_timing_rows(loader, read_words(blank, node, table), node, table);
        } else {
            add_row(loader, read_words(blank, node, table), node);
        }
    }
}

void profile_read_rows(struct profile_loader *loader, enum row_table table,
                       const struct node *section, const struct backlight *backlight)
{
    struct row blank = {.table = table, .backlight = backlight};

    if (!section)
        return;
    if (section->kind != NODE_LIST) {
        read_table(loader, blank, section);
        return;
    }
    for (size_t i = 0; i < section->count; i++)
        read_table(loader, blank, section->children[i]);
}

const struct node *profile_row_node(const struct profile_loader *loader, const struct row *row)
{
    return loader->row_nodes[row - loader->rows];
}
