/* Questions to a loaded profile. */
#include "bench/profile/profile.h"

#include "bench/base/text.h"

#include <string.h>

static const double rated_ambient = 25;

double backlight_peak_current(const struct backlight *backlight, double ambient)
{
    double above = fmax(0, ambient - rated_ambient);

    return fmax(0, backlight->max_current - backlight->current_derating * above);
}

double backlight_working_current(const struct backlight *backlight, double ambient)
{
    return backlight->working_fraction * backlight_peak_current(backlight, ambient);
}

/* The position of `name` in the list, or -1 and an error that says what there is. */
static int choose(const struct profile *profile, const char *noun, const char *name,
                  const char *const *names, struct error *error)
{
    int index = text_index(name, names);

    if (index < 0 && error) {
        g_autofree char *cure =
            names[0] ? text_suggest(name, names) : g_strdup("its profile lists none");

        error_set(error, ERROR_INPUT, "%s has no %s '%s'; %s", profile->name, noun, name, cure);
    }
    return index;
}

const struct bus_spec *profile_bus(const struct profile *profile, const char *name,
                                   struct error *error)
{
    g_autofree const char **names = g_new0(const char *, profile->bus_count + 1);

    for (size_t i = 0; i < profile->bus_count; i++)
        names[i] = profile->buses[i].name;
    int index = choose(profile, "bus", name, names, error);

    return index < 0 ? NULL : &profile->buses[index];
}

const struct backlight *profile_backlight(const struct profile *profile, const char *variant,
                                          struct error *error)
{
    if (!variant)
        return profile->backlight_count == 1 ? &profile->backlights[0] : NULL;
    g_autofree const char **names = g_new0(const char *, profile->backlight_count + 1);

    for (size_t i = 0; i < profile->backlight_count; i++)
        names[i] = profile->backlights[i].variant;
    int index = choose(profile, "backlight variant", variant, names, error);

    return index < 0 ? NULL : &profile->backlights[index];
}

const struct pin *profile_pin(const struct profile *profile, const char *name)
{
    if (name[0] == '/')
        name++;
    for (size_t i = 0; i < profile->pin_count; i++) {
        const struct pin *pin = &profile->pins[i];

        if (g_ascii_strcasecmp(pin->name, name) == 0 || text_index(name, pin->aliases) >= 0)
            return pin;
    }
    int line = text_index(name, line_names);

    return line < 0 ? NULL : profile_pin_with_role(profile, line_names[line]);
}

const struct backpack *profile_backpack(const struct profile *profile)
{
    return profile->buses[0].backpack;
}

const struct pin *profile_pin_with_role(const struct profile *profile, const char *role)
{
    for (size_t i = 0; i < profile->pin_count; i++)
        if (strcmp(profile->pins[i].role, role) == 0)
            return &profile->pins[i];
    return NULL;
}

const char *profile_line_name(const struct profile *profile, const struct bus_spec *bus,
                              enum line line)
{
    const struct pin *pin = profile_pin_with_role(profile, line_names[line]);

    if (!pin)
        return line_names[line];
    return bus ? pin->called[bus->protocol] : pin->name;
}

const struct row *profile_row(const struct profile *profile, enum row_table table, const char *key)
{
    for (size_t i = 0; i < profile->row_count; i++)
        if (profile->rows[i].table == table && strcmp(profile->rows[i].key, key) == 0)
            return &profile->rows[i];
    return NULL;
}

const struct row *profile_backlight_row(const struct profile *profile,
                                        const struct backlight *backlight, const char *key)
{
    for (size_t i = 0; backlight && i < profile->row_count; i++)
        if (profile->rows[i].backlight == backlight && strcmp(profile->rows[i].key, key) == 0)
            return &profile->rows[i];
    return NULL;
}

const struct row *profile_timing(const struct profile *profile, const struct bus_spec *bus,
                                 enum interval measures, enum direction direction)
{
    for (size_t i = 0; i < profile->row_count; i++) {
        const struct row *row = &profile->rows[i];

        if (row->table == TABLE_TIMING && row->bus == bus && row->measures == measures &&
            row->applies[direction])
            return row;
    }
    return NULL;
}

const struct init_sequence *profile_init(const struct profile *profile, const struct bus_spec *bus)
{
    unsigned bit = 1U << (bus - profile->buses);

    for (size_t i = 0; i < profile->init_count; i++)
        if (profile->inits[i].buses & bit)
            return &profile->inits[i];
    return NULL;
}
