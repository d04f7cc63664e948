/* A simulated FTDI chip's pins, wired to the simulated board as the rig describes. */
#ifndef LCDBENCH_SIM_FTDI_FIXTURE_H
#define LCDBENCH_SIM_FTDI_FIXTURE_H

#include "hw/sim/i2c_wires.h"
#include "hw/sim/mpsse_engine.h"

struct ftdi_fixture {
    struct sim_pins pins;
    struct sim_board *board;
    struct sim_socket *socket;
    int i2c_pin; /* of SCL; -1 if the rig has no I2C */
    struct i2c_wires i2c;
    uint8_t value[4], direction[4]; /* of each byte of pins */
};

struct ftdi_fixture *ftdi_fixture_new(const struct rig *rig, struct sim_board *board);
void ftdi_fixture_free(struct ftdi_fixture *fixture);

/* The first thing that would harm or confuse a real fixture, or NULL. */
const char *ftdi_fixture_misuse(const struct ftdi_fixture *fixture);

#endif
