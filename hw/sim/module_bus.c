/* What the parallel and serial interfaces share: the unit's needs, line history and reset. */
#include "hw/sim/module_bus.h"

#include <string.h>

/* A low supply uses up at most half of the margin that a good time has to its limit. */
static double slowed(const struct module_bus *bus, const struct row *row, double seconds)
{
    double limit = interval_is_stimulus(row->measures) ? row->min : row->max;

    return fmin(seconds * bus->slowness, seconds <= limit ? (seconds + limit) / 2 : INFINITY);
}

static void load_needs(struct module_bus *bus)
{
    const struct profile *profile = bus->specimen->profile;

    memset(bus->needs, 0, sizeof bus->needs);
    for (size_t i = 0; i < profile->row_count; i++) {
        const struct row *row = &profile->rows[i];
        double seconds = bus->specimen->times[i];

        if (row->table != TABLE_TIMING || row->bus != bus->spec || isnan(seconds))
            continue;
        for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
            picos *need = &bus->needs[row->measures][direction];

            if (row->applies[direction])
                *need = MAX(*need, picos_from_seconds(slowed(bus, row, seconds)));
        }
    }
}

static bool strapped_for(const struct bus_spec *spec, lines levels)
{
    lines straps = spec->protocol == PROTOCOL_SERIAL ? LINE_BIT(LINE_PS) : LINES_STRAPS;

    return !spec->has_straps || !((levels ^ bus_spec_idle(spec)) & straps);
}

/* Returns whether the bus has changed. */
static bool choose_bus(struct module_bus *bus)
{
    const struct profile *profile = bus->specimen->profile;
    const struct bus_spec *chosen = NULL;

    for (size_t i = 0; i < profile->bus_count; i++) {
        const struct bus_spec *spec = &profile->buses[i];

        if (strapped_for(spec, bus->levels) &&
            (!chosen || bus_spec_data_lines(spec) == model_output_lines(bus->model)))
            chosen = spec;
    }
    if (chosen == bus->spec)
        return false;
    bus->spec = chosen;
    load_needs(bus);
    return true;
}

static void forget_cycles(struct module_bus *bus)
{
    bus->last_leading = bus->last_trailing = -UNBOUNDED;
    bus->strobe = (struct strobe){0};
    bus->output = (struct output){0};
    memset(bus->shifts, 0, sizeof bus->shifts);
}

static void follow_reset(struct module_bus *bus, picos now)
{
    if (bus->levels & LINE_BIT(LINE_RESET)) {
        bus->reset_due = UNBOUNDED;
        if (bus->ready_at == UNBOUNDED)
            bus->ready_at = now + bus->needs[INTERVAL_RESET_READY][DIRECTION_WRITE];
        model_set_reset(bus->model, bus->ready_at, false);
    } else {
        bus->reset_due = now + bus->needs[INTERVAL_RESET_PULSE][DIRECTION_WRITE];
    }
}

void module_bus_start(struct module_bus *bus, picos now, lines levels)
{
    bus->levels = levels;
    for (int line = 0; line < LINE_COUNT; line++)
        bus->changed_at[line] = -UNBOUNDED;
    bus->ready_at = now;
    forget_cycles(bus);
    choose_bus(bus);
    follow_reset(bus, now);
}

void module_bus_set_slowness(struct module_bus *bus, double slowness)
{
    bus->slowness = slowness;
    load_needs(bus);
}

static bool is_serial(const struct module_bus *bus)
{
    return bus->spec && bus->spec->protocol == PROTOCOL_SERIAL;
}

/* When nothing on the lines can alter the strobe any more. */
static picos strobe_settles(const struct module_bus *bus)
{
    const struct strobe *strobe = &bus->strobe;
    picos hold =
        MAX(module_bus_need(bus, INTERVAL_ADDRESS_HOLD), module_bus_need(bus, INTERVAL_DATA_HOLD));

    if (!is_serial(bus))
        return strobe->phase == STROBE_HOLDING ? strobe->trailing + hold : UNBOUNDED;
    hold = MAX(hold, module_bus_need(bus, INTERVAL_SELECT_HOLD));
    return strobe->leading + MAX(hold, module_bus_need(bus, INTERVAL_ACTIVE));
}

static void settle_strobe(struct module_bus *bus, picos now)
{
    if (bus->strobe.phase == STROBE_NONE || now < strobe_settles(bus))
        return;
    if (is_serial(bus))
        serial_commit(bus, now);
    else
        parallel_commit(bus);
}

void module_bus_advance(struct module_bus *bus, picos now)
{
    if (now >= bus->reset_due) {
        settle_strobe(bus, bus->reset_due);
        model_set_reset(bus->model, bus->reset_due, true);
        memset(bus->shifts, 0, sizeof bus->shifts);
        supply_follow(bus->supply, bus->reset_due);
        bus->reset_due = bus->ready_at = UNBOUNDED;
    }
    settle_strobe(bus, now);
}

void module_bus_finish(struct module_bus *bus)
{
    if (bus->strobe.phase == STROBE_HOLDING)
        settle_strobe(bus, strobe_settles(bus));
}

void module_bus_change(struct module_bus *bus, picos now, lines levels)
{
    lines changed = levels ^ bus->levels;
    bool rerouted;

    bus->levels = levels;
    rerouted = (changed & LINES_STRAPS) && choose_bus(bus);
    if (changed & LINE_BIT(LINE_RESET))
        follow_reset(bus, now);
    if (rerouted)
        forget_cycles(bus);
    else if (is_serial(bus))
        serial_change(bus, now, changed);
    else if (bus->spec)
        parallel_change(bus, now, changed);
}

void module_bus_note(struct module_bus *bus, picos now, lines changed)
{
    for (unsigned rest = changed; rest; rest &= rest - 1)
        bus->changed_at[__builtin_ctz(rest)] = now;
}

lines module_bus_set_up(const struct module_bus *bus, picos now, lines which, enum interval setup)
{
    picos latest = now - module_bus_need(bus, setup);
    lines late = 0;

    for (unsigned rest = which; rest; rest &= rest - 1)
        if (bus->changed_at[__builtin_ctz(rest)] > latest)
            late |= LINE_BIT(__builtin_ctz(rest));
    return (bus->levels ^ late) & which;
}

void module_bus_miss_hold(struct module_bus *bus, picos now, picos edge, lines moved,
                          enum interval hold)
{
    if (now - edge < module_bus_need(bus, hold))
        bus->strobe.latched = (bus->strobe.latched & ~moved) | (bus->levels & moved);
}

void module_bus_lead(struct module_bus *bus, picos now, enum line line, enum direction direction)
{
    bus->strobe = (struct strobe){
        .phase = STROBE_ACTIVE,
        .direction = direction,
        .line = line,
        .leading = now,
        .lost = (direction == DIRECTION_WRITE && now < bus->ready_at) ||
                now - bus->last_trailing < bus->needs[INTERVAL_IDLE][direction] ||
                now - bus->last_leading < bus->needs[INTERVAL_CYCLE][direction],
    };
    bus->last_leading = now;
}

void module_bus_deliver(struct module_bus *bus, const struct cycle *cycle)
{
    struct transfer transfer;

    if (!model_cycle(bus->model, cycle, &transfer) || transfer.read)
        return;
    if (transfer.rs) {
        bus->supply->pattern_stale = true;
        return;
    }
    if (transfer.findings & FINDING_BIT(FINDING_TEST_OPCODE))
        bus->hazards->test_opcodes++;
    supply_follow(bus->supply, cycle->end);
    choose_bus(bus);
}
