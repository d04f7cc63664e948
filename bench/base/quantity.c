#include "bench/base/quantity.h"

#include "bench/base/error.h"

#include <stdio.h>
#include <string.h>

struct unit_name {
    const char *name;
    enum dimension dimension;
    double scale;
};

/* Within a dimension, from the smallest up. */
static const struct unit_name units[] = {
    {"", DIMENSION_NONE, 1},
    {"%", DIMENSION_NONE, 1e-2},
    {"ps", DIMENSION_TIME, 1e-12},
    {"ns", DIMENSION_TIME, 1e-9},
    {"us", DIMENSION_TIME, 1e-6},
    {"ms", DIMENSION_TIME, 1e-3},
    {"s", DIMENSION_TIME, 1},
    {"h", DIMENSION_TIME, 3600},
    {"uV", DIMENSION_VOLTAGE, 1e-6},
    {"mV", DIMENSION_VOLTAGE, 1e-3},
    {"V", DIMENSION_VOLTAGE, 1},
    {"nA", DIMENSION_CURRENT, 1e-9},
    {"uA", DIMENSION_CURRENT, 1e-6},
    {"mA", DIMENSION_CURRENT, 1e-3},
    {"A", DIMENSION_CURRENT, 1},
    {"mW", DIMENSION_POWER, 1e-3},
    {"W", DIMENSION_POWER, 1},
    {"mohm", DIMENSION_RESISTANCE, 1e-3},
    {"ohm", DIMENSION_RESISTANCE, 1},
    {"kohm", DIMENSION_RESISTANCE, 1e3},
    {"Mohm", DIMENSION_RESISTANCE, 1e6},
    {"Hz", DIMENSION_FREQUENCY, 1},
    {"kHz", DIMENSION_FREQUENCY, 1e3},
    {"MHz", DIMENSION_FREQUENCY, 1e6},
    {"GHz", DIMENSION_FREQUENCY, 1e9},
    {"C", DIMENSION_TEMPERATURE, 1},
    {"nm", DIMENSION_LENGTH, 1e-9},
    {"mm", DIMENSION_LENGTH, 1e-3},
    {"deg", DIMENSION_ANGLE, 1},
    {"cd/m2", DIMENSION_LUMINANCE, 1},
    {"VDD", DIMENSION_OF_VDD, 1},
};

static const struct {
    const char *name, *example;
} dimensions[] = {
    [DIMENSION_NONE] = {"a plain number or a percentage", "2 or 0.5 %"},
    [DIMENSION_TIME] = {"a time", "450 ns"},
    [DIMENSION_VOLTAGE] = {"a voltage", "3.3 V"},
    [DIMENSION_CURRENT] = {"a current", "20 mA"},
    [DIMENSION_POWER] = {"a power", "75 mW"},
    [DIMENSION_RESISTANCE] = {"a resistance", "100 ohm"},
    [DIMENSION_FREQUENCY] = {"a frequency", "400 kHz"},
    [DIMENSION_TEMPERATURE] = {"a temperature", "25 C"},
    [DIMENSION_LENGTH] = {"a length", "570 nm"},
    [DIMENSION_ANGLE] = {"an angle", "30 deg"},
    [DIMENSION_LUMINANCE] = {"a luminance", "150 cd/m2"},
    [DIMENSION_OF_VDD] = {"a multiple of the supply", "0.8 VDD"},
};

/* What word processors and datasheets put in place of ASCII: micro and mu, ohm and omega... */
static const char *const respellings[][2] = {
    {"\u00B5", "u"},  {"\u03BC", "u"}, {"\u2126", "ohm"}, {"\u03A9", "ohm"},
    {"\u00B0C", "C"}, {"\u2103", "C"}, {"\u00B0", "deg"}, {"\u00B2", "2"},
    {"\u2212", "-"},  {"\u2013", "-"}, {"\u00A0", " "},   {"\u202F", " "},
    {"\u2009", " "},  {"Ohm", "ohm"},  {"ohms", "ohm"},   {"sec", "s"},
};

static char *plain_spelling(const char *text)
{
    GString *plain = g_string_new(text);

    for (size_t i = 0; i < G_N_ELEMENTS(respellings); i++)
        g_string_replace(plain, respellings[i][0], respellings[i][1], 0);
    return g_strstrip(g_string_free(plain, FALSE));
}

/* Case is forgiven, but for a leading m or M, which is the difference between milli and mega. */
static const struct unit_name *find_unit(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        bool prefix_matters = g_ascii_tolower(name[0]) == 'm';

        if (g_ascii_strcasecmp(units[i].name, name) == 0 &&
            (!prefix_matters || units[i].name[0] == name[0]))
            return &units[i];
    }
    return NULL;
}

bool quantity_parse(const char *text, struct quantity *quantity, struct error *error)
{
    g_autofree char *plain = plain_spelling(text);
    char *rest;
    double number = g_ascii_strtod(plain, &rest);
    size_t length = (size_t)(rest - plain);

    if (length == 0 || strspn(plain, "+-.0123456789eE") < length || !(fabs(number) < 1e15))
        return error_set(error, ERROR_INPUT,
                         "'%s' is not a number with a unit; write it like 450 ns or 3.3 V", text);
    if (*rest == ',')
        return error_set(error, ERROR_INPUT,
                         "'%s' has a comma in its number; use a decimal point and no separators",
                         text);

    const struct unit_name *unit = find_unit(g_strchug(rest));
    if (unit == NULL)
        return error_set(error, ERROR_INPUT,
                         "'%s' has the unknown unit '%s'; use one such as ns, us, ms, V, mA or uA",
                         text, rest);

    /* Dividing keeps 450 ns the nearest double to 450e-9, which multiplying by 1e-9 does not. */
    double value = unit->scale < 1 ? number / round(1 / unit->scale) : number * unit->scale;
    *quantity = (struct quantity){value, unit->dimension, unit->name};
    return true;
}

bool quantity_parse_as(const char *text, enum dimension dimension, double *value,
                       struct error *error)
{
    struct quantity quantity = {.unit = ""};

    if (!quantity_parse(text, &quantity, error))
        return false;
    if (quantity.dimension != dimension)
        return error_set(error, ERROR_INPUT, "'%s' %s; write %s, like %s", text,
                         quantity.unit[0] == '\0' ? "has no unit" : "has the wrong unit",
                         dimensions[dimension].name, dimensions[dimension].example);
    *value = quantity.value;
    return true;
}

double quantity_scale(const char *unit)
{
    const struct unit_name *found = unit != NULL ? find_unit(unit) : NULL;

    return found != NULL ? found->scale : 1;
}

static const struct unit_name *unit_that_suits(double value, enum dimension dimension)
{
    const double rounds_up_to_one = 0.99995;
    double size = value != 0 ? fabs(value) : (dimension == DIMENSION_TIME ? 1e-9 : 1);
    const struct unit_name *best = NULL;

    if (dimension == DIMENSION_NONE)
        return &units[0];
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        if (units[i].dimension == dimension &&
            (best == NULL || size >= units[i].scale * rounds_up_to_one))
            best = &units[i];
    return best != NULL ? best : &units[0];
}

struct short_text quantity_text(double value, enum dimension dimension)
{
    const struct unit_name *unit = unit_that_suits(value, dimension);
    struct short_text result;

    snprintf(result.text, sizeof result.text, "%.4g%s%s", value / unit->scale,
             unit->name[0] != '\0' ? " " : "", unit->name);
    return result;
}

struct short_text picos_text(picos time)
{
    return quantity_text(picos_to_seconds(time), DIMENSION_TIME);
}
