/* The simulated board's I2C devices as two wires see them: turns edges into its byte calls. */
#ifndef LCDBENCH_SIM_I2C_WIRES_H
#define LCDBENCH_SIM_I2C_WIRES_H

#include "hw/sim/socket.h"

struct i2c_wires {
    struct sim_board *board;
    picos high_time, low_time;        /* the least that the devices need */
    bool open_drain;                  /* the master lets go of SCL to raise it */
    bool needs_5_volts;               /* the master's own high level is too low for the devices */
    bool scl, master_sda, device_sda; /* true is high, or released */
    enum { I2C_IDLE, I2C_ADDRESS, I2C_WRITING, I2C_READING } phase;
    int clocks; /* of this byte; the ninth is the acknowledgement */
    uint8_t byte;
    bool acknowledged;
    picos scl_changed, started, stopped;
    const char *misuse; /* the first rule that the master broke, or NULL */
};

struct i2c_wires i2c_wires_idle(const struct rig *rig, struct sim_board *board);
/* The master's side, at the board's time. */
void i2c_wires_set(struct i2c_wires *wires, enum pin_state scl, enum pin_state sda);

static inline bool i2c_wires_sda(const struct i2c_wires *wires)
{
    return wires->master_sda && wires->device_sda;
}

#endif
