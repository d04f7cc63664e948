/* One byte between host and controller: what it meant, and what was wrong with it. */
#ifndef LCDBENCH_CONTROLLER_TRANSFER_H
#define LCDBENCH_CONTROLLER_TRANSFER_H

#include "bench/base/quantity.h"

enum finding {
    FINDING_BUSY,
    FINDING_MAYBE_BUSY,
    FINDING_IN_RESET,
    FINDING_INIT_WAIT,
    FINDING_NIBBLE_PHASE,
    FINDING_NO_DUMMY_READ, /* raised by the transfer after the lone read */
    FINDING_STALE_READ,
    FINDING_ADDRESS_RANGE,
    FINDING_PAST_END,
    FINDING_ADDRESS_UNKNOWN,
    FINDING_TEST_OPCODE,
    FINDING_UNKNOWN_OPCODE,
    FINDING_OPERAND_MISSING,
    FINDING_COLUMN_LOCKED,
    FINDING_BOTH_READ,
    FINDING_COUNT,
};

#define FINDING_BIT(finding) (1U << (finding))

struct finding_kind {
    const char *id;   /* "busy" */
    const char *name; /* "Sent while busy" */
    const char *cure;
    bool certain; /* it breaks the datasheet; else it is a risk, or a limit of the recording */
};
/* What a recording of a host can be held to, with one family. */
struct family_findings {
    unsigned sought;                          /* FINDING_BITs */
    struct finding_kind kinds[FINDING_COUNT]; /* of those that are its own */
    picos least_busy, least_slow_busy; /* at the fastest clock; the second of clear and home */
    /* A chip that resets itself; else 0. */
    picos power_on_wait;
    const char *power_on_chip; /* whose datasheet gives that wait */
    /* With a 4-bit mode: the high nibbles that choose 8 and 4 bits, and the bits of both. */
    uint8_t widens, narrows, function_mask;
};

const struct finding_kind *finding_kind(const struct family_findings *family, enum finding finding);

struct transfer {
    picos start, end;
    unsigned chips;
    bool rs, read;
    uint8_t byte;
    uint8_t expected, known; /* of a read: the model's answer, and which of its bits are certain */
    unsigned findings;       /* FINDING_BITs */

    /* For transfer_meaning. */
    const char *action;
    int operand; /* a byte; under 100 if decimal */
    enum operand_style { OPERAND_NONE, OPERAND_DECIMAL, OPERAND_HEX, OPERAND_CHARACTER } style;
};

struct meaning {
    char text[40];
};

/* "clear", "page 3", "write 'H'". Plain ASCII, and may hold a comma or a quotation mark. */
struct meaning transfer_meaning(const struct transfer *transfer);

#endif
