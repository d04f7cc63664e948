/* A profile's pins, and the buses that they make. */
#include "bench/base/text.h"
#include "bench/profile/loader.h"

static const char *const single_roles[] = {"V0", "VLCD", "VEE", "V1", "V2", "V3", "V4"};
static const char *const shared_roles[] = {"VDD",  "VSS",  "capacitor", "tie-high", "tie-low",
                                           "LED+", "LED-", "none",      NULL};
static const struct {
    const char *role;
    enum line line;
} synonyms[] = {{"WR", LINE_WR}, {"RD", LINE_RD}, {"SCL", LINE_SCL}, {"SI", LINE_SI},
                {"E1", LINE_E},  {"E2", LINE_E2}, {"CS3", LINE_CS3}};

/* A pin with no `role` has the one that its name spells. */
static void read_role(struct pin *pin, const struct node *node)
{
    const char *roles[LINE_COUNT + G_N_ELEMENTS(synonyms) + G_N_ELEMENTS(single_roles) +
                      G_N_ELEMENTS(shared_roles)];
    const char **next = roles;
    const struct node *role = node_find(node, "role");

    for (int line = 0; line < LINE_COUNT; line++)
        *next++ = line_names[line];
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms); i++)
        *next++ = synonyms[i].role;
    for (size_t i = 0; i < G_N_ELEMENTS(single_roles); i++)
        *next++ = single_roles[i];
    for (size_t i = 0; i < G_N_ELEMENTS(shared_roles); i++)
        *next++ = shared_roles[i];

    int index = role ? node_choice(role, roles, -1) : text_index(pin->name, roles);

    if (index < 0) {
        g_autofree char *cure = text_suggest(pin->name, roles);

        node_fail(node, "pin %s (%s) needs a 'role'; %s", pin->number, pin->name, cure);
        index = text_index("none", roles);
    }
    if (index >= LINE_COUNT && index < LINE_COUNT + (int)G_N_ELEMENTS(synonyms))
        index = synonyms[index - LINE_COUNT].line;
    pin->role = roles[index];
    pin->line = index < LINE_COUNT ? index : -1;
}

static const char *read_name(const struct node *node, const char *fallback)
{
    const char *name = node_text(node, fallback);

    return name[0] == '/' ? name + 1 : name;
}

static void read_names(struct pin *pin, const struct node *node)
{
    const struct node *list = node_find(node, "aliases");
    const struct node *called = node_find(node, "called");
    size_t count = node_count(list, NODE_LIST);
    const char **aliases =
        document_alloc(node->document, count + PROTOCOL_COUNT + 1, sizeof *aliases);

    pin->name = read_name(node_require(node, "name"), "");
    for (size_t i = 0; i < count; i++)
        aliases[i] = read_name(list->children[i], "");
    node_allow(called, protocol_names);
    for (int protocol = 0; protocol < PROTOCOL_COUNT; protocol++) {
        const struct node *name = node_find(called, protocol_names[protocol]);

        pin->called[protocol] = read_name(name, pin->name);
        if (name)
            aliases[count++] = pin->called[protocol];
    }
    pin->aliases = aliases;
}

/* Against the pins read so far. */
static void check_unique(const struct profile *profile, const struct pin *pin,
                         const struct node *node)
{
    const struct pin *twin = profile_pin_with_role(profile, pin->role);

    if (text_index(pin->role, shared_roles) >= 0)
        return;
    if (twin)
        node_fail(node, "pins %s and %s both have the role %s; give one of them another",
                  twin->number, pin->number, pin->role);
    twin = profile_pin(profile, pin->name);
    if (twin)
        node_fail(node, "pins %s and %s are both named %s; rename one of them", twin->number,
                  pin->number, pin->name);
}

static void require_role(const struct profile *profile, const struct node *node, const char *role,
                         const char *user)
{
    if (!profile_pin_with_role(profile, role))
        node_fail(node, "no pin has the role %s, which %s needs; give it to the right pin", role,
                  user);
}

void profile_read_pins(struct profile *profile, const struct node *map)
{
    size_t count = node_count(map, NODE_MAP);

    if (count > PROFILE_MAX_PINS) {
        node_fail(map, "a module has at most %d pins; list fewer", PROFILE_MAX_PINS);
        return;
    }
    struct pin *pins = document_alloc(profile->document, count, sizeof *pins);

    profile->pins = pins;
    for (size_t i = 0; i < count; i++) {
        const struct node *node = map->children[i];

        NODE_ALLOW(node, "name", "aliases", "called", "role", "description");
        pins[i].number = node->key;
        pins[i].description = node_text(node_find(node, "description"), "");
        read_names(&pins[i], node);
        read_role(&pins[i], node);
        check_unique(profile, &pins[i], node);
        profile->pin_count++;
    }
    require_role(profile, map, "VDD", "every module");
    require_role(profile, map, "VSS", "every module");
    if (!profile->lcd.internal)
        require_role(profile, map, "V0", profile->controller);
}

static bool has_line(const struct profile *profile, enum line line)
{
    return profile_pin_with_role(profile, line_names[line]) != NULL;
}

/* As a profile would spell it. */
static const char *role_on(const struct bus_spec *bus, enum line line)
{
    if (line == LINE_E2 && bus->choice == CHOICE_STROBES)
        return "E2";
    return line == LINE_CS3 && bus->selects == MAX_CHIPS ? "CS3" : line_names[line];
}

static void check_bus(const struct profile *profile, const struct bus_spec *bus,
                      const struct node *node)
{
    const char *user = document_printf(profile->document, "bus %s", bus->name);

    if (bus->name[0] == '\0' || bus->name[strspn(bus->name, G_CSET_a_2_z G_CSET_DIGITS "-")])
        node_fail(node, "a bus's name goes into check ids; use lower-case letters, digits and '-'");
    if (!profile->family->any_protocol && bus->protocol != PROTOCOL_6800)
        node_fail(node, "the %s has only an E strobe; write 'protocol: 6800'", profile->controller);
    if (bus->protocol == PROTOCOL_SERIAL ? bus->width != 1
                                         : bus->width != 8 && !(bus->width == 4 && profile->text))
        node_fail(node, "the %s has no %d-bit %s bus; leave 'width' out, or correct it",
                  profile->controller, bus->width, protocol_names[bus->protocol]);
    for (int line = 0; line < LINE_COUNT; line++)
        if (bus_spec_lines(bus) & LINE_BIT(line) && !has_line(profile, line))
            require_role(profile, node, role_on(bus, line), user);
}

/* For each chip from the left, the levels of CS1 and CS2. */
static void read_codes(const struct profile *profile, struct bus_spec *bus, const struct node *list)
{
    static const char *const codes[] = {"LL", "HL", "LH", "HH", NULL};
    unsigned used = 0;

    if (profile->chips != MAX_CHIPS || node_count(list, NODE_LIST) != MAX_CHIPS) {
        node_fail(list, "two decoded selects serve three chips; give 'chips: 3', and the levels of "
                        "CS1 and CS2 for each, as in [LL, LH, HL]");
        return;
    }
    for (int chip = 0; chip < MAX_CHIPS; chip++) {
        int code = node_choice(list->children[chip], codes, chip);

        if (used & 1U << code)
            node_fail(list, "two chips have the levels %s; give each its own", codes[code]);
        used |= 1U << code;
        bus->codes[chip] = (lines)(code << LINE_CS1);
    }
    bus->codes[MAX_CHIPS] = (lines)(__builtin_ctz(~used) << LINE_CS1);
    bus->choice = CHOICE_DECODED;
    bus->selects = 2;
}

static struct bus_spec read_bus(const struct profile *profile, const struct node *node)
{
    static const char *const levels[] = {"low", "high", NULL};
    struct bus_spec bus = {
        .name = node->key,
        .selects = profile->text ? 0 : profile->chips,
        .select_is_address = profile->family->select_is_address,
        .has_reset = !profile->text,
        .choice = profile->text && profile->chips > 1 ? CHOICE_STROBES : CHOICE_SELECTS,
        .has_straps = profile->chips < MAX_CHIPS &&
                      (has_line(profile, LINE_PS) || has_line(profile, LINE_C86)),
    };

    NODE_ALLOW(node, "protocol", "width", "select_active", "decode", "backpack");
    bus.protocol = node_choice(node_require(node, "protocol"), protocol_names, PROTOCOL_6800);
    bus.width =
        node_integer(node_find(node, "width"), 1, 8, bus.protocol == PROTOCOL_SERIAL ? 1 : 8);
    bus.select_high = node_choice(node_find(node, "select_active"), levels, 0) == 1;
    if (node_find(node, "decode") && node_find(node, "select_active"))
        node_fail(node, "decoded selects have no active level; remove 'select_active'");
    if (node_find(node, "decode"))
        read_codes(profile, &bus, node_find(node, "decode"));
    check_bus(profile, &bus, node);
    bus.backpack = profile_read_backpack(profile, &bus, node_find(node, "backpack"));
    return bus;
}

void profile_read_buses(struct profile *profile, const struct node *map)
{
    size_t count = node_count(map, NODE_MAP);

    if (count == 0 || count > PROFILE_MAX_BUSES) {
        node_fail(map, "list 1 to %d buses, as in '8bit: {protocol: 6800}'", PROFILE_MAX_BUSES);
        return;
    }
    struct bus_spec *buses = document_alloc(profile->document, count, sizeof *buses);

    for (size_t i = 0; i < count; i++) {
        buses[i] = read_bus(profile, map->children[i]);
        if (buses[i].backpack && count > 1)
            node_fail(map, "a backpack holds the module's lines; keep its bus alone, and make "
                           "another profile for the bare module");
    }
    profile->buses = buses;
    profile->bus_count = count;
}

unsigned profile_read_bus_mask(const struct profile *profile, const struct node *list)
{
    const char *names[PROFILE_MAX_BUSES + 1] = {0};
    unsigned mask = 0;

    if (!list)
        return (1U << profile->bus_count) - 1;
    for (size_t i = 0; i < profile->bus_count; i++)
        names[i] = profile->buses[i].name;
    for (size_t i = 0; i < node_count(list, NODE_LIST); i++)
        mask |= 1U << node_choice(list->children[i], names, 0);
    if (mask == 0)
        node_fail(list, "the list names no bus; name one, or leave 'buses' out for all of them");
    return mask;
}
