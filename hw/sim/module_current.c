/* The supply current: how it divides, and how it lags, ripples and surges. */
#include "hw/sim/module_supply.h"

#include "bench/controller/family.h"

static const double SUPPLY_SHORT_OHMS = 5, OVERLOADED_PUMP_AMPERES = 2e-3;
/* The supply at which the pull-up current is stated. */
static const double PULL_UP_VOLTS = 5;
static const double STANDBY_AMPERES = 5e-6;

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

static bool pump_overloaded(const struct nets *nets)
{
    for (int terminal = TERMINAL_VLCD; terminal <= TERMINAL_V4; terminal++)
        if (is_short(nets->damage[terminal]))
            return true;
    return is_short(nets->damage[TERMINAL_BOOSTER]);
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

    screen = model_screen(supply->model);
    for (int chip = 0; chip < profile->chips; chip++)
        supply->activity[chip] = activity_of(screen, chip * width, (chip + 1) * width);
    screen_free(screen);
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

static double chip_share(const struct supply *supply, int chip)
{
    int slaves = supply->specimen->profile->chips - 1;
    double share = slaves > 0 ? specimen_trait(supply->specimen, TRAIT_SLAVE_SHARE) : 0;

    return chip == 0 ? 1 - share : share / slaves;
}

static double rig_driven_current(const struct supply *supply)
{
    const struct specimen *specimen = supply->specimen;
    int chips = specimen->profile->chips;
    double current =
        specimen->idd_text * (RIG_DRIVEN.logic + RIG_DRIVEN.ladder * supply_lcd_volts(supply) /
                                                     specimen->profile->lcd.typical);

    for (int chip = 0; chip < chips; chip++)
        current += display_current(supply, chip, RIG_DRIVEN.display, RIG_DRIVEN.pattern) *
                   chip_share(supply, chip);
    if (supply->nets->damage[TERMINAL_V0] == DAMAGE_TO_VDD)
        current += supply_contrast_current(supply);
    return current;
}

static double built_in_current(const struct supply *supply)
{
    const struct specimen *specimen = supply->specimen;
    int chips = specimen->profile->chips;
    struct lcd_drive master = model_lcd_drive(supply->model, 0);
    double current = 0;

    if (master.asleep)
        return chips *
               (master.indicator ? STANDBY_AMPERES : specimen_trait(specimen, TRAIT_SLEEP_CURRENT));
    if (master.power & SUPPLY_BOOSTER)
        current += specimen->idd_text * BUILT_IN.booster +
                   (pump_overloaded(supply->nets) ? OVERLOADED_PUMP_AMPERES : 0);
    if (master.power & SUPPLY_REGULATOR)
        current += specimen->idd_text * BUILT_IN.regulator;
    if (master.power & SUPPLY_FOLLOWER)
        current += specimen->idd_text * BUILT_IN.follower;
    for (int chip = 0; chip < chips; chip++) {
        if (!model_lcd_drive(supply->model, chip).asleep)
            current += specimen->idd_text * BUILT_IN.logic * chip_share(supply, chip);
        if (supply_lcd_volts(supply) > 0)
            current += display_current(supply, chip, BUILT_IN.display, BUILT_IN.pattern) *
                       chip_share(supply, chip);
    }
    return current;
}

/* What the module would draw if nothing moved. */
static double steady_current(struct supply *supply)
{
    const struct profile *profile = supply->specimen->profile;

    if (!supply->running)
        return 0;
    refresh_activity(supply);
    return (profile->lcd.internal ? built_in_current(supply) : rig_driven_current(supply)) *
           supply->vdd / profile->vdd_typ;
}

void supply_follow(struct supply *supply, picos now)
{
    supply_follow_volts(supply, now);
    supply_note_change(supply, now);
}

/* Working out the picture's current after every byte would be most of a simulation's work. */
static void catch_up(struct supply *supply)
{
    if (supply->pattern_stale)
        supply->idd =
            (struct settling){settling_at(&supply->idd, supply->changed_at), steady_current(supply),
                              specimen_trait(supply->specimen, TRAIT_IDD_LAG), supply->changed_at};
    supply->pattern_stale = false;
}

void supply_note_change(struct supply *supply, picos now)
{
    supply->pattern_stale = true;
    supply->changed_at = now;
}

/* Over a frame, with a peak of 1 and a mean of 0. */
static double ripple_at(const struct supply *supply, picos now)
{
    const double peak = 1.3;
    double turns = 2 * G_PI * picos_to_seconds(now) / specimen_trait(supply->specimen, TRAIT_FRAME);

    return (sin(turns) + sin(2 * turns) / 2) / peak;
}

static double supply_current(struct supply *supply, picos now)
{
    const struct specimen *specimen = supply->specimen;
    const struct profile *profile = specimen->profile;
    double to_charge = fmax(0, supply->vlcd.to - supply_stored_volts(supply, now));
    int held_low = __builtin_popcount(profile->family->pulled_up & ~supply->pads);

    if (supply->nets->supply_shorted)
        return supply->vdd / SUPPLY_SHORT_OHMS;
    if (!supply->running)
        return 0;
    catch_up(supply);
    return settling_at(&supply->idd, now) *
               (1 + specimen_trait(specimen, TRAIT_IDD_RIPPLE) * ripple_at(supply, now)) +
           (profile->lcd.internal
                ? specimen_trait(specimen, TRAIT_INRUSH) * to_charge / profile->lcd.typical
                : 0) +
           held_low * specimen_trait(specimen, TRAIT_PULL_UP) * supply->vdd / PULL_UP_VOLTS;
}

double supply_probe(struct supply *supply, picos now, enum meter meter)
{
    switch (meter) {
    case METER_VDD:
        return supply->vdd;
    case METER_IDD:
        return supply_current(supply, now);
    case METER_V0:
        return supply_contrast_pin(supply);
    case METER_I0:
        return supply_contrast_current(supply);
    default:
        return supply_tap_volts(supply, now, (enum terminal)(TERMINAL_VLCD + meter - METER_VLCD));
    }
}
