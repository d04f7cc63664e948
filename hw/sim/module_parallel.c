/* The 6800 and 8080 interfaces. */
#include "hw/sim/module_bus.h"

static bool is_active(const struct module_bus *bus, lines levels, enum line strobe)
{
    const struct bus_spec *spec = bus->spec;
    bool high = levels & LINE_BIT(strobe);

    /* Selects are either latched like an address, or gate the strobe. */
    return high == bus_spec_strobe_high(spec) &&
           (spec->select_is_address || bus_spec_selected(spec, levels));
}

static bool latched_read(const struct module_bus *bus)
{
    if (bus->spec->protocol == PROTOCOL_8080)
        return bus->strobe.direction == DIRECTION_READ;
    return bus->strobe.latched & LINE_BIT(LINE_RW);
}

static unsigned latched_chips(const struct module_bus *bus)
{
    const struct strobe *strobe = &bus->strobe;

    return bus->spec->select_is_address ? bus_spec_selected(bus->spec, strobe->latched)
                                        : strobe->chips;
}

static uint8_t output_value(const struct module_bus *bus, picos now)
{
    uint8_t value = UINT8_MAX;

    for (int chip = 0; chip < MAX_CHIPS; chip++)
        if (bus->output.chips & 1U << chip)
            value &= model_output(bus->model, chip, bus->output.rs, now);
    return value;
}

lines module_bus_driving(const struct module_bus *bus, picos now)
{
    return bus->output.chips && now < bus->output.until ? bus->output.driven : 0;
}

lines module_bus_pulling_low(const struct module_bus *bus, picos now)
{
    const struct output *output = &bus->output;
    lines driven = module_bus_driving(bus, now);

    if (!driven || now < output->valid_from)
        return 0;
    return driven & ~(output->until == UNBOUNDED ? output_value(bus, now) : output->held);
}

void parallel_commit(struct module_bus *bus)
{
    struct strobe *strobe = &bus->strobe;
    struct cycle cycle = {
        .start = strobe->leading,
        .end = strobe->trailing,
        .chips = latched_chips(bus),
        .rs = strobe->latched & LINE_BIT(LINE_RS),
        .read = latched_read(bus),
        .data = (uint8_t)strobe->latched,
    };

    strobe->phase = STROBE_NONE;
    module_bus_deliver(bus, &cycle);
}

static void lead(struct module_bus *bus, picos now, enum line line)
{
    const struct bus_spec *spec = bus->spec;
    struct strobe *strobe = &bus->strobe;
    bool read = spec->protocol == PROTOCOL_8080 ? line == LINE_RD : bus->levels & LINE_BIT(LINE_RW);
    unsigned chips;

    if (strobe->phase == STROBE_HOLDING)
        parallel_commit(bus);
    module_bus_lead(bus, now, line, read ? DIRECTION_READ : DIRECTION_WRITE);
    strobe->chips = bus_spec_reached(spec, bus->interface, bus->levels);
    strobe->latched =
        module_bus_set_up(bus, now, bus_spec_address_lines(spec), INTERVAL_ADDRESS_SETUP);
    chips = latched_chips(bus);
    if (strobe->lost || !latched_read(bus) || !chips)
        return;
    bus->output = (struct output){
        .chips = chips,
        .rs = strobe->latched & LINE_BIT(LINE_RS),
        .driven = model_output_lines(bus->model, bus->interface),
        .valid_from =
            now +
            (picos)((double)module_bus_stated(bus, INTERVAL_ACCESS, DIRECTION_READ) * bus->luck) +
            bus->round_trip,
        .until = UNBOUNDED,
    };
    if (chips & (chips - 1))
        bus->hazards->contention++;
}

static void trail(struct module_bus *bus, picos now)
{
    struct strobe *strobe = &bus->strobe;
    struct output *output = &bus->output;

    strobe->lost |= now - strobe->leading < module_bus_need(bus, INTERVAL_ACTIVE) ||
                    now - bus->last_trailing < module_bus_need(bus, INTERVAL_CYCLE_TRAILING);
    strobe->phase = strobe->lost ? STROBE_NONE : STROBE_HOLDING;
    strobe->trailing = bus->last_trailing = now;
    strobe->latched |= module_bus_set_up(bus, now, LINES_DATA, INTERVAL_DATA_SETUP);
    if (output->until != UNBOUNDED)
        return;
    output->held = output_value(bus, now);
    output->until =
        now + bus->round_trip +
        (strobe->lost ? 0 : module_bus_stated(bus, INTERVAL_OUTPUT_HOLD, DIRECTION_READ));
}

void parallel_change(struct module_bus *bus, picos now, lines changed)
{
    const struct bus_spec *spec = bus->spec;
    struct strobe *strobe = &bus->strobe;
    lines before = bus->levels ^ changed;

    if (strobe->phase == STROBE_ACTIVE && !is_active(bus, bus->levels, strobe->line)) {
        /* Lines that move with a trailing edge move after it. */
        bus->levels = before;
        trail(bus, now);
        bus->levels = before ^ changed;
    }
    module_bus_note(bus, now, changed);
    if (strobe->phase == STROBE_HOLDING) {
        module_bus_miss_hold(bus, now, strobe->trailing, changed & bus_spec_address_lines(spec),
                             INTERVAL_ADDRESS_HOLD);
        module_bus_miss_hold(bus, now, strobe->trailing, changed & LINES_DATA, INTERVAL_DATA_HOLD);
    }
    for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
        enum line line = bus_spec_chip_strobe(spec, bus->interface, (enum direction)direction);

        if (strobe->phase != STROBE_ACTIVE && is_active(bus, bus->levels, line) &&
            !is_active(bus, before, line))
            lead(bus, now, line);
    }
}
