/*
 * Timing trials on the write-only serial bus: the contrast setting is sent, and VLCD answers.
 *
 * Only the operand is tightened, after a relaxed "volume follows", so whatever the module makes of
 * it is a volume and never an instruction. The resistor ratio is lowered first, so that even the
 * highest volume is below the module's working voltage.
 */
#ifndef LCDBENCH_SUITES_TIMING_SERIAL_H
#define LCDBENCH_SUITES_TIMING_SERIAL_H

#include "suites/timing/probe.h"

enum { SERIAL_VOLUMES = 3 };

/* What VLCD reads for each of the volumes that the trials send. */
struct serial_readout {
    double volts[SERIAL_VOLUMES];
    double tolerance;
    picos rise, fall; /* this unit's time constants */
    double present;   /* where VLCD was last seen */
};

/* Whether the rig can tell one volume from the next; if not, its noise would pass for failures. */
bool serial_readout_possible(const struct unit *unit);

/* Lowers the ratio and takes the readings. False if VLCD does not follow the volume. */
bool serial_readout_begin(struct unit *unit, struct serial_readout *readout);

/* After VDD has moved: takes them afresh if VLCD has moved too. */
bool serial_readout_renew(struct unit *unit, struct serial_readout *readout);

/* For any one serial interval. */
struct probe serial_probe(struct unit *unit, struct serial_readout *readout,
                          enum interval interval);
/* Turns a data set-up or hold probe into one with half an even clock. False for any other. */
bool serial_make_even(struct probe *probe);
/* Every interval at its limit, plus the request. */
struct probe serial_limits_probe(struct unit *unit, struct serial_readout *readout);

#endif
