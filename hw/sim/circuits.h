/* The simulated fixture's analogue circuits, between its converter chips and the module. */
#ifndef LCDBENCH_SIM_CIRCUITS_H
#define LCDBENCH_SIM_CIRCUITS_H

#include "hw/instruments/mcp4728.h"
#include "hw/sim/board.h"

/* One part's share of the errors that the rig file allows: each from -1 to 1. */
struct sim_errors {
    double gain, offset;
    double bow;      /* a DAC's */
    double standard; /* a meter's */
};

/* A voltage that the rig makes, on its way to a new value. */
struct sim_rail {
    double from, to;
    picos since;
};

struct sim_circuits {
    const struct rig *rig;
    struct sim_module *module;
    picos now;
    GRand *random; /* NULL if every part is nominal */

    bool pin_high[WIRE_MAX_PINS];
    uint16_t expander_low[RIG_MAX_CHIPS];       /* the pins that each pulls low */
    double dac[RIG_MAX_CHIPS][MCP4728_OUTPUTS]; /* in parts of 2.048 V */
    struct sim_errors dac_errors[RIG_MAX_CHIPS][MCP4728_OUTPUTS];
    struct sim_errors channel_errors[METER_COUNT][RIG_MAX_RANGES];

    struct sim_rail vdd, drive; /* V0 is the one less the other */
    double contrast;            /* as last given to the module */
    struct led_drive led;       /* likewise */
};

void sim_circuits_start(struct sim_circuits *circuits, const struct rig *rig,
                        struct sim_module *module, int64_t seed);
void sim_circuits_end(struct sim_circuits *circuits);

/* Gives the module what the switches and the DACs now make. */
void sim_circuits_update(struct sim_circuits *circuits);

/* The volts now at a chip's input, with errors and noise; 0 at one that the rig does not use. */
double sim_circuits_input(struct sim_circuits *circuits, const struct rig_chip *chip, int input);
double sim_circuits_channel(struct sim_circuits *circuits, enum meter meter, size_t range);

/* From -1 to 1, mostly near 0; always 0 with no seed. */
double sim_circuits_draw(struct sim_circuits *circuits);

#endif
