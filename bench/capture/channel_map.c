#include "bench/capture/channel_map.h"

#include "bench/base/text.h"
#include "bench/capture/channel_names.h"

#include <string.h>

enum { NO_LINE = -1, LOW_DATA_LINES = 4, DEEPEST_RANKED = 99 };

/* One PIN=CHANNEL of --map. */
struct entry {
    const char *pin;
    int channel; /* NO_CHANNEL leaves the pin out */
    bool inverted;
};

struct search {
    const struct reader *reader;
    const struct profile *profile;
    GArray *entries;
};

/* The map for one of the module's buses, and what is wrong with it. */
struct attempt {
    struct channel_map map;
    lines settled;      /* given or found */
    int foreign_pins;   /* given by a name that belongs to another bus */
    struct error error; /* if set, this bus cannot be the one */
};

static lines usable_lines(const struct bus_spec *bus)
{
    return (bus_spec_lines(bus) & ~bus_spec_strap_lines(bus)) | LINE_BIT(LINE_SUPPLY);
}

/* One of two decoded selects says nothing of which chip is meant. */
static lines needed_lines(const struct bus_spec *bus)
{
    return bus_spec_data_lines(bus) |
           (bus->choice == CHOICE_DECODED ? bus_spec_select_lines(bus) : 0) | LINE_BIT(LINE_RS) |
           LINE_BIT(bus_spec_strobe(bus, DIRECTION_WRITE));
}

static lines missing_lines(const struct attempt *attempt)
{
    return needed_lines(attempt->map.bus) & ~attempt->map.present;
}

const char *channel_map_pin(const struct channel_map *map, const struct profile *profile,
                            enum line line)
{
    return line == LINE_SUPPLY ? "VDD" : profile_line_name(profile, map->bus, line);
}

static bool parse_entry(struct search *search, char *text, struct error *error)
{
    char *name = strchr(text, '=');

    if (name == NULL || name == text || name[1] == '\0')
        return error_set(error, ERROR_INPUT,
                         "--map has '%.60s'; write PIN=CHANNEL, as in --map RS=D0,E=D1", text);
    *name++ = '\0';

    struct entry entry = {g_strstrip(text), NO_CHANNEL, *g_strstrip(name) == '!'};
    if (strcmp(name, "-") != 0)
        entry.channel = channel_named(search->reader, name + entry.inverted, error);
    g_array_append_val(search->entries, entry);
    return !error_is_set(error);
}

static int best_line(const char *name, enum protocol protocol, lines usable)
{
    int ranks[LINE_COUNT], best = NO_LINE;

    pin_name_ranks(name, protocol, ranks);
    for (int line = 0; line < LINE_COUNT; line++) {
        if (usable & LINE_BIT(line) && ranks[line] < (best == NO_LINE ? NO_MATCH : ranks[best]))
            best = line;
    }
    return best;
}

static int line_of_pin(const struct search *search, struct attempt *attempt, const char *name)
{
    lines usable = usable_lines(attempt->map.bus);
    int line = best_line(name, attempt->map.bus->protocol, usable);
    const struct pin *pin = profile_pin(search->profile, name);

    if (line != NO_LINE || pin == NULL || pin->line < 0 ||
        !(usable & ~LINE_BIT(LINE_SUPPLY) & LINE_BIT(pin->line)))
        return line;
    attempt->foreign_pins++;
    return pin->line;
}

static bool is_taken(const struct search *search, const struct attempt *attempt, int channel)
{
    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (attempt->map.present & LINE_BIT(line) &&
            channels_alias(search->reader, attempt->map.channel_of[line], channel))
            return true;
    }
    return false;
}

static void assign(struct attempt *attempt, int line, int channel, bool inverted)
{
    attempt->settled |= LINE_BIT(line);
    attempt->map.channel_of[line] = channel;
    attempt->map.present = lines_with(attempt->map.present, line, channel != NO_CHANNEL);
    attempt->map.inverted = lines_with(attempt->map.inverted, line, inverted);
}

/* "RS, E" or "RS=CHANNEL,E=CHANNEL". */
static char *pin_list(const struct search *search, const struct channel_map *map, lines set,
                      const char *suffix, const char *separator)
{
    GString *list = g_string_new(NULL);

    for (int i = 0; i < LINE_COUNT; i++) {
        enum line line = (LINE_RS + i) % LINE_COUNT;

        if (set & LINE_BIT(line))
            g_string_append_printf(list, "%s%s%s", list->len > 0 ? separator : "",
                                   channel_map_pin(map, search->profile, line), suffix);
    }
    return g_string_free(list, FALSE);
}

static void assign_given(const struct search *search, struct attempt *attempt)
{
    const struct bus_spec *bus = attempt->map.bus;

    for (guint i = 0; i < search->entries->len; i++) {
        const struct entry *entry = &g_array_index(search->entries, struct entry, i);
        int line = line_of_pin(search, attempt, entry->pin);

        if (line == NO_LINE) {
            g_autofree char *pins = pin_list(search, &attempt->map, usable_lines(bus), "", ", ");

            error_set(&attempt->error, ERROR_INPUT,
                      "--map names '%.40s', which is no pin of %s on its %s bus; use one of: %s",
                      entry->pin, search->profile->name, bus->name, pins);
        } else if (attempt->settled & LINE_BIT(line)) {
            error_set(&attempt->error, ERROR_INPUT, "--map gives %s twice; keep one", entry->pin);
        } else {
            assign(attempt, line, entry->channel, entry->inverted);
        }
    }
}

struct candidate {
    int rank, line, channel;
};

/* Of two lines that fit a name equally, as in "D0 (RS)", the control line is meant. */
static int compare_candidates(gconstpointer first, gconstpointer second)
{
    const struct candidate *a = first, *b = second;

    return a->rank != b->rank ? a->rank - b->rank : b->line - a->line;
}

static bool has_channel(const struct reader *reader, const char *name)
{
    struct error ignored = {0};

    return channel_named(reader, name, &ignored) != NO_CHANNEL;
}

static GArray *find_candidates(const struct search *search, const struct bus_spec *bus)
{
    const struct reader *reader = search->reader;
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(struct candidate));
    static const char *const selects[] = {"CS0", "CS1", "CS2", "CS3", NULL};
    int last = MAX(bus->selects, 2);
    bool selects_from_zero = has_channel(reader, selects[0]) && !has_channel(reader, selects[last]);

    for (int channel = 0; channel < (int)reader->channels->len; channel++) {
        const char *name = reader_channel(reader, channel)->name;
        g_autofree char *key = pin_name_key(name);
        int ranks[LINE_COUNT], select = text_index(key, selects);

        if (selects_from_zero && select >= 0 && select < last)
            name = selects[select + 1];
        pin_name_ranks(name, bus->protocol, ranks);
        for (int line = 0; line < LINE_COUNT; line++) {
            int depth = MIN(channel_depth(reader, channel), DEEPEST_RANKED);
            struct candidate candidate = {ranks[line] * (DEEPEST_RANKED + 1) + depth, line,
                                          channel};

            if (ranks[line] != NO_MATCH)
                g_array_append_val(candidates, candidate);
        }
    }
    g_array_sort(candidates, compare_candidates);
    return candidates;
}

/* Four data lines numbered from 0, and no others, are the top four. */
static void raise_nibble(GArray *candidates, const struct attempt *attempt)
{
    struct candidate *all = (struct candidate *)(void *)candidates->data;
    lines named = attempt->settled;

    for (guint i = 0; i < candidates->len; i++)
        named |= LINE_BIT(all[i].line);
    if (attempt->map.bus->width != LOW_DATA_LINES || named & bus_spec_data_lines(attempt->map.bus))
        return;
    for (guint i = 0; i < candidates->len; i++)
        all[i].line += all[i].line < LOW_DATA_LINES ? LOW_DATA_LINES : 0;
}

static void refuse_rivals(const struct search *search, struct attempt *attempt, int line, int rival)
{
    const char *pin = channel_map_pin(&attempt->map, search->profile, line);
    g_autofree char *first = channel_path(search->reader, attempt->map.channel_of[line]);
    g_autofree char *second = channel_path(search->reader, rival);

    error_at(&attempt->error, search->reader->path, 0,
             "has both '%s' and '%s' for pin %s; choose one, as in --map '%s=%s'", first, second,
             pin, pin, first);
}

static void assign_by_name(const struct search *search, struct attempt *attempt)
{
    g_autoptr(GArray) candidates = find_candidates(search, attempt->map.bus);
    const struct candidate *chosen = NULL;

    raise_nibble(candidates, attempt);
    for (guint i = 0; i < candidates->len; i++) {
        const struct candidate *next = &g_array_index(candidates, struct candidate, i);

        if (!(usable_lines(attempt->map.bus) & LINE_BIT(next->line)) ||
            is_taken(search, attempt, next->channel))
            continue;
        if (!(attempt->settled & LINE_BIT(next->line))) {
            assign(attempt, next->line, next->channel, false);
            chosen = next;
        } else if (chosen != NULL && compare_candidates(chosen, next) == 0) {
            refuse_rivals(search, attempt, next->line, next->channel);
        }
    }
}

/* Above zero if `a` fits the capture better than `b`. */
static int compare_attempts(const struct attempt *a, const struct attempt *b)
{
    int found_a = __builtin_popcount(a->map.present), found_b = __builtin_popcount(b->map.present);

    if (error_is_set(&a->error) != error_is_set(&b->error) &&
        (missing_lines(a) == 0) == (missing_lines(b) == 0))
        return error_is_set(&b->error) - error_is_set(&a->error);
    if ((missing_lines(a) == 0) != (missing_lines(b) == 0))
        return missing_lines(a) == 0 ? 1 : -1;
    if (a->foreign_pins != b->foreign_pins)
        return b->foreign_pins - a->foreign_pins;
    if (found_a != found_b)
        return found_a - found_b;
    return __builtin_popcount(missing_lines(b)) - __builtin_popcount(missing_lines(a));
}

static bool refuse_missing(const struct search *search, const struct attempt *attempt,
                           struct error *error)
{
    lines missing = missing_lines(attempt);
    lines optional = usable_lines(attempt->map.bus) & ~attempt->settled & ~missing;
    g_autofree char *pins = pin_list(search, &attempt->map, missing, "", ", ");
    g_autofree char *cure = pin_list(search, &attempt->map, missing, "=CHANNEL", ",");
    g_autofree char *others = pin_list(search, &attempt->map, optional, "", ", ");
    g_autofree char *channels = channel_list(search->reader);

    return error_at(error, search->reader->path, 0,
                    "no channel is named for %s of the %s bus; the channels are %s; give --map %s "
                    "(and, if they were recorded: %s)",
                    pins, attempt->map.bus->name, channels, cure, others);
}

static struct attempt try_bus(const struct search *search, const struct bus_spec *bus)
{
    struct attempt attempt = {.map.bus = bus};

    for (enum line line = 0; line < LINE_COUNT; line++)
        attempt.map.channel_of[line] = NO_CHANNEL;
    assign_given(search, &attempt);
    assign_by_name(search, &attempt);
    return attempt;
}

static bool choose_bus(struct channel_map *map, const struct search *search,
                       const struct bus_spec *buses, size_t bus_count, struct error *error)
{
    struct attempt best = try_bus(search, &buses[0]);
    const struct bus_spec *rival = NULL;

    for (size_t i = 1; i < bus_count; i++) {
        struct attempt attempt = try_bus(search, &buses[i]);
        int order = compare_attempts(&attempt, &best);

        if (order >= 0)
            rival = order == 0 ? &buses[i] : NULL;
        if (order > 0)
            best = attempt;
    }
    *map = best.map;
    if (error_is_set(&best.error))
        return error_set(error, ERROR_INPUT, "%s", best.error.message);
    if (missing_lines(&best) != 0)
        return refuse_missing(search, &best, error);
    return rival == NULL ||
           error_at(error, search->reader->path, 0,
                    "its channels fit both the %s and the %s bus; choose one with --bus",
                    map->bus->name, rival->name);
}

bool channel_map_find(struct channel_map *map, const struct reader *reader,
                      const struct profile *profile, const struct bus_spec *bus, const char *given,
                      struct error *error)
{
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(struct entry));
    g_auto(GStrv) texts = g_strsplit(given != NULL ? given : "", ",", -1);
    struct search search = {reader, profile, entries};

    for (char **text = texts; *text != NULL; text++) {
        if (*g_strstrip(*text) != '\0' && !parse_entry(&search, *text, error))
            return false;
    }
    return bus != NULL ? choose_bus(map, &search, bus, 1, error)
                       : choose_bus(map, &search, profile->buses, profile->bus_count, error);
}

char *channel_map_text(const struct channel_map *map, const struct reader *reader,
                       const struct profile *profile)
{
    GString *text = g_string_new(NULL);

    for (int i = 0; i < LINE_COUNT; i++) {
        enum line line = (LINE_RS + i) % LINE_COUNT;

        if (map->present & LINE_BIT(line))
            g_string_append_printf(text, "%s%s=%s%s", text->len > 0 ? ", " : "",
                                   channel_map_pin(map, profile, line),
                                   map->inverted & LINE_BIT(line) ? "!" : "",
                                   reader_channel(reader, map->channel_of[line])->name);
    }
    return g_string_free(text, FALSE);
}
