/* The parts of the reset suite. */
#ifndef LCDBENCH_SUITES_RESET_RESET_H
#define LCDBENCH_SUITES_RESET_RESET_H

#include "suites/procedures.h"

/* The shortest working pulse, and the time to ready. */
void reset_test_times(struct unit *unit);

/* What the reset line clears and keeps. */
void reset_test_line(struct unit *unit, const struct procedures *own);

/* Bytes that are left at address 0 across a reset. */
enum { RESET_MARKS = 4 };
extern const uint8_t reset_marks[RESET_MARKS];
bool reset_holds_marks(struct unit *unit, int chip);

const char *reset_id(struct unit *unit, int chip, const char *what);
/* If it cannot, that check is recorded as untested. */
bool reset_can_cycle_power(struct unit *unit, const char *id, const char *name);

/* That no LCD drive is present until it is asked for. */
void reset_test_sequencing(struct unit *unit);

/* True if the graphic controller's status says that the display is on; flushes. */
bool reset_display_is_on(struct unit *unit, int chip);
uint8_t reset_display_on_opcode(const struct unit *unit);

#endif
