/* The timing trials of whichever bus is in use. */
#ifndef LCDBENCH_SUITES_TIMING_TRIALS_H
#define LCDBENCH_SUITES_TIMING_TRIALS_H

#include "suites/timing/search.h"
#include "suites/timing/serial.h"

struct trials {
    struct unit *unit;
    struct known_good known;
    struct serial_readout readout;
};

/* What a rig would need for the module's answers to be seen on this bus. */
struct obstacle trials_missing(const struct unit *unit);

/* Readies the module. False if it does not answer even with relaxed timing. */
bool trials_begin(struct trials *trials, struct unit *unit);

/*
 * Slows the bus until every row's trial works at its loosest, so that a unit far outside one row
 * fails that row and does not spoil the others.
 */
void trials_relax_enough(struct trials *trials);

/* Brackets a row's time, over the directions that it applies to. */
struct bracket trials_search(struct trials *trials, const struct row *row);

/* The probe of the write strobe's width. */
struct probe trials_strobe_probe(struct trials *trials);

/* Records whether the module works with every interval at its limit at once. */
void trials_at_limits(struct trials *trials, const char *id, const char *name);

#endif
