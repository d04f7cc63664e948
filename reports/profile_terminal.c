#include "reports/profile_terminal.h"

#include "bench/record/aspect.h"
#include "reports/columns.h"
#include "reports/terminal.h"
#include "reports/wording.h"

char *profile_terminal_buses(const struct profile *profile, unsigned mask)
{
    GString *names = g_string_new(NULL);

    for (size_t i = 0; i < profile->bus_count; i++)
        if (mask & 1U << i)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", profile->buses[i].name);
    return g_string_free(names, FALSE);
}

static void print_summary(FILE *out, const struct profile *profile)
{
    struct columns *columns = COLUMNS_NEW("", "");
    g_autofree char *buses = profile_terminal_buses(profile, ~0U);
    g_autofree char *aspects = aspects_text(aspects_of_module(profile->backlight_count > 0));
    g_autofree char *title = g_strdup_printf("%s: %s", profile->name, profile->title);

    COLUMNS_ADD(columns, "Controller",
                phrase_printf("%d x %s", profile->chips, profile->controller).text);
    COLUMNS_ADD(columns, "Buses", buses);
    COLUMNS_ADD(columns, "Aspects", aspects);
    COLUMNS_ADD(columns, "LCD drive", profile->lcd.internal ? "built in" : "from the rig, on V0");
    COLUMNS_ADD(columns, "Trips at", quantity_text(profile->trip_current, DIMENSION_CURRENT).text);
    COLUMNS_ADD(columns, "File", profile->path);
    columns_finish(columns, out, title);
}

static void print_pins(FILE *out, const struct profile *profile)
{
    struct columns *columns = COLUMNS_NEW("Pin", "Name", "Also", "Role", "");

    for (size_t i = 0; i < profile->pin_count; i++) {
        const struct pin *pin = &profile->pins[i];
        g_autofree char *aliases = g_strjoinv(", ", (char **)pin->aliases);

        COLUMNS_ADD(columns, pin->number, pin->name, aliases, pin->role, pin->description);
    }
    columns_finish(columns, out, "Pins");
}

static struct phrase limit_text(const struct row *row, double limit)
{
    return isnan(limit) ? (struct phrase){""} : wording_number(row_to_unit(row, limit), NULL);
}

/* The rows of one table, or of one bus or backlight in it. */
static void print_rows(FILE *out, const struct profile *profile, struct row like, const char *title)
{
    struct columns *columns = COLUMNS_NEW("Row", "Min", "Typ", "Max", "Unit", "");

    for (size_t i = 0; i < profile->row_count; i++) {
        const struct row *row = &profile->rows[i];

        if (row->table != like.table || row->bus != like.bus || row->backlight != like.backlight)
            continue;
        g_autofree char *words =
            g_strdup_printf("%s%s%s [%s%s%s%s]", row->name, row->condition ? ": " : "",
                            row->condition ? row->condition : "", row->source,
                            row->unverified ? "; not judged" : "", row->needs ? "; " : "",
                            row->needs ? need_named(row->needs)->words : "");

        COLUMNS_ADD(columns, row->key, limit_text(row, row->min).text,
                    limit_text(row, row->typ).text, limit_text(row, row->max).text, row->unit,
                    words);
    }
    columns_finish(columns, out, title);
}

static void print_led(FILE *out, const struct profile *profile, const struct backlight *led)
{
    g_autoptr(GString) title = g_string_new("Backlight");

    if (profile->backlight_count > 1)
        g_string_append_printf(title, " with --variant %s", led->variant);
    g_string_append_printf(title, ": %s", led->name);
    if (led->colour)
        g_string_append_printf(title, "; %s, on pin %s", led->colour, led->lead->number);
    if (led->own_resistor)
        g_string_append_printf(title, "; given %s through its own resistor",
                               quantity_text(led->test_voltage, DIMENSION_VOLTAGE).text);
    print_rows(out, profile, (struct row){.table = TABLE_BACKLIGHT, .backlight = led}, title->str);
}

static void print_tables(FILE *out, const struct profile *profile)
{
    print_rows(out, profile, (struct row){.table = TABLE_ABSOLUTE}, "Absolute maximum ratings");
    print_rows(out, profile, (struct row){.table = TABLE_ELECTRICAL}, "Electrical");
    for (const struct bus_spec *bus = profile->buses; bus < profile->buses + profile->bus_count;
         bus++)
        print_rows(out, profile, (struct row){.table = TABLE_TIMING, .bus = bus},
                   phrase_printf("Timing on bus %s", bus->name).text);
    print_rows(out, profile, (struct row){.table = TABLE_BUSY}, "Busy times");
    for (size_t i = 0; i < profile->backlight_count; i++)
        for (size_t led = 0; led < profile->backlights[i].led_count; led++)
            print_led(out, profile, &profile->backlights[i].leds[led]);
    print_rows(out, profile, (struct row){.table = TABLE_OPTICAL}, "Optical");
    print_rows(out, profile, (struct row){.table = TABLE_COSMETIC}, "Cosmetic");
}

static struct phrase step_text(const struct init_step *step)
{
    switch (step->kind) {
    case INIT_RESET:
        return phrase_printf("reset");
    case INIT_CLEAR_RAM:
        return phrase_printf("clear-ram");
    case INIT_WAIT:
        return phrase_printf("wait %s", picos_text(step->time).text);
    case INIT_NIBBLE:
        return phrase_printf("nibble 0x%X", step->byte);
    default:
        return phrase_printf("%s0x%02X", step->kind == INIT_DATA ? "data " : "", step->byte);
    }
}

static void print_init(FILE *out, const struct profile *profile, const struct init_sequence *init)
{
    struct columns *columns = COLUMNS_NEW("", "");
    g_autoptr(GString) steps = g_string_new(NULL);
    g_autofree char *buses = profile_terminal_buses(profile, init->buses);
    unsigned all = (1U << profile->chips) - 1, chips = all;

    for (const struct init_step *step = init->steps; step < init->steps + init->step_count;
         step++) {
        g_string_append(steps, steps->len ? ", " : "");
        if (step->chips != chips)
            g_string_append_printf(
                steps, "chip %s, ",
                step->chips == all ? "all" : phrase_printf("%d", __builtin_ctz(step->chips)).text);
        chips = step->chips;
        g_string_append(steps, step_text(step).text);
    }
    COLUMNS_ADD(columns, "Source", init->source);
    COLUMNS_ADD(columns, "Buses", buses);
    COLUMNS_ADD(columns, "Steps", steps->str);
    if (init->erratum)
        COLUMNS_ADD(columns, "Erratum", init->erratum);
    columns_finish(columns, out, phrase_printf("Init sequence '%s'", init->name).text);
}

void profile_terminal_print(FILE *out, const struct profile *profile)
{
    struct columns *errata = COLUMNS_NEW("", "");

    print_summary(out, profile);
    print_pins(out, profile);
    print_tables(out, profile);
    for (size_t i = 0; i < profile->init_count; i++)
        print_init(out, profile, &profile->inits[i]);
    for (size_t i = 0; i < profile->erratum_count; i++)
        COLUMNS_ADD(errata, "-", profile->errata[i]);
    columns_finish(errata, out, "Errata");
}
