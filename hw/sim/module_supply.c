/* The LCD voltages. */
#include "hw/sim/module_supply.h"

#include "bench/controller/family.h"

/* Four times VDD, less the pump's losses. */
static const double BOOSTER_GAIN = 3.8;
/* The followers are specified from here up; a lower setting is taken to give no less. */
static const double LEAST_VOLTS = 4.0;
/* How far a converter's output lies below the V0 that the glass needs. */
static const double CONVERTER_HEADROOM = 0.7;
static const double CONTRAST_SHORT_OHMS = 100;
/* A pump's period, which a converter's readings see as noise. */
static const double PUMP_SECONDS = 97.3e-6;

static double trait(const struct supply *supply, enum trait which)
{
    return specimen_trait(supply->specimen, which);
}

/* The magnitude that the module's own supply is making for: VLCD, or how far Vee is below VSS. */
static double made_volts(const struct supply *supply)
{
    const struct profile *profile = supply->specimen->profile;
    const unsigned needed = SUPPLY_BOOSTER | SUPPLY_REGULATOR;
    const enum damage *damage = supply->nets->damage;
    struct lcd_drive master = model_lcd_drive(supply->model, 0);

    if (!supply->running || damage[TERMINAL_BOOSTER] != DAMAGE_NONE ||
        is_short(damage[TERMINAL_VLCD]))
        return 0;
    if (!profile->lcd.internal)
        return (profile->lcd.typical - profile->vdd_typ + CONVERTER_HEADROOM) * supply->vdd /
               profile->vdd_typ;
    if (master.asleep || (master.power & needed) != needed)
        return 0;
    return fmin(supply->specimen->vlcd_gain * fmax(master.volts, LEAST_VOLTS),
                BOOSTER_GAIN * supply->vdd);
}

double supply_stored_volts(const struct supply *supply, picos now)
{
    return settling_at(&supply->vlcd, now);
}

/* Only the reset line discharges the capacitors; a supply that has stopped leaves them charged. */
void supply_follow_volts(struct supply *supply, picos now)
{
    double volts = settling_at(&supply->vlcd, now), target = made_volts(supply);
    enum trait pace = target > volts ? TRAIT_VLCD_RISE : TRAIT_VLCD_FALL;

    if (target == 0)
        pace = supply->running && supply->in_reset ? TRAIT_VLCD_RESET : TRAIT_VLCD_DECAY;
    supply->vlcd = (struct settling){volts, target, trait(supply, pace), now};
}

static double contrast_wanted(const struct supply *supply)
{
    return isnan(supply->contrast) ? supply->vdd : supply->contrast;
}

double supply_contrast_pin(const struct supply *supply)
{
    enum damage damage = supply->nets->damage[TERMINAL_V0];

    if (is_short(damage))
        return damage == DAMAGE_TO_VDD ? supply->vdd : 0;
    return contrast_wanted(supply);
}

double supply_lcd_volts(const struct supply *supply)
{
    if (supply->specimen->profile->lcd.internal)
        return model_lcd_drive(supply->model, 0).power == SUPPLY_ALL ? supply->vlcd.to : 0;
    if (!supply->running || supply->nets->damage[TERMINAL_V0] == DAMAGE_OPEN)
        return 0;
    return supply->vdd - supply_contrast_pin(supply);
}

double supply_contrast_current(const struct supply *supply)
{
    if (supply->specimen->profile->lcd.internal)
        return 0;
    if (is_short(supply->nets->damage[TERMINAL_V0]))
        return (supply_contrast_pin(supply) - contrast_wanted(supply)) / CONTRAST_SHORT_OHMS;
    return supply->specimen->i0 * supply_lcd_volts(supply) / supply->specimen->profile->lcd.typical;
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

/* Half of the ripple is the frame's, and half the pump's. */
static double rippled_volts(const struct supply *supply, picos now)
{
    double turns = 2 * G_PI * picos_to_seconds(now);
    double ripple = (sin(turns / trait(supply, TRAIT_FRAME)) + sin(turns / PUMP_SECONDS)) / 2;

    return supply_stored_volts(supply, now) +
           (supply->vlcd.to > 0 ? trait(supply, TRAIT_VLCD_RIPPLE) * ripple : 0);
}

double supply_tap_volts(const struct supply *supply, picos now, enum terminal tap)
{
    const struct lcd_supply *lcd = &supply->specimen->profile->lcd;
    enum damage damage = supply->nets->damage[tap];
    double volts;

    if (!(supply->nets->terminals & 1U << tap) || damage == DAMAGE_OPEN || damage == DAMAGE_TO_VSS)
        return 0;
    if (damage == DAMAGE_TO_VDD)
        return supply->vdd;
    if (!lcd->internal)
        return -rippled_volts(supply, now);
    volts = rippled_volts(supply, now) *
            (damage == DAMAGE_NONE ? tap_share(supply, tap) : shorted_share(supply));
    if (!lcd->negative)
        return volts;
    return (supply->running ? supply->vdd : 0) - volts;
}
