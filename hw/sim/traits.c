#include "hw/sim/traits.h"

#include "bench/base/quantity.h"
#include "bench/base/text.h"

#include <string.h>

/* --trait may go this many times past the top of a range, to try a part that is stranger still. */
static const double BEYOND_RANGE = 4;

static const struct kind {
    const char *name;
    enum dimension dimension;
    double least, nominal, most;
    const char *choices[5];
} kinds[TRAIT_COUNT] = {
    [TRAIT_PULL_UP] = {"pull-up", DIMENSION_CURRENT, 50e-6, 125e-6, 250e-6, {0}},
    [TRAIT_VLCD_RESET] = {"vlcd-reset", DIMENSION_TIME, 5e-3, 17e-3, 40e-3, {0}},
    [TRAIT_VLCD_DECAY] = {"vlcd-decay", DIMENSION_TIME, 0.2, 1.4, 3, {0}},
    [TRAIT_VLCD_RISE] = {"vlcd-rise", DIMENSION_TIME, 2e-3, 20e-3, 80e-3, {0}},
    [TRAIT_VLCD_FALL] = {"vlcd-fall", DIMENSION_TIME, 2e-3, 45e-3, 200e-3, {0}},
    [TRAIT_VLCD_RIPPLE] = {"vlcd-ripple", DIMENSION_VOLTAGE, 0, 25e-3, 50e-3, {0}},
    [TRAIT_INRUSH] = {"inrush", DIMENSION_CURRENT, 0, 2.5e-3, 5e-3, {0}},
    [TRAIT_IDD_LAG] = {"idd-lag", DIMENSION_TIME, 0, 2.5e-3, 5e-3, {0}},
    [TRAIT_IDD_RIPPLE] = {"idd-ripple", DIMENSION_NONE, 0, 0.15, 0.3, {0}},
    [TRAIT_IDD_SHARE] = {"idd-share", DIMENSION_NONE, 0.25, 1, 1.2, {0}},
    [TRAIT_SLAVE_SHARE] = {"slave-share", DIMENSION_NONE, 0.1, 0.3, 0.5, {0}},
    [TRAIT_SLEEP_CURRENT] = {"sleep-current", DIMENSION_CURRENT, 0.1e-6, 0.1e-6, 4e-6, {0}},
    [TRAIT_FRAME] = {"frame", DIMENSION_TIME, 9e-3, 13e-3, 20e-3, {0}},
    [TRAIT_OPEN_LEVEL] = {"open-level", .choices = {"high", "low", "noise", "neighbour"}},
    [TRAIT_LINE_RISE] = {"line-rise", DIMENSION_TIME, 0.2e-6, 2e-6, 4e-6, {0}},
    [TRAIT_ROUND_TRIP] = {"round-trip", DIMENSION_TIME, 15e-9, 18e-9, 20e-9, {0}},
    [TRAIT_FTDI_READ] = {"ftdi-read", DIMENSION_NONE, 1, 2, 3, {0}},
    [TRAIT_BUSY_FLAG] = {"busy-flag", .choices = {"normal", "late", "never"}},
    [TRAIT_CGRAM_SPARE] = {"cgram-spare", .choices = {"stored", "zero", "echo"}},
    [TRAIT_LED_HEATING] = {"led-heating", DIMENSION_NONE, 0, 0.01, 0.02, {0}},
    [TRAIT_LED_SOFTNESS] = {"led-softness", DIMENSION_NONE, 0.03, 0.045, 0.06, {0}},
    [TRAIT_SOFT_TIMING] = {"soft-timing", DIMENSION_NONE, 0, 0.15, 0.3, {0}},
};

double traits_deviation(int64_t seed, const char *name)
{
    /* The finaliser of SplitMix64. */
    uint64_t mixed = (uint64_t)seed * 0x9E3779B97F4A7C15U + g_str_hash(name);

    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    mixed ^= mixed >> 31;
    return seed < 0 ? 0 : ldexp((double)mixed, -63) - 1;
}

struct traits traits_draw(int64_t seed)
{
    struct traits traits = {0};

    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++) {
        const struct kind *kind = &kinds[trait];
        double share = (traits_deviation(seed, kind->name) + 1) / 2;

        if (seed < 0)
            traits.of[trait] = kind->nominal;
        else if (kind->choices[0])
            traits.of[trait] = floor(share * g_strv_length((char **)kind->choices));
        else
            traits.of[trait] = kind->least + share * (kind->most - kind->least);
    }
    return traits;
}

static bool refuse(const char *what, const char *typed, const char *const *names,
                   struct error *error)
{
    g_autofree char *cure = text_suggest(typed, names);

    return error_set(error, ERROR_INPUT, "there is no %s \"%.40s\"; %s", what, typed, cure);
}

static struct short_text value_text(const struct kind *kind, double value)
{
    struct short_text text = quantity_text(value, kind->dimension);

    if (kind->dimension == DIMENSION_NONE && kind != &kinds[TRAIT_FTDI_READ])
        g_snprintf(text.text, sizeof text.text, "%g %%", 100 * value);
    return text;
}

static bool read_value(enum trait trait, const char *text, double *value, struct error *error)
{
    const struct kind *kind = &kinds[trait];
    bool divides = trait == TRAIT_FRAME || trait == TRAIT_LED_SOFTNESS || trait == TRAIT_FTDI_READ;
    double least = divides ? kind->least / BEYOND_RANGE : 0, most = BEYOND_RANGE * kind->most;

    if (kind->choices[0]) {
        *value = text_index(text, kind->choices);
        return *value >= 0 || refuse("such kind as", text, kind->choices, error);
    }
    if (kind->dimension == DIMENSION_NONE && kind->most < 1)
        most = fmin(most, 1);
    if (g_str_equal(text, "0"))
        *value = 0;
    else if (!quantity_parse_as(text, kind->dimension, value, error))
        return false;
    return (*value >= least && *value <= most) ||
           error_set(error, ERROR_INPUT, "give a value from %s to %s; real parts lie from %s to %s",
                     value_text(kind, least).text, value_text(kind, most).text,
                     value_text(kind, kind->least).text, value_text(kind, kind->most).text);
}

bool traits_set(struct traits *traits, const char *setting, struct error *error)
{
    g_autofree char *name = g_strdup(setting);
    char *value = name + strcspn(name, "=");
    const char *names[TRAIT_COUNT + 1] = {0};
    struct error cause = {0};

    if (*value)
        *value++ = '\0';
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        names[trait] = kinds[trait].name;

    int trait = text_index(g_strstrip(name), names);
    if (trait < 0)
        refuse("trait", name, names, &cause);
    else if (*g_strstrip(value) == '\0')
        error_set(&cause, ERROR_INPUT, "write %s=VALUE", names[trait]);
    else
        traits->given[trait] = read_value((enum trait)trait, value, &traits->of[trait], &cause);
    return !error_is_set(&cause) ||
           error_set(error, ERROR_INPUT, "--trait %.80s: %s", setting, cause.message);
}
