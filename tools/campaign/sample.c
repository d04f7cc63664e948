#include "tools/campaign/sample.h"

#include "bench/controller/family.h"
#include "bench/controller/model.h"

#include <string.h>

const char *const defect_names[] = {"none",      "marginal", "rig",   "timing", "clock", "supply",
                                    "backlight", "open",     "stuck", "short",  "ram",   "ignore",
                                    "coupling",  "vdd",      "glass", "absent", NULL};

/* Out of 100 good units, and out of 100 faulty ones. */
static const int shares[DEFECT_COUNT] = {
    [DEFECT_NONE] = 60,   [DEFECT_MARGINAL] = 40,  [DEFECT_TIMING] = 26,  [DEFECT_CLOCK] = 2,
    [DEFECT_SUPPLY] = 8,  [DEFECT_BACKLIGHT] = 10, [DEFECT_OPEN] = 10,    [DEFECT_STUCK] = 10,
    [DEFECT_SHORT] = 10,  [DEFECT_RAM] = 7,        [DEFECT_COUPLING] = 2, [DEFECT_VDD] = 2,
    [DEFECT_IGNORE] = 10, [DEFECT_GLASS] = 2,      [DEFECT_ABSENT] = 1,
};

/* How far from a limit: as a share of it for a time, else of the way to the typical value. */
static const double NEAREST = 0.02, NEAR = 0.1, FARTHEST = 6, ANALOGUE_SCALE = 3;
/* Stands in for a limit of zero. */
static const double SHORTEST_SCALE_SECONDS = 50e-9;

/* Of the times on a module with several chips. */
enum { ONE_CHIP_ONE_IN = 3 };

static int below(GRand *random, size_t count)
{
    return g_rand_int_range(random, 0, (gint32)count);
}

enum defect defect_draw(GRand *random, bool good)
{
    enum defect defect = good ? DEFECT_NONE : DEFECT_TIMING;

    for (int rest = below(random, 100); rest >= shares[defect]; defect++)
        rest -= shares[defect];
    return defect;
}

struct sim_module *sample_build(const struct sample *sample)
{
    const char *faults[] = {sample->fault[0] ? sample->fault : NULL, NULL};

    return sim_module_new(sample->profile, sample->backlight,
                          &(struct sim_unit){.seed = sample->seed, .faults = faults},
                          &(struct error){0});
}

static bool is_need(const struct row *row)
{
    return row->table == TABLE_TIMING && interval_is_stimulus(row->measures);
}

double broken_limit(const struct row *row, double value)
{
    /* A value typed as the limit itself may differ from it in its last bits. */
    double slack = 1e-9 * fabs(value);

    if (is_need(row))
        return value - slack > row->min ? row->min : NAN;
    return value + slack < row->min ? row->min : value - slack > row->max ? row->max : NAN;
}

static bool breaks_a_limit(const struct sample *sample)
{
    struct sim_module *module = sample_build(sample);
    bool broken = false;

    for (size_t i = 0; module && i < sample->profile->row_count; i++) {
        const struct row *row = &sample->profile->rows[i];

        broken |= !isnan(broken_limit(row, sim_module_true_value(module, row)));
    }
    sim_module_free(module);
    return broken;
}

static bool suits(const struct row *row, enum defect defect)
{
    static const enum defect by_table[TABLE_COUNT] = {
        [TABLE_ELECTRICAL] = DEFECT_SUPPLY,
        [TABLE_TIMING] = DEFECT_TIMING,
        [TABLE_BUSY] = DEFECT_CLOCK,
        [TABLE_BACKLIGHT] = DEFECT_BACKLIGHT,
    };

    return defect == DEFECT_MARGINAL || defect == by_table[row->table];
}

/* Half of the faults are just outside, and the rest spread evenly on a log scale from there. */
static double draw_excess(GRand *random, bool good)
{
    if (good || g_rand_boolean(random))
        return g_rand_double_range(random, NEAREST, NEAR) * (good ? -1 : 1);
    return NEAR * pow(FARTHEST / NEAR, g_rand_double(random));
}

static double draw_value(GRand *random, const struct row *row, double typical, bool good)
{
    bool upper = is_need(row) || isnan(row->min) || (!isnan(row->max) && g_rand_boolean(random));
    double limit = upper && !is_need(row) ? row->max : row->min;
    double excess = draw_excess(random, good);

    if (row->dimension != DIMENSION_TIME)
        return limit + fmin(ANALOGUE_SCALE * excess, FARTHEST) * (limit - typical);
    if (limit == 0)
        return fmax(excess, 0) * SHORTEST_SCALE_SECONDS;
    return upper ? limit * (1 + excess) : limit / (1 + excess);
}

static void spell_value(struct sample *sample, const struct row *row, double value)
{
    bool by_key = row->table == TABLE_TIMING || strcmp(row->key, "IDD.checkerboard") == 0;

    if (row->table == TABLE_BUSY)
        g_snprintf(sample->fault, sizeof sample->fault, "clock=%.3f", row->typ / value);
    else if (sample->chip >= 0)
        g_snprintf(sample->fault, sizeof sample->fault, "%s@%d=%.4g%s", row->key, sample->chip,
                   value / quantity_scale(row->unit), row->unit);
    else
        g_snprintf(sample->fault, sizeof sample->fault, "%s=%.4g%s",
                   by_key ? row->key : row->symbol, value / quantity_scale(row->unit), row->unit);
}

/* False if the unit came out on the wrong side: one key may name rows with different limits. */
static bool draw_by_value(GRand *random, struct sample *sample)
{
    struct sim_module *sound = sample_build(sample);
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    bool good = defect_is_good(sample->defect);

    for (size_t i = 0; i < sample->profile->row_count; i++) {
        const struct row *row = &sample->profile->rows[i];

        if (suits(row, sample->defect) && !isnan(fmin(row->min, row->max)) &&
            !isnan(sim_module_true_value(sound, row)))
            g_ptr_array_add(rows, (void *)row);
    }
    if (rows->len > 0) {
        const struct row *row = rows->pdata[below(random, rows->len)];

        sample->chip = row->table == TABLE_TIMING && sample->profile->chips > 1 &&
                               below(random, ONE_CHIP_ONE_IN) == 0
                           ? below(random, (size_t)sample->profile->chips)
                           : -1;
        spell_value(sample, row, draw_value(random, row, sim_module_true_value(sound, row), good));
    } else {
        /* Far from typical, on a module whose datasheet sets no limit to it. */
        g_strlcpy(sample->fault, sample->defect == DEFECT_CLOCK ? "clock=0.5" : "IDD=30mA",
                  sizeof sample->fault);
    }
    sim_module_free(sound);
    sample->by_value = true;
    return rows->len == 0 || breaks_a_limit(sample) != good;
}

/* Shorts are between neighbours on the connector, but one in four joins any two logic pins. */
static void draw_wiring(GRand *random, struct sample *sample, enum defect kind, const char *side)
{
    const struct profile *profile = sample->profile;
    const struct pin *pin = &profile->pins[below(random, profile->pin_count)];
    const struct pin *other = &profile->pins[below(random, profile->pin_count)];

    if (pin->line < 0 || other->line < 0 || below(random, 2))
        other = pin == profile->pins ? pin + 1 : pin - 1;
    sample->pins[0] = pin;
    sample->pins[1] = kind == DEFECT_SHORT ? other : NULL;
    if (kind == DEFECT_OPEN)
        g_snprintf(sample->fault, sizeof sample->fault, "%sopen=%s", side, pin->name);
    else if (kind == DEFECT_STUCK)
        g_snprintf(sample->fault, sizeof sample->fault, "%sstuck=%s:%d", side, pin->name,
                   below(random, 2));
    else
        g_snprintf(sample->fault, sizeof sample->fault, "%sshort=%s+%s", side, pin->name,
                   other->name);
}

/* An open, a stuck line, a short or a meter that is a tenth off, each as often. */
static void draw_rig_fault(GRand *random, struct sample *sample)
{
    enum defect kind = DEFECT_OPEN + below(random, 4);

    if (defect_is_wiring(kind))
        draw_wiring(random, sample, kind, "rig:");
    else
        g_snprintf(sample->fault, sizeof sample->fault, "rig:meter=%s:%s",
                   meter_names[below(random, METER_COUNT)], g_rand_boolean(random) ? "1.1" : "0.9");
}

static int draw_address(GRand *random, const struct profile *profile)
{
    return below(random, profile->text ? INT8_MAX : (size_t)model_ram_bytes(profile));
}

static void draw_coupling(GRand *random, struct sample *sample)
{
    int chip = below(random, (size_t)sample->profile->chips),
        address = draw_address(random, sample->profile);

    sample->number = draw_address(random, sample->profile);
    g_snprintf(sample->fault, sizeof sample->fault, "couple=%d:0x%02X:0x%02X", chip, address,
               sample->number);
}

/* It stops working somewhere between the typical supply and a limit. */
static void draw_supply_range(GRand *random, struct sample *sample)
{
    const struct profile *profile = sample->profile;
    bool low = g_rand_boolean(random);
    double limit = low ? profile->vdd_min : profile->vdd_max;

    sample->volts = round(1e3 * (limit + (profile->vdd_typ - limit) *
                                             g_rand_double_range(random, NEAREST, 0.8))) /
                    1e3;
    g_snprintf(sample->fault, sizeof sample->fault, "vdd-%s=%.3fV", low ? "min" : "max",
               sample->volts);
}

static void draw_stuck_bit(GRand *random, struct sample *sample)
{
    const struct profile *profile = sample->profile;
    bool cgram = profile->text && g_rand_boolean(random);
    int chip = below(random, (size_t)profile->chips);

    sample->number = cgram ? below(random, CGRAM_BYTES) : draw_address(random, profile);
    sample->bit = below(random, 8);
    sample->spare = cgram && sample->bit >= GLYPH_WIDTH;
    g_snprintf(sample->fault, sizeof sample->fault, "%s=%d:0x%02X:%d:%d", cgram ? "cgram" : "ram",
               chip, sample->number, sample->bit, below(random, 2));
}

static void draw_ignored(GRand *random, struct sample *sample)
{
    const struct opcode_run *run = sample->profile->family->opcodes;
    size_t runs = 0;

    while (run[runs].count)
        runs++;
    run += below(random, runs);
    sample->number = run->first + run->stride * below(random, (size_t)run->count);
    g_snprintf(sample->fault, sizeof sample->fault, "ignore=%02X", sample->number);
}

/* False if it must be drawn again. */
static bool draw_fault(GRand *random, struct sample *sample)
{
    static const char *const led_faults[] = {"led=open", "led=short", "led=reversed", "led=leaky",
                                             "led=leaky:4kohm"};
    const struct profile *profile = sample->profile;
    enum defect defect = sample->defect;

    if (defect == DEFECT_BACKLIGHT && g_rand_boolean(random)) {
        g_strlcpy(sample->fault, led_faults[below(random, G_N_ELEMENTS(led_faults))],
                  sizeof sample->fault);
    } else if (defect_is_wiring(defect)) {
        draw_wiring(random, sample, defect, "");
    } else if (defect == DEFECT_RAM) {
        draw_stuck_bit(random, sample);
    } else if (defect == DEFECT_IGNORE) {
        draw_ignored(random, sample);
    } else if (defect == DEFECT_RIG) {
        draw_rig_fault(random, sample);
    } else if (defect == DEFECT_COUPLING) {
        draw_coupling(random, sample);
    } else if (defect == DEFECT_VDD) {
        draw_supply_range(random, sample);
    } else if (defect == DEFECT_GLASS) {
        bool column = g_rand_boolean(random);

        g_snprintf(sample->fault, sizeof sample->fault, "%s=%d", column ? "column" : "row",
                   below(random, (size_t)(column ? profile->width : profile->height)));
    } else if (defect == DEFECT_ABSENT) {
        g_strlcpy(sample->fault, "absent", sizeof sample->fault);
    } else if (defect != DEFECT_NONE) {
        return draw_by_value(random, sample);
    }
    return true;
}

static bool makes_sense(const struct sample *sample)
{
    struct sim_module *module = sample_build(sample);
    bool built = module != NULL;

    sim_module_free(module);
    return built;
}

struct sample sample_draw(GRand *random, const struct profile *profile, enum defect defect)
{
    struct sample sample;

    do {
        sample = (struct sample){.profile = profile, .defect = defect, .chip = -1};
        sample.seed = below(random, INT32_MAX);
        while (profile->backlight_count > 0 &&
               (!sample.backlight || sample.backlight->electroluminescent))
            sample.backlight = &profile->backlights[below(random, profile->backlight_count)];
    } while (!draw_fault(random, &sample) || !makes_sense(&sample));
    return sample;
}
