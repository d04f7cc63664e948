#include "tools/bench/floor.h"

#include "bench/controller/driver.h"
#include "bench/controller/model.h"

#include <string.h>

/* The converters' shortest times, and I2C's fast mode. */
static const double fastest_ads1115 = 1.0 / 860, fastest_ina226 = 140e-6;
static const double i2c_rate = 400e3;
/* Starting a conversion and fetching its result: nine bytes of nine clocks. */
static const double i2c_clocks = 81;

/* A floor as it is added up, on one bus. */
struct sum {
    const struct job *job;
    const struct profile *profile;
    const struct bus_spec *bus;
    struct physics physics;
    bool quick, first_bus, ready;
    struct floor floor;
};

static double limit(const struct sum *sum, enum interval interval)
{
    const struct row *row = profile_timing(sum->profile, sum->bus, interval, DIRECTION_WRITE);

    return row ? fmax(fmin(row->min, row->max), 0) : 0;
}

static double busy(const struct sum *sum, const char *key)
{
    const struct row *row = profile_row(sum->profile, TABLE_BUSY, key);

    return row ? fmin(row->typ, row->max) : 0;
}

/* The next cycle's set-up fits inside the busy time; its strobe does not. */
static void transfers(struct sum *sum, double count, const char *kind)
{
    double cycle = limit(sum, INTERVAL_CYCLE), strobes = (double)BYTE_BITS / sum->bus->width;

    if (sum->bus->protocol == PROTOCOL_SERIAL)
        sum->floor.cycles += count * BYTE_BITS * cycle;
    else
        sum->floor.cycles += count * ((strobes - 1) * cycle +
                                      fmax(cycle, busy(sum, kind) + limit(sum, INTERVAL_ACTIVE)));
}

static void writes(struct sum *sum, double count)
{
    transfers(sum, count, "data");
}

static void reads(struct sum *sum, double count)
{
    transfers(sum, count, "data");
}

static void convert(struct sum *sum, int count, enum meter meter)
{
    const struct rig *rig = sum->job->rig;

    if (rig->meters[meter].range_count == 0)
        return;
    enum chip_type type = rig->meters[meter].ranges->chip->type;
    double fastest = type == CHIP_ADS1115  ? fastest_ads1115
                     : type == CHIP_INA226 ? fastest_ina226
                                           : 0;
    sum->floor.conversions += count * (i2c_clocks / i2c_rate + fastest);
}

/* A curve can be fitted from one time constant. A drive from the rig has none of the unit's. */
static void settle_vlcd(struct sum *sum, int count, double time_constant)
{
    if (sum->profile->lcd.internal)
        sum->floor.settling += count * time_constant;
    convert(sum, count, sum->profile->lcd.internal ? METER_VLCD : METER_V0);
}

/* With the look for an over-current. */
static void power_on(struct sum *sum)
{
    convert(sum, 1, METER_VDD);
    convert(sum, 1, METER_IDD);
    sum->floor.waits +=
        busy(sum, "power-on") + limit(sum, INTERVAL_RESET_PULSE) + limit(sum, INTERVAL_RESET_READY);
}

/* An LCD supply that has run must be discharged before VDD goes. */
static void discharge(struct sum *sum)
{
    if (sum->profile->lcd.internal)
        sum->floor.settling += sum->physics.vlcd_reset;
}

static int ram_bytes(const struct profile *profile)
{
    return model_ram_bytes(profile) + (profile->text ? CGRAM_BYTES : 0);
}

static int glass_bytes(const struct profile *profile)
{
    return profile->width * profile->height / (profile->text ? 1 : BYTE_BITS);
}

/* Whatever follows writes over RAM, so clearing it is left out; so are the author's own waits. */
static void initialise(struct sum *sum, const struct init_sequence *sequence)
{
    for (const struct init_step *step = sequence->steps;
         step < sequence->steps + sequence->step_count; step++) {
        bool clears = driver_wait_class(sum->profile->family->driver, REG_INSTRUCTION,
                                        step->byte) == WAIT_CLEAR;

        if (step->kind == INIT_COMMAND)
            transfers(sum, 1, clears ? "clear" : "command");
    }
}

static void make_ready(struct sum *sum)
{
    if (!sum->ready)
        initialise(sum, profile_init(sum->profile, sum->bus));
    sum->ready = true;
}

static bool readable(const struct sum *sum)
{
    return rig_reads(sum->job->rig, sum->bus);
}

/* Blind: the LCD supply off, on and off again; a picture, with no chip, one and both showing it. */
static void contact(struct sum *sum)
{
    enum { SUPPLY_STATES = 3 };
    int chips = sum->profile->chips;

    if (readable(sum)) {
        writes(sum, 2 * BYTE_BITS * chips);
        reads(sum, 2 * BYTE_BITS * chips);
        return;
    }
    convert(sum, SUPPLY_STATES, METER_IDD);
    if (chips > 1) {
        writes(sum, (double)glass_bytes(sum->profile) / chips);
        convert(sum, chips + 1, METER_IDD);
    }
}

/* A 0 and a 1 in every bit, written to all chips at once; or March C-, five of each. */
static void memory(struct sum *sum)
{
    int bytes = ram_bytes(sum->profile), chips = sum->profile->chips;

    if (!readable(sum))
        return;
    writes(sum, sum->quick ? 2 * bytes : 5 * bytes * chips);
    reads(sum, (sum->quick ? 2 : 5) * bytes * chips);
    /* A marching visit sets the address twice, as the read has moved it on. */
    if (!sum->quick)
        transfers(sum, 4 * 2 * bytes * chips, "command");
}

/* A write and a read for each byte; a settled VLCD for each instruction that moves it. */
static void commands(struct sum *sum)
{
    enum { BYTES = 256, SUPPLY_INSTRUCTIONS = 8, FURTHER_SUPPLY_BYTES = 14 };

    writes(sum, BYTES * sum->profile->chips);
    reads(sum, readable(sum) ? BYTES * sum->profile->chips : 0);
    if (sum->profile->lcd.internal)
        settle_vlcd(sum, SUPPLY_INSTRUCTIONS + (sum->first_bus ? FURTHER_SUPPLY_BYTES : 0),
                    fmin(sum->physics.vlcd_rise, sum->physics.vlcd_fall));
}

static void init(struct sum *sum)
{
    const struct profile *profile = sum->profile;

    for (size_t i = 0; i < profile->init_count; i++) {
        if (!(profile->inits[i].buses & 1U << (sum->bus - profile->buses)))
            continue;
        discharge(sum);
        power_on(sum);
        initialise(sum, &profile->inits[i]);
        reads(sum, readable(sum) ? ram_bytes(profile) * profile->chips : 0);
        settle_vlcd(sum, profile->lcd.internal, sum->physics.vlcd_rise);
    }
}

/*
 * Text, and a checkerboard to all chips at once, each with its current over a frame. V1-V4 take
 * two rounds of the converters.
 */
static void supply(struct sum *sum)
{
    make_ready(sum);
    writes(sum, glass_bytes(sum->profile) * (1 + 1.0 / sum->profile->chips));
    settle_vlcd(sum, 1, sum->physics.vlcd_rise);
    sum->floor.settling +=
        (profile_row(sum->profile, TABLE_ELECTRICAL, "IDD.checkerboard") ? 2 : 1) *
        sum->physics.frame;
    convert(sum, 2, METER_IDD);
    convert(sum, sum->profile->lcd.internal ? 2 : 0, METER_V1);
}

/* The low current and the test current; two points for If; the curve. */
static void backlight(struct sum *sum)
{
    enum { CURVE_POINTS = 12 };
    const struct backlight *led =
        profile_backlight(sum->profile, sum->job->variant, &(struct error){0});

    if (!led || led->electroluminescent)
        return;
    convert(sum, 2 + (isnan(led->test_voltage) ? 0 : 2) + (sum->quick ? 0 : CURVE_POINTS),
            METER_LED_VOLTAGE);
    convert(sum, !isnan(led->reverse_test), METER_LED_VOLTAGE);
}

/* One try each side of every row's bracket, with a bit walked both ways or a VLCD read. */
static void timing(struct sum *sum)
{
    for (size_t i = 0; i < sum->profile->row_count; i++) {
        const struct row *row = &sum->profile->rows[i];

        if (row->bus != sum->bus || row->measures >= INTERVAL_RESET_READY)
            continue;
        writes(sum, 2 * 2 * BYTE_BITS);
        reads(sum, readable(sum) ? 2 * 2 * BYTE_BITS : 0);
        convert(sum, readable(sum) ? 0 : 2, METER_VLCD);
    }
}

static void corners(struct sum *sum)
{
    convert(sum, 3, METER_VDD);
}

/* The suites that are not here add nothing, which can only make a ratio look worse. */
static const struct {
    const char *suite;
    void (*add)(struct sum *sum);
    bool per_bus;
} parts[] = {
    {"contact", contact, true}, {"memory", memory, true},        {"commands", commands, true},
    {"init", init, true},       {"timing", timing, true},        {"corners", corners, true},
    {"supply", supply, false},  {"backlight", backlight, false},
};

static void add_bus(struct sum *sum)
{
    const struct plan *plan = sum->job->plan;

    power_on(sum);
    for (size_t step = 0; step < plan->step_count; step++) {
        for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
            bool runs =
                sum->first_bus || (plan->every_bus ? parts[i].per_bus : parts[i].add == contact);

            sum->quick = plan->steps[step].quick;
            if (runs && strcmp(plan->steps[step].suite, parts[i].suite) == 0)
                parts[i].add(sum);
        }
    }
    if (sum->first_bus || plan->every_bus || !readable(sum))
        discharge(sum);
}

struct floor floor_of(const struct job *job, struct physics physics)
{
    struct sum sum = {.job = job, .profile = job->profile, .physics = physics, .first_bus = true};

    for (size_t i = 0; i < job->profile->bus_count; i++) {
        sum.bus = &job->profile->buses[i];
        sum.ready = false;
        if (!rig_wires(job->rig, sum.bus) ||
            !(sum.first_bus || job->plan->every_bus || sum.bus->has_straps))
            continue;
        add_bus(&sum);
        sum.first_bus = false;
    }
    return sum.floor;
}

double speed_target(const struct job *job)
{
    enum { LINE_S = 1, INCOMING_S = 15, INCOMING_WITH_SUPPLY_S = 60 };

    if (strcmp(job->plan->name, "line") == 0)
        return LINE_S;
    if (strcmp(job->plan->name, "incoming") == 0)
        return job->profile->lcd.internal ? INCOMING_WITH_SUPPLY_S : INCOMING_S;
    return NAN;
}
