#include "hw/common/route.h"

#define DIRECTION SIGNAL_BIT(SIGNAL_DIRECTION)
#define ENABLE SIGNAL_BIT(SIGNAL_ENABLE)

lines route_straps(enum protocol protocol)
{
    if (protocol == PROTOCOL_SERIAL)
        return 0;
    return protocol == PROTOCOL_6800 ? LINES_STRAPS : LINE_BIT(LINE_PS);
}

static void sort_wires(struct route *route)
{
    for (int signal = 0; signal < SIGNAL_WIRES; signal++) {
        int kind = route->wire[signal].kind;

        if (kind == WIRE_PIN)
            route->wired |= SIGNAL_BIT(signal);
        else if (kind != WIRE_NONE && signal < LINE_COUNT)
            route->tied |= LINE_BIT(signal);
        if (kind == WIRE_TIED_HIGH && signal < LINE_COUNT)
            route->fixed_high |= LINE_BIT(signal);
    }
}

bool route_init(struct route *route, const struct rig *rig, const struct bus_spec *bus,
                lines levels, struct error *error)
{
    const struct wiring *wiring = &rig->wiring[bus->protocol];

    if (!wiring->present)
        return error_set(error, ERROR_RIG, "rig %s has no wiring for the %s bus", rig->name,
                         bus->name);
    *route = (struct route){
        .strobes = bus_spec_strobes(bus),
        .strobes_high = bus_spec_strobe_high(bus),
    };
    for (int line = 0; line < LINE_COUNT; line++)
        route->wire[line] = wiring->line[line];
    route->wire[SIGNAL_DIRECTION] = wiring->data_direction;
    route->wire[SIGNAL_ENABLE] = wiring->data_enable;
    sort_wires(route);

    lines straps = route->wired & LINES_STRAPS & ~bus_spec_select_lines(bus);
    route->fixed = route->tied | straps;
    route->fixed_high |= straps & route_straps(bus->protocol);
    if (bus->has_straps && !(levels & LINE_BIT(LINE_PS)))
        route->fixed_high &= ~(straps & LINE_BIT(LINE_PS));
    if (bus->protocol != PROTOCOL_SERIAL)
        route->data = route->wired & LINES_DATA;
    return true;
}

signals route_target(const struct route *route, signals from, lines levels, bool drive)
{
    signals to = (levels & ~route->fixed) | route->fixed_high;

    if (route->data == 0)
        return (to | DIRECTION | ENABLE) & route->wired;
    if (drive)
        return ((to | DIRECTION | ENABLE) & route->wired) | signals_outputs(route->data);
    /* A transceiver that cannot be turned round is disabled instead. */
    if (route->wired & DIRECTION)
        to |= ENABLE;
    return ((to & ~(signals)route->data) | (from & route->data)) & route->wired;
}

signals route_starting(const struct route *route, signals from, signals to)
{
    return (from ^ to) & route->strobes & (route->strobes_high ? to : from);
}

signals route_ending(const struct route *route, signals from, signals to)
{
    return route_starting(route, to, from);
}

size_t route_stages(const struct route *route, signals from, signals to,
                    signals stages[ROUTE_MAX_STAGES])
{
    signals outputs = signals_outputs(route->data);
    size_t count = 0;

    if ((from ^ to) & outputs) {
        signals settled = to ^ route_starting(route, from, to);
        signals disabled = settled & ~ENABLE;

        if (from & outputs) {
            stages[count++] = from & ~ENABLE;
            stages[count++] = from & ~(ENABLE | outputs);
            stages[count++] = disabled;
        } else {
            signals inputs = (disabled & ~(outputs | route->data)) | (from & route->data);

            stages[count++] = inputs & ~DIRECTION;
            stages[count++] = inputs;
            stages[count++] = disabled;
            stages[count++] = settled;
        }
    }
    stages[count++] = to;
    return count;
}

static lines driven_lines(const struct route *route, signals state)
{
    signals gates = route->wired & (DIRECTION | ENABLE);
    lines data = (state & gates) == gates ? state >> SIGNAL_OUTPUT_D0 : 0;

    return (lines)(route->wired & ~(signals)route->data) | data;
}

void route_describe(const struct route *route, signals state, struct trace_event *event)
{
    lines driven = driven_lines(route, state);

    event->levels = (lines)(state & driven) | route->fixed_high;
    event->unknown = (lines) ~(driven | route->tied);
}

bool route_shows(const struct route *route, signals from, signals to)
{
    lines driven = driven_lines(route, to);

    return driven != driven_lines(route, from) || ((from ^ to) & driven) != 0;
}
