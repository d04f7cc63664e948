/* The lowest layer: pins, I2C and time. Real and simulated back ends all present a port. */
#ifndef LCDBENCH_PINS_PORT_H
#define LCDBENCH_PINS_PORT_H

#include "bench/pins/program.h"
#include "bench/pins/trace.h"
#include "bench/rig/rig.h"

enum { I2C_READ_BIT = 0x01 }; /* in the byte that carries the address */

/* Write, then read after a repeated start. Either part may be empty. */
struct i2c_transfer {
    uint8_t address;
    const uint8_t *write;
    size_t write_count;
    uint8_t *read;
    size_t read_count;
};

/* The message for a NAK, as a format that takes the address. */
#define PORT_NO_ANSWER                                                                             \
    "no answer from I2C address 0x%02X; check that instrument's power, wiring and address pins"

struct port;

/*
 * A port opens with every socket line released and every switch off. Each call is over when it
 * returns, and fails with ERROR_RIG within two seconds of the rig going quiet.
 */
struct port_ops {
    /* Routes the fixture for a bus and drives its lines to `levels`, the data lines released. */
    bool (*attach)(struct port *self, const struct bus_spec *bus, lines levels,
                   struct error *error);
    /* Stops driving the socket, so that nothing feeds an unpowered module. */
    bool (*release)(struct port *self, struct error *error);
    /*
     * Runs a program, storing a byte per sample step. If `trace` is not NULL, appends the state
     * before the program and then an event for each change really made and each sample.
     */
    bool (*run)(struct port *self, const struct program *program, uint8_t *samples,
                struct trace *trace, struct error *error);
    /* The levels now at the socket, of the lines that the rig can read back (`known`). */
    bool (*sense)(struct port *self, lines *levels, lines *known, struct error *error);
    /* Turns one of the fixture's switches on or off. */
    bool (*set_switch)(struct port *self, struct wire wire, bool on, struct error *error);
    /*
     * In order, in as few round trips as may be. A NAK is an error that names the address; the
     * transfers after it may have run all the same.
     */
    bool (*i2c)(struct port *self, const struct i2c_transfer *transfers, size_t count,
                struct error *error);
    /* Time since the port was opened: the host's clock, or the simulation's. */
    picos (*now)(struct port *self);
    void (*sleep)(struct port *self, picos time);
    /* Releases the lines, turns the switches off as far as the rig can be reached, and frees. */
    void (*close)(struct port *self);
};

struct port {
    const struct port_ops *ops;
    char identity[96];    /* for the record: "FT2232H FT4X9K2A at 1-4.2" */
    uint64_t round_trips; /* times the host has waited for the adapter */
};

#endif
