/* The serial interface: MSB first at each rising clock, with A0 taken at the eighth. */
#include "hw/sim/module_bus.h"

static void shift_in(struct module_bus *bus, int chip)
{
    const struct strobe *strobe = &bus->strobe;
    struct shift_register *shift = &bus->shifts[chip];

    if (shift->bits == 0)
        shift->start = strobe->leading;
    shift->byte = (uint8_t)(shift->byte << 1 | (strobe->latched >> LINE_SI & 1));
    if (++shift->bits < BYTE_BITS)
        return;
    shift->bits = 0;
    module_bus_deliver(bus, &(struct cycle){
                                .start = shift->start,
                                .end = strobe->leading,
                                .chips = 1U << chip,
                                .rs = strobe->latched & LINE_BIT(LINE_RS),
                                .data = shift->byte,
                            });
}

static bool too_brief(const struct module_bus *bus, picos now)
{
    return bus->strobe.phase == STROBE_ACTIVE &&
           now - bus->strobe.leading < module_bus_need(bus, INTERVAL_ACTIVE);
}

void serial_commit(struct module_bus *bus, picos now)
{
    struct strobe *strobe = &bus->strobe;
    bool counts = strobe->phase != STROBE_NONE && !strobe->lost && !too_brief(bus, now);

    strobe->phase = STROBE_NONE;
    for (int chip = 0; counts && chip < MAX_CHIPS; chip++)
        if (strobe->chips & 1U << chip)
            shift_in(bus, chip);
}

static void lead(struct module_bus *bus, picos now)
{
    const struct bus_spec *spec = bus->spec;
    struct strobe *strobe = &bus->strobe;
    lines selects;

    serial_commit(bus, now);
    module_bus_lead(bus, now, LINE_SCL, DIRECTION_WRITE);
    selects = module_bus_set_up(bus, now, bus_spec_select_lines(spec), INTERVAL_SELECT_SETUP);
    strobe->chips = bus_spec_selected(spec, bus->levels) & bus_spec_selected(spec, selects);
    strobe->latched = module_bus_set_up(bus, now, LINE_BIT(LINE_SI), INTERVAL_DATA_SETUP) |
                      module_bus_set_up(bus, now, LINE_BIT(LINE_RS), INTERVAL_ADDRESS_SETUP);
}

static void trail(struct module_bus *bus, picos now)
{
    struct strobe *strobe = &bus->strobe;

    strobe->lost |= too_brief(bus, now);
    if (strobe->phase == STROBE_ACTIVE)
        strobe->phase = STROBE_HOLDING;
    bus->last_trailing = now;
}

static void deselect(struct module_bus *bus, picos now, unsigned chips)
{
    if (now - bus->strobe.leading < module_bus_need(bus, INTERVAL_SELECT_HOLD))
        bus->strobe.chips &= ~chips;
    /* The select's hold time is all that the datasheet asks here: the clock may stay high. */
    if (bus->strobe.phase == STROBE_ACTIVE)
        bus->strobe.phase = STROBE_HOLDING;
    serial_commit(bus, now);
    for (int chip = 0; chip < MAX_CHIPS; chip++)
        if (chips & 1U << chip)
            bus->shifts[chip].bits = 0;
}

void serial_change(struct module_bus *bus, picos now, lines changed)
{
    const struct strobe *strobe = &bus->strobe;
    unsigned deselected = bus_spec_selected(bus->spec, bus->levels ^ changed) &
                          ~bus_spec_selected(bus->spec, bus->levels);
    bool clocked = changed & LINE_BIT(LINE_SCL), high = bus->levels & LINE_BIT(LINE_SCL);

    module_bus_note(bus, now, changed);
    if (clocked && !high)
        trail(bus, now);
    module_bus_miss_hold(bus, now, strobe->leading, changed & LINE_BIT(LINE_SI),
                         INTERVAL_DATA_HOLD);
    module_bus_miss_hold(bus, now, strobe->leading, changed & LINE_BIT(LINE_RS),
                         INTERVAL_ADDRESS_HOLD);
    if (deselected)
        deselect(bus, now, deselected);
    if (clocked && high)
        lead(bus, now);
}
