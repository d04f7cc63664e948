/* Trials that tighten the idle or cycle time between two strobes. */
#include "suites/timing/parallel.h"

#include "suites/timing/scratch.h"
#include "suites/timing/shape.h"

/* The two strobes of a pair, and the gap between them. */
struct pair {
    struct shape first, second;
    picos idle;
};

/* Whether a second byte can follow the first at once; a 4-bit bus pairs one byte's two strobes. */
static bool pairs_freely(const struct unit *unit)
{
    return shape_cycles_per_byte(unit) == 2 || lcd_busy_wait(unit->lcd, REG_DATA, 0) == 0;
}

/* A busy controller still answers a status read, so that goes first; RS then has to move. */
static bool moves_rs(const struct probe *probe)
{
    return probe->direction == DIRECTION_READ && probe->interval != INTERVAL_IDLE &&
           !pairs_freely(probe->unit);
}

/* What is known to work, and a twentieth more against jitter. */
static picos safe(const struct probe *probe, enum interval interval)
{
    picos request = probe->known->request[interval][probe->direction];

    return request + request / 20 + NANOSECOND;
}

static picos least_idle(const struct probe *probe)
{
    picos address = safe(probe, INTERVAL_ADDRESS_HOLD) + safe(probe, INTERVAL_ADDRESS_SETUP);

    return MAX(safe(probe, INTERVAL_IDLE), moves_rs(probe) ? address : 0);
}

static struct pair pair_for(const struct probe *probe, picos request)
{
    const struct unit *unit = probe->unit;
    struct pair pair = {shape_relaxed(unit), shape_relaxed(unit), request};
    picos long_strobe = bus_relaxed_cycle(unit->bus);

    /* A cycle is one strobe and the gap; the other strobe is long, to relax the other cycle. */
    pair.first.active = pair.second.active = MAX(pair.first.active, long_strobe);
    if (probe->even) {
        pair.first.active = pair.second.active = pair.idle = request / 2;
    } else if (probe->interval != INTERVAL_IDLE) {
        struct shape *tight = probe->interval == INTERVAL_CYCLE ? &pair.first : &pair.second;
        picos slack = request - safe(probe, INTERVAL_ACTIVE) - least_idle(probe);

        pair.idle = least_idle(probe) + slack / 2 / NANOSECOND * NANOSECOND;
        tight->active = request - pair.idle;
        pair.first.split = pair.second.split = true;
    }
    pair.second.address_setup =
        moves_rs(probe) ? pair.idle - safe(probe, INTERVAL_ADDRESS_HOLD) : 0;
    pair.second.data_setup = 0;
    return pair;
}

/* On a 4-bit bus `first` and `second` are one transfer. */
static void queue_pair(struct unit *unit, const struct pair *pair, struct transfer *first,
                       struct transfer *second)
{
    struct timeline timeline = {0};
    picos leading = shape_prepare(&timeline, unit, first, 0, &pair->first);

    shape_place(&timeline, unit, leading, first, 0, &pair->first);
    shape_place(&timeline, unit, leading + pair->first.active + pair->idle, second,
                shape_cycles_per_byte(unit) - 1, &pair->second);
    shape_play(&timeline, unit, second->direction);
    shape_wait_for(unit, second);
}

static int bytes_per_pair(const struct unit *unit)
{
    return 2 / shape_cycles_per_byte(unit);
}

/* Both strobes write the same byte; a lost one leaves the bytes after it out of place. */
static bool write_pairs(struct probe *probe, picos request, int chip)
{
    struct unit *unit = probe->unit;
    struct pair pair = pair_for(probe, request);
    uint8_t bytes[SCRATCH_MOST];
    int count = 0;

    /* A write takes effect at its trailing edge, which waits until the controller is ready. */
    if (!pairs_freely(unit))
        pair.second.active += lcd_busy_wait(unit->lcd, REG_DATA, 0);
    scratch_begin_writes(unit, chip);
    for (int i = 0; i < SCRATCH_BURST; i++) {
        struct transfer write = {DIRECTION_WRITE, chip, REG_DATA, scratch_pattern(i), {0}};

        queue_pair(unit, &pair, &write, &write);
        for (int n = 0; n < bytes_per_pair(unit); n++)
            bytes[count++] = write.byte;
    }
    probe_apply(probe, SCRATCH_BURST);
    return scratch_holds(unit, chip, bytes, count);
}

static bool read_pairs(struct probe *probe, picos request, int chip)
{
    struct unit *unit = probe->unit;
    struct pair pair = pair_for(probe, request);
    struct transfer data = {DIRECTION_READ, chip, REG_DATA, 0, {0}};
    struct transfer status = {DIRECTION_READ, chip, REG_INSTRUCTION, 0, {0}};

    scratch_begin_reads(unit, chip, SCRATCH_BURST * (moves_rs(probe) ? 1 : bytes_per_pair(unit)));
    for (int i = 0; i < SCRATCH_BURST; i++)
        queue_pair(unit, &pair, moves_rs(probe) ? &status : &data, &data);
    probe_apply(probe, SCRATCH_BURST);
    return scratch_was_read(unit, chip);
}

/* The second is sampled only once the pull-ups would have wiped the first's answer. */
static bool status_pairs(struct probe *probe, picos request, int chip)
{
    struct unit *unit = probe->unit;
    struct pair pair = pair_for(probe, request);
    struct transfer reads[SCRATCH_BURST];
    uint8_t expected;
    bool answered = true;

    pair.second.active += unit->line_rise;
    pair.second.sample_at = pair.second.active - NANOSECOND;
    lcd_status(unit->lcd, chip, &expected);
    bus_wait(unit->bus, bus_relaxed(unit->bus, INTERVAL_CYCLE));
    bus_flush(unit->bus);
    for (int i = 0; i < SCRATCH_BURST; i++) {
        reads[i] = (struct transfer){DIRECTION_READ, chip, REG_INSTRUCTION, 0, {0}};
        queue_pair(unit, &pair, &reads[i], &reads[i]);
    }
    probe_apply(probe, SCRATCH_BURST);
    for (int i = 0; i < SCRATCH_BURST; i++)
        answered &= transfer_result(unit, &reads[i]) == expected;
    return answered && expected != LINES_DATA;
}

static bool pair_trial(struct probe *probe, picos request)
{
    chip_trial *reads = pairs_freely(probe->unit) || moves_rs(probe) ? read_pairs : status_pairs;

    return parallel_on_every_chip(probe, request,
                                  probe->direction == DIRECTION_WRITE ? write_pairs : reads);
}

bool parallel_make_even(struct probe *probe)
{
    probe->even = true;
    probe->floor = 2 * MAX(safe(probe, INTERVAL_ACTIVE), safe(probe, INTERVAL_IDLE));
    return probe->interval != INTERVAL_IDLE && pairs_freely(probe->unit) &&
           probe->floor < probe->top;
}

bool parallel_pair_probe(struct probe *probe, struct unit *unit, const struct known_good *known,
                         enum interval interval, enum direction direction)
{
    *probe = probe_new(unit, interval, direction, pair_trial, NULL);
    probe->known = known;
    if (interval != INTERVAL_IDLE) {
        probe->floor = safe(probe, INTERVAL_ACTIVE) + least_idle(probe);
        probe->top = MAX(probe->top, probe->floor);
    }
    /* Two writes cannot both end within a cycle time on a controller that the first makes busy. */
    return interval != INTERVAL_CYCLE_TRAILING || direction == DIRECTION_READ || pairs_freely(unit);
}
