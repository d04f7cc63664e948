/* The runs of a --repeat, folded into one record in memory that does not grow with their number. */
#ifndef LCDBENCH_REGRESSION_SOAK_H
#define LCDBENCH_REGRESSION_SOAK_H

#include "bench/record/record.h"

struct soak;

struct soak *soak_new(void);

/* Takes over a finished record, and frees it. */
void soak_add(struct soak *soak, struct record *run);

/*
 * Frees the soak, which must have had a run, and returns its summary. The verdict is the worst
 * run's. Each check is from the run where it had the worst status, or the least margin, with that
 * run's pictures, and carries its repeatability. A check that came and went is warned of.
 */
struct record *soak_finish(struct soak *soak);

#endif
