/* One unit's way through a bay: test, questions, reports, store. */
#ifndef LCDBENCH_STATION_BAY_H
#define LCDBENCH_STATION_BAY_H

#include "bench/app/station/station.h"

/* With the desk: starts the test in an idle bay. */
void bay_start(struct bay *bay, const char *serial, struct serial_history history);

/* With the lock: replies to the question that the bay is asking. */
void bay_answer(struct bay *bay, const struct answer *answer);

/* False if there was no test to abort. */
bool bay_abort(struct bay *bay);

/* Waits for the last test's thread, and frees what it was started with. */
void bay_clear(struct bay *bay);

#endif
