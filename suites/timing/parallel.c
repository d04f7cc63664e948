/* Trials that tighten one interval of a lone cycle. */
#include "suites/timing/parallel.h"

#include "suites/timing/scratch.h"
#include "suites/timing/shape.h"

/* As instructions, these only set an address or the start line, on all three controllers. */
static const uint8_t harmless[] = {0x55, 0x66};

enum { RELEASED_BUS = 0xFF };

bool parallel_on_every_chip(struct probe *probe, picos request, chip_trial *trial)
{
    struct unit *unit = probe->unit;

    for (int chip = 0; chip < unit->profile->chips; chip++) {
        if (!trial(probe, request, chip)) {
            lcd_resync(unit->lcd);
            bus_flush(unit->bus);
            return false;
        }
    }
    return true;
}

static struct shape tightened(const struct probe *probe, picos request)
{
    struct shape shape = shape_relaxed(probe->unit);

    switch (probe->interval) {
    case INTERVAL_ACTIVE:
        shape.active = request;
        break;
    case INTERVAL_ADDRESS_SETUP:
        shape.address_setup = request;
        shape.split = true;
        break;
    case INTERVAL_ADDRESS_HOLD:
        shape.address_hold = request;
        break;
    case INTERVAL_DATA_SETUP:
        shape.data_setup = request;
        shape.decoys = LINES_DATA;
        break;
    case INTERVAL_DATA_HOLD:
        shape.data_hold = request;
        shape.decoys = LINES_DATA;
        break;
    case INTERVAL_ACCESS:
        shape.active += request;
        shape.sample_at = request;
        break;
    default:
        shape.sample_at = shape.active + request;
    }
    return shape;
}

static void apply(struct probe *probe, int transfers)
{
    probe_apply(probe, transfers * shape_cycles_per_byte(probe->unit));
}

static bool write_data(struct probe *probe, picos request, int chip)
{
    struct shape shape = tightened(probe, request);
    uint8_t bytes[SCRATCH_BURST];

    scratch_begin_writes(probe->unit, chip);
    for (int i = 0; i < SCRATCH_BURST; i++) {
        bytes[i] = scratch_pattern(i);
        shape_transfer(probe->unit,
                       &(struct transfer){DIRECTION_WRITE, chip, REG_DATA, bytes[i], {0}}, &shape);
    }
    apply(probe, SCRATCH_BURST);
    return scratch_holds(probe->unit, chip, bytes, SCRATCH_BURST);
}

static lines select_decoy(const struct unit *unit, int chip)
{
    return unit->spec->select_is_address ? bus_spec_chip_lines(unit->spec, chip) : 0;
}

/* Addresses go downwards, so each byte lands in place only if its instruction did too. */
static bool write_addresses(struct probe *probe, picos request, int chip)
{
    struct unit *unit = probe->unit;
    struct shape shape = tightened(probe, request);
    uint8_t bytes[SCRATCH_BURST];

    scratch_begin_writes(unit, chip);
    for (int i = SCRATCH_BURST - 1; i >= 0; i--) {
        uint8_t seek = scratch_seek_opcode(unit, i);
        lines select = select_decoy(unit, chip);

        bytes[i] = harmless[i % 2];
        shape.decoys = select != 0 && i % 2 == 0 ? select : LINE_BIT(LINE_RS);
        shape_transfer(unit, &(struct transfer){DIRECTION_WRITE, chip, REG_INSTRUCTION, seek, {0}},
                       &shape);
        shape_transfer(unit, &(struct transfer){DIRECTION_WRITE, chip, REG_DATA, bytes[i], {0}},
                       &shape);
    }
    apply(probe, 2 * SCRATCH_BURST);
    return scratch_holds(unit, chip, bytes, SCRATCH_BURST);
}

/* Counts the sampled reads that gave their pattern, and those that found the bus released. */
struct read_tally {
    int intact, released;
    bool stepped; /* the address moved once for each */
};

static struct read_tally read_burst(struct probe *probe, int chip, struct shape shape,
                                    const lines *decoys, int decoy_count)
{
    struct unit *unit = probe->unit;
    struct transfer reads[SCRATCH_BURST];
    struct read_tally tally = {0};

    scratch_begin_reads(unit, chip, SCRATCH_BURST);
    for (int i = 0; i < SCRATCH_BURST; i++) {
        reads[i] = (struct transfer){DIRECTION_READ, chip, REG_DATA, 0, {0}};
        shape.decoys = decoy_count > 0 ? decoys[i % decoy_count] : 0;
        shape_transfer(unit, &reads[i], &shape);
    }
    apply(probe, SCRATCH_BURST);

    for (int i = 0; i < SCRATCH_BURST; i++) {
        tally.intact += transfer_result(unit, &reads[i]) == scratch_pattern(i);
        tally.released += transfer_result(unit, &reads[i]) == RELEASED_BUS;
    }
    tally.stepped = scratch_was_read(unit, chip);
    return tally;
}

/* A read strobe may be legal and still end before the access time: only its effect can be seen. */
static bool read_unsampled(struct probe *probe, picos request, int chip)
{
    return read_burst(probe, chip, tightened(probe, request), NULL, 0).stepped;
}

static bool read_sampled(struct probe *probe, picos request, int chip)
{
    struct read_tally tally = read_burst(probe, chip, tightened(probe, request), NULL, 0);

    return tally.stepped && tally.intact == SCRATCH_BURST;
}

static bool read_addresses(struct probe *probe, picos request, int chip)
{
    struct unit *unit = probe->unit;
    struct shape shape = tightened(probe, request);
    lines decoys[3] = {LINE_BIT(LINE_RS)};
    int count = 1;

    if (unit->spec->protocol == PROTOCOL_6800)
        decoys[count++] = LINE_BIT(LINE_RW);
    if (select_decoy(unit, chip) != 0)
        decoys[count++] = select_decoy(unit, chip);
    shape.sample_at = shape.active - NANOSECOND;

    struct read_tally tally = read_burst(probe, chip, shape, decoys, count);
    return tally.stepped && tally.intact == SCRATCH_BURST;
}

static bool single_trial(struct probe *probe, picos request)
{
    bool address =
        probe->interval == INTERVAL_ADDRESS_SETUP || probe->interval == INTERVAL_ADDRESS_HOLD;
    chip_trial *trial = address ? write_addresses : write_data;

    if (probe->direction == DIRECTION_READ)
        trial = address                              ? read_addresses
                : probe->interval == INTERVAL_ACCESS ? read_sampled
                                                     : read_unsampled;
    return parallel_on_every_chip(probe, request, trial);
}

struct probe parallel_single_probe(struct unit *unit, enum interval interval,
                                   enum direction direction)
{
    return probe_new(unit, interval, direction, single_trial, NULL);
}

/* The chip that lets go first sets the hold time, so one without data is enough. */
static bool hold_trial(struct probe *probe, picos request)
{
    bool gone = false;

    for (int chip = 0; chip < probe->unit->profile->chips; chip++)
        gone |=
            read_burst(probe, chip, tightened(probe, request), NULL, 0).intact <= SCRATCH_BURST / 2;
    return gone;
}

static bool disable_trial(struct probe *probe, picos request)
{
    bool gone = true;

    for (int chip = 0; chip < probe->unit->profile->chips; chip++)
        gone &=
            read_burst(probe, chip, tightened(probe, request), NULL, 0).released == SCRATCH_BURST;
    return gone;
}

struct probe parallel_release_probe(struct unit *unit, bool every_line)
{
    struct probe probe = probe_new(unit, INTERVAL_OUTPUT_HOLD, DIRECTION_READ,
                                   every_line ? disable_trial : hold_trial, NULL);

    probe.sharp = true;
    probe.top = MAX(probe.top, bus_relaxed(unit->bus, INTERVAL_ACTIVE)) + unit->line_rise;
    return probe;
}
