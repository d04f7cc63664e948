/* Single sampling by attributes after MIL-STD-105E: normal and tightened, AQL 0.010 to 10. */
#ifndef LCDBENCH_LOT_SAMPLING_H
#define LCDBENCH_LOT_SAMPLING_H

#include "bench/base/error.h"

#include <stdint.h>

enum level { LEVEL_S1, LEVEL_S2, LEVEL_S3, LEVEL_S4, LEVEL_I, LEVEL_II, LEVEL_III, LEVEL_COUNT };
extern const char *const level_names[]; /* ends with NULL */

/* An AQL is its position in this list, which ends with NULL. */
extern const char *const aql_names[];

/* Test `sample` units; accept with at most `accept` nonconforming, reject with one more. */
struct sampling_plan {
    int64_t sample, accept;
};

/* Read what people type: "ii", "2", "S3"; "1", "1.0%", "0,65". */
bool sampling_parse_level(const char *text, enum level *level, struct error *error);
bool sampling_parse_aql(const char *text, int *aql, struct error *error);

char sampling_code_letter(int64_t lot_size, enum level level);
/* The sample is never larger than the lot. */
struct sampling_plan sampling_lookup(int64_t lot_size, enum level level, int aql, bool tightened);

/* For two classes of defect: both plans take the larger of their two samples. */
void sampling_lookup_pair(int64_t lot_size, enum level level, const int aqls[2], bool tightened,
                          struct sampling_plan plans[2]);

/* The chance that the plan accepts a lot which holds that many nonconforming units. */
double sampling_acceptance(struct sampling_plan plan, int64_t lot_size, int64_t nonconforming);
/* The fewest nonconforming units in a lot that is accepted at most `chance` of the time, or -1. */
int64_t sampling_limiting_quality(struct sampling_plan plan, int64_t lot_size, double chance);

#endif
