/* One bus over one rig's wiring: what an adapter must set for a step, and in what order. */
#ifndef LCDBENCH_COMMON_ROUTE_H
#define LCDBENCH_COMMON_ROUTE_H

#include "bench/pins/port.h"

/* The lines, then the data transceiver's controls, then whether each data pin is an output. */
enum {
    SIGNAL_DIRECTION = LINE_COUNT,
    SIGNAL_ENABLE,
    SIGNAL_WIRES,
    SIGNAL_OUTPUT_D0 = 24,
    SIGNAL_COUNT = 32,
};

/* One bit per signal, before any wire's inversion. */
typedef uint32_t signals;

#define SIGNAL_BIT(signal) ((signals)1 << (signal))

static inline signals signals_outputs(lines data)
{
    return (signals)data << SIGNAL_OUTPUT_D0;
}

static inline int signals_first(signals set)
{
    return __builtin_ctz(set);
}

struct route {
    struct wire wire[SIGNAL_WIRES];
    signals wired; /* those on the adapter's pins */
    lines data;    /* the wired lines that turn round; none on a serial bus */
    lines strobes;
    bool strobes_high; /* when active */
    lines tied;
    lines fixed, fixed_high; /* tied lines and straps, which no step moves */
};

/* The straps also steer the fixture, so they follow the protocol even if the module has none. */
lines route_straps(enum protocol protocol);

/* False if the rig does not wire the bus. `levels` may hold a module's P/S low on any bus. */
bool route_init(struct route *route, const struct rig *rig, const struct bus_spec *bus,
                lines levels, struct error *error);

/* The signals that follow `from` for these levels. Released data pins keep their output latch. */
signals route_target(const struct route *route, signals from, lines levels, bool drive);

/* The strobes that become active, or inactive, on the way. */
signals route_starting(const struct route *route, signals from, signals to);
signals route_ending(const struct route *route, signals from, signals to);

enum { ROUTE_MAX_STAGES = 5 };

/*
 * The states to go through, ending with `to`, so that the data bus turns round with the transceiver
 * disabled and never has two drivers. Returns how many; one may equal the one before.
 */
size_t route_stages(const struct route *route, signals from, signals to,
                    signals stages[ROUTE_MAX_STAGES]);

/* Fills in an event's `levels` and `unknown` with what the socket sees. */
void route_describe(const struct route *route, signals state, struct trace_event *event);
/* Whether the socket sees any difference between two states. */
bool route_shows(const struct route *route, signals from, signals to);

/* Whether the pin of a wired signal is high in this state. */
static inline bool route_pin_high(const struct route *route, signals state, int signal)
{
    return ((state & SIGNAL_BIT(signal)) != 0) != route->wire[signal].inverted;
}

#endif
