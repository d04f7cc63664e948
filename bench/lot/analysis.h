/* Everything that a lot's report says, worked out from the store. */
#ifndef LCDBENCH_LOT_ANALYSIS_H
#define LCDBENCH_LOT_ANALYSIS_H

#include "bench/lot/statistics.h"
#include "bench/lot/store.h"
#include "bench/lot/switching.h"

/* A lot is compared with the first so many units of each of so many lots before it. */
enum { EARLIER_LOTS = 5, EARLIER_UNITS = 2000 };

struct measurement {
    struct stored_check check;
    double *values; /* by unit: the first reading that was filed, or NAN */
    struct statistics lot, earlier;
    double ppk;
    size_t outside; /* readings beyond a limit */
    bool shifted;
};

bool measurement_is_outside(const struct measurement *measurement, size_t unit);

/* Each failed unit counts once, under the first check that it failed. */
struct failure_cause {
    const char *key, *name;
    int64_t units;
    GPtrArray *pins; /* const char *, each once */
};

/* A reading inside the limits but far from the lot's, of a unit that has not failed anyway. */
struct outlier {
    size_t unit;
    const struct measurement *measurement;
};

struct analysis {
    struct inspection *inspection;
    GPtrArray *measurements; /* struct measurement *, lowest Ppk first */
    GPtrArray *pareto;       /* struct failure_cause *, commonest first */
    GArray *outliers;        /* struct outlier, by unit */
    GPtrArray *earlier_lots; /* const char *: those compared with, newest first */
    struct switching next;   /* for the supplier's next lot */
    GStringChunk *strings;
};

/* Takes the inspection, even when it fails. */
struct analysis *analysis_new(struct store *store, struct inspection *inspection,
                              struct error *error);
void analysis_free(struct analysis *analysis);

#endif
