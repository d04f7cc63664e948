/* The true values of a good unit, from its profile. */
#include "hw/sim/specimen.h"

#include "bench/controller/family.h"

#include <string.h>

/* Production spread, either way: as a fraction of the value, or of the room up to a limit. */
static const double TIME_SPREAD = 0.25, CLOCK_SPREAD = 0.25, CURRENT_SPREAD = 0.2,
                    VOLTAGE_SPREAD = 0.03, REFERENCE_SPREAD = 0.014, ROOM_USED = 0.5;

/* For a datasheet that gives no figure. */
static const double ASSUMED_IDD = 1e-3, ASSUMED_I0 = 1e-3, ASSUMED_LEAKAGE = 1e-7,
                    ASSUMED_LED_VOLTS = 3.2, ASSUMED_REVERSE_VOLTS = 3;

static double first_given(double value, double otherwise)
{
    return isnan(value) ? otherwise : value;
}

static double nominal_time(const struct row *row)
{
    if (row->table == TABLE_BUSY)
        return first_given(row->typ, first_given(row->max, row->min) / 2);
    if (row->measures == INTERVAL_RISE || row->measures == INTERVAL_FALL)
        return NAN;
    if (interval_is_stimulus(row->measures))
        return first_given(row->min, 0) / 2;
    if (row->measures != INTERVAL_OUTPUT_HOLD)
        return first_given(row->max / 2, first_given(row->typ, 0));
    if (isnan(row->max))
        return 2 * first_given(row->min, 0);
    return (first_given(row->min, 0) + row->max) / 2;
}

/* `typical` moved by up to `spread` of itself, keeping well inside the row's limits. */
static double vary(const struct row *row, double typical, double spread, double by)
{
    double limit = !row ? NAN : by < 0 ? row->min : row->max;

    return typical + by * fmin(spread * typical, ROOM_USED * fabs(limit - typical));
}

static double typical_of(const struct row *row, double otherwise)
{
    if (!row)
        return otherwise;
    if (!isnan(row->typ))
        return row->typ;
    return first_given((first_given(row->min, 0) + row->max) / 2, otherwise);
}

static bool is_checkerboard(const struct row *row)
{
    return strstr(row->key, "checker");
}

/* The row with that symbol which has a limit, else the first with it. */
static const struct row *analogue_row(const struct specimen *specimen, const char *symbol,
                                      bool checkerboard)
{
    const struct row *found = NULL;

    for (size_t i = 0; i < specimen->profile->row_count; i++) {
        const struct row *row = &specimen->profile->rows[i];

        if (row->table != TABLE_ELECTRICAL || g_strcmp0(row->symbol, symbol) != 0 ||
            is_checkerboard(row) != checkerboard)
            continue;
        if (!isnan(row->max))
            return row;
        found = found ? found : row;
    }
    return found;
}

static void choose_times(struct specimen *specimen, int64_t seed)
{
    const struct profile *profile = specimen->profile;
    double slowness = traits_deviation(seed, "clock");

    specimen->clock = 1 / (1 + CLOCK_SPREAD * slowness);
    for (size_t i = 0; i < profile->row_count; i++) {
        const struct row *row = &profile->rows[i];
        bool timed = row->table == TABLE_TIMING || row->table == TABLE_BUSY;
        double time = timed ? nominal_time(row) : NAN;

        if (row->table == TABLE_TIMING)
            time = vary(row, time, TIME_SPREAD, traits_deviation(seed, row->key));
        else if (timed && slowness > 0 && time > 0)
            specimen->clock = fmax(specimen->clock, time / vary(row, time, CLOCK_SPREAD, slowness));
        specimen->times[i] = time;
    }
}

static void choose_supply(struct specimen *specimen, int64_t seed)
{
    const struct row *text = analogue_row(specimen, "IDD", false);
    const struct row *checkerboard = analogue_row(specimen, "IDD", true);
    const struct row *i0 = analogue_row(specimen, "I0", false);
    double typical = typical_of(text, ASSUMED_IDD);
    double share = specimen_trait(specimen, TRAIT_IDD_SHARE), thirst = share < 1 ? 0 : 1;

    specimen->idd_text = fmin(share, 1) * vary(text, typical, share - 1, thirst);
    specimen->idd_checkerboard = fmax(
        specimen->idd_text,
        fmin(share, 1) * vary(checkerboard, typical_of(checkerboard, typical), share - 1, thirst));
    specimen->i0 =
        vary(i0, typical_of(i0, ASSUMED_I0), CURRENT_SPREAD, traits_deviation(seed, "I0"));
    specimen->vlcd_gain = 1 + REFERENCE_SPREAD * traits_deviation(seed, "VLCD");
}

/* No datasheet says what lies behind the resistor: anything from one red LED to a long string. */
static double resistor_volts(double supply, int64_t seed)
{
    const double red_volts = 1.8, least_share = 0.15;
    double least = least_share * supply, most = fmax(least, supply - red_volts);

    return least + (most - least) * (1 + traits_deviation(seed, "LED resistor")) / 2;
}

static struct specimen_led choose_led(const struct profile *profile, const struct backlight *rated,
                                      int64_t seed)
{
    const struct row *vf = profile_backlight_row(profile, rated, "Vf");
    const struct row *forward = profile_backlight_row(profile, rated, "If");
    const struct row *reverse = profile_backlight_row(profile, rated, "Ir");
    double leakage = first_given(reverse ? reverse->max / 10 : NAN, ASSUMED_LEAKAGE);
    double by = traits_deviation(seed, rated->colour ? rated->colour : "LED");
    struct specimen_led led = {
        .rated = rated,
        .current = rated->test_current,
        .voltage = first_given(rated->test_voltage, typical_of(vf, ASSUMED_LED_VOLTS)),
        .resistor_volts = rated->own_resistor ? resistor_volts(rated->test_voltage, seed) : 0,
        .leakage = vary(reverse, leakage, CURRENT_SPREAD, traits_deviation(seed, "Ir")),
    };

    if (isnan(rated->test_voltage))
        led.voltage = vary(vf, led.voltage, VOLTAGE_SPREAD, by);
    else
        led.current = vary(forward, typical_of(forward, led.current), CURRENT_SPREAD / 2, by);
    return led;
}

void specimen_init(struct specimen *specimen, const struct profile *profile,
                   const struct backlight *backlight, int64_t seed, const struct traits *untidy)
{
    *specimen = (struct specimen){
        .profile = profile,
        .backlight = backlight || !profile->backlight_count ? backlight : &profile->backlights[0],
        .times = g_new(double, profile->row_count),
        .open = g_new0(bool, profile->pin_count),
        .works_to = INFINITY,
        .untidy = *untidy,
        .traits.seed = (uint32_t)seed,
    };
    for (int meter = 0; meter < METER_COUNT; meter++)
        specimen->meter_gain[meter] = 1;
    choose_times(specimen, seed);
    choose_supply(specimen, seed);
    for (size_t i = 0; specimen->backlight && i < specimen->backlight->led_count; i++)
        specimen->leds[i] = choose_led(profile, &specimen->backlight->leds[i], seed);
}

void specimen_free(struct specimen *specimen)
{
    g_free(specimen->times);
    g_free(specimen->odd_times);
    g_free(specimen->open);
}

double specimen_reverse_volts(const struct specimen_led *led)
{
    return first_given(led->rated->reverse_test, ASSUMED_REVERSE_VOLTS);
}

double specimen_value(const struct specimen *specimen, const struct row *row)
{
    const struct lcd_supply *lcd = &specimen->profile->lcd;
    double time = specimen->times[row - specimen->profile->rows];

    if (specimen->odd_times) {
        double odd = specimen->odd_times[row - specimen->profile->rows];
        bool shorter_is_worse =
            row->measures == INTERVAL_OUTPUT_HOLD && (odd < row->min || isnan(row->max));

        time = shorter_is_worse ? fmin(time, odd) : fmax(time, odd);
    }
    if (row->table == TABLE_BUSY)
        time /= specimen->clock;
    if (!isnan(time))
        return picos_to_seconds(picos_from_seconds(time));
    if (row->table != TABLE_ELECTRICAL || !row->symbol)
        return NAN;
    if (strcmp(row->key, "IDD.power-save") == 0)
        return NAN;
    if (strcmp(row->symbol, "IDD") == 0)
        return is_checkerboard(row) ? specimen->idd_checkerboard : specimen->idd_text;
    if (strcmp(row->symbol, "I0") == 0)
        return specimen->i0;
    if (lcd->internal && row == analogue_row(specimen, "VLCD", false))
        return specimen->vlcd_gain *
               specimen->profile->family->regulator->volts(lcd->ratio, lcd->volume);
    return NAN;
}

struct model_traits specimen_traits(const struct specimen *specimen)
{
    const struct profile *profile = specimen->profile;
    struct model_traits traits = specimen->traits;

    for (enum busy_class busy = 0; busy < BUSY_CLASS_COUNT; busy++) {
        const struct row *row = model_busy_row(profile, busy);

        if (row)
            traits.busy[busy] = picos_from_seconds(first_given(specimen_value(specimen, row), 0));
    }
    traits.busy_flag = (enum busy_flag)specimen_trait(specimen, TRAIT_BUSY_FLAG);
    /* Only a clone of a chip whose busy time varies is suspected of having no flag at all. */
    if (traits.busy_flag == BUSY_FLAG_NEVER && !specimen->untidy.given[TRAIT_BUSY_FLAG] &&
        profile->family->busy_clocks == 0)
        traits.busy_flag = BUSY_FLAG_NORMAL;
    traits.spare_bits = (enum spare_bits)specimen_trait(specimen, TRAIT_CGRAM_SPARE);
    return traits;
}
