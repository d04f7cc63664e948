/* The station in a terminal. */
#ifndef LCDBENCH_STATION_CONSOLE_H
#define LCDBENCH_STATION_CONSOLE_H

#include "bench/app/station/station.h"

/*
 * Until a stop signal, or the end of input and of the last test. Input that is not a terminal is
 * a script: each line waits until no test is running without it.
 */
void console_run(struct station *station);

#endif
