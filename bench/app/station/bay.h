/* One unit's way through a bay: test, questions, reports, store. */
#ifndef LCDBENCH_STATION_BAY_H
#define LCDBENCH_STATION_BAY_H

#include "bench/app/station/station.h"

/* With the desk, in an idle bay: tests the unit, or checks the rig if it is the known-good one. */
void bay_start(struct bay *bay, const char *serial, struct serial_history history);
/* Likewise: shows a defect that has been filed by hand, and tells the command for after a unit. */
void bay_announce_defect(struct bay *bay, const struct hand_entry *entry);

/* With the lock: replies to the question that the bay is asking. */
void bay_answer(struct bay *bay, const struct answer *answer);

/* False if there was no test to abort. */
bool bay_abort(struct bay *bay);

/* Waits for the last test's thread, and frees what it was started with. */
void bay_clear(struct bay *bay);

#endif
