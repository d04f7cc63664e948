/* How every report words a record's numbers, so that they all say the same. */
#ifndef LCDBENCH_REPORTS_WORDING_H
#define LCDBENCH_REPORTS_WORDING_H

#include "bench/record/record.h"

/* Text by value, for a printf argument list. Empty where there is nothing to say. */
struct phrase {
    char text[160];
};

struct phrase phrase_printf(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* "4.012 V": four significant digits, and never an exponent. The unit may be NULL. */
struct phrase wording_number(double value, const char *unit);
/* "4.012 ± 0.008 V"; for a bracket "217 to 233 ns", "≤ 233 ns" or "≥ 217 ns". */
struct phrase wording_measured(const struct check *check);
/* "min 450 ns", "max 320 ns", "3.8 to 4.2 V" or "typ 1.5 mA". */
struct phrase wording_limit(const struct check *check);
/* "+217 ns". */
struct phrase wording_margin(const struct check *check);
/* "measured 217 to 233 ns; datasheet min 450 ns (section 7)". Free with g_free. */
char *wording_figures(const struct check *check);
/* The check's name, then its reason or else its figures. Free with g_free. */
char *wording_finding(const struct check *check);

/* "18 of 31 datasheet rows proven". */
struct phrase wording_proven(const struct record *record);
/* "18 of the 24 rows that a bench can decide"; empty if a bench can decide them all. */
struct phrase wording_decidable(const struct record *record);
/* Those two as one: "18 of the 24 rows that a bench can decide; in all, 18 of 31 ...". */
struct phrase wording_rows(const struct record *record);
/* "seen: logic, memory; not seen: backlight, glass". Empty for a capture. */
struct phrase wording_aspects(const struct record *record);
/* "3 pass, 1 fail", from counts in the order of `names`. */
struct phrase wording_counts(const char *const *names, const int *counts);
/* "10 runs: 9 pass, 1 fail", for the summary of a --repeat. */
struct phrase wording_runs(const struct record *record);
/* "mean 4.012 V, deviation 0.001 V, 4.01 to 4.015 V", for a check of such a summary. */
struct phrase wording_repeatability(const struct check *check);
/* Why the verdict is not pass, in a line; NULL if it is. Free with g_free. */
char *wording_cause(const struct record *record);

/* A record's checks by the first part of their ids, in order of first appearance. */
struct group {
    char *name;
    GPtrArray *checks; /* const struct check * */
    int by_status[STATUS_INFO + 1];
};
/* An array of struct group *; release it with g_ptr_array_unref. */
GPtrArray *wording_groups(const struct record *record);

/* The untested checks with that need, in the record's order. Release with g_ptr_array_unref. */
GPtrArray *wording_untested(const struct record *record, const struct need *need);

#endif
