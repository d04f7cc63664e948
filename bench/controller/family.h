/* What every controller family offers. Shared code asks this, and never which family it is. */
#ifndef LCDBENCH_CONTROLLER_FAMILY_H
#define LCDBENCH_CONTROLLER_FAMILY_H

#include "bench/controller/intent.h"

enum { GLASS_LINES = 64, STATUS_BUSY = 0x80 /* in every family */ };

/* One chip of a family, as a profile names it. */
struct dialect {
    const char *name;
    bool negative_supply;
    unsigned features;  /* the family's own flags */
    const char *clones; /* how the names of compatible chips begin, with spaces between; or NULL */
};

/* The circuits of a built-in LCD supply. */
enum { SUPPLY_FOLLOWER = 1, SUPPLY_REGULATOR = 2, SUPPLY_BOOSTER = 4, SUPPLY_ALL = 7 };

/* A built-in LCD supply, set by a resistor ratio and a volume. */
struct regulator {
    double (*volts)(int ratio, int volume); /* the datasheet's formula for VLCD, as a magnitude */
    double tolerance;                       /* of its reference, as a fraction */
    int ratios, max_volume;
    /* The circuits and the ratio go in the low bits; the volume is the byte after its opcode. */
    uint8_t power_opcode, ratio_opcode, volume_opcode, nop_opcode;
};

/* What shows that an instruction was ignored. */
enum sign {
    SIGN_GLASS = 0, /* only what the glass shows, if anything */
    SIGN_READ = 1 << 0,
    SIGN_VLCD = 1 << 1, /* or V1 to V4 */
    SIGN_IDD = 1 << 2,
};

/* `count` opcodes from `first`, `stride` apart. */
struct opcode_run {
    uint8_t first;
    int count, stride;
    unsigned signs;
};

struct family {
    const struct dialect *dialects; /* ends with a NULL name */
    bool text;                      /* characters: no reset line, and a 4-bit mode */
    int max_chips;
    int segments;     /* graphic: one chip's columns */
    int icon_address; /* from this RAM address on a byte holds bit 0 alone; 0 if none does */
    int busy_rows;    /* how many a profile needs, of command, data, clear, home, power-on */
    int busy_clocks;  /* a transfer takes from 1 to this many clocks, by chance; else 0 */
    lines pulled_up;  /* inputs that draw up to `pull_up_current` from VDD while held low */
    double pull_up_current;
    bool any_protocol;                 /* else it has only an E strobe */
    bool select_is_address;            /* as in struct bus_spec */
    const struct regulator *regulator; /* NULL if the LCD drive comes from outside */

    /* Ends with a count of 0. Don't-care bits are 0, and test opcodes are left out. */
    const struct opcode_run *opcodes;
    /* May be NULL. True for a byte that the maker reserves for testing the chip. */
    bool (*is_test_opcode)(const struct profile *profile, uint8_t byte);
    /* What the datasheet says that an instruction byte does, and what a reset leaves. */
    void (*follow)(const struct profile *profile, struct intent *intent, uint8_t byte);
    struct intent at_reset;

    const struct driver *driver;
    const struct family_model *model;
    const struct family_findings *findings;
};

static inline bool opcode_within(uint8_t byte, int first, int count)
{
    return byte >= first && byte < first + count;
}

static inline uint8_t family_ram_mask(const struct family *family, int address)
{
    return family->icon_address > 0 && address >= family->icon_address ? 0x01 : 0xFF;
}

static inline bool family_is_test_opcode(const struct profile *profile, uint8_t byte)
{
    return profile->family->is_test_opcode && profile->family->is_test_opcode(profile, byte);
}

/* Every family, ending with NULL. */
extern const struct family *const families[];

#endif
