#include "tools/campaign/reach.h"

#include "bench/controller/family.h"
#include "hw/sim/module_nets.h"

#include <string.h>

const char *const reach_reasons[REACH_COUNT] = {
    [REACH_WITHIN] = "within reach",
    [REACH_NO_SUITE] = "the plan has no suite for it",
    [REACH_TOO_FINE] = "finer than the rig's timing or supply",
    [REACH_NOT_WIRED] = "the rig lacks the meter or the line",
    [REACH_NO_LIMIT] = "the datasheet sets no limit",
    [REACH_WRITE_ONLY] = "the module cannot be read, or the chip is a slave",
    [REACH_GLASS_ONLY] = "shows only on the glass",
    [REACH_NO_EFFECT] =
        "on a pin that the fixture leaves unused or ties the same way, or a bit that is not stored",
};

/* The MPSSE clock's step at 60 MHz. */
#define CLOCK_STEP ((picos)16667)
/* Pin commands that must fit inside a strobe or between two: the data, or a sample. */
enum { SPARE_STEPS = 2 };
/* A transfer this deep in the band where it sometimes works fails half of the time. */
static const double SURE_DEPTH = 0.5;

struct setting {
    const struct profile *profile;
    const struct rig *rig;
    const struct plan *plan;
    const struct sample *sample;
    struct traits traits;
};

static enum reach nearer(enum reach a, enum reach b)
{
    return MIN(a, b);
}

/* `otherwise`, unless the plan lacks that suite. */
static enum reach with_suite(const struct setting *setting, const char *suite, enum reach otherwise)
{
    for (size_t i = 0; i < setting->plan->step_count; i++)
        if (strcmp(setting->plan->steps[i].suite, suite) == 0)
            return otherwise;
    return otherwise == REACH_WITHIN ? REACH_NO_SUITE : otherwise;
}

static enum reach by_meter(const struct setting *setting, enum meter meter)
{
    return rig_measures(setting->rig, meter) ? REACH_WITHIN : REACH_NOT_WIRED;
}

static enum reach by_reading(const struct setting *setting)
{
    enum reach reach = REACH_WRITE_ONLY;

    for (size_t i = 0; i < setting->profile->bus_count; i++) {
        const struct bus_spec *bus = &setting->profile->buses[i];

        if (bus->protocol != PROTOCOL_SERIAL)
            reach = nearer(reach, rig_reads(setting->rig, bus) ? REACH_WITHIN : REACH_NOT_WIRED);
    }
    return reach;
}

/* Whether anything at all comes back from the controller. */
static enum reach by_any_answer(const struct setting *setting)
{
    enum reach reach = by_reading(setting);

    return setting->profile->lcd.internal ? nearer(reach, by_meter(setting, METER_VLCD)) : reach;
}

static bool is_made_by_clock(const struct setting *setting, const struct row *row)
{
    const struct rig *rig = setting->rig;
    bool second_strobe = row->bus->choice == CHOICE_STROBES && setting->sample->chip > 0;
    const struct wire *strobe =
        &rig->wiring[row->bus->protocol].line[bus_spec_strobe(row->bus, DIRECTION_WRITE)];
    bool width = row->bus->protocol == PROTOCOL_SERIAL
                     ? row->measures <= INTERVAL_IDLE
                     : row->measures == INTERVAL_ACTIVE && row->applies[DIRECTION_WRITE];

    return width && !second_strobe && rig->adapter != ADAPTER_GPIO && strobe->kind == WIRE_PIN &&
           strobe->pin == FTDI_PIN_AD0;
}

/* What the rig's pull-ups can hide, its clock being as slow in timing them as it may be. */
static picos line_rise(const struct setting *setting, picos limit)
{
    const struct rig *rig = setting->rig;
    picos rise =
        picos_from_seconds(setting->traits.of[TRAIT_LINE_RISE]) + SPARE_STEPS * rig->step_max;

    if (rig->adapter == ADAPTER_IDEAL)
        return 0;
    return (rise + limit) * 2 * rig->step_max / rig->step_min;
}

/* The longest that the rig's tightest certainly legal stimulus, or sample point, can be. */
static picos tightest_legal(const struct setting *setting, const struct row *row, picos limit)
{
    const struct rig *rig = setting->rig;
    picos steps = (limit + rig->skew + rig->step_min - 1) / rig->step_min;
    picos release = row->measures == INTERVAL_OUTPUT_HOLD ? line_rise(setting, limit) : 0;

    if (rig->adapter == ADAPTER_IDEAL)
        return steps * rig->step_max;
    if (is_made_by_clock(setting, row))
        return limit + 2 * (CLOCK_STEP + rig->skew);
    if (row->measures ==
        INTERVAL_ACCESS) /* a read of the pins may take as little as a third of one */
        steps++;
    if (row->measures <= INTERVAL_IDLE || row->measures == INTERVAL_OUTPUT_HOLD)
        steps += SPARE_STEPS;
    return steps * rig->step_max + rig->skew + release;
}

static enum reach by_timing(const struct setting *setting, const struct row *row, picos limit,
                            picos value)
{
    const struct rig *rig = setting->rig;
    const struct bus_spec *bus = row->bus ? row->bus : &setting->profile->buses[0];
    enum reach answer =
        bus->protocol == PROTOCOL_SERIAL ? by_meter(setting, METER_VLCD) : by_reading(setting);
    bool reset = row->bus &&
                 (row->measures == INTERVAL_RESET_PULSE || row->measures == INTERVAL_RESET_READY);
    bool resolved;

    if (!rig_wires(rig, bus) || answer != REACH_WITHIN)
        return REACH_NOT_WIRED;
    if (bus->backpack) /* it moves the lines once in an I2C byte, whatever the rig */
        return REACH_TOO_FINE;
    if (bus->protocol == PROTOCOL_SERIAL && setting->sample->chip > 0)
        return REACH_WRITE_ONLY;
    if (value < limit) /* an output hold: the lines must be seen to be free before the limit */
        resolved = value + rig->step_max + rig->skew + line_rise(setting, 0) <= limit;
    else if (row->bus)
        resolved = (double)value * (1 - SURE_DEPTH * setting->traits.of[TRAIT_SOFT_TIMING]) >
                   (double)tightest_legal(setting, row, limit);
    else
        resolved = value > limit * rig->step_max / rig->step_min + SPARE_STEPS * rig->step_max;
    if (!resolved)
        return REACH_TOO_FINE;
    return with_suite(setting, !row->bus ? "busy" : reset ? "reset" : "timing", REACH_WITHIN);
}

static enum reach by_row(const struct setting *setting, const struct row *row, double value)
{
    double limit = broken_limit(row, value);
    enum meter meter = METER_VLCD;

    if (isnan(limit) || row->unverified || row->untested)
        return REACH_NO_LIMIT;
    if (row->dimension == DIMENSION_TIME)
        return by_timing(setting, row, picos_from_seconds(limit), picos_from_seconds(value));
    if (row->table == TABLE_BACKLIGHT)
        return with_suite(setting, "backlight", by_meter(setting, METER_LED_VOLTAGE));
    if (row->dimension == DIMENSION_CURRENT)
        meter = strcmp(row->symbol, "I0") == 0 ? METER_I0 : METER_IDD;
    return with_suite(setting, "supply", by_meter(setting, meter));
}

static enum reach by_values(const struct setting *setting, const struct sample *sample)
{
    struct sim_module *module = sample_build(sample);
    enum reach reach = REACH_NO_LIMIT;

    for (size_t i = 0; i < sample->profile->row_count; i++) {
        const struct row *row = &sample->profile->rows[i];

        reach = nearer(reach, by_row(setting, row, sim_module_true_value(module, row)));
    }
    sim_module_free(module);
    return reach;
}

/* Whether the rig ever puts that line at the level that the fault denies it. */
static bool needs_level(const struct setting *setting, enum line line, bool high)
{
    for (size_t i = 0; i < setting->profile->bus_count; i++) {
        const struct bus_spec *bus = &setting->profile->buses[i];
        bool tied_high = setting->rig->wiring[bus->protocol].line[line].kind == WIRE_TIED_HIGH;

        if (rig_wires(setting->rig, bus) &&
            (rig_drives(setting->rig, bus, line) || tied_high == high))
            return true;
    }
    return false;
}

static bool floats_wrongly(const struct setting *setting, enum line line)
{
    double level = setting->profile->family->pulled_up & LINE_BIT(line)
                       ? OPEN_HIGH
                       : setting->traits.of[TRAIT_OPEN_LEVEL];

    if (level == OPEN_HIGH || level == OPEN_LOW)
        return needs_level(setting, line, level == OPEN_LOW);
    return needs_level(setting, line, true) && needs_level(setting, line, false);
}

static enum reach by_line(const struct setting *setting, const struct nets *nets, enum line line)
{
    const struct rig *rig = setting->rig;
    lines bit = LINE_BIT(line), shorted = nets->group_count ? nets->groups[0] : 0;
    bool sensed = rig->adapter == ADAPTER_IDEAL || rig->sense[line].kind == WIRE_PIN;

    if (!((nets->open | nets->low | nets->high | shorted) & bit))
        return REACH_NO_EFFECT;
    if (nets->open & bit ? !floats_wrongly(setting, line)
                         : !needs_level(setting, line, !(nets->high & bit)))
        return REACH_NOT_WIRED;
    if (sensed && !(nets->open & bit))
        return REACH_WITHIN;
    if (line == LINE_CS2 && by_reading(setting) == REACH_WRITE_ONLY)
        return nets->open & bit ? REACH_WRITE_ONLY : REACH_NOT_WIRED;
    return by_any_answer(setting);
}

static enum reach by_terminal(const struct setting *setting, enum terminal terminal,
                              enum damage damage)
{
    static const enum meter meters[TERMINAL_COUNT] = {
        METER_I0, METER_VLCD,        METER_V1,          METER_V2,   METER_V3,
        METER_V4, METER_LED_VOLTAGE, METER_LED_VOLTAGE, METER_VLCD,
    };
    bool grounded = damage == DAMAGE_TO_VSS || damage == DAMAGE_TO_OTHER;

    if (terminal == TERMINAL_VLCD && damage != DAMAGE_NONE && !setting->profile->lcd.internal &&
        !rig_probes_vee(setting->rig))
        return REACH_NOT_WIRED;
    if (damage == DAMAGE_NONE || (terminal == TERMINAL_CATHODE && grounded))
        return REACH_NO_EFFECT;
    return by_meter(setting, meters[terminal]);
}

static enum reach by_wiring(const struct setting *setting, const struct sample *sample)
{
    struct specimen specimen;
    struct nets nets;
    enum reach reach = REACH_NO_EFFECT;

    specimen_init(&specimen, sample->profile, sample->backlight, sample->seed, &setting->traits);
    specimen_add_fault(&specimen, sample->fault, &(struct error){0});
    nets = nets_of(&specimen);
    specimen_free(&specimen);

    if (nets.supply_open || nets.supply_shorted)
        return by_any_answer(setting);
    for (enum line line = 0; line < LINE_COUNT; line++)
        reach = nearer(reach, by_line(setting, &nets, line));
    for (enum terminal terminal = 0; terminal < TERMINAL_COUNT; terminal++)
        reach = nearer(reach, by_terminal(setting, terminal, nets.damage[terminal]));
    return reach;
}

static unsigned opcode_signs(const struct profile *profile, int opcode)
{
    for (const struct opcode_run *run = profile->family->opcodes; run->count; run++)
        for (int i = 0; i < run->count; i++)
            if (run->first + i * run->stride == opcode)
                return run->signs;
    return SIGN_GLASS;
}

static enum reach by_opcode(const struct setting *setting, int opcode)
{
    unsigned signs = opcode_signs(setting->profile, opcode);
    enum reach reach = REACH_GLASS_ONLY;

    if (signs & SIGN_READ)
        reach = nearer(reach, by_reading(setting));
    if (signs & SIGN_VLCD)
        reach = nearer(reach, by_meter(setting, METER_VLCD));
    if (signs & SIGN_IDD)
        reach = nearer(reach, by_meter(setting, METER_IDD));
    return with_suite(setting, "commands", reach);
}

static bool is_quick(const struct setting *setting, const char *suite)
{
    for (size_t i = 0; i < setting->plan->step_count; i++)
        if (strcmp(setting->plan->steps[i].suite, suite) == 0)
            return setting->plan->steps[i].quick;
    return false;
}

/* A corner lies inside the limit by the supply's error, and may be that far off again. */
static enum reach by_supply_range(const struct setting *setting)
{
    const struct profile *profile = setting->profile;
    double volts = setting->sample->volts;

    if (!rig_source(setting->rig, SOURCE_VDD).adjustable || by_any_answer(setting) != REACH_WITHIN)
        return REACH_NOT_WIRED;
    if (fmin(volts - profile->vdd_min, profile->vdd_max - volts) <=
        2 * rig_supply_error(setting->rig, profile->vdd_max))
        return REACH_TOO_FINE;
    return with_suite(setting, "corners", REACH_WITHIN);
}

enum reach reach_of(const struct sample *sample, const struct rig *rig, const struct plan *plan)
{
    const struct setting setting = {sample->profile, rig, plan, sample, traits_draw(sample->seed)};

    if (sample->by_value)
        return by_values(&setting, sample);
    switch (sample->defect) {
    case DEFECT_BACKLIGHT:
        return with_suite(&setting, "backlight", by_meter(&setting, METER_LED_VOLTAGE));
    case DEFECT_RAM:
        if (sample->spare && setting.traits.of[TRAIT_CGRAM_SPARE] != SPARE_STORED)
            return REACH_NO_EFFECT;
        return with_suite(&setting, "memory", by_reading(&setting));
    case DEFECT_COUPLING:
        return with_suite(&setting, "memory",
                          by_reading(&setting) == REACH_WITHIN && is_quick(&setting, "memory")
                              ? REACH_NO_SUITE
                              : by_reading(&setting));
    case DEFECT_VDD:
        return by_supply_range(&setting);
    case DEFECT_IGNORE:
        return by_opcode(&setting, sample->number);
    case DEFECT_GLASS:
        return REACH_GLASS_ONLY;
    default:
        return by_wiring(&setting, sample);
    }
}
