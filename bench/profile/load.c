/* Reads a profile, section by section. */
#include "bench/base/catalog.h"
#include "bench/base/text.h"
#include "bench/profile/loader.h"

enum { PROFILE_FORMAT = 1, TEXT_LINES = 4, TEXT_CELLS = 80 };

enum { MAX_DIALECTS = 32 };

static bool begins_with(const char *name, const char *start)
{
    return g_ascii_strncasecmp(name, start, strlen(start)) == 0;
}

static bool is_clone(const char *name, const struct dialect *dialect)
{
    g_auto(GStrv) clones = g_strsplit(dialect->clones ? dialect->clones : "", " ", -1);

    for (char **clone = clones; *clone; clone++)
        if (begins_with(name, *clone))
            return true;
    return begins_with(name, dialect->name);
}

/* 'like' is offered only for a chip known to be compatible: any other would fail good units. */
static void refuse_controller(const struct node *node, const struct dialect *const *dialects,
                              const char *const *names)
{
    const char *name = node_text(node, "");
    g_autofree char *known = g_strjoinv(", ", (char **)names);

    for (; *dialects; dialects++)
        if (is_clone(name, *dialects))
            node_fail(node, "the bench drives the %s by another name; write 'like: %s'", name,
                      (*dialects)->name);
    node_fail(node,
              "the controller %s is unknown to the bench, which cannot test a module that has "
              "it; check the spelling. The bench knows %s, and their clones",
              name, known);
}

static void read_controller(struct profile *profile, const struct node *node)
{
    const struct family *family_of[MAX_DIALECTS] = {0};
    const struct dialect *dialects[MAX_DIALECTS + 1] = {0};
    const char *names[MAX_DIALECTS + 1] = {0};
    size_t count = 0;

    for (const struct family *const *family = families; *family; family++) {
        for (const struct dialect *dialect = (*family)->dialects; dialect->name; dialect++) {
            family_of[count] = *family;
            dialects[count] = dialect;
            names[count++] = dialect->name;
        }
    }
    g_assert(count > 0);
    NODE_ALLOW(node, "name", "like", "chips");
    const struct node *name = node_require(node, "name");
    const struct node *like = node_find(node, "like");

    profile->controller = node_text(name, "");
    int set = text_index(node_text(like, profile->controller), names);
    if (set < 0) {
        refuse_controller(like ? like : name, dialects, names);
        set = 0;
    }
    profile->family = family_of[set];
    profile->dialect = dialects[set];
    profile->text = profile->family->text;
    profile->lcd.internal = profile->family->regulator != NULL;
    profile->lcd.negative = profile->dialect->negative_supply;
    profile->chips = node_integer(node_find(node, "chips"), 1, profile->family->max_chips, 1);
}

static void read_text_glass(struct profile *profile, const struct node *node)
{
    NODE_ALLOW(node, "characters", "lines");
    profile->width = node_integer(node_require(node, "characters"), 1, TEXT_CELLS / 2, 1);
    profile->height = node_integer(node_require(node, "lines"), 1, TEXT_LINES, 1);
    if (profile->chips > 1 && profile->height != TEXT_LINES)
        node_fail(node, "two controllers drive two lines each; give 'lines: 4', or 'chips: 1'");
    if (profile->chips == 1 && profile->height > 2 && profile->width > TEXT_CELLS / TEXT_LINES)
        node_fail(node,
                  "one %s drives at most 40 x 2 or 20 x 4 characters; check the size, or give "
                  "the controller 'chips: 2' if the module has pins E1 and E2",
                  profile->controller);
}

static void read_graphic_glass(struct profile *profile, const struct node *node)
{
    int segments = profile->family->segments;

    NODE_ALLOW(node, "width", "height", "first_segment", "mirrored");
    profile->width = node_integer(node_require(node, "width"), 1, segments * profile->chips, 1);
    profile->height = node_integer(node_require(node, "height"), 1, GLASS_LINES, 1);
    profile->mirrored = node_flag(node_find(node, "mirrored"), false);
    profile->first_column = node_integer(node_find(node, "first_segment"), 0, segments - 1,
                                         profile->mirrored ? segments - 1 : 0);

    int share = profile->width / profile->chips;
    int room = profile->mirrored ? profile->first_column + 1 : segments - profile->first_column;

    if (profile->width % profile->chips != 0)
        node_fail(node, "%d dots do not divide between %d chips; check width and chips",
                  profile->width, profile->chips);
    if (share > room)
        node_fail(node,
                  "%d dots do not fit from segment %d of %d; check first_segment and mirrored",
                  share, profile->first_column, segments);
}

static const struct row *require_row(const struct profile *profile, enum row_table table,
                                     const struct node *section, const char *key)
{
    const struct row *row = profile_row(profile, table, key);

    if (!row && section)
        node_fail(section, "'%s' has no row %s, which the bench needs; add it", section->key, key);
    return row;
}

static void take_vdd(struct profile_loader *loader, const struct node *electrical)
{
    struct profile *profile = loader->profile;
    const struct row *vdd = require_row(profile, TABLE_ELECTRICAL, electrical, "VDD");

    if (!vdd)
        return;
    if (isnan(vdd->min + vdd->typ + vdd->max) || vdd->min <= 0)
        node_fail(profile_row_node(loader, vdd),
                  "the bench powers the module from this row; give VDD a min, typ and max above 0");
    profile->vdd_min = vdd->min;
    profile->vdd_typ = vdd->typ;
    profile->vdd_max = vdd->max;
}

/* The magnitude of a supply's absolute maximum, which its operating row must respect. */
static double take_rating(struct profile_loader *loader, const struct node *root, const char *key,
                          double ceiling)
{
    const struct profile *profile = loader->profile;
    const struct row *rating =
        require_row(profile, TABLE_ABSOLUTE, node_find(root, "absolute"), key);
    const struct row *working =
        require_row(profile, TABLE_ELECTRICAL, node_find(root, "electrical"), key);

    if (!rating || !working)
        return NAN;
    double limit = fmin(ceiling, fmax(fabs(rating->min), fabs(rating->max)));
    double highest = fmax(working->typ, working->max);

    if (isnan(limit))
        node_fail(profile_row_node(loader, rating), "%s has no absolute maximum; give it a max",
                  key);
    if (!(working->typ > 0))
        node_fail(profile_row_node(loader, working), "%s needs a typical value above 0; add typ",
                  key);
    if (highest > limit)
        node_fail(profile_row_node(loader, working),
                  "%s reaches %s, above its absolute maximum of %s; correct one of the two", key,
                  quantity_text(highest, DIMENSION_VOLTAGE).text,
                  quantity_text(limit, DIMENSION_VOLTAGE).text);
    return limit;
}

static void check_trip_current(const struct profile *profile, const struct node *node)
{
    if (profile->trip_current <= 0)
        node_fail(node, "trip_current must be above 0; about ten times the typical IDD suits");
    for (size_t i = 0; i < profile->row_count; i++) {
        const struct row *row = &profile->rows[i];

        if (row->table == TABLE_ELECTRICAL && g_str_equal(row->symbol, "IDD") &&
            fmax(row->typ, row->max) >= profile->trip_current)
            node_fail(node, "a good unit draws this much (%s); raise trip_current", row->key);
    }
}

static void read_power(struct profile_loader *loader, const struct node *root)
{
    struct profile *profile = loader->profile;
    const struct node *power = node_require(root, "power");
    const struct node *trip = node_require(power, "trip_current");
    const struct row *vlcd = profile_row(profile, TABLE_ELECTRICAL, "VLCD");

    NODE_ALLOW(power, "trip_current", "power_on_wait", "contrast_delay", "lcd_settle",
               "vdd_ceiling");
    profile->trip_current = node_value(trip, DIMENSION_CURRENT, NAN);
    check_trip_current(profile, trip);
    profile->power_on_wait = node_time(node_require(power, "power_on_wait"), 0);
    profile->contrast_delay = node_time(node_find(power, "contrast_delay"), 0);
    profile->lcd.settle = node_time(node_find(power, "lcd_settle"), 20 * MILLISECOND);
    profile->vdd_absolute = take_rating(
        loader, root, "VDD", node_value(node_find(power, "vdd_ceiling"), DIMENSION_VOLTAGE, NAN));
    profile->lcd.absolute_max = take_rating(loader, root, "VLCD", NAN);
    profile->lcd.typical = vlcd ? vlcd->typ : NAN;
}

/* The drivers take their waits from these rows. */
static void read_busy(struct profile_loader *loader, const struct node *root)
{
    static const char *const keys[] = {"command", "data", "clear", "home", "power-on"};
    size_t count = loader->profile->family->busy_rows;
    const struct node *busy = count ? node_require(root, "busy") : node_find(root, "busy");

    profile_read_rows(loader, TABLE_BUSY, busy, NULL);
    for (size_t i = 0; i < count; i++) {
        const struct row *row = require_row(loader->profile, TABLE_BUSY, busy, keys[i]);

        if (row && !(row->typ > 0 && row->max > 0))
            node_fail(profile_row_node(loader, row),
                      "the bench waits by this row; give %s a typ and a max above 0", row->key);
    }
}

static void read_timing(struct profile_loader *loader, const struct node *timing)
{
    const struct profile *profile = loader->profile;

    profile_read_rows(loader, TABLE_TIMING, timing, NULL);
    for (size_t i = 0; i < profile->bus_count; i++) {
        const struct bus_spec *bus = &profile->buses[i];

        if (!profile_timing(profile, bus, INTERVAL_ACTIVE, DIRECTION_WRITE))
            node_fail(timing, "bus %s has no write strobe width; add a row with 'measures: %s'",
                      bus->name, interval_names[INTERVAL_ACTIVE]);
    }
}

static void read_errata(struct profile *profile, const struct node *list)
{
    size_t count = node_count(list, NODE_LIST);
    const char **errata = document_alloc(profile->document, count + 1, sizeof *errata);

    for (size_t i = 0; i < count; i++)
        errata[i] = node_text(list->children[i], "");
    profile->errata = errata;
    profile->erratum_count = count;
}

static void read_profile(struct profile *profile, const struct node *root)
{
    g_autofree const struct node **row_nodes = g_new0(const struct node *, PROFILE_MAX_ROWS);
    struct profile_loader loader = {
        .profile = profile,
        .rows = document_alloc(profile->document, PROFILE_MAX_ROWS, sizeof(struct row)),
        .row_nodes = row_nodes,
    };

    NODE_ALLOW(root, "format", "title", "controller", "glass", "pins", "buses", "power",
               "electrical", "absolute", "timing", "busy", "backlights", "optical", "cosmetic",
               "init", "errata");
    profile->rows = loader.rows;
    profile->vdd_typ = NAN;
    profile->title = node_text(node_require(root, "title"), "");
    read_controller(profile, node_require(root, "controller"));
    (profile->text ? read_text_glass : read_graphic_glass)(profile, node_require(root, "glass"));
    profile_read_pins(profile, node_require(root, "pins"));
    profile_read_buses(profile, node_require(root, "buses"));
    profile_read_rows(&loader, TABLE_ELECTRICAL, node_require(root, "electrical"), NULL);
    take_vdd(&loader, node_find(root, "electrical"));
    profile_read_rows(&loader, TABLE_ABSOLUTE, node_require(root, "absolute"), NULL);
    read_power(&loader, root);
    read_timing(&loader, node_require(root, "timing"));
    read_busy(&loader, root);
    profile_read_backlights(&loader, node_find(root, "backlights"));
    profile_read_rows(&loader, TABLE_OPTICAL, node_find(root, "optical"), NULL);
    profile_read_rows(&loader, TABLE_COSMETIC, node_find(root, "cosmetic"), NULL);
    profile_read_inits(profile, node_require(root, "init"));
    read_errata(profile, node_find(root, "errata"));
}

struct profile *profile_load(const char *name, struct error *error)
{
    g_autofree char *path = catalog_find(CATALOG_MODULE, name, error);
    struct document *document =
        path ? document_load(path, "module profile", PROFILE_FORMAT, error) : NULL;

    if (!document)
        return NULL;
    struct profile *profile = document_alloc(document, 1, sizeof *profile);
    g_autofree char *stem = catalog_name_of(path);

    profile->document = document;
    profile->name = document_printf(document, "%s", stem);
    profile->path = document_path(document);
    profile->hash = document_hash(document);
    read_profile(profile, document_root(document));
    if (!error_is_set(error))
        return profile;
    profile_free(profile);
    return NULL;
}

void profile_free(struct profile *profile)
{
    if (profile)
        document_free(profile->document);
}
