#include "bench/pins/bus.h"

/* Ordinary cycles give each interval this many times its limit, and never less than the floor. */
enum { RELAXATION = 3 };
static const picos relaxed_floor = 100 * NANOSECOND;

/* Before the rig drives again: most datasheets do not bound how long a read's data lingers. */
static const picos turn_round = 1 * MICROSECOND;

enum { HIGH_NIBBLE = 0xF0, LOW_NIBBLE = 0x0F };

/* Where a sample goes: its bits in `mask`, moved down by `shift`. */
struct destination {
    uint8_t *into;
    uint8_t mask, shift;
};

struct bus {
    struct port *port;
    const struct bus_spec *spec;
    struct error *error;
    bool can_read, unbatched, attached;
    picos limits[INTERVAL_COUNT];
    int slowdown;

    struct program program;
    GArray *destinations;
    GByteArray *samples;
    lines levels, applied_levels;
    bool drive, applied_drive;
};

struct bus *bus_new(struct port *port, const struct rig *rig, const struct profile *profile,
                    const struct bus_spec *spec, struct error *error)
{
    struct bus *bus = g_new0(struct bus, 1);

    bus->port = port;
    bus->spec = spec;
    bus->error = error;
    bus->can_read = rig_reads(rig, spec);
    bus->slowdown = 1;
    bus->destinations = g_array_new(FALSE, FALSE, sizeof(struct destination));
    bus->samples = g_byte_array_new();
    bus->levels = bus->applied_levels = bus_spec_idle(spec);

    for (size_t i = 0; i < profile->row_count; i++) {
        const struct row *row = &profile->rows[i];

        if (row->table == TABLE_TIMING && row->bus == spec)
            bus->limits[row->measures] = MAX(bus->limits[row->measures],
                                             picos_from_seconds(fmax(fmax(row->min, row->max), 0)));
    }
    return bus;
}

void bus_free(struct bus *bus)
{
    if (bus == NULL)
        return;
    program_free(&bus->program);
    g_array_free(bus->destinations, TRUE);
    g_byte_array_free(bus->samples, TRUE);
    g_free(bus);
}

const struct bus_spec *bus_get_spec(const struct bus *bus)
{
    return bus->spec;
}

bool bus_can_read(const struct bus *bus)
{
    return bus->can_read;
}

picos bus_relaxed(const struct bus *bus, enum interval interval)
{
    return MAX(RELAXATION * bus->limits[interval], relaxed_floor) * bus->slowdown;
}

picos bus_relaxed_cycle(const struct bus *bus)
{
    return MAX(bus_relaxed(bus, INTERVAL_CYCLE), bus_relaxed(bus, INTERVAL_CYCLE_TRAILING));
}

void bus_slow_down(struct bus *bus, int factor)
{
    bus->slowdown = factor;
}

int bus_slowdown(const struct bus *bus)
{
    return bus->slowdown;
}

void bus_unbatch(struct bus *bus)
{
    bus->unbatched = true;
}

/* A port lets its lines go as it attaches, which two strobes must not suffer with the supply on. */
static void take_lines(struct bus *bus, lines levels)
{
    bool keeps = bus->attached && bus->spec->choice == CHOICE_STROBES;

    bus_discard(bus);
    bus->levels = bus->applied_levels = levels;
    bus->drive = bus->applied_drive = false;
    if (keeps) {
        bus_wait(bus, 0);
        bus_flush(bus);
    } else if (!error_is_set(bus->error)) {
        bus->attached = bus->port->ops->attach(bus->port, bus->spec, levels, bus->error);
    }
}

void bus_hold_low(struct bus *bus)
{
    const struct bus_spec *spec = bus->spec;
    bool resets = spec->has_reset && !spec->has_straps && spec->protocol != PROTOCOL_8080;

    if (resets || spec->choice == CHOICE_STROBES)
        take_lines(bus, 0);
}

void bus_attach(struct bus *bus)
{
    take_lines(bus, lines_with(bus_spec_idle(bus->spec), LINE_RESET, !bus->spec->has_reset));
}

void bus_release(struct bus *bus)
{
    bus_discard(bus);
    bus->attached = false;
    bus->port->ops->release(bus->port, bus->error);
}

lines bus_levels(const struct bus *bus)
{
    return bus->levels;
}

void bus_set_lines(struct bus *bus, lines levels, bool drive, picos hold)
{
    if (drive && !bus->drive) {
        /* R/W goes first, so that even a module slow to notice it does not answer the write. */
        lines early = bus->spec->protocol == PROTOCOL_6800 ? LINE_BIT(LINE_RW) : 0;

        program_set(&bus->program, (bus->levels & ~early) | (levels & early), false,
                    turn_round * bus->slowdown);
    }
    bus->levels = levels;
    bus->drive = drive;
    program_set(&bus->program, levels, drive, hold);
}

void bus_wait(struct bus *bus, picos time)
{
    if (bus->program.count == 0)
        bus_set_lines(bus, bus->levels, bus->drive, time);
    else
        program_wait(&bus->program, time);
}

static void sample_part(struct bus *bus, struct destination destination, picos hold)
{
    bus_wait(bus, 0);
    program_sample(&bus->program, hold);
    g_array_append_val(bus->destinations, destination);
}

void bus_sample(struct bus *bus, uint8_t *into, picos hold)
{
    sample_part(bus, (struct destination){into, LINES_DATA, 0}, hold);
}

void bus_set_reset(struct bus *bus, bool asserted)
{
    bus_set_lines(bus, lines_with(bus->levels, LINE_RESET, !asserted), bus->drive, relaxed_floor);
}

lines bus_addressed(const struct bus *bus, unsigned chips, enum reg reg, enum direction direction)
{
    lines levels = lines_with(bus->levels, LINE_RS, reg == REG_DATA);

    if (bus->spec->protocol == PROTOCOL_6800)
        levels = lines_with(levels, LINE_RW, direction == DIRECTION_READ);
    return bus_spec_select(bus->spec, levels, chips);
}

/* How long to rest after a strobe, so that the next one's set-up completes the cycle. */
static picos rest_after(const struct bus *bus, picos active, enum interval data_hold)
{
    picos setup = bus_relaxed(bus, INTERVAL_ADDRESS_SETUP);
    picos cycle = bus_relaxed_cycle(bus);
    picos hold = MAX(bus_relaxed(bus, INTERVAL_ADDRESS_HOLD), bus_relaxed(bus, data_hold));

    return MAX(hold, MAX(bus_relaxed(bus, INTERVAL_IDLE), cycle - active) - setup);
}

static void end_transfer(struct bus *bus)
{
    if (bus->unbatched)
        bus_flush(bus);
}

lines bus_strobe(const struct bus *bus, unsigned chips, enum direction direction)
{
    return LINE_BIT(bus_spec_chip_strobe(bus->spec, g_bit_nth_lsf(chips, -1), direction));
}

static void queue_one_write(struct bus *bus, unsigned chips, enum reg reg, uint8_t data)
{
    lines levels = (bus_addressed(bus, chips, reg, DIRECTION_WRITE) & ~LINES_DATA) | data;
    picos active = MAX(bus_relaxed(bus, INTERVAL_ACTIVE), bus_relaxed(bus, INTERVAL_DATA_SETUP));
    lines strobe = bus_strobe(bus, chips, DIRECTION_WRITE);

    bus_set_lines(bus, levels, true, bus_relaxed(bus, INTERVAL_ADDRESS_SETUP));
    bus_set_lines(bus, levels ^ strobe, true, active);
    bus_set_lines(bus, levels, true, rest_after(bus, active, INTERVAL_DATA_HOLD));
}

/* Only chips with a select each are written in one cycle. */
static void queue_write(struct bus *bus, unsigned chips, enum reg reg, uint8_t data)
{
    for (; bus->spec->choice != CHOICE_SELECTS && (chips & (chips - 1)); chips &= chips - 1)
        queue_one_write(bus, chips & -chips, reg, data);
    queue_one_write(bus, chips, reg, data);
}

static void queue_read(struct bus *bus, unsigned chips, enum reg reg,
                       struct destination destination)
{
    lines levels = bus_addressed(bus, chips, reg, DIRECTION_READ);
    picos active = MAX(bus_relaxed(bus, INTERVAL_ACTIVE), bus_relaxed(bus, INTERVAL_ACCESS));
    lines strobe = bus_strobe(bus, chips, DIRECTION_READ);

    if (!bus->can_read)
        error_set(bus->error, ERROR_RIG, "a suite tried to read, which this rig cannot on bus %s",
                  bus->spec->name);
    /* A module slow to notice R/W would take the released lines for a write of all ones. */
    if (bus->spec->protocol == PROTOCOL_6800 && !(bus->levels & LINE_BIT(LINE_RW)))
        bus_set_lines(bus, levels, false, turn_round * bus->slowdown);
    bus_set_lines(bus, levels, false, bus_relaxed(bus, INTERVAL_ADDRESS_SETUP));
    bus_set_lines(bus, levels ^ strobe, false, active);
    sample_part(bus, destination, NANOSECOND);
    bus_set_lines(bus, levels, false, rest_after(bus, active, INTERVAL_OUTPUT_HOLD));
}

void bus_write_cycle(struct bus *bus, unsigned chips, enum reg reg, uint8_t data)
{
    queue_write(bus, chips, reg, data);
    end_transfer(bus);
}

void bus_read_cycle(struct bus *bus, unsigned chips, enum reg reg, uint8_t *into)
{
    queue_read(bus, chips, reg, (struct destination){into, LINES_DATA, 0});
    end_transfer(bus);
}

picos bus_relaxed_half_period(const struct bus *bus)
{
    picos width = MAX(bus_relaxed(bus, INTERVAL_ACTIVE), bus_relaxed(bus, INTERVAL_IDLE));
    picos data = MAX(bus_relaxed(bus, INTERVAL_DATA_SETUP), bus_relaxed(bus, INTERVAL_DATA_HOLD));

    return MAX(MAX(width, data), bus_relaxed(bus, INTERVAL_CYCLE) / 2);
}

static void write_serial(struct bus *bus, unsigned chips, enum reg reg, uint8_t byte)
{
    lines levels = lines_with(bus_addressed(bus, chips, reg, DIRECTION_WRITE), LINE_SCL, false);
    picos half = bus_relaxed_half_period(bus);

    bus_set_lines(bus, levels, true, bus_relaxed(bus, INTERVAL_SELECT_SETUP));
    for (int bit = 0; bit < BYTE_BITS; bit++) {
        levels = lines_with(levels, LINE_SI, byte >> (BYTE_BITS - 1 - bit) & 1);
        bus_set_lines(bus, levels, true, half);
        bus_set_lines(bus, levels | LINE_BIT(LINE_SCL), true, half);
    }
    bus_set_lines(
        bus, levels, true,
        MAX(bus_relaxed(bus, INTERVAL_SELECT_HOLD), bus_relaxed(bus, INTERVAL_ADDRESS_HOLD)));
    bus_set_lines(bus, bus_spec_select(bus->spec, levels, 0), true, half);
    end_transfer(bus);
}

void bus_write(struct bus *bus, unsigned chips, enum reg reg, uint8_t byte)
{
    if (bus->spec->protocol == PROTOCOL_SERIAL) {
        write_serial(bus, chips, reg, byte);
    } else if (bus->spec->width == NIBBLE_BITS) {
        /* D3-D0 stay high, as the module's own pull-ups leave them in a four-wire product. */
        queue_write(bus, chips, reg, byte | LOW_NIBBLE);
        bus_write_cycle(bus, chips, reg, (uint8_t)(byte << NIBBLE_BITS | LOW_NIBBLE));
    } else {
        bus_write_cycle(bus, chips, reg, byte);
    }
}

void bus_read(struct bus *bus, unsigned chips, enum reg reg, uint8_t *into)
{
    if (bus->spec->width != NIBBLE_BITS) {
        bus_read_cycle(bus, chips, reg, into);
        return;
    }
    queue_read(bus, chips, reg, (struct destination){into, HIGH_NIBBLE, 0});
    queue_read(bus, chips, reg, (struct destination){into, HIGH_NIBBLE, NIBBLE_BITS});
    end_transfer(bus);
}

static void deliver(const struct bus *bus, bool valid)
{
    for (guint i = 0; i < bus->destinations->len; i++) {
        struct destination to = g_array_index(bus->destinations, struct destination, i);
        uint8_t part = valid ? (bus->samples->data[i] & to.mask) >> to.shift : 0;

        if (to.into != NULL)
            *to.into = to.shift == 0 ? part : *to.into | part;
    }
}

bool bus_flush_traced(struct bus *bus, struct trace *trace)
{
    if (trace != NULL)
        trace_clear(trace);
    g_byte_array_set_size(bus->samples, bus->destinations->len);
    if (bus->program.count > 0 && !error_is_set(bus->error) &&
        bus->port->ops->run(bus->port, &bus->program, bus->samples->data, trace, bus->error)) {
        bus->applied_levels = bus->levels;
        bus->applied_drive = bus->drive;
    }
    deliver(bus, !error_is_set(bus->error));
    bus_discard(bus);
    return !error_is_set(bus->error);
}

bool bus_flush(struct bus *bus)
{
    return bus_flush_traced(bus, NULL);
}

void bus_discard(struct bus *bus)
{
    program_clear(&bus->program);
    g_array_set_size(bus->destinations, 0);
    bus->levels = bus->applied_levels;
    bus->drive = bus->applied_drive;
}

picos bus_queued_time(const struct bus *bus)
{
    picos time = 0;

    for (size_t i = 0; i < bus->program.count; i++)
        time += bus->program.steps[i].hold;
    return time;
}
