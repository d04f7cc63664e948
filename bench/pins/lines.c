#include "bench/pins/lines.h"

#include <stddef.h>

const char *const line_names[] = {"D0", "D1", "D2",  "D3",  "D4",    "D5", "D6",  "D7", "RS",
                                  "RW", "E",  "CS1", "CS2", "RESET", "PS", "C86", NULL};

const char *const protocol_names[] = {"6800", "8080", "serial", NULL};

const char *const interval_names[] = {
    [INTERVAL_CYCLE] = "cycle",
    [INTERVAL_CYCLE_TRAILING] = "cycle-trailing",
    [INTERVAL_ACTIVE] = "active",
    [INTERVAL_IDLE] = "idle",
    [INTERVAL_ADDRESS_SETUP] = "address-setup",
    [INTERVAL_ADDRESS_HOLD] = "address-hold",
    [INTERVAL_DATA_SETUP] = "data-setup",
    [INTERVAL_DATA_HOLD] = "data-hold",
    [INTERVAL_SELECT_SETUP] = "select-setup",
    [INTERVAL_SELECT_HOLD] = "select-hold",
    [INTERVAL_RESET_PULSE] = "reset-pulse",
    [INTERVAL_ACCESS] = "access",
    [INTERVAL_OUTPUT_HOLD] = "output-hold",
    [INTERVAL_RESET_READY] = "reset-ready",
    [INTERVAL_RISE] = "rise",
    [INTERVAL_FALL] = "fall",
    [INTERVAL_COUNT] = NULL,
};

/* The select lines of a set of chips that have one each. */
static lines selects_of(unsigned chips)
{
    return (lines)((chips & 3U) << LINE_CS1 | (chips >> 2 & 1U) << LINE_CS3);
}

lines bus_spec_select_lines(const struct bus_spec *bus)
{
    return selects_of((1U << bus->selects) - 1);
}

lines bus_spec_strap_lines(const struct bus_spec *bus)
{
    return bus->has_straps ? LINES_STRAPS : 0;
}

lines bus_spec_chip_lines(const struct bus_spec *bus, int chip)
{
    if (bus->choice == CHOICE_STROBES)
        return LINE_BIT(bus_spec_chip_strobe(bus, chip, DIRECTION_WRITE));
    return bus_spec_select(bus, 0, 1U << chip) ^ bus_spec_select(bus, 0, 0);
}

lines bus_spec_address_lines(const struct bus_spec *bus)
{
    return LINE_BIT(LINE_RS) | (bus->protocol == PROTOCOL_6800 ? LINE_BIT(LINE_RW) : 0) |
           (bus->select_is_address ? bus_spec_select_lines(bus) : 0);
}

lines bus_spec_data_lines(const struct bus_spec *bus)
{
    return LINES_DATA & (LINES_DATA << (8 - bus->width));
}

lines bus_spec_lines(const struct bus_spec *bus)
{
    lines strobes = bus->protocol == PROTOCOL_SERIAL ? LINE_BIT(LINE_SCL)
                                                     : LINE_BIT(LINE_RW) | bus_spec_strobes(bus);

    return bus_spec_data_lines(bus) | strobes | LINE_BIT(LINE_RS) | bus_spec_select_lines(bus) |
           (bus->has_reset ? LINE_BIT(LINE_RESET) : 0) | bus_spec_strap_lines(bus);
}

lines bus_spec_idle(const struct bus_spec *bus)
{
    static const lines high[PROTOCOL_COUNT] = {
        [PROTOCOL_6800] = LINE_BIT(LINE_PS) | LINE_BIT(LINE_C86),
        [PROTOCOL_8080] = LINE_BIT(LINE_PS) | LINE_BIT(LINE_WR) | LINE_BIT(LINE_RD),
        [PROTOCOL_SERIAL] = 0,
    };

    return bus_spec_select(bus, high[bus->protocol] | LINE_BIT(LINE_RESET), 0);
}

lines bus_spec_select(const struct bus_spec *bus, lines levels, unsigned chips)
{
    lines selects = bus_spec_select_lines(bus);

    if (bus->choice == CHOICE_DECODED)
        return (levels & ~selects) | bus->codes[__builtin_ctz(chips | 1U << MAX_CHIPS)];
    return (levels & ~selects) | (selects_of(bus->select_high ? chips : ~chips) & selects);
}

unsigned bus_spec_selected(const struct bus_spec *bus, lines levels)
{
    lines selects = bus_spec_select_lines(bus);
    lines active = (bus->select_high ? levels : ~levels) & selects;
    unsigned chips = 0;

    if (bus->selects == 0)
        return (1U << bus_spec_interfaces(bus)) - 1;
    if (bus->choice != CHOICE_DECODED)
        return (active >> LINE_CS1 & 3U) | (active >> LINE_CS3 & 1U) << 2;
    for (int chip = 0; chip < MAX_CHIPS; chip++)
        chips |= (unsigned)((levels & selects) == bus->codes[chip]) << chip;
    return chips;
}

enum line bus_spec_strobe(const struct bus_spec *bus, enum direction direction)
{
    if (bus->protocol == PROTOCOL_8080)
        return direction == DIRECTION_WRITE ? LINE_WR : LINE_RD;
    return bus->protocol == PROTOCOL_SERIAL ? LINE_SCL : LINE_E;
}

enum line bus_spec_chip_strobe(const struct bus_spec *bus, int chip, enum direction direction)
{
    return bus->choice == CHOICE_STROBES && chip > 0 ? LINE_E2 : bus_spec_strobe(bus, direction);
}

lines bus_spec_strobes(const struct bus_spec *bus)
{
    return LINE_BIT(bus_spec_strobe(bus, DIRECTION_WRITE)) |
           LINE_BIT(bus_spec_chip_strobe(bus, MAX_CHIPS - 1, DIRECTION_READ));
}

bool bus_spec_strobe_high(const struct bus_spec *bus)
{
    return bus->protocol != PROTOCOL_8080;
}
