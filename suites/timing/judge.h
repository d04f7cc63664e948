/* From a bracket to a datasheet row's check, with its waveform. */
#ifndef LCDBENCH_SUITES_TIMING_JUDGE_H
#define LCDBENCH_SUITES_TIMING_JUDGE_H

#include "suites/timing/search.h"

/* The limit that a search for the row aims at: a delay's maximum, any other's minimum. */
picos judge_limit(const struct row *row);

/* Records the row, and frees the bracket. */
struct check *judge_row(struct unit *unit, const struct row *row, struct bracket *bracket);

#endif
