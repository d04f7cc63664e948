/* The verdict rule: what a measurement and its uncertainty prove about a limit. */
#ifndef LCDBENCH_RECORD_VERDICT_H
#define LCDBENCH_RECORD_VERDICT_H

#include "bench/record/record.h"

/* For a value known to lie in [low, high]; either end may be infinite, either limit NAN. */
enum status verdict_of_range(double low, double high, double min, double max);

/*
 * For a time found by a search. As verdict_of_range, but a bracket that straddles a limit and is
 * not narrower than a quarter of it says that the rig is too coarse: untested. `low` itself is
 * excluded: it is a stimulus at which the module was seen not to have got there yet.
 */
enum status verdict_of_bracket(double low, double high, double min, double max);

/* A unit's verdict from its checks. */
enum verdict verdict_of_record(const struct record *record);

#endif
