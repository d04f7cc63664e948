#include "hw/gpio/gpio_bus.h"

/* A clock reading may be this stale: the slowest Raspberry Pi's counter runs at 19.2 MHz. */
#define CLOCK_GRAIN (53 * NANOSECOND)

static picos now(const struct gpio_bus *bus)
{
    return bus->lines->ops->now(bus->lines);
}

static void fill_group(struct gpio_bus *bus, int index, signals state)
{
    struct gpio_group *group = &bus->groups[index];

    group->count = group->values = 0;
    group->output = index != GROUP_DATA || (state & signals_outputs(LINES_DATA)) != 0;
    for (signals left = bus->members[index]; left != 0; left &= left - 1) {
        int signal = signals_first(left);

        group->values |= (uint32_t)route_pin_high(&bus->route, state, signal) << group->count;
        group->offsets[group->count++] = (unsigned)bus->route.wire[signal].pin;
    }
}

static void wait_until_due(struct gpio_bus *bus)
{
    picos left = bus->due - now(bus);

    if (left > 0)
        bus->lines->ops->sleep(bus->lines, left);
}

/* Returns the time before the call. */
static picos begin_call(struct gpio_bus *bus)
{
    wait_until_due(bus);
    ++*bus->calls;
    return now(bus);
}

/* The host's clock saw the whole call, pre-emption and all, so there is no stall to allow for. */
static struct trace_event end_call(struct gpio_bus *bus, picos began)
{
    bus->due = now(bus) + CLOCK_GRAIN;

    struct trace_event event = {
        .time = began + (bus->due - began) / 2,
        .fastest = began,
        .slowest = began,
        .window = bus->due - began + bus->skew,
    };
    route_describe(&bus->route, bus->state, &event);
    return event;
}

static bool move_group(struct gpio_bus *bus, int index, signals to, struct error *error)
{
    signals outputs = index == GROUP_DATA ? signals_outputs(LINES_DATA) : 0;
    signals before = bus->state, changed = (before ^ to) & (bus->members[index] | outputs);
    const struct gpio_lines_ops *ops = bus->lines->ops;

    if (changed == 0)
        return true;
    bus->state ^= changed;
    fill_group(bus, index, bus->state);
    picos began = begin_call(bus);
    if (!(changed & outputs ? ops->turn : ops->set)(bus->lines, &bus->groups[index], error))
        return false;
    struct trace_event event = end_call(bus, began);
    if (bus->trace != NULL && route_shows(&bus->route, before, bus->state))
        trace_append(bus->trace, &event);
    return true;
}

static bool move(struct gpio_bus *bus, signals to, struct error *error)
{
    signals ended = bus->state ^ route_ending(&bus->route, bus->state, to);

    return move_group(bus, GROUP_STROBES, ended, error) &&
           move_group(bus, GROUP_CONTROL, to, error) && move_group(bus, GROUP_DATA, to, error) &&
           move_group(bus, GROUP_STROBES, to, error);
}

static bool set_lines(struct gpio_bus *bus, const struct step *step, struct error *error)
{
    signals to = route_target(&bus->route, bus->state, step->levels, step->drive);
    signals stages[ROUTE_MAX_STAGES];
    size_t count = route_stages(&bus->route, bus->state, to, stages);

    for (size_t i = 0; i < count; i++)
        if (!move(bus, stages[i], error))
            return false;
    return true;
}

static bool take_sample(struct gpio_bus *bus, uint8_t *sample, struct error *error)
{
    const struct gpio_group *data = &bus->groups[GROUP_DATA];
    uint32_t values = 0;
    picos began = begin_call(bus);

    if (data->count > 0 && !bus->lines->ops->get(bus->lines, data, &values, error))
        return false;
    struct trace_event event = end_call(bus, began);

    *sample = 0;
    for (signals left = bus->members[GROUP_DATA]; left != 0; left &= left - 1, values >>= 1)
        if ((values & 1) != bus->route.wire[signals_first(left)].inverted)
            *sample |= LINE_BIT(signals_first(left));
    event.sample = true;
    event.unknown |= LINES_DATA;
    event.levels = (event.levels & ~LINES_DATA) | *sample;
    if (bus->trace != NULL)
        trace_append(bus->trace, &event);
    return true;
}

bool gpio_bus_run(struct gpio_bus *bus, const struct program *program, uint8_t *samples,
                  struct trace *trace, struct error *error)
{
    struct trace_event start = end_call(bus, now(bus));
    bool ok = true;

    bus->trace = trace;
    if (trace != NULL)
        trace_append(trace, &start);
    bus->lines->ops->hurry(bus->lines, true);
    for (size_t i = 0; i < program->count && ok; i++) {
        const struct step *step = &program->steps[i];

        ok = step->sample ? take_sample(bus, samples++, error) : set_lines(bus, step, error);
        bus->due += step->hold;
    }
    if (ok)
        wait_until_due(bus);
    bus->lines->ops->hurry(bus->lines, false);
    bus->trace = NULL;
    bus->due = 0;
    return ok;
}

bool gpio_bus_attach(struct gpio_bus *bus, const struct route *route, lines levels,
                     struct error *error)
{
    signals idle = route_target(route, 0, levels, false);

    bus->route = *route;
    bus->members[GROUP_STROBES] = route->wired & route->strobes;
    bus->members[GROUP_DATA] = route->data;
    bus->members[GROUP_CONTROL] = route->wired & ~(signals)(route->strobes | route->data);
    bus->state = idle & ~SIGNAL_BIT(SIGNAL_ENABLE);
    for (int index = 0; index < GROUP_COUNT; index++) {
        struct gpio_group *group = &bus->groups[index];

        fill_group(bus, index, bus->state);
        if (group->count > 0 && !bus->lines->ops->claim(bus->lines, group, error))
            return false;
    }
    bus->attached = move(bus, idle, error);
    return bus->attached;
}

/* Released strobes may float to their active level, so they go last. */
bool gpio_bus_release(struct gpio_bus *bus, struct error *error)
{
    bool ok = !bus->attached || move(bus, bus->state & ~SIGNAL_BIT(SIGNAL_ENABLE), error);

    for (int index = GROUP_COUNT - 1; index >= 0; index--) {
        struct gpio_group *group = &bus->groups[index];

        if (group->claim == NULL)
            continue;
        group->output = false;
        ok = bus->lines->ops->turn(bus->lines, group, error) && ok;
        bus->lines->ops->unclaim(bus->lines, group);
    }
    bus->attached = false;
    return ok;
}
