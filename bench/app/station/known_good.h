/* Proving a rig with a unit that is known to be good: at the start of a shift, and every so often.
 */
#ifndef LCDBENCH_STATION_KNOWN_GOOD_H
#define LCDBENCH_STATION_KNOWN_GOOD_H

#include "bench/app/job/job.h"

/* All zero for a rig that has no such unit. */
struct known_good {
    struct record *baseline; /* its serial is the unit's */
    struct job job;          /* the baseline's plan, bus and variant, on this rig */
    bool attended;           /* the baseline has an operator's answers */
    int every;               /* units between checks; 0 for once a shift */
    bool due;
    int units_since; /* the last check that passed */
};

/* Of the baselines at `paths` it takes the one made on the rig of `like`, or else the only one. */
bool known_good_load(struct known_good *known_good, const char *const *paths, int every,
                     const struct job *like, struct error *error);
void known_good_clear(struct known_good *known_good);

bool known_good_is(const struct known_good *known_good, const char *serial);
void known_good_count_unit(struct known_good *known_good);

/* Why that run of the unit does not prove the rig; NULL if it does. Free with g_free. */
char *known_good_fault(const struct known_good *known_good, const struct record *record);

#endif
