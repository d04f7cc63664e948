/* What only one controller family is asked. Members but the first two may be NULL. */
#ifndef LCDBENCH_SUITES_PROCEDURES_H
#define LCDBENCH_SUITES_PROCEDURES_H

#include "bench/controller/driver.h"
#include "bench/unit/unit.h"

struct contact;

/* Where a host that was reset in mid-transfer may find the module. */
struct lost_state {
    const char *key, *words;
    size_t count;
    uint8_t strobes[2]; /* on D7-D0 */
};

struct procedures {
    const struct family *family;
    const struct instruction_set *instructions;

    /* contact: whether instructions are seen to start the LCD supply, and a test built on that. */
    bool (*starts_supply)(struct contact *contact);
    bool (*test_blind)(struct contact *contact);

    /* init and reset: the status in that state; or, with no such status, how the chip differs. */
    uint8_t (*status_of)(const struct intent *intent);
    const char *(*mismatch)(struct unit *unit, int chip, const struct intent *intent);
    const struct lost_state *lost_states; /* ends with a NULL key */
    /* Returns how much longer the first transfer from there may take. */
    picos (*get_lost)(struct unit *unit, const struct lost_state *state);

    /* memory: makes a column's number that of its RAM cell, or restores what the init set. */
    void (*set_plain_addresses)(struct unit *unit, bool plain);

    /* reset: writes the marks from an unusual state; what else the line clears; other resets. */
    void (*leave_reset_state)(struct unit *unit);
    void (*after_reset_line)(struct unit *unit);
    void (*test_resets)(struct unit *unit);

    /* supply: `awake` is IDD when showing text. */
    void (*test_power_save)(struct unit *unit, struct reading awake);
};

const struct procedures *procedures_of(const struct unit *unit);

#endif
