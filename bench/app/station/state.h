/* Everything that the page shows. It keeps nothing of its own, and so survives a reload. */
#ifndef LCDBENCH_STATION_STATE_H
#define LCDBENCH_STATION_STATE_H

#include "bench/app/station/station.h"

json_t *station_state(struct station *station);

#endif
