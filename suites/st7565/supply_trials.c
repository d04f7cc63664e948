/*
 * Every trial starts from reset, at the lowest volume, and compares readings with one another: a
 * VLCD that is merely too high or too low is for the supply suite to find.
 */
#include "suites/st7565/supply_trials.h"
#include "suites/st7565/picture_current.h"

#include "bench/controller/st7565/opcodes.h"

/* The lowest setting gives 3.85 V. */
static const double least_change = 1.0;
/* Above this many times the typical VLCD, the higher ratios would run into the booster's limit. */
static const double most_gain = 1.15;
/* Unloaded capacitors fall slowly: looks per settling time, and settling times to keep looking. */
enum { LOOKS = 4, PATIENCE = 50 };

static void set_volume(struct trial *trial, int volume)
{
    trial_send(trial, ST7565_VOLUME);
    trial_send(trial, (uint8_t)volume);
}

static double settled(struct trial *trial)
{
    return unit_read_settled_vlcd(trial->unit).value;
}

static void start_supply(struct trial *trial)
{
    trial_send(trial, ST7565_POWER | ST7565_POWER_BOOSTER | ST7565_POWER_REGULATOR);
    trial_send(trial, ST7565_POWER | ST7565_POWER_ALL);
}

static void reset_to(struct trial *trial, int ratio, int volume)
{
    lcd_pulse_reset(trial->unit->lcd);
    trial->unit->initialised = false;
    trial_send(trial, ST7565_RATIO | ratio);
    set_volume(trial, volume);
}

/* Returns VLCD. */
static double run_at(struct trial *trial, int ratio)
{
    reset_to(trial, ratio, 0);
    start_supply(trial);
    return settled(trial);
}

/* Waits for VLCD to leave `*volts` in that direction, and stores where it has got to. */
static bool moves(struct trial *trial, double *volts, bool upwards)
{
    struct unit *unit = trial->unit;
    double from = *volts;

    for (int look = 0; look < LOOKS * PATIENCE && unit_ok(unit); look++) {
        unit_wait(unit, unit->profile->lcd.settle / LOOKS);
        *volts = unit_read_vlcd(unit).value;
        if ((upwards ? *volts - from : from - *volts) > least_change)
            return true;
    }
    return trial_expect(trial, false, "VLCD stays at %.2f V, where it should %s", *volts,
                        upwards ? "rise" : "fall");
}

static bool stays(struct trial *trial, double volts)
{
    double now = settled(trial);

    return trial_expect(trial, fabs(now - volts) < least_change / 2,
                        "VLCD goes from %.2f V to %.2f V, where it should stay", volts, now);
}

/* VLCD is nearer to `factor` times `before` than half of that change. */
static bool scales(struct trial *trial, double before, double factor)
{
    double after = settled(trial), expected = before * factor;

    return trial_expect(trial, fabs(after - expected) < fabs(expected - before) / 2,
                        "VLCD goes from %.2f V to %.2f V, not to about %.2f V", before, after,
                        expected);
}

static double volume_factor(int volume)
{
    return st7565_lcd_volts(0, volume) / st7565_lcd_volts(0, 0);
}

bool st7565_power_by_vlcd(struct trial *trial)
{
    const uint8_t makes_vlcd = ST7565_POWER_BOOSTER | ST7565_POWER_REGULATOR;
    bool starts = (trial->opcode & makes_vlcd) == makes_vlcd;
    double volts;

    reset_to(trial, trial->again, 0);
    if (!starts)
        start_supply(trial);
    volts = settled(trial);
    trial_send(trial, trial->opcode);
    return moves(trial, &volts, starts);
}

bool st7565_volume_by_vlcd(struct trial *trial)
{
    static const uint8_t every_bit[] = {0x15, 0x2A};
    double lowest = run_at(trial, trial->again);

    for (size_t i = 0; i < G_N_ELEMENTS(every_bit); i++) {
        set_volume(trial, every_bit[i]);
        if (!scales(trial, lowest, volume_factor(every_bit[i])))
            return false;
    }
    return true;
}

bool st7565_ratio_by_vlcd(struct trial *trial)
{
    int ratio = trial->opcode - ST7565_RATIO, other = trial_neighbour(trial, ratio);
    double before = run_at(trial, other);

    trial_send(trial, trial->opcode);
    return scales(trial, before, st7565_lcd_volts(ratio, 0) / st7565_lcd_volts(other, 0));
}

/* V2 and V3 stand two steps of the bias from their ends of VLCD. */
static bool bias_moves_tap(struct trial *trial, uint8_t opcode, double vlcd)
{
    struct unit *unit = trial->unit;
    enum meter tap = trial->again ? METER_V3 : METER_V2;
    double expected = vlcd * (2.0 / 7 - 2.0 / 9), before = unit_read(unit, tap).value, change;

    trial_send(trial, opcode);
    unit_wait(unit, unit->profile->lcd.settle);
    change = unit_read(unit, tap).value - before;
    if ((opcode == ST7565_BIAS_7) == (tap == METER_V2))
        change = -change;
    return trial_expect(trial, fabs(change - expected) < expected / 2,
                        "%s moves by %.2f V, not by about %.2f V", meter_names[tap], change,
                        expected);
}

bool st7565_bias_by_levels(struct trial *trial)
{
    double vlcd = run_at(trial, 2 + trial->again);

    if (trial->opcode == ST7565_BIAS_9 &&
        !trial_given(trial, bias_moves_tap(trial, ST7565_BIAS_7, vlcd), "bias 1/7 cannot be set"))
        return false;
    return bias_moves_tap(trial, trial->opcode, vlcd);
}

/* With the display off, all points on is power save. */
bool st7565_all_points_by_vlcd(struct trial *trial)
{
    double volts = run_at(trial, trial->again);

    trial_send(trial, ST7565_ALL_POINTS_ON);
    if (trial->opcode == ST7565_ALL_POINTS_ON)
        return moves(trial, &volts, false);
    if (!trial_given(trial, moves(trial, &volts, false), "power save cannot be entered"))
        return false;
    trial_send(trial, trial->opcode);
    return moves(trial, &volts, true);
}

bool st7565_display_by_vlcd(struct trial *trial)
{
    double volts = run_at(trial, trial->again);

    trial_send(trial, ST7565_DISPLAY_ON);
    trial_send(trial, ST7565_ALL_POINTS_ON);
    if (trial->opcode == ST7565_DISPLAY_ON)
        return stays(trial, volts);
    if (!trial_given(trial, stays(trial, volts), "the display cannot be turned on"))
        return false;
    trial_send(trial, trial->opcode);
    return moves(trial, &volts, false);
}

bool st7565_reset_by_vlcd(struct trial *trial)
{
    double before = run_at(trial, trial->again);

    trial_send(trial, trial->opcode);
    trial_send(trial, ST7565_RATIO | trial->again);
    return scales(trial, before, volume_factor(ST7565_VOLUME_AT_RESET));
}

/* Only the lowest two bits of these operands count. As an instruction the byte raises VLCD. */
bool st7565_operand_by_vlcd(struct trial *trial)
{
    const uint8_t lowest_operand = ST7565_RATIO | 4;
    double before = run_at(trial, trial->again);

    trial_send(trial, trial->opcode);
    trial_send(trial, lowest_operand);
    return stays(trial, before);
}

bool st7565_display_by_current(struct trial *trial)
{
    struct unit *unit = trial->unit;
    struct reading on, off;

    unit_ready(unit);
    unit->initialised = false;
    picture_fill(unit, 1U << trial->chip, true);
    on = unit_read(unit, METER_IDD);
    trial_send(trial, ST7565_DISPLAY_OFF);
    off = unit_read(unit, METER_IDD);
    if (trial->opcode == ST7565_DISPLAY_ON) {
        trial->blocked = on.value - off.value <= on.uncertainty + off.uncertainty;
        trial_send(trial, ST7565_DISPLAY_ON);
        on = unit_read(unit, METER_IDD);
    }
    return trial_expect(trial, on.value - off.value > on.uncertainty + off.uncertainty,
                        "a checkerboard draws the same current with the display on and off");
}

bool st7565_write_by_current(struct trial *trial)
{
    unit_ready(trial->unit);
    return trial_expect(trial, picture_current_step(trial->unit, trial->chip) > 0,
                        "a checkerboard draws no more current than a blank picture");
}

static bool levels_are_apart(struct unit *unit)
{
    static const enum meter meters[] = {METER_V1, METER_V2, METER_V3};
    struct reading taps[G_N_ELEMENTS(meters)];

    unit_read_many(unit, meters, G_N_ELEMENTS(meters), taps);
    return taps[0].value - taps[1].value > least_change / 4 &&
           taps[1].value - taps[2].value > least_change / 4;
}

static unsigned supply_sight(struct trial *master)
{
    struct unit *unit = master->unit;
    const struct lcd_supply *lcd = &unit->profile->lcd;
    double off, on;

    reset_to(master, lcd->ratio, lcd->volume);
    off = settled(master);
    start_supply(master);
    on = settled(master);
    if (on - off <= least_change || on > most_gain * lcd->typical)
        return 0;
    return SIGHT_VLCD | (levels_are_apart(unit) ? SIGHT_LEVELS : 0);
}

unsigned st7565_find_sight(struct unit *unit, int chip)
{
    struct trial master = {.unit = unit};
    unsigned sight = 0;

    if (!bus_can_read(unit->bus) && rig_measures(unit->rig, METER_IDD) &&
        picture_current_step(unit, 0) > 0)
        sight |= SIGHT_PICTURE;
    if (chip == 0 && unit_measures_vlcd(unit))
        sight |= supply_sight(&master);
    reset_to(&master, 0, 0);
    return sight;
}
