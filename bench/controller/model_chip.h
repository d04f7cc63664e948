/* The inside of a model, shared by model.c and the families. */
#ifndef LCDBENCH_CONTROLLER_MODEL_CHIP_H
#define LCDBENCH_CONTROLLER_MODEL_CHIP_H

#include "bench/controller/family.h"
#include "bench/controller/model.h"

enum {
    CHIP_RAM_BYTES = 9 * 132, /* the largest of the families */
    PAGE_LINES = 8,
    ALL_BITS = 0xFF,
    HIGH_NIBBLE = 0xF0,
    LOW_NIBBLE = 0x0F,
};

/* The registers that a follower has seen set. */
enum knowledge {
    KNOWS_DISPLAY = 1 << 0,
    KNOWS_PAGE = 1 << 1,
    KNOWS_COLUMN_LOW = 1 << 2,
    KNOWS_COLUMN_HIGH = 1 << 3,
    KNOWS_ADC = 1 << 4,
    KNOWS_RATIO = 1 << 5,
    KNOWS_VOLUME = 1 << 6,
    KNOWS_COLUMN = KNOWS_COLUMN_LOW | KNOWS_COLUMN_HIGH,
    KNOWS_ADDRESS = KNOWS_PAGE | KNOWS_COLUMN,
    KNOWS_ALL = 0x7F,
};

struct cell {
    uint8_t value;
    bool known;
};

struct chip {
    const struct model *model;
    int index;
    unsigned knows;
    bool display_on;

    /* The two are equal in a simulated chip; a follower knows only that it ends between them. */
    picos busy_until, ready_by;
    picos flag_from; /* when the busy flag shows it */

    struct cell latch;       /* the output register: what the next data read gives */
    struct cell *latch_from; /* where it was loaded from; NULL if it is stale */
    int reads_in_a_row;

    int page, column, start_line; /* graphic */
    void *registers;              /* the family's own */
    struct cell ram[CHIP_RAM_BYTES];
};

struct answer {
    uint8_t value, known;
};

struct nibbles;

struct family_model {
    /* Puts the registers in the state that a follower assumes; NULL if that is all zeros. */
    void (*assume)(struct chip *chip);
    void (*scramble)(struct chip *chip, GRand *random);
    /* The reset line, or the power-on reset of a family that has none. */
    void (*reset)(struct chip *chip);
    /* Returns the class of busy time that follows. */
    enum busy_class (*instruction)(struct chip *chip, struct transfer *transfer);
    void (*write)(struct chip *chip, struct transfer *transfer);
    /* What follows a data read, once the latch has been given out. */
    void (*read)(struct chip *chip, struct transfer *transfer);
    /* The bits other than busy and reset. */
    struct answer (*status)(const struct chip *chip, picos now);
    void (*draw)(const struct chip *chip, struct screen *screen);
    /* These may be NULL. With a 4-bit mode: false for the first cycle of a pair... */
    bool (*pair)(struct nibbles *nibbles, const struct cycle *cycle, struct transfer *transfer);
    /* ...and an instruction that the chip has accepted, for its interface width. */
    void (*follow_width)(struct nibbles *nibbles, uint8_t opcode);
    bool (*awaits_operand)(const struct chip *chip);
    bool (*has_address)(int address); /* where RAM has gaps */
    void (*describe_supply)(const struct chip *chip, struct lcd_drive *drive);

    size_t registers_size;
    uint8_t busy_flag, reset_flags;
    int ram_bytes;
};

/* A 4-bit interface. */
struct nibbles {
    bool four_bit, mid_byte;
    bool guessed, certain; /* a follower's standing with those two */
    struct cycle first;
    unsigned first_findings;
    int wakes; /* function sets for 8 bits in a row */
    picos woken_at;
    bool hurried;
};

struct model {
    const struct profile *profile;
    const struct family_model *family;
    bool follower, narrow_bus;
    struct model_traits traits;
    picos slowest[BUSY_CLASS_COUNT];
    GRand *random;
    picos reset_until;
    struct nibbles nibbles[MAX_CHIPS];
    struct chip chips[MAX_CHIPS];
};

/* `value` as that cell holds it, with any stuck bits. */
uint8_t chip_stick(const struct chip *chip, bool cgram, int address, uint8_t value);
void chip_store(struct chip *chip, struct cell *cell, uint8_t value);
/* Takes a cell into the output register. */
void chip_load_latch(struct chip *chip, struct cell *cell, bool cgram, int address);
/* Graphic chips: the address is about to be set, or written to, so the latch goes stale. */
void chip_end_reads(struct chip *chip, struct transfer *transfer);
/* Graphic chips: a data read, which is the dummy if it is the first. */
void chip_count_read(struct chip *chip, struct transfer *transfer);
/* Graphic chips: a column of RAM, line 0 in bit 0, scrolled by the start line. */
void chip_draw_column(const struct chip *chip, struct screen *screen, int x, uint64_t dots,
                      bool upside_down);

static inline bool chip_knows(const struct chip *chip, unsigned registers)
{
    return (chip->knows & registers) == registers;
}

static inline void transfer_means(struct transfer *transfer, const char *action,
                                  enum operand_style style, int operand)
{
    transfer->action = action;
    transfer->style = style;
    transfer->operand = operand;
}

static inline void transfer_find(struct transfer *transfer, enum finding finding)
{
    transfer->findings |= FINDING_BIT(finding);
}

#endif
