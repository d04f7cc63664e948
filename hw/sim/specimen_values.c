/* The faults of the form SYMBOL=VALUE. */
#include "hw/sim/specimen.h"

#include "bench/base/text.h"
#include "bench/controller/family.h"

#include <string.h>

/* Past these a fault is no longer the module that its datasheet describes. */
static const double LONGEST_SECONDS = 10, MOST_VOLTS = 100, MOST_AMPERES = 10;

const char *const specimen_fault_kinds[] = {"open",   "stuck",  "short",   "ram",     "cgram",
                                            "ignore", "clock",  "led",     "row",     "column",
                                            "absent", "couple", "vdd-min", "vdd-max", NULL};

enum analogue { ANALOGUE_IDD, ANALOGUE_I0, ANALOGUE_VLCD, ANALOGUE_VF, ANALOGUE_IF, ANALOGUE_IR };
static const char *const analogue_symbols[] = {"IDD", "I0", "VLCD", "Vf", "If", "Ir", NULL};

static bool parse_value(const char *text, enum dimension dimension, double most, double *value,
                        struct error *error)
{
    if (!quantity_parse_as(text, dimension, value, error))
        return false;
    if (*value < 0 || *value > most)
        return error_set(error, ERROR_INPUT, "give a value from 0 to %s",
                         quantity_text(most, dimension).text);
    return true;
}

/* Why this module has no such value, or NULL if it has. */
static const char *lacks(const struct specimen *specimen, const struct specimen_led *led,
                         enum analogue which)
{
    const struct backlight *backlight = specimen->backlight;
    bool internal = specimen->profile->lcd.internal;

    if (which == ANALOGUE_I0 && internal)
        return "this module makes its own LCD voltage, and draws no I0; try IDD or VLCD";
    if (which == ANALOGUE_VLCD && !internal)
        return "the rig sets this module's VLCD through its contrast pin; try I0 or open=V0";
    if (which >= ANALOGUE_VF && (!backlight || backlight->electroluminescent))
        return "this unit has no LED backlight";
    if (which == ANALOGUE_IF && isnan(led->rated->test_voltage))
        return "this backlight is specified at a fixed current; try Vf";
    if (which == ANALOGUE_VF && led->rated->own_resistor)
        return "this backlight has its own resistor, and is specified at a fixed voltage; try If";
    return NULL;
}

unsigned specimen_leds_named(const struct specimen *specimen, const char *name, struct error *error)
{
    const struct backlight *backlight = specimen->backlight;
    const char *at = strchr(name, '@');
    const char *colours[BACKLIGHT_MAX_COLOURS + 1] = {0};

    if (!backlight || backlight->electroluminescent)
        return error_set(error, ERROR_INPUT, "this unit has no LED backlight");
    if (!at)
        return (1U << backlight->led_count) - 1;
    if (backlight->led_count == 1)
        return error_set(error, ERROR_INPUT, "this backlight has one colour; leave the @ out");
    for (size_t i = 0; i < backlight->led_count; i++)
        colours[i] = backlight->leds[i].colour;

    int index = text_index(at + 1, colours);
    g_autofree char *cure = text_suggest(at + 1, colours);

    if (index < 0)
        return error_set(error, ERROR_INPUT, "the backlight has no colour \"%s\"; %s", at + 1,
                         cure);
    return 1U << index;
}

static bool set_analogue(struct specimen *specimen, struct specimen_led *led, enum analogue which,
                         const char *text, struct error *error)
{
    const struct lcd_supply *lcd = &specimen->profile->lcd;
    bool volts = which == ANALOGUE_VLCD || which == ANALOGUE_VF;
    const char *why_not = lacks(specimen, led, which);
    double value;

    if (why_not)
        return error_set(error, ERROR_INPUT, "%s", why_not);
    if (!parse_value(text, volts ? DIMENSION_VOLTAGE : DIMENSION_CURRENT,
                     volts ? MOST_VOLTS : MOST_AMPERES, &value, error))
        return false;
    if (value == 0 && (which == ANALOGUE_VF || which == ANALOGUE_IF))
        return error_set(error, ERROR_INPUT, "for a dead backlight use led=open or led=short");

    switch (which) {
    case ANALOGUE_IDD:
        specimen->idd_checkerboard = fmax(specimen->idd_checkerboard, value);
        specimen->idd_text = value;
        break;
    case ANALOGUE_I0:
        specimen->i0 = value;
        break;
    case ANALOGUE_VLCD:
        specimen->vlcd_gain =
            value / specimen->profile->family->regulator->volts(lcd->ratio, lcd->volume);
        break;
    case ANALOGUE_VF:
        led->current = led->rated->test_current;
        led->voltage = value;
        break;
    case ANALOGUE_IF:
        led->current = value;
        led->voltage = led->rated->test_voltage;
        break;
    case ANALOGUE_IR:
        led->leakage = value;
        break;
    }
    return true;
}

static bool set_leds(struct specimen *specimen, const char *name, enum analogue which,
                     const char *text, struct error *error)
{
    unsigned named = specimen_leds_named(specimen, name, error);

    for (size_t i = 0; i < BACKLIGHT_MAX_COLOURS; i++)
        if (named & 1U << i && !set_analogue(specimen, &specimen->leds[i], which, text, error))
            return false;
    return named != 0;
}

static bool is_timed(const struct row *row)
{
    return row->table == TABLE_TIMING || row->table == TABLE_BUSY;
}

typedef int comparison(const char *a, const char *b);

static bool is_named(const struct row *row, const char *name, comparison *compare)
{
    return is_timed(row) &&
           (compare(row->key, name) == 0 || (row->symbol && compare(row->symbol, name) == 0));
}

static bool names_a_row(const struct profile *profile, const char *name, comparison *compare)
{
    for (size_t i = 0; i < profile->row_count; i++)
        if (is_named(&profile->rows[i], name, compare))
            return true;
    return false;
}

static bool set_time(struct specimen *specimen, double *times, const char *name,
                     comparison *compare, const char *text, struct error *error)
{
    double seconds;

    if (!parse_value(text, DIMENSION_TIME, LONGEST_SECONDS, &seconds, error))
        return false;
    for (size_t i = 0; i < specimen->profile->row_count; i++) {
        const struct row *row = &specimen->profile->rows[i];

        if (!is_named(row, name, compare))
            continue;
        if (row->table == TABLE_TIMING && row->measures >= INTERVAL_RISE)
            return error_set(error, ERROR_INPUT,
                             "on this module %s is \"%s\", a condition on the rig and not "
                             "something a unit can get wrong",
                             name, row->name);
        if (times != specimen->times && row->table == TABLE_BUSY)
            return error_set(error, ERROR_INPUT, "the chips share one clock; leave the @ out");
        times[i] = row->table == TABLE_BUSY ? seconds * specimen->clock : seconds;
    }
    return true;
}

static void add_once(GPtrArray *names, const char *name)
{
    if (name && !g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, (char *)name);
}

static bool refuse_name(const struct specimen *specimen, const char *name, struct error *error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autofree char *cure = NULL;

    for (size_t i = 0; specimen_fault_kinds[i]; i++)
        add_once(names, specimen_fault_kinds[i]);
    for (size_t i = 0; analogue_symbols[i]; i++)
        if (!lacks(specimen, specimen->leds, (enum analogue)i))
            add_once(names, analogue_symbols[i]);
    for (size_t i = 0; i < specimen->profile->row_count; i++) {
        const struct row *row = &specimen->profile->rows[i];

        if (!isnan(specimen->times[i]))
            add_once(names, row->table == TABLE_TIMING ? row->symbol : row->key);
    }
    g_ptr_array_add(names, NULL);
    cure = text_suggest(name, (const char *const *)names->pdata);
    return error_set(error, ERROR_INPUT, "%s has no fault or symbol \"%s\"; %s",
                     specimen->profile->name, name, cure);
}

/* The times of the chip that `text` names, which start as NAN: as the other chips'. */
static double *times_of_chip(struct specimen *specimen, const char *text, struct error *error)
{
    const struct profile *profile = specimen->profile;
    guint64 chip;

    if (!g_ascii_string_to_unsigned(text, 10, 0, (guint64)profile->chips - 1, &chip, NULL))
        error_set(error, ERROR_INPUT, "after @ give a chip from 0 to %d", profile->chips - 1);
    else if (specimen->odd_times && specimen->odd_chip != (int)chip)
        error_set(error, ERROR_INPUT, "only one chip can have times of its own");
    if (error_is_set(error))
        return NULL;
    if (!specimen->odd_times) {
        specimen->odd_times = g_new(double, profile->row_count);
        for (size_t i = 0; i < profile->row_count; i++)
            specimen->odd_times[i] = NAN;
    }
    specimen->odd_chip = (int)chip;
    return specimen->odd_times;
}

bool specimen_set_value(struct specimen *specimen, const char *name, const char *value,
                        struct error *error)
{
    const struct profile *profile = specimen->profile;
    const char *at = strchr(name, '@');
    g_autofree char *symbol = g_strndup(name, strcspn(name, "@"));
    int analogue = text_index(symbol, analogue_symbols);

    if (analogue >= ANALOGUE_VF)
        return set_leds(specimen, name, (enum analogue)analogue, value, error);

    double *times = at ? times_of_chip(specimen, at + 1, error) : specimen->times;

    if (!times)
        return false;
    if (at && !names_a_row(profile, symbol, g_ascii_strcasecmp))
        return error_set(error, ERROR_INPUT, "only a time can be one chip's, as in twhE@1=600ns");
    if (analogue >= 0)
        return set_analogue(specimen, NULL, (enum analogue)analogue, value, error);
    if (g_ascii_strcasecmp(symbol, "IDD.checkerboard") == 0)
        return parse_value(value, DIMENSION_CURRENT, MOST_AMPERES, &specimen->idd_checkerboard,
                           error);
    /* Case first: a datasheet may have both tr and tR. */
    if (names_a_row(profile, symbol, strcmp))
        return set_time(specimen, times, symbol, strcmp, value, error);
    if (names_a_row(profile, symbol, g_ascii_strcasecmp))
        return set_time(specimen, times, symbol, g_ascii_strcasecmp, value, error);
    return refuse_name(specimen, symbol, error);
}
