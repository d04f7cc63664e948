/* Units that fail one after another on one pin point at the fixture, not at the units. */
#ifndef LCDBENCH_STATION_WEAR_H
#define LCDBENCH_STATION_WEAR_H

#include "bench/record/record.h"

enum { WEAR_UNITS = 3 };

/* Starts zeroed. */
struct wear {
    GHashTable *runs; /* by pin: how many units in a row have failed on it */
    char *last_serial;
};

/* A retest of the same unit adds nothing, and a rig error changes nothing. */
void wear_add(struct wear *wear, const struct record *record);
/* The warning, or NULL. Free with g_free. */
char *wear_warning(const struct wear *wear);
void wear_clear(struct wear *wear);

#endif
