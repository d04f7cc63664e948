/* The parallel trial with every interval at its limit at once. */
#include "suites/timing/parallel.h"

#include "bench/controller/driver.h"
#include "suites/timing/scratch.h"
#include "suites/timing/shape.h"

static picos at_limit(const struct probe *probe, enum interval interval, enum direction direction,
                      picos extra)
{
    return timing_minimum(probe->unit, interval, direction) + extra;
}

static struct shape limit_shape(const struct probe *probe, enum direction direction, picos extra)
{
    return (struct shape){
        .active = at_limit(probe, INTERVAL_ACTIVE, direction, extra),
        .address_setup = at_limit(probe, INTERVAL_ADDRESS_SETUP, direction, extra),
        .address_hold = at_limit(probe, INTERVAL_ADDRESS_HOLD, direction, extra),
        .data_setup = at_limit(probe, INTERVAL_DATA_SETUP, direction, extra),
        .data_hold = at_limit(probe, INTERVAL_DATA_HOLD, direction, extra),
        .sample_at = -1,
    };
}

static picos limit_period(const struct probe *probe, enum direction direction,
                          const struct shape *shape, picos extra)
{
    picos cycle = MAX(at_limit(probe, INTERVAL_CYCLE, direction, extra),
                      at_limit(probe, INTERVAL_CYCLE_TRAILING, direction, extra));
    picos idle = MAX(at_limit(probe, INTERVAL_IDLE, direction, extra),
                     shape->address_hold + shape->address_setup + NANOSECOND);

    return MAX(cycle, shape->active + idle);
}

/* Cycles follow each other at the cycle time, except where the controller is busy between bytes. */
static void queue_burst(struct probe *probe, struct transfer *transfers, const struct shape *shape,
                        picos extra)
{
    struct unit *unit = probe->unit;
    enum direction direction = transfers[0].direction;
    struct timeline timeline = {0};
    picos leading = 0;

    for (int i = 0; i < SCRATCH_BURST; i++) {
        if (timeline.count == 0)
            leading = shape_prepare(&timeline, unit, &transfers[i], 0, shape);
        for (int cycle = 0; cycle < shape_cycles_per_byte(unit); cycle++) {
            shape_place(&timeline, unit, leading, &transfers[i], cycle, shape);
            leading += limit_period(probe, direction, shape, extra);
        }
        if (i == SCRATCH_BURST - 1 || lcd_busy_wait(unit->lcd, REG_DATA, 0) > 0) {
            shape_play(&timeline, unit, direction);
            shape_wait_for(unit, &transfers[i]);
        }
    }
}

static bool read_at_limits(struct probe *probe, picos extra, int chip)
{
    struct unit *unit = probe->unit;
    const struct row *access =
        profile_timing(unit->profile, unit->spec, INTERVAL_ACCESS, DIRECTION_READ);
    struct shape shape = limit_shape(probe, DIRECTION_READ, extra);
    struct transfer reads[SCRATCH_BURST];
    bool intact = true;

    shape.sample_at = access != NULL && !isnan(access->max)
                          ? picos_from_seconds(access->max) + extra
                          : bus_relaxed(unit->bus, INTERVAL_ACTIVE);
    shape.active = MAX(shape.active, shape.sample_at + NANOSECOND);
    shape.decoys = LINE_BIT(LINE_RS);

    scratch_begin_reads(unit, chip, SCRATCH_BURST);
    for (int i = 0; i < SCRATCH_BURST; i++)
        reads[i] = (struct transfer){DIRECTION_READ, chip, REG_DATA, 0, {0}};
    queue_burst(probe, reads, &shape, extra);
    probe_apply(probe, 0);
    for (int i = 0; i < SCRATCH_BURST; i++)
        intact &= transfer_result(unit, &reads[i]) == scratch_pattern(i);
    return intact && scratch_was_read(unit, chip);
}

/*
 * RS and the data are both tight here, so a faulty module could take any mixture of old and new
 * bits as an instruction. Where an instruction can do harm, the bits that rule it out stay still.
 */
static bool write_at_limits(struct probe *probe, picos extra, int chip)
{
    struct unit *unit = probe->unit;
    const struct driver *driver = unit->profile->family->driver;
    lines pinned = driver->pinned_bits;
    struct shape shape = limit_shape(probe, DIRECTION_WRITE, extra);
    struct transfer writes[SCRATCH_BURST];
    uint8_t bytes[SCRATCH_BURST];

    shape.decoys = LINE_BIT(LINE_RS) | (LINES_DATA & ~pinned);
    /* If data moved under the strobe, a coarse rig could not make that a hardware pulse. */
    if (unit->rig->step_max > shape.data_setup)
        shape.data_setup = shape.active + shape.address_setup;
    scratch_begin_writes(unit, chip);
    for (int i = 0; i < SCRATCH_BURST; i++) {
        bytes[i] = (uint8_t)((scratch_pattern(i) & ~pinned) | driver->pinned_levels);
        writes[i] = (struct transfer){DIRECTION_WRITE, chip, REG_DATA, bytes[i], {0}};
    }
    queue_burst(probe, writes, &shape, extra);
    probe_apply(probe, SCRATCH_BURST);
    return scratch_holds(unit, chip, bytes, SCRATCH_BURST);
}

static bool limits_trial(struct probe *probe, picos extra)
{
    return parallel_on_every_chip(probe, extra, read_at_limits) &&
           parallel_on_every_chip(probe, extra, write_at_limits);
}

struct probe parallel_limits_probe(struct unit *unit)
{
    return probe_new(unit, INTERVAL_ACTIVE, DIRECTION_WRITE, limits_trial, NULL);
}
