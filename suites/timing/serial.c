#include "suites/timing/serial.h"

#include "bench/controller/family.h"
#include "bench/pins/timeline.h"
#include "bench/unit/level.h"

enum { MASTER = 1, FEWEST_INSTANCES = 3, CLOSE_CALL = 8 /* tolerances */ };

/* Two that move SI at every clock, and one that never does. None is harmful as an instruction. */
enum { VOLUME_ODD, VOLUME_EVEN, VOLUME_STEADY };
static const uint8_t volumes[SERIAL_VOLUMES] = {0x15, 0x2A, 0x00};

struct byte_shape {
    picos high, low;
    picos data_setup, data_hold;
    picos address_setup, address_hold;
    picos select_setup, select_hold;
    bool split;   /* the first clock; see timeline_split */
    lines decoys; /* SI and RS: wrong outside their set-up and hold times */
};

static const struct regulator *regulator_of(const struct unit *unit)
{
    return unit->profile->family->regulator;
}

static int safe_ratio(const struct unit *unit)
{
    const struct lcd_supply *lcd = &unit->profile->lcd;
    int ratio = lcd->ratio;

    /* The lowest ratio would take VLCD under the 4 V from which the followers are specified. */
    while (ratio > 1 &&
           regulator_of(unit)->volts(ratio, regulator_of(unit)->max_volume) > lcd->typical)
        ratio--;
    return ratio;
}

static double volume_step(const struct unit *unit, int ratio)
{
    return regulator_of(unit)->volts(ratio, 1) - regulator_of(unit)->volts(ratio, 0);
}

bool serial_readout_possible(const struct unit *unit)
{
    const struct lcd_supply *lcd = &unit->profile->lcd;
    double vdd = unit->profile->vdd_typ, pin = lcd->negative ? vdd - lcd->typical : lcd->typical;

    if (!unit_measures_vlcd(unit))
        return false;

    double doubt = rig_difference_uncertainty(unit->rig, METER_VLCD, pin, pin) +
                   (lcd->negative ? rig_difference_uncertainty(unit->rig, METER_VDD, vdd, vdd) : 0);
    return doubt < volume_step(unit, safe_ratio(unit)) / 2;
}

/* Until what is left of its way, and its noise, are small beside `tolerance`. */
static struct level read_closely(struct unit *unit, double tolerance)
{
    struct level level = level_settled(unit, LEVEL_VLCD, 0);
    picos time_constant = level.time_constant;

    if (level.noise > tolerance)
        level = level_settled(unit, LEVEL_VLCD, 0);
    if (level.noise > tolerance)
        level = level_refined(unit, LEVEL_VLCD);
    level.time_constant = time_constant;
    return level;
}

/* First after the time that this unit takes to get there; then, before it is blamed, patiently. */
static bool reaches(struct unit *unit, struct serial_readout *readout, double volts)
{
    const double left_over = readout->tolerance / 3;
    double way = fmax(fabs(volts - readout->present), readout->tolerance);

    unit_wait(unit, (picos)((double)(volts >= readout->present ? readout->rise : readout->fall) *
                            log(way / left_over)));
    readout->present = level_mean(unit, LEVEL_VLCD).reading.value;
    /* A wrong volume is mostly far off, and a coarse look is enough to show that. */
    if (fabs(readout->present - volts) >= readout->tolerance)
        readout->present = level_settled(unit, LEVEL_VLCD, readout->tolerance).reading.value;
    if (fabs(readout->present - volts) >= readout->tolerance &&
        fabs(readout->present - volts) < CLOSE_CALL * readout->tolerance)
        readout->present = level_refined(unit, LEVEL_VLCD).reading.value;
    return fabs(readout->present - volts) < readout->tolerance;
}

bool serial_readout_begin(struct unit *unit, struct serial_readout *readout)
{
    int ratio = safe_ratio(unit);

    unit->initialised = false;
    lcd_command(unit->lcd, MASTER, (uint8_t)(regulator_of(unit)->ratio_opcode | ratio));
    for (int i = 0; i < SERIAL_VOLUMES; i++) {
        lcd_command(unit->lcd, MASTER, regulator_of(unit)->volume_opcode);
        lcd_command(unit->lcd, MASTER, volumes[i]);

        struct level level = read_closely(unit, volume_step(unit, ratio) / 2);
        readout->volts[i] = readout->present = level.reading.value;
        if (i != VOLUME_ODD)
            *(i == VOLUME_EVEN ? &readout->rise : &readout->fall) = level.time_constant;
    }

    double expected_step = volume_step(unit, ratio);
    double step = (readout->volts[VOLUME_EVEN] - readout->volts[VOLUME_ODD]) /
                  (volumes[VOLUME_EVEN] - volumes[VOLUME_ODD]);
    readout->tolerance = step / 2;
    return step > expected_step / 2 &&
           readout->volts[VOLUME_ODD] - readout->volts[VOLUME_STEADY] > expected_step;
}

bool serial_readout_renew(struct unit *unit, struct serial_readout *readout)
{
    double before = readout->present;

    readout->present = level_settled(unit, LEVEL_VLCD, 0).reading.value;
    return fabs(readout->present - before) < readout->tolerance / 2 ||
           serial_readout_begin(unit, readout);
}

static void queue_operand(struct unit *unit, uint8_t byte, const struct byte_shape *shape)
{
    const struct bus_spec *spec = unit->spec;
    lines selects = bus_spec_select_lines(spec);
    picos period = shape->high + shape->low;
    picos first = bus_relaxed_half_period(unit->bus) +
                  MAX(shape->select_setup, MAX(shape->data_setup, shape->address_setup));
    picos between_bits = period - shape->data_setup - shape->data_hold;
    picos last = first + (BYTE_BITS - 1) * period;
    struct timeline timeline = {0};

    timeline_set(&timeline, 0, LINE_BIT(LINE_RS) | LINE_BIT(LINE_SI), shape->decoys);
    timeline_set(&timeline, first - shape->select_setup, selects, bus_spec_select(spec, 0, MASTER));
    for (int bit = 0; bit < BYTE_BITS; bit++) {
        picos rising = first + bit * period;
        bool level = byte >> (BYTE_BITS - 1 - bit) & 1;

        timeline_line(&timeline, rising - shape->data_setup, LINE_SI, level);
        timeline_line(&timeline, rising, LINE_SCL, true);
        timeline_line(&timeline, rising + shape->high, LINE_SCL, false);
        if ((shape->decoys & LINE_BIT(LINE_SI)) == 0)
            continue;
        timeline_line(&timeline, rising + shape->data_hold, LINE_SI, !level);
        if (bit > 0 && between_bits > 0)
            timeline_line(&timeline, rising - shape->data_setup - between_bits / 2, LINE_SI,
                          !level);
    }
    if (shape->split)
        timeline_split(&timeline, first + shape->high / 2);
    if (shape->decoys & LINE_BIT(LINE_RS)) {
        timeline_line(&timeline, last - shape->address_setup, LINE_RS, false);
        timeline_line(&timeline, last + shape->address_hold, LINE_RS, true);
    }
    timeline_set(&timeline, last + shape->select_hold, selects, bus_spec_select(spec, 0, 0));
    timeline_play(&timeline, unit->bus, true, bus_relaxed_half_period(unit->bus));
}

/* If the operand is lost, the no-operation after it takes its place and sets another volume. */
static bool send_volume(struct probe *probe, int index, const struct byte_shape *shape,
                        int instances)
{
    struct unit *unit = probe->unit;
    struct serial_readout *readout = probe->context;

    lcd_command(unit->lcd, MASTER, regulator_of(unit)->volume_opcode);
    lcd_command(unit->lcd, MASTER, regulator_of(unit)->max_volume);
    lcd_command(unit->lcd, MASTER, regulator_of(unit)->volume_opcode);
    bus_flush(unit->bus);
    queue_operand(unit, volumes[index], shape);
    probe_apply(probe, instances);
    lcd_command(unit->lcd, MASTER, regulator_of(unit)->nop_opcode);

    return reaches(unit, readout, readout->volts[index]);
}

static bool send_both_volumes(struct probe *probe, const struct byte_shape *shape, int instances)
{
    return send_volume(probe, VOLUME_ODD, shape, instances) &&
           send_volume(probe, VOLUME_EVEN, shape, instances);
}

/* Either half of this clock is a relaxed period by itself; SI moves half way between clocks. */
static struct byte_shape relaxed_shape(const struct unit *unit)
{
    picos half = bus_relaxed_half_period(unit->bus);
    picos around = MAX(half, MAX(bus_relaxed(unit->bus, INTERVAL_ADDRESS_SETUP),
                                 bus_relaxed(unit->bus, INTERVAL_ADDRESS_HOLD)));
    picos select = MAX(bus_relaxed(unit->bus, INTERVAL_SELECT_SETUP),
                       bus_relaxed(unit->bus, INTERVAL_SELECT_HOLD));

    return (struct byte_shape){
        .high = 3 * half,
        .low = 3 * half,
        .data_setup = 3 * half / 2,
        .data_hold = 3 * half / 2,
        .address_setup = around,
        .address_hold = around,
        .select_setup = select + 2 * half,
        .select_hold = select + 4 * half,
    };
}

static bool one_interval_trial(struct probe *probe, picos request)
{
    struct byte_shape shape = relaxed_shape(probe->unit);
    int instances = 1;

    switch (probe->interval) {
    case INTERVAL_ACTIVE:
        shape.high = request;
        shape.low += request > shape.data_setup ? 0 : shape.data_setup;
        instances = BYTE_BITS;
        break;
    case INTERVAL_IDLE:
        shape.low = request;
        shape.high += shape.data_setup;
        instances = BYTE_BITS - 1;
        break;
    case INTERVAL_DATA_SETUP:
        shape.data_setup = request;
        shape.decoys = LINE_BIT(LINE_SI);
        instances = BYTE_BITS;
        break;
    case INTERVAL_DATA_HOLD:
        shape.data_hold = request;
        shape.decoys = LINE_BIT(LINE_SI);
        instances = BYTE_BITS;
        break;
    case INTERVAL_ADDRESS_SETUP:
        shape.address_setup = request;
        shape.decoys = LINE_BIT(LINE_RS);
        break;
    case INTERVAL_ADDRESS_HOLD:
        shape.address_hold = request;
        shape.decoys = LINE_BIT(LINE_RS);
        break;
    case INTERVAL_SELECT_SETUP:
        shape.select_setup = request;
        shape.split = true;
        break;
    default:
        shape.select_hold = request;
    }
    return send_both_volumes(probe, &shape, instances);
}

static struct byte_shape even_clock(const struct unit *unit, picos high, picos low)
{
    struct byte_shape shape = relaxed_shape(unit);

    shape.high = high;
    shape.low = shape.data_setup = low;
    return shape;
}

/* SI stays still, so that only the clock is tight. */
static bool period_trial(struct probe *probe, picos request)
{
    picos high_needed = probe->known->request[INTERVAL_ACTIVE][DIRECTION_WRITE];
    picos low_needed = probe->known->request[INTERVAL_IDLE][DIRECTION_WRITE];
    picos high = CLAMP(request / 2, high_needed, request - low_needed);
    struct byte_shape shape = even_clock(probe->unit, high, request - high);

    return send_volume(probe, VOLUME_STEADY, &shape, BYTE_BITS - 1);
}

static bool even_clock_trial(struct probe *probe, picos request)
{
    /* The two volumes move SI before five or six of their clocks. */
    enum { MOVES = 5 };
    struct byte_shape shape = even_clock(probe->unit, request, request);

    return send_both_volumes(probe, &shape, MOVES);
}

static picos at_limit(const struct probe *probe, enum interval interval, picos extra)
{
    return timing_minimum(probe->unit, interval, DIRECTION_WRITE) + extra;
}

static bool limits_trial(struct probe *probe, picos extra)
{
    picos half = at_limit(probe, INTERVAL_CYCLE, 2 * extra) / 2;
    picos high =
        MAX(at_limit(probe, INTERVAL_ACTIVE, extra), at_limit(probe, INTERVAL_DATA_HOLD, extra));
    picos low =
        MAX(at_limit(probe, INTERVAL_IDLE, extra), at_limit(probe, INTERVAL_DATA_SETUP, extra));
    struct byte_shape shape = even_clock(probe->unit, MAX(high, half), MAX(low, half));

    /* A rig that can move SI and A0 between two such clocks also takes them to their limits. */
    if (probe->unit->rig->step_max < shape.low) {
        shape.data_setup = at_limit(probe, INTERVAL_DATA_SETUP, extra);
        shape.data_hold = at_limit(probe, INTERVAL_DATA_HOLD, extra);
        shape.address_setup = at_limit(probe, INTERVAL_ADDRESS_SETUP, extra);
        shape.address_hold = at_limit(probe, INTERVAL_ADDRESS_HOLD, extra);
        shape.select_setup = at_limit(probe, INTERVAL_SELECT_SETUP, extra);
        shape.select_hold = at_limit(probe, INTERVAL_SELECT_HOLD, extra);
        shape.decoys = LINE_BIT(LINE_SI) | LINE_BIT(LINE_RS);
    }
    return send_both_volumes(probe, &shape, BYTE_BITS - 1);
}

static struct probe slow_probe(struct unit *unit, struct serial_readout *readout,
                               enum interval interval, bool (*trial)(struct probe *, picos))
{
    struct probe probe = probe_new(unit, interval, DIRECTION_WRITE, trial, readout);

    probe.costly = true;
    /* A round has two bytes, and these intervals come once in each. */
    if (interval >= INTERVAL_ADDRESS_SETUP && interval != INTERVAL_DATA_SETUP &&
        interval != INTERVAL_DATA_HOLD)
        probe.rounds = (FEWEST_INSTANCES + 1) / 2;
    probe.enough = unit->rig->skew > 0 ? timing_minimum(unit, interval, DIRECTION_WRITE) / 4 : 0;
    return probe;
}

struct probe serial_probe(struct unit *unit, struct serial_readout *readout, enum interval interval)
{
    return slow_probe(unit, readout, interval,
                      interval == INTERVAL_CYCLE ? period_trial : one_interval_trial);
}

bool serial_make_even(struct probe *probe)
{
    picos minimum = timing_minimum(probe->unit, probe->interval, DIRECTION_WRITE);

    probe->even = true;
    probe->trial = even_clock_trial;
    probe->floor = minimum * 3 / 4;
    return probe->interval == INTERVAL_DATA_SETUP || probe->interval == INTERVAL_DATA_HOLD;
}

struct probe serial_limits_probe(struct unit *unit, struct serial_readout *readout)
{
    return slow_probe(unit, readout, INTERVAL_ACTIVE, limits_trial);
}
