/* The logic lines between rig and module, by role, and the buses made from them. */
#ifndef LCDBENCH_PINS_LINES_H
#define LCDBENCH_PINS_LINES_H

#include <stdbool.h>
#include <stdint.h>

enum line {
    LINE_D0,
    LINE_D1,
    LINE_D2,
    LINE_D3,
    LINE_D4,
    LINE_D5,
    LINE_D6,
    LINE_D7,
    LINE_RS, /* also called A0, D/I and D/C; high is data */
    LINE_RW, /* high reads */
    LINE_E,
    LINE_CS1,
    LINE_CS2,
    LINE_RESET, /* active low */
    LINE_PS,    /* strap: high is parallel, low is serial */
    LINE_C86,   /* strap: high is 6800, low is 8080 */
    LINE_COUNT,

    /* The other buses reuse the same lines, as the controllers' own pads do. */
    LINE_WR = LINE_RW,
    LINE_RD = LINE_E,
    LINE_SCL = LINE_D6,
    LINE_SI = LINE_D7,
    /* A module with two strobes has no selects, and one with three selects has no straps. */
    LINE_E2 = LINE_CS2,
    LINE_CS3 = LINE_PS,
};

/* One bit per line. As levels: 1 is electrically high, whatever the line's polarity. */
typedef uint16_t lines;

#define LINE_BIT(line) ((lines)(1U << (line)))
#define LINES_DATA ((lines)0x00FF)
#define LINES_STRAPS ((lines)(LINE_BIT(LINE_PS) | LINE_BIT(LINE_C86)))

static inline lines lines_with(lines levels, enum line line, bool high)
{
    return high ? levels | LINE_BIT(line) : levels & ~LINE_BIT(line);
}

/* Role names as profiles and rigs spell them, by enum line, ending with NULL. */
extern const char *const line_names[];

enum protocol { PROTOCOL_6800, PROTOCOL_8080, PROTOCOL_SERIAL, PROTOCOL_COUNT };
extern const char *const protocol_names[];

enum { MAX_CHIPS = 3, BYTE_BITS = 8, NIBBLE_BITS = 4 };

/* How a transfer is steered to a chip. */
enum chip_choice {
    CHOICE_SELECTS, /* each has a select line, unless it is alone */
    CHOICE_DECODED, /* CS1 and CS2 carry a number, and the spare one chooses no chip */
    CHOICE_STROBES, /* each has an E line */
};

/* One way to talk to a module. A set of chips is a mask: bit 0 is the first chip. */
struct bus_spec {
    const char *name; /* "8080", "4bit" */
    enum protocol protocol;
    int width;              /* 8, 4 (D7-D4) or 1 */
    int selects;            /* select lines: 0 to 3 */
    bool select_high;       /* selects are active high */
    bool select_is_address; /* address set-up and hold also bind the selects */
    enum chip_choice choice;
    lines
        codes[MAX_CHIPS + 1]; /* decoded: the selects that are high for each chip, then for none */
    bool has_reset;
    bool has_straps;
    const struct backpack *backpack; /* NULL if the lines come straight from the rig */
};

/* Every line that the bus uses. */
lines bus_spec_lines(const struct bus_spec *bus);
/* The lines that carry its data: D7-D0, D7-D4 or SI. */
lines bus_spec_data_lines(const struct bus_spec *bus);
lines bus_spec_select_lines(const struct bus_spec *bus);
lines bus_spec_strap_lines(const struct bus_spec *bus);
/* The lines that tell a transfer to that chip from one to none: selects, or its own strobe. */
lines bus_spec_chip_lines(const struct bus_spec *bus, int chip);
/* The lines that address set-up and hold times bind. */
lines bus_spec_address_lines(const struct bus_spec *bus);
/* Levels at rest: strobes inactive, nothing selected, out of reset, writing, straps set. */
lines bus_spec_idle(const struct bus_spec *bus);
/* `levels` with the selects changed to choose `chips`; if decoded, the first of them. */
lines bus_spec_select(const struct bus_spec *bus, lines levels, unsigned chips);
/* The chips that `levels` select; all of them, on a bus with no selects. */
unsigned bus_spec_selected(const struct bus_spec *bus, lines levels);

enum direction { DIRECTION_WRITE, DIRECTION_READ, DIRECTION_COUNT };

/* The line whose pulse makes a transfer in that direction (to the first chip, or to `chip`). */
enum line bus_spec_strobe(const struct bus_spec *bus, enum direction direction);
enum line bus_spec_chip_strobe(const struct bus_spec *bus, int chip, enum direction direction);
lines bus_spec_strobes(const struct bus_spec *bus); /* of both directions, and every chip */
bool bus_spec_strobe_high(const struct bus_spec *bus);

/* Chips with a strobe each have a bus interface each; other chips share one. */
enum { MAX_INTERFACES = 2 };

static inline int bus_spec_interfaces(const struct bus_spec *bus)
{
    return bus->choice == CHOICE_STROBES ? MAX_INTERFACES : 1;
}

/* The chips that a strobe on that interface reaches, at those levels. */
static inline unsigned bus_spec_reached(const struct bus_spec *bus, int interface, lines levels)
{
    return bus->choice == CHOICE_STROBES ? 1U << interface : bus_spec_selected(bus, levels);
}

/*
 * What a timing row measures. "Leading" is the edge that makes the strobe active; a parallel write
 * is latched on the trailing edge. On a serial bus the strobe is SCL, active high, a bit is latched
 * on its leading edge, and address times refer to a byte's eighth leading edge.
 *
 * The cycle and idle times between two transfers belong to the direction of the second. A line that
 * moves at the very instant of a leading edge moved before it; at a trailing edge, after it.
 */
enum interval {
    INTERVAL_CYCLE,          /* leading edge to the next */
    INTERVAL_CYCLE_TRAILING, /* trailing edge to the next */
    INTERVAL_ACTIVE,         /* strobe active */
    INTERVAL_IDLE,           /* strobe inactive */
    INTERVAL_ADDRESS_SETUP,  /* RS, and R/W on a 6800 bus, to the leading edge */
    INTERVAL_ADDRESS_HOLD,   /* trailing edge to their change */
    INTERVAL_DATA_SETUP,     /* data to the latching edge */
    INTERVAL_DATA_HOLD,      /* latching edge to data change */
    INTERVAL_SELECT_SETUP,   /* serial: select to the first leading edge */
    INTERVAL_SELECT_HOLD,    /* serial: last leading edge to deselect */
    INTERVAL_RESET_PULSE,
    INTERVAL_ACCESS,      /* the module's: leading edge to read data valid */
    INTERVAL_OUTPUT_HOLD, /* the module's: trailing edge to its release of the bus */
    INTERVAL_RESET_READY, /* the module's: end of the reset pulse to ready */
    INTERVAL_RISE,        /* a condition on the rig */
    INTERVAL_FALL,
    INTERVAL_COUNT,
};

/* As a profile's `measures` key spells them, ending with NULL. */
extern const char *const interval_names[];

/* True for the times that the host must grant; false for the module's own, and for edge rates. */
static inline bool interval_is_stimulus(enum interval interval)
{
    return interval <= INTERVAL_RESET_PULSE;
}

#endif
