/* The parts of the ST7565's procedures; suites/procedures.h says what each is for. */
#ifndef LCDBENCH_SUITES_ST7565_PROCEDURES_H
#define LCDBENCH_SUITES_ST7565_PROCEDURES_H

#include "bench/controller/st7565/opcodes.h"
#include "suites/procedures.h"

extern const struct instruction_set st7565_instructions;

bool st7565_starts_supply(struct contact *contact);
bool st7565_test_blind(struct contact *contact);

void st7565_leave_reset_state(struct unit *unit);
void st7565_after_reset_line(struct unit *unit);
void st7565_test_resets(struct unit *unit);

#endif
