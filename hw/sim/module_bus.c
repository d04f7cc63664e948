/* Follows the reset line and the straps, and hands other edges to the interface in use. */
#include "hw/sim/module_bus.h"

#include <string.h>

static void forget_cycles(struct module_bus *bus)
{
    bus->last_leading = bus->last_trailing = -UNBOUNDED;
    bus->strobe = (struct strobe){0};
    bus->output = (struct output){0};
    memset(bus->shifts, 0, sizeof bus->shifts);
}

/* The chips share the reset line, so the slowest counts. */
static picos reset_time(struct module_bus *bus, enum interval interval)
{
    picos stated =
        MAX(bus->usual_needs[interval][DIRECTION_WRITE], bus->odd_needs[interval][DIRECTION_WRITE]);

    return (picos)((double)stated * module_bus_draw_luck(bus));
}

static void follow_reset(struct module_bus *bus, picos now)
{
    if (bus->levels & LINE_BIT(LINE_RESET)) {
        bus->reset_due = UNBOUNDED;
        if (bus->ready_at == UNBOUNDED)
            bus->ready_at = now + reset_time(bus, INTERVAL_RESET_READY);
        model_set_reset(bus->model, bus->ready_at, false);
        bus->supply->in_reset = false;
        supply_follow(bus->supply, now);
    } else {
        bus->reset_due = now + reset_time(bus, INTERVAL_RESET_PULSE);
    }
}

void module_bus_start(struct module_bus *bus, picos now, lines levels)
{
    bus->levels = levels;
    for (int line = 0; line < LINE_COUNT; line++)
        bus->changed_at[line] = -UNBOUNDED;
    bus->ready_at = now;
    forget_cycles(bus);
    module_bus_choose(bus);
    follow_reset(bus, now);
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
        bus->supply->in_reset = true;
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
    rerouted = (changed & LINES_STRAPS) && module_bus_choose(bus);
    if (changed & LINE_BIT(LINE_RESET))
        follow_reset(bus, now);
    if (rerouted)
        forget_cycles(bus);
    else if (is_serial(bus))
        serial_change(bus, now, changed);
    else if (bus->spec)
        parallel_change(bus, now, changed);
}
