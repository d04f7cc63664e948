/*
 * The simulated fixture round a simulated module: the virtual clock, the switches, the analogue
 * circuits and the I2C instruments, all as the rig file describes them.
 */
#ifndef LCDBENCH_SIM_BOARD_H
#define LCDBENCH_SIM_BOARD_H

#include "bench/core/port.h"
#include "hw/sim/module.h"

struct sim_board;

/* With a seed the instruments have errors and noise, inside the rig's stated accuracy. */
struct sim_board *sim_board_new(const struct rig *rig, struct sim_module *module, int64_t seed);
void sim_board_free(struct sim_board *board); /* not the module */

picos sim_board_now(const struct sim_board *board);
void sim_board_advance(struct sim_board *board, picos to); /* never goes back */

/* The socket's lines, at the board's time. The simulated adapter maps its pins to them. */
void sim_board_drive(struct sim_board *board, lines levels, lines driven);
lines sim_board_sense(struct sim_board *board);

/* An adapter pin that is not a socket line is now at this level; a released pin is high. */
void sim_board_set_pin(struct sim_board *board, int pin, bool high);

/* The I2C bus, a byte at a time. start takes the address with its R/W bit. True is an ACK. */
bool sim_board_i2c_start(struct sim_board *board, uint8_t address_and_direction);
bool sim_board_i2c_write(struct sim_board *board, uint8_t byte);
uint8_t sim_board_i2c_read(struct sim_board *board);
void sim_board_i2c_stop(struct sim_board *board);

/* The ideal rig's instruments: exact, and instant. */
struct instruments *sim_board_exact_instruments(struct sim_board *board);

#endif
