#include "hw/sim/module_lines.h"

#include "bench/controller/family.h"

/* The data lines of `which` are let go at `at`, from those levels. */
static void let_go(struct wires *wires, lines which, lines levels, picos at)
{
    for (unsigned rest = which & LINES_DATA; rest; rest &= rest - 1)
        wires->low_until[__builtin_ctz(rest)] = levels & rest & -rest ? 0 : at + wires->rise;
}

void wires_drive(struct wires *wires, picos now, lines levels, lines driven)
{
    driven &= (lines)~wires->specimen->rig_open;
    let_go(wires, wires->driven & ~driven, wires->levels, now);
    wires->levels = levels | (lines)~driven;
    wires->driven = driven;
}

void wires_follow_output(struct wires *wires, const struct module_bus *bus)
{
    const struct output *output = &bus->output;

    if (!output->chips || output->until == UNBOUNDED || output->until <= wires->output_ended)
        return;
    wires->output_ended = output->until;
    if (output->valid_from < output->until)
        let_go(wires, output->driven & ~wires->nets->open, output->held, output->until);
}

/* Each open line follows the nearest logic pin before it on the connector, or else after it. */
static lines neighbours_levels(const struct wires *wires, lines levels)
{
    const struct profile *profile = wires->specimen->profile;
    lines floating = 0, waiting = 0;
    int last = -1;

    for (const struct pin *pin = profile->pins; pin < profile->pins + profile->pin_count; pin++) {
        if (pin->line >= 0 && wires->nets->open & LINE_BIT(pin->line))
            waiting |= LINE_BIT(pin->line);
        else if (pin->line >= 0)
            last = pin->line;
        if (last >= 0) {
            floating |= levels & LINE_BIT(last) ? waiting : 0;
            waiting = 0;
        }
    }
    return floating;
}

static lines floating_levels(struct wires *wires, lines levels)
{
    switch ((enum open_level)specimen_trait(wires->specimen, TRAIT_OPEN_LEVEL)) {
    case OPEN_HIGH:
        return (lines)~0U;
    case OPEN_LOW:
        return 0;
    case OPEN_NOISE:
        return (lines)g_rand_int(wires->random);
    default:
        return neighbours_levels(wires, levels);
    }
}

/* A pad that has no pin is tied high inside the module. */
lines wires_at_pads(struct wires *wires)
{
    const struct nets *nets = wires->nets;
    lines levels = nets_resolve(nets, wires->levels) | (lines)~nets->present;

    if (!nets->open)
        return levels;
    return (levels & ~nets->open) | (nets->open & (floating_levels(wires, levels) |
                                                   wires->specimen->profile->family->pulled_up));
}

lines wires_at_socket(const struct wires *wires, const struct module_bus *buses, int count,
                      picos now)
{
    lines low = 0, held = wires->driven;

    for (const struct module_bus *bus = buses; bus < buses + count; bus++) {
        if (now < bus->output.valid_from)
            continue;
        held |= module_bus_driving(bus, now) & ~wires->nets->open;
        low |= module_bus_pulling_low(bus, now) & ~wires->nets->open;
    }
    for (int line = LINE_D0; line <= LINE_D7; line++)
        if (now < wires->low_until[line])
            low |= LINE_BIT(line) & ~held;
    return nets_resolve(wires->nets, wires->levels & ~low);
}
