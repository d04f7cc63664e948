/*
 * Every trial starts from a discharged supply at a low volume, and compares readings with one
 * another: a VLCD that is merely too high or too low is for the supply suite to find. A supply that
 * has been stopped keeps its charge for seconds, so "stopped" is shown by its not rising.
 */
#include "suites/st7565/supply_trials.h"
#include "suites/st7565/picture_current.h"

#include "bench/controller/st7565/opcodes.h"

/* At the lowest ratio this gives 4.16 V; the followers are specified from 4 V. */
enum { LOW_VOLUME = 8, START = ST7565_POWER | ST7565_POWER_ALL };
/* Volts: near enough to settled for any trial here; and less than any that must not happen. */
static const double settled_within = 0.06, least_change = 0.5;
/* Above this many times the typical VLCD, the higher ratios would run into the booster's limit. */
static const double most_gain = 1.15;

static void set_volume(struct trial *trial, int volume)
{
    trial_send(trial, ST7565_VOLUME);
    trial_send(trial, (uint8_t)volume);
}

static double settled(struct trial *trial, enum meter meter)
{
    return level_settled(trial->unit, meter, settled_within).reading.value;
}

/* The second try leads with another byte that starts it. */
static void start_supply(struct trial *trial)
{
    if (trial->again)
        trial_send(trial, START & ~ST7565_POWER_FOLLOWER);
    trial_send(trial, START);
}

static bool discharge_to(struct trial *trial, int ratio, int volume)
{
    bool discharged = unit_discharge(trial->unit);

    lcd_pulse_reset(trial->unit->lcd);
    trial_send(trial, ST7565_RATIO | ratio);
    set_volume(trial, volume);
    return trial_given(trial, discharged, "reset does not discharge VLCD");
}

/* Returns VLCD. */
static double run_at(struct trial *trial, int ratio)
{
    discharge_to(trial, ratio, LOW_VOLUME);
    start_supply(trial);
    return settled(trial, LEVEL_VLCD);
}

/* Starts a discharged supply and, before it can charge, sends those bytes. The list ends with 0. */
static bool rises_after(struct trial *trial, const uint8_t *bytes)
{
    discharge_to(trial, trial->again, LOW_VOLUME);
    start_supply(trial);
    for (; *bytes; bytes++)
        trial_send(trial, *bytes);
    return level_lcd_supply_rises(trial->unit);
}
#define RISES_AFTER(trial, ...) rises_after(trial, (const uint8_t[]){__VA_ARGS__, 0})

static bool stays(struct trial *trial, double volts)
{
    double now = settled(trial, LEVEL_VLCD);

    return trial_expect(trial, fabs(now - volts) < least_change,
                        "VLCD goes from %.2f V to %.2f V, where it should stay", volts, now);
}

/* VLCD is nearer to `factor` times `before` than half of that change. */
static bool scales(struct trial *trial, double before, double factor)
{
    double expected = before * factor, allowed = fabs(expected - before) / 2;
    double after = settled(trial, LEVEL_VLCD);

    /* A slow tail gets a closer look before it is blamed. */
    if (fabs(after - expected) >= allowed)
        after = level_settled(trial->unit, LEVEL_VLCD, 0).reading.value;
    return trial_expect(trial, fabs(after - expected) < allowed,
                        "VLCD goes from %.2f V to %.2f V, not to about %.2f V", before, after,
                        expected);
}

static double volume_factor(int volume)
{
    return st7565_lcd_volts(0, volume) / st7565_lcd_volts(0, LOW_VOLUME);
}

bool st7565_power_by_vlcd(struct trial *trial)
{
    if (trial->opcode != START)
        return trial_expect(trial, !RISES_AFTER(trial, trial->opcode), "VLCD rises all the same");
    if (!discharge_to(trial, trial->again, LOW_VOLUME))
        return false;
    trial_send(trial, START);
    return trial_expect(trial, level_lcd_supply_rises(trial->unit), "VLCD does not rise");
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
    double expected = vlcd * (2.0 / 7 - 2.0 / 9), before = level_mean(unit, tap).reading.value,
           change;

    trial_send(trial, opcode);
    change = settled(trial, tap) - before;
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
    bool sleeps = !RISES_AFTER(trial, ST7565_ALL_POINTS_ON);

    if (trial->opcode == ST7565_ALL_POINTS_ON)
        return trial_expect(trial, sleeps, "VLCD rises, where power save should stop it");
    if (!trial_given(trial, sleeps, "power save cannot be entered"))
        return false;
    trial_send(trial, trial->opcode);
    return trial_expect(trial, level_lcd_supply_rises(trial->unit), "VLCD does not rise");
}

bool st7565_display_by_vlcd(struct trial *trial)
{
    bool awake = RISES_AFTER(trial, ST7565_DISPLAY_ON, ST7565_ALL_POINTS_ON);

    if (trial->opcode == ST7565_DISPLAY_ON)
        return trial_expect(trial, awake,
                            "all points on still stops VLCD, as with the display off");
    return trial_given(trial, awake, "the display cannot be turned on") &&
           trial_expect(
               trial,
               !RISES_AFTER(trial, ST7565_DISPLAY_ON, ST7565_DISPLAY_OFF, ST7565_ALL_POINTS_ON),
               "VLCD rises, where power save should stop it");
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

static bool moves_current(struct trial *trial, current_stimulus *stimulus, const char *absent)
{
    enum sighting sighting = picture_sighting(trial->unit, stimulus, trial->chip, picture_fill);

    trial->unit->initialised = false;
    trial->unsure = sighting > SIGHTING_ABSENT;
    return trial_expect(trial, sighting == SIGHTING_SEEN, "%s",
                        trial->unsure ? "needs a meter that resolves this chip's share of IDD"
                                      : absent);
}

/* With a checkerboard, a step in the current takes both of the pair. */
bool st7565_display_by_current(struct trial *trial)
{
    unit_ready(trial->unit);
    picture_fill(trial->unit, 1U << trial->chip, true);
    trial->blocked = true;
    return moves_current(trial, picture_switch,
                         "a checkerboard draws the same current with the display on and off");
}

bool st7565_write_by_current(struct trial *trial)
{
    unit_ready(trial->unit);
    return moves_current(trial, picture_fill,
                         "a checkerboard draws no more current than a blank picture");
}

static bool levels_are_apart(struct unit *unit)
{
    static const enum meter meters[] = {METER_V1, METER_V2, METER_V3};
    struct reading taps[G_N_ELEMENTS(meters)];

    unit_read_many(unit, meters, G_N_ELEMENTS(meters), taps);
    return taps[0].value - taps[1].value > least_change / 2 &&
           taps[1].value - taps[2].value > least_change / 2;
}

static unsigned supply_sight(struct trial *master)
{
    struct unit *unit = master->unit;
    const struct lcd_supply *lcd = &unit->profile->lcd;

    if (!discharge_to(master, 0, LOW_VOLUME))
        return 0;
    start_supply(master);
    if (!level_lcd_supply_rises(unit))
        return 0;
    trial_send(master, ST7565_RATIO | lcd->ratio);
    set_volume(master, lcd->volume);
    if (settled(master, LEVEL_VLCD) > most_gain * lcd->typical)
        return 0;
    return SIGHT_VLCD | (levels_are_apart(unit) ? SIGHT_LEVELS : 0);
}

unsigned st7565_find_sight(struct unit *unit, int chip)
{
    struct trial master = {.unit = unit, .again = 1};
    unsigned sight = 0;

    if (!bus_can_read(unit->bus) && unit_measures(unit, METER_IDD) &&
        step_is_seen(level_current_step(unit, picture_fill, 1)))
        sight |= SIGHT_PICTURE;
    if (chip == 0 && unit_measures_vlcd(unit))
        sight |= supply_sight(&master);
    lcd_pulse_reset(unit->lcd);
    unit->initialised = false;
    trial_send(&master, ST7565_RATIO);
    set_volume(&master, LOW_VOLUME);
    return sight;
}
