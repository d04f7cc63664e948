/* The end of a bay's run: its reports, its place in the store, and the words for the operator. */
#ifndef LCDBENCH_STATION_CONCLUDE_H
#define LCDBENCH_STATION_CONCLUDE_H

#include "bench/app/station/station.h"

/* On the bay's thread, with neither desk nor lock. The result has its folder, and gets the rest. */
void conclude_run(struct bay *bay, const struct job *job, struct record *record,
                  struct result *result);

#endif
