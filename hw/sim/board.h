/*
 * The simulated fixture round a simulated module: the virtual clock, the switches, the analogue
 * circuits and the I2C instruments, all as the rig file describes them.
 */
#ifndef LCDBENCH_SIM_BOARD_H
#define LCDBENCH_SIM_BOARD_H

#include "bench/pins/port.h"
#include "hw/instruments/iio.h"
#include "hw/sim/module.h"

struct sim_board;

/*
 * With a seed of 0 or more the instruments have errors and noise, inside the rig's stated accuracy.
 * A source that has no switch is on from the start.
 */
struct sim_board *sim_board_new(const struct rig *rig, struct sim_module *module, int64_t seed);
void sim_board_free(struct sim_board *board); /* not the module */

struct sim_module *sim_board_module(const struct sim_board *board);

picos sim_board_now(const struct sim_board *board);
void sim_board_advance(struct sim_board *board, picos to); /* never goes back */

/* The socket's lines, at the board's time. The simulated adapter maps its pins to them. */
void sim_board_drive(struct sim_board *board, lines levels, lines driven);
lines sim_board_sense(struct sim_board *board);
/* Whether the module leaves the data lines to the rig: it is not being read, and has no pull-ups.
 */
bool sim_board_data_floats(const struct sim_board *board);

/* An adapter pin that is not a socket line is now at this level; a released pin is high. */
void sim_board_set_pin(struct sim_board *board, int pin, bool high);

/* The I2C bus, a byte at a time. start takes the address with its R/W bit. True is an ACK. */
bool sim_board_i2c_start(struct sim_board *board, uint8_t address_and_direction);
bool sim_board_i2c_write(struct sim_board *board, uint8_t byte);
uint8_t sim_board_i2c_read(struct sim_board *board);
void sim_board_i2c_stop(struct sim_board *board);

/* The files of the rig's IIO converters, which hand out stale results as real ones do. */
struct iio_files sim_board_iio(struct sim_board *board);

enum sim_chip_fault {
    SIM_CHIP_SOUND,
    SIM_CHIP_MISSING,
    SIM_CHIP_LOOKALIKE,     /* an ADS1015, an INA219, an MCP4725 or a PCF8574 in its place */
    SIM_CHIP_HUNG,          /* never ends a conversion */
    SIM_CHIP_DEAF,          /* acknowledges what is written, and drops it */
    SIM_CHIP_READS_HIGH,    /* by 1.5 %, as some cheap boards do */
    SIM_CHIP_UNPOWERED,     /* a DAC that answers while the amplifiers after it have no supply */
    SIM_CHIP_OTHER_VARIANT, /* an MCP4728 at 0x64 for 0x60, or the reverse */
};
void sim_board_spoil(struct sim_board *board, const struct rig_chip *chip,
                     enum sim_chip_fault fault);

/* The ideal rig's instruments: exact, and instant. Their `free` frees them. */
struct instruments *sim_board_exact_instruments(struct sim_board *board);

#endif
