/* Looking at what an init sequence has left behind. */
#ifndef LCDBENCH_SUITES_INIT_STATE_H
#define LCDBENCH_SUITES_INIT_STATE_H

#include "bench/unit/unit.h"

/* How the status and RAM differ from what the sequence means them to be, or NULL. Needs reads. */
const char *state_mismatch(struct unit *unit, const struct init_sequence *sequence);

#endif
