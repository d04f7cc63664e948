/* One simulated MPSSE: runs commands on sixteen pins, taking as long as real chips were seen to. */
#ifndef LCDBENCH_SIM_MPSSE_ENGINE_H
#define LCDBENCH_SIM_MPSSE_ENGINE_H

#include "hw/ftdi/mpsse.h"

/* Whatever the chip is wired to. `first` is the number of a byte's first pin, as a rig has it. */
struct sim_pins {
    void (*set)(struct sim_pins *self, picos at, int first, uint8_t value, uint8_t direction);
    uint8_t (*get)(struct sim_pins *self, picos at, int first);
};

struct mpsse_engine {
    struct sim_pins *pins;
    int first_pin;
    picos step;        /* from one pin command to the next */
    double read_bytes; /* the time of a read of the pins, in bytes fetched */
    picos distortion;  /* added to every clock pulse, and taken from the gap after it */
    picos time;

    uint8_t value[2], direction[2]; /* by enum mpsse_byte */
    uint8_t open_drain[2];
    int divisor;
    bool divide_by_5, three_phase, loopback;
    bool after_clocks;
    uint8_t shift_opcode;
    size_t shift_left; /* bytes that a byte-mode shift has still to do */

    const char *misuse; /* the first command that no real chip is promised to run, or NULL */
};

/* As when the mode is entered or left: the pins are released, and a command in hand is dropped. */
void mpsse_engine_reset(struct mpsse_engine *engine);

struct mpsse_result {
    bool ran; /* false: the command is not complete yet */
    size_t used;
    uint8_t reply[2];
    size_t reply_count;
    bool send_now;
};

/* Runs one command, or one byte of a long shift. */
struct mpsse_result mpsse_engine_run(struct mpsse_engine *engine, const uint8_t *bytes,
                                     size_t count);

#endif
