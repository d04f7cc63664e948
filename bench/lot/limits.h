/*
 * The limits that a unit is judged by, as text that a store can keep: a line for each datasheet
 * row. Two profiles that differ only in comments, wording or line ends give the same text.
 */
#ifndef LCDBENCH_LOT_LIMITS_H
#define LCDBENCH_LOT_LIMITS_H

#include "bench/profile/profile.h"
#include "bench/record/record.h"

/* Free each with g_free. A profile's leaves out the rows that no run may decide. */
char *limits_of_profile(const struct profile *profile);
char *limits_of_record(const struct record *record);

/*
 * Each row that differs, as "supply.IDD: max 1.5 mA, now max 3 mA", with "; " between them and
 * at most `most` spelled out. NULL if there is none. Free with g_free.
 */
char *limits_changes(const char *before, const char *after, int most);
/* The same, but only the rows in which `after` lets pass what `before` does not. */
char *limits_loosened(const char *before, const char *after, int most);

#endif
