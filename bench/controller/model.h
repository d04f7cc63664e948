/*
 * What a module's controllers do with each bus cycle.
 *
 * A model either is the chip (model_new, for the simulated module) or follows a real one through a
 * recording (model_new_follower). A follower starts out knowing nothing, learns from what is
 * written and read, and gives the chip the benefit of the doubt about its busy times.
 */
#ifndef LCDBENCH_CONTROLLER_MODEL_H
#define LCDBENCH_CONTROLLER_MODEL_H

#include "bench/controller/transfer.h"
#include "bench/screen/screen.h"

enum busy_class {
    BUSY_COMMAND,
    BUSY_DATA,
    BUSY_CLEAR,
    BUSY_HOME,
    BUSY_POWER_ON,
    BUSY_CLASS_COUNT,
};

/* The profile's row for that class, or the nearest kind that it has; NULL if it is never busy. */
const struct row *model_busy_row(const struct profile *profile, enum busy_class busy);

struct stuck_bit {
    int chip;
    bool cgram;
    int address; /* the DDRAM or CGRAM address, or page x RAM columns + column */
    uint8_t mask;
    bool high;
};

enum { MAX_STUCK_BITS = 16 };

/* Raising bit 0 of one cell inverts bit 0 of another. Addresses are as in struct stuck_bit. */
struct coupling {
    bool present;
    int chip, address, victim;
};

enum busy_flag { BUSY_FLAG_NORMAL, BUSY_FLAG_LATE, BUSY_FLAG_NEVER };
/* What the bits of CGRAM that are never shown read as. */
enum spare_bits { SPARE_STORED, SPARE_ZERO, SPARE_ECHO };

/* What sets one chip apart from another of its kind. */
struct model_traits {
    uint32_t seed; /* for whatever is undefined at power-up */
    picos busy[BUSY_CLASS_COUNT];
    bool ignores[UINT8_MAX + 1]; /* by instruction byte */
    enum busy_flag busy_flag;
    enum spare_bits spare_bits;
    struct coupling coupling;
    size_t stuck_count;
    struct stuck_bit stuck[MAX_STUCK_BITS];
};

struct model;

/* The chip itself. Call model_power_on before the first cycle. */
struct model *model_new(const struct profile *profile, const struct model_traits *traits);
struct model *model_new_follower(const struct profile *profile, const struct bus_spec *bus);
void model_free(struct model *model);

/*
 * A follower on a 4-bit bus guesses from the first nibble whether the chip is already in 4-bit
 * mode, and corrects its phase until it has seen an init. This tells it instead.
 */
void model_assume_four_bit(struct model *model, int chip, bool mid_byte);

/* RAM and registers become arbitrary. If `clean`, a chip with a power-on reset then performs it. */
void model_power_on(struct model *model, picos now, bool clean);
/* The reset line has taken hold; or it is released, and the chip is ready from `now` on. */
void model_set_reset(struct model *model, picos now, bool asserted);

/* One parallel strobe, or the eight clocks of a serial byte. */
struct cycle {
    picos start, end;
    unsigned chips; /* mask; a single chip, if each has its own strobe */
    bool rs, read;
    uint8_t data; /* D7-D0 as found on the lines; on a 4-bit bus the nibble is in D7-D4 */
};

/* Fills in `transfer` and returns true, unless the cycle was only the first nibble of a byte. */
bool model_cycle(struct model *model, const struct cycle *cycle, struct transfer *transfer);

/* What a chip would put on D7-D0 for a read that starts now, and which of them it would drive. */
uint8_t model_output(const struct model *model, int chip, bool rs, picos now);
lines model_output_lines(const struct model *model, int chip);

/* How a chip is driving the glass. All but the first are of a built-in LCD supply. */
struct lcd_drive {
    bool display_on;
    bool asleep;    /* power save */
    bool indicator; /* the static indicator is on */
    unsigned power; /* SUPPLY_* */
    int bias;       /* 7 for 1/7 */
    int ratio, volume;
    double volts; /* VLCD by the formula for that setting; NAN if a follower has not seen it */
};
struct lcd_drive model_lcd_drive(const struct model *model, int chip);

/* What the glass shows; blank where a follower does not know. The caller frees it. */
struct screen *model_screen(const struct model *model);

/* Bytes of display RAM in a chip, and whether `address` (as in struct stuck_bit) is one of them. */
int model_ram_bytes(const struct profile *profile);
bool model_has_address(const struct profile *profile, int address);

#endif
