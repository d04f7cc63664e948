/* What the parallel and serial interfaces share: the unit's needs, and the lines' history. */
#include "hw/sim/module_bus.h"

#include <string.h>

/* A low supply uses up at most half of the margin that a good time has to its limit. */
static double slowed(const struct module_bus *bus, const struct row *row, double seconds)
{
    double limit = interval_is_stimulus(row->measures) ? row->min : row->max;

    return fmin(seconds * bus->slowness, seconds <= limit ? (seconds + limit) / 2 : INFINITY);
}

/* A time that `own` lacks is the specimen's usual one. */
static void load_times(struct module_bus *bus, interval_times needs, const double *own)
{
    const struct profile *profile = bus->specimen->profile;

    memset(needs, 0, sizeof(interval_times));
    for (size_t i = 0; i < profile->row_count; i++) {
        const struct row *row = &profile->rows[i];
        double seconds = own && !isnan(own[i]) ? own[i] : bus->specimen->times[i];

        if (row->table != TABLE_TIMING || row->bus != bus->spec || isnan(seconds))
            continue;
        for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
            picos *need = &needs[row->measures][direction];

            if (row->applies[direction])
                *need = MAX(*need, picos_from_seconds(slowed(bus, row, seconds)));
        }
    }
}

static void load_needs(struct module_bus *bus)
{
    load_times(bus, bus->usual_needs, NULL);
    load_times(bus, bus->odd_needs, bus->specimen->odd_times);
}

double module_bus_draw_luck(struct module_bus *bus)
{
    return 1 - specimen_trait(bus->specimen, TRAIT_SOFT_TIMING) * g_rand_double(bus->random);
}

static bool strapped_for(const struct bus_spec *spec, lines levels)
{
    lines straps = spec->protocol == PROTOCOL_SERIAL ? LINE_BIT(LINE_PS) : LINES_STRAPS;

    return !spec->has_straps || !((levels ^ bus_spec_idle(spec)) & straps);
}

bool module_bus_choose(struct module_bus *bus)
{
    const struct profile *profile = bus->specimen->profile;
    const struct bus_spec *chosen = NULL;

    for (size_t i = 0; i < profile->bus_count; i++) {
        const struct bus_spec *spec = &profile->buses[i];

        if (strapped_for(spec, bus->levels) &&
            (!chosen ||
             bus_spec_data_lines(spec) == model_output_lines(bus->model, bus->interface)))
            chosen = spec;
    }
    if (chosen == bus->spec)
        return false;
    bus->spec = chosen;
    load_needs(bus);
    return true;
}

void module_bus_set_slowness(struct module_bus *bus, double slowness)
{
    bus->slowness = slowness;
    load_needs(bus);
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
    bus->odd =
        bus_spec_reached(bus->spec, bus->interface, bus->levels) & 1U << bus->specimen->odd_chip;
    bus->luck = module_bus_draw_luck(bus);
    bus->strobe = (struct strobe){
        .phase = STROBE_ACTIVE, .direction = direction, .line = line, .leading = now};
    bus->strobe.lost = bus->deaf || (direction == DIRECTION_WRITE && now < bus->ready_at) ||
                       now - bus->last_trailing < module_bus_need(bus, INTERVAL_IDLE) ||
                       now - bus->last_leading < module_bus_need(bus, INTERVAL_CYCLE);
    bus->last_leading = now;
}

void module_bus_deliver(struct module_bus *bus, const struct cycle *cycle)
{
    struct transfer transfer;

    if (!model_cycle(bus->model, cycle, &transfer) || transfer.read)
        return;
    if (transfer.rs) {
        supply_note_change(bus->supply, cycle->end);
        return;
    }
    if (transfer.findings & FINDING_BIT(FINDING_TEST_OPCODE))
        bus->hazards->test_opcodes++;
    supply_follow(bus->supply, cycle->end);
    module_bus_choose(bus);
}
