/* Where a lot stands, in the words that the terminal, the station and the report share. */
#ifndef LCDBENCH_REPORTS_LOT_WORDING_H
#define LCDBENCH_REPORTS_LOT_WORDING_H

#include "bench/base/quantity.h"
#include "bench/lot/account.h"

/* The disposition of a closed lot, else the plan's decision so far. */
enum decision lot_wording_result(const struct inspection *inspection);

/* The grounds for the decision, or what is left to do. Free with g_free. */
char *lot_wording_grounds(const struct inspection *inspection);

/* Label and text by turns: the lot, its yields and how it was tested. Free with g_strfreev. */
char **lot_wording_facts(const struct inspection *inspection);

/* How well the plan protects the buyer, as a sentence; or NULL. Free with g_free. */
char *lot_wording_protection(struct sampling_plan plan, int64_t lot_size);

/* Free each of these three with g_free. */

/* "timing in 2, glass in 5 of the 5 units that did not fail"; NULL if all was seen. */
char *lot_wording_unseen(const struct account *account);
char *lot_wording_entry(const struct trail_entry *entry);
/* "2026-01-05 09:10 UTC"; NULL for what is no time. */
char *lot_wording_time(const char *iso_8601);

/* "s", unless the count is one. */
const char *lot_wording_plural(int64_t count);

/* "97.5 %", never rounded up to 100; "-" of nothing. */
struct short_text lot_wording_percent(int64_t part, int64_t whole);

#endif
