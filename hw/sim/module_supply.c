#include "hw/sim/module_supply.h"

#include "bench/controller/family.h"

#define VLCD_TIME_CONSTANT (2 * MILLISECOND)

/* Four times VDD, less the pump's losses. */
static const double BOOSTER_GAIN = 3.8;
static const double SUPPLY_SHORT_OHMS = 5, CONTRAST_SHORT_OHMS = 100,
                    OVERLOADED_PUMP_AMPERES = 2e-3;
static const double SLEEP_AMPERES = 0.1e-6, STANDBY_AMPERES = 5e-6;

/* Shares of the character-mode current. Each of the two sets adds up to 1. */
static const struct {
    double logic, booster, regulator, follower, display, pattern;
} BUILT_IN = {0.15, 0.25, 0.10, 0.15, 0.20, 0.15};
static const struct {
    double logic, ladder, display, pattern;
} RIG_DRIVEN = {0.60, 0.20, 0.10, 0.10};

/*
 * Activity is the share of dots that differ from the one above, since each such step swings a
 * segment's capacitance. Any text falls in the first band, and a checkerboard is 1.
 */
static const double TEXT_FROM = 0.04, TEXT_TO = 0.4, CHECKERBOARD_FROM = 0.85;

static bool is_short(enum damage damage)
{
    return damage >= DAMAGE_TO_VSS;
}

static bool pump_overloaded(const struct nets *nets)
{
    for (int terminal = TERMINAL_VLCD; terminal <= TERMINAL_V4; terminal++)
        if (is_short(nets->damage[terminal]))
            return true;
    return is_short(nets->damage[TERMINAL_BOOSTER]);
}

static double built_in_volts(const struct supply *supply)
{
    const unsigned needed = SUPPLY_BOOSTER | SUPPLY_REGULATOR;
    const enum damage *damage = supply->nets->damage;
    struct lcd_drive master = model_lcd_drive(supply->model, 0);

    if (!supply->running || master.asleep || (master.power & needed) != needed ||
        damage[TERMINAL_BOOSTER] != DAMAGE_NONE || is_short(damage[TERMINAL_VLCD]))
        return 0;
    return fmin(supply->specimen->vlcd_gain * master.volts, BOOSTER_GAIN * supply->vdd);
}

static double built_in_volts_at(const struct supply *supply, picos now)
{
    double remaining = exp((double)(supply->vlcd_since - now) / (double)VLCD_TIME_CONSTANT);

    return supply->vlcd_to + (supply->vlcd_from - supply->vlcd_to) * remaining;
}

void supply_follow(struct supply *supply, picos now)
{
    double target = supply->specimen->profile->lcd.internal ? built_in_volts(supply) : 0;

    supply->pattern_stale = true;
    if (target == supply->vlcd_to)
        return;
    supply->vlcd_from = built_in_volts_at(supply, now);
    supply->vlcd_to = target;
    supply->vlcd_since = now;
}

static double contrast_wanted(const struct supply *supply)
{
    return isnan(supply->contrast) ? supply->vdd : supply->contrast;
}

static double contrast_pin(const struct supply *supply)
{
    enum damage damage = supply->nets->damage[TERMINAL_V0];

    if (is_short(damage))
        return damage == DAMAGE_TO_VDD ? supply->vdd : 0;
    return contrast_wanted(supply);
}

double supply_lcd_volts(const struct supply *supply)
{
    if (supply->specimen->profile->lcd.internal)
        return model_lcd_drive(supply->model, 0).power == SUPPLY_ALL ? supply->vlcd_to : 0;
    if (!supply->running || supply->nets->damage[TERMINAL_V0] == DAMAGE_OPEN)
        return 0;
    return supply->vdd - contrast_pin(supply);
}

static double drive_share(const struct supply *supply)
{
    return supply_lcd_volts(supply) / supply->specimen->profile->lcd.typical;
}

static double contrast_current(const struct supply *supply)
{
    if (supply->specimen->profile->lcd.internal)
        return 0;
    if (is_short(supply->nets->damage[TERMINAL_V0]))
        return (contrast_pin(supply) - contrast_wanted(supply)) / CONTRAST_SHORT_OHMS;
    return supply->specimen->i0 * drive_share(supply);
}

/* The share of vertical neighbours that differ, in the cells from column `left` up to `right`. */
static double activity_of(const struct screen *screen, int left, int right)
{
    int steps = 0;

    for (int x = left; x < right; x++) {
        for (int y = 0; y < screen->height; y++) {
            const uint8_t *cell = &screen->cells[y * screen->width + x];

            if (!screen->text)
                steps += y > 0 && cell[0] != cell[-screen->width];
            for (int row = 1; screen->text && row < GLYPH_HEIGHT; row++)
                steps += __builtin_popcount(screen_glyph_row(screen, *cell, row) ^
                                            screen_glyph_row(screen, *cell, row - 1));
        }
    }
    return (double)steps / (right - left) /
           (screen->text ? screen->height * GLYPH_WIDTH * (GLYPH_HEIGHT - 1) : screen->height - 1);
}

static void refresh_activity(struct supply *supply)
{
    const struct profile *profile = supply->specimen->profile;
    int width = profile->width / profile->chips;
    struct screen *screen;

    if (!supply->pattern_stale)
        return;
    screen = model_screen(supply->model);
    for (int chip = 0; chip < profile->chips; chip++)
        supply->activity[chip] = activity_of(screen, chip * width, (chip + 1) * width);
    screen_free(screen);
    supply->pattern_stale = false;
}

static double ramp(double value, double from, double to)
{
    return CLAMP((value - from) / (to - from), 0, 1);
}

/* What a chip would draw for driving the glass, if it were the only one. */
static double display_current(const struct supply *supply, int chip, double display, double pattern)
{
    const struct specimen *specimen = supply->specimen;
    double activity = supply->activity[chip];

    if (!model_lcd_drive(supply->model, chip).display_on)
        return 0;
    return specimen->idd_text * (display + pattern * ramp(activity, 0, TEXT_FROM)) +
           (specimen->idd_checkerboard - specimen->idd_text) *
               ramp(activity, TEXT_TO, CHECKERBOARD_FROM);
}

static double rig_driven_current(const struct supply *supply)
{
    const struct specimen *specimen = supply->specimen;
    int chips = specimen->profile->chips;
    double current =
        specimen->idd_text * (RIG_DRIVEN.logic + RIG_DRIVEN.ladder * drive_share(supply));

    for (int chip = 0; chip < chips; chip++)
        current += display_current(supply, chip, RIG_DRIVEN.display, RIG_DRIVEN.pattern) / chips;
    if (supply->nets->damage[TERMINAL_V0] == DAMAGE_TO_VDD)
        current += contrast_current(supply);
    return current;
}

static double built_in_current(const struct supply *supply)
{
    const struct specimen *specimen = supply->specimen;
    int chips = specimen->profile->chips;
    struct lcd_drive master = model_lcd_drive(supply->model, 0);
    double current = 0;

    if (master.asleep)
        return chips * (master.indicator ? STANDBY_AMPERES : SLEEP_AMPERES);
    if (master.power & SUPPLY_BOOSTER)
        current += specimen->idd_text * BUILT_IN.booster +
                   (pump_overloaded(supply->nets) ? OVERLOADED_PUMP_AMPERES : 0);
    if (master.power & SUPPLY_REGULATOR)
        current += specimen->idd_text * BUILT_IN.regulator;
    if (master.power & SUPPLY_FOLLOWER)
        current += specimen->idd_text * BUILT_IN.follower;
    for (int chip = 0; chip < chips; chip++) {
        if (!model_lcd_drive(supply->model, chip).asleep)
            current += specimen->idd_text * BUILT_IN.logic / chips;
        if (supply_lcd_volts(supply) > 0)
            current += display_current(supply, chip, BUILT_IN.display, BUILT_IN.pattern) / chips;
    }
    return current;
}

static double supply_current(struct supply *supply)
{
    const struct profile *profile = supply->specimen->profile;

    if (supply->nets->supply_shorted)
        return supply->vdd / SUPPLY_SHORT_OHMS;
    if (!supply->running)
        return 0;
    refresh_activity(supply);
    return (profile->lcd.internal ? built_in_current(supply) : rig_driven_current(supply)) *
           supply->vdd / profile->vdd_typ;
}

/* The tap's distance from the rail that the LCD supply stands on, as a share of VLCD. */
static double tap_share(const struct supply *supply, enum terminal tap)
{
    struct lcd_drive master = model_lcd_drive(supply->model, 0);
    const int steps[] = {1, 2, master.bias - 2, master.bias - 1};
    double from_v0;

    if (tap == TERMINAL_VLCD)
        return 1;
    if (!(master.power & SUPPLY_FOLLOWER))
        return 0;
    from_v0 = (double)steps[tap - TERMINAL_V1] / master.bias;
    return supply->specimen->profile->lcd.negative ? from_v0 : 1 - from_v0;
}

/* Taps that are shorted together meet half way. */
static double shorted_share(const struct supply *supply)
{
    double sum = 0;
    int count = 0;

    for (enum terminal tap = TERMINAL_VLCD; tap <= TERMINAL_V4; tap++) {
        if (supply->nets->damage[tap] == DAMAGE_TO_OTHER) {
            sum += tap_share(supply, tap);
            count++;
        }
    }
    return count > 1 ? sum / count : 0;
}

static double tap_volts(const struct supply *supply, picos now, enum terminal tap)
{
    const struct lcd_supply *lcd = &supply->specimen->profile->lcd;
    enum damage damage = supply->nets->damage[tap];
    double volts;

    if (!lcd->internal || damage == DAMAGE_OPEN || damage == DAMAGE_TO_VSS)
        return 0;
    if (damage == DAMAGE_TO_VDD)
        return supply->vdd;
    volts = built_in_volts_at(supply, now) *
            (damage == DAMAGE_NONE ? tap_share(supply, tap) : shorted_share(supply));
    if (!lcd->negative)
        return volts;
    return (supply->running ? supply->vdd : 0) - volts;
}

double supply_probe(struct supply *supply, picos now, enum meter meter)
{
    switch (meter) {
    case METER_VDD:
        return supply->vdd;
    case METER_IDD:
        return supply_current(supply);
    case METER_V0:
        return contrast_pin(supply);
    case METER_I0:
        return contrast_current(supply);
    default:
        return tap_volts(supply, now, (enum terminal)(TERMINAL_VLCD + meter - METER_VLCD));
    }
}
