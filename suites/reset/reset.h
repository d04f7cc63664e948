/* The parts of the reset suite. */
#ifndef LCDBENCH_SUITES_RESET_RESET_H
#define LCDBENCH_SUITES_RESET_RESET_H

#include "bench/unit/unit.h"

/* The shortest working pulse, and the time to ready. */
void reset_test_times(struct unit *unit);

/* What the reset line, and the ST7565's reset instruction, clear and keep. */
void reset_test_state(struct unit *unit);

/* The character controllers' power-on reset. */
void reset_test_power_on(struct unit *unit);

/* That no LCD drive is present until it is asked for. */
void reset_test_sequencing(struct unit *unit);

/* True if the graphic controller's status says that the display is on; flushes. */
bool reset_display_is_on(struct unit *unit, int chip);
uint8_t reset_display_on_opcode(const struct unit *unit);

/* True if the built-in LCD supply is running, once it has had time to start or stop. */
bool reset_lcd_supply_is_on(struct unit *unit);

#endif
