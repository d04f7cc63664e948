#include "bench/unit/level.h"

#include "bench/controller/family.h"

/* Twice the longest frame of any controller here, at its slowest clock. */
static const picos window = 40 * MILLISECOND;
static const picos least_pitch = 1600 * MICROSECOND;
enum { FEWEST_READINGS = 8, MOST_READINGS = 32 };

/*
 * Shares of the readings' swing that may be left in one mean, be it periodic or random, and in a
 * refined one beyond what its means' spread shows. Then shares of the meter's noise and the value.
 */
static const double left_in_mean = 0.35, left_in_refined = 0.02;
static const double left_of_meter_noise = 0.2, least_noise_share = 1e-4;
/* Less than these is nothing, even to a perfect meter. */
static const double least_volts = 1e-3, least_amperes = 20e-9;

enum { MOST_LOOKS = 16, REFINING_MEANS = 8, MOST_REFINEMENTS = 4 };

/* Well above a discharged supply, and well below the lowest setting. */
static const double risen_volts = 1.5;
static const picos longest_rise = SECOND;

/* A level as it was at one time. */
struct look {
    struct reading reading;
    double swing, noise;
    picos time;
};

/* A controller's pull-ups draw from VDD while their lines are low, and no rating includes that. */
static void spare_pull_ups(struct unit *unit)
{
    lines pulled_up = unit->profile->family->pulled_up;

    if (pulled_up)
        bus_set_lines(unit->bus, bus_levels(unit->bus) | pulled_up, !bus_can_read(unit->bus),
                      MICROSECOND);
}

static struct look glance(struct unit *unit, enum meter meter)
{
    struct look look = {.time = unit_now(unit)};

    look.reading = meter == LEVEL_VLCD ? unit_read_vlcd(unit) : unit_read(unit, meter);
    return look;
}

static double noise_floor(const struct unit *unit, enum meter meter, double value)
{
    enum meter real = meter == LEVEL_VLCD ? METER_VLCD : meter;
    double pair = rig_difference_uncertainty(unit->rig, real, value, value);

    double least = meter_dimension(real) == DIMENSION_CURRENT ? least_amperes : least_volts;

    return fmax(fmax(left_of_meter_noise * pair / 2, least_noise_share * fabs(value)), least);
}

/* A raised cosine weights the readings, so that the frame's length need not be known. */
static struct look weigh(const struct look *looks, size_t count, picos end)
{
    struct look mean = {.time = (looks[0].time + looks[count - 1].time) / 2};
    double span = (double)(end - looks[0].time), total = 0, lowest = INFINITY, highest = -INFINITY;
    double lead = span / (double)count / 2;

    for (size_t i = 0; i < count; i++) {
        picos before = i > 0 ? looks[i - 1].time : looks[0].time,
              after = i + 1 < count ? looks[i + 1].time : end;
        double weight =
            pow(sin(G_PI * ((double)(looks[i].time - looks[0].time) + lead) / span), 2) *
            (double)(after - before);

        total += weight;
        mean.reading.value += weight * looks[i].reading.value;
        mean.reading.uncertainty += weight * looks[i].reading.uncertainty;
        mean.reading.clipped |= looks[i].reading.clipped;
        lowest = fmin(lowest, looks[i].reading.value);
        highest = fmax(highest, looks[i].reading.value);
    }
    mean.reading.value /= total;
    mean.reading.uncertainty /= total;
    mean.swing = (highest - lowest) / 2;
    return mean;
}

static struct look average(struct unit *unit, enum meter meter)
{
    struct look looks[MOST_READINGS];
    size_t count = 0;

    if (meter == METER_IDD)
        spare_pull_ups(unit);
    bus_flush(unit->bus);
    do {
        looks[count] = glance(unit, meter);
        if (isnan(looks[count].reading.value))
            return looks[count];
        unit_wait(unit, looks[count++].time + least_pitch - unit_now(unit));
    } while (count < FEWEST_READINGS ||
             (count < MOST_READINGS && unit_now(unit) - looks[0].time < window));

    struct look mean = weigh(looks, count, unit_now(unit));
    mean.noise = left_in_mean * mean.swing + noise_floor(unit, meter, mean.reading.value);
    return mean;
}

static struct level level_of(struct look look)
{
    look.reading.uncertainty += look.noise;
    return (struct level){.reading = look.reading, .noise = look.noise};
}

struct level level_mean(struct unit *unit, enum meter meter)
{
    return level_of(average(unit, meter));
}

/* From the first look that had come three quarters of the way; noise can only lengthen it. */
static picos time_constant(struct look start, const struct look *looks, size_t count)
{
    const struct look *end = &looks[count - 1];
    double way = fabs(start.reading.value - end->reading.value);

    for (const struct look *look = looks; look <= end; look++) {
        double rest = fabs(look->reading.value - end->reading.value) + end->noise;

        if (4 * rest < way)
            return (picos)((double)(look->time - start.time) / log(way / rest));
    }
    return 0;
}

/* The pauses grow with the time taken, so that a slow tail still shows between two looks. */
struct level level_settled(struct unit *unit, enum meter meter, double tolerance)
{
    struct lcd_supply_seen *supply = &unit->lcd_supply;
    bool coarse = meter == LEVEL_VLCD && supply->ripple_known && 2 * supply->ripple < tolerance;
    struct look looks[MOST_LOOKS], start;
    size_t count = 0;
    double moved = INFINITY;

    bus_flush(unit->bus);
    start = glance(unit, meter);
    if (isnan(start.reading.value))
        return level_of(start);
    while (count < MOST_LOOKS && unit_rig_ok(unit)) {
        struct look *look = &looks[count++];

        *look = coarse ? glance(unit, meter) : average(unit, meter);
        look->noise += coarse ? supply->ripple : 0;
        moved = count > 1 ? fabs(look->reading.value - look[-1].reading.value) : INFINITY;
        if (moved <= tolerance + look->noise)
            break;
        picos taken = unit_now(unit) - start.time;
        unit_wait(unit, MAX(window, taken / 3) - (coarse ? 0 : window));
    }
    if (count == 0 || !unit_rig_ok(unit))
        return level_of(glance(unit, meter));

    struct look *end = &looks[count - 1];
    if (meter == LEVEL_VLCD && !coarse && end->reading.value > risen_volts) {
        supply->ripple = end->swing;
        supply->ripple_known = true;
    }
    picos pace = time_constant(start, looks, count);
    end->noise += 2 * moved;

    struct level level = level_of(*end);
    level.time_constant = pace;
    return level;
}

/* Returns whether the means still drift one way, rather than scatter. */
static bool refine(struct unit *unit, enum meter meter, struct look *refined)
{
    double lowest = INFINITY, highest = -INFINITY, drift = 0;

    *refined = (struct look){0};
    for (int i = 0; i < REFINING_MEANS; i++) {
        struct look mean = average(unit, meter);

        refined->reading.value += mean.reading.value / REFINING_MEANS;
        refined->reading.uncertainty += mean.reading.uncertainty / REFINING_MEANS;
        refined->reading.clipped |= mean.reading.clipped;
        refined->swing += mean.swing / REFINING_MEANS;
        drift += (2 * i < REFINING_MEANS ? -2 : 2) * mean.reading.value / REFINING_MEANS;
        lowest = fmin(lowest, mean.reading.value);
        highest = fmax(highest, mean.reading.value);
    }
    refined->noise =
        left_in_refined * refined->swing + noise_floor(unit, meter, refined->reading.value);
    bool drifts = fabs(drift) > refined->noise && 3 * fabs(drift) > highest - lowest;
    refined->noise += (highest - lowest) / 2 + fabs(drift);
    return drifts;
}

struct level level_refined(struct unit *unit, enum meter meter)
{
    struct look refined;

    for (int i = 1; refine(unit, meter, &refined) && i < MOST_REFINEMENTS; i++)
        continue;
    return level_of(refined);
}

bool level_lcd_supply_rises(struct unit *unit)
{
    enum { PATIENCE = 4 };
    struct lcd_supply_seen *supply = &unit->lcd_supply;
    picos patience = supply->rise_time > 0 ? PATIENCE * supply->rise_time : longest_rise;

    bus_flush(unit->bus);
    for (picos start = unit_now(unit), taken = 0; taken < patience && unit_rig_ok(unit);) {
        unit_wait(unit, MAX(least_pitch, taken / 4));
        taken = unit_now(unit) - start;
        if (unit_read_vlcd(unit).value > risen_volts) {
            supply->rise_time = MAX(supply->rise_time, taken);
            return true;
        }
    }
    return false;
}

struct level_step level_current_step(struct unit *unit, current_stimulus *stimulus, unsigned chips)
{
    struct level_step step = {0};
    struct level levels[2];

    for (int refined = 0; refined <= 1 && !step_is_seen(step); refined++) {
        for (int on = 0; on <= 1; on++) {
            stimulus(unit, chips, on);
            levels[on] = level_settled(unit, METER_IDD, 0);
            if (refined)
                levels[on] = level_refined(unit, METER_IDD);
        }
        step = level_step(levels[0], levels[1]);
    }
    return step;
}

enum sighting step_judge(struct level_step step, struct level_step control, double least_share)
{
    if (step_is_seen(step))
        return SIGHTING_SEEN;
    if (!step_is_seen(control))
        return SIGHTING_NO_CONTROL;
    return step.size + step.noise < least_share * (control.size - control.noise) ? SIGHTING_ABSENT
                                                                                 : SIGHTING_UNSURE;
}
