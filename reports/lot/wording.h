/* Where a lot stands, in the words that the terminal, the station and the report share. */
#ifndef LCDBENCH_REPORTS_LOT_WORDING_H
#define LCDBENCH_REPORTS_LOT_WORDING_H

#include "bench/base/quantity.h"
#include "bench/lot/inspection.h"

/* The disposition of a closed lot, else the plan's decision so far. */
enum decision lot_wording_result(const struct inspection *inspection);

/* The grounds for the decision, or what is left to do. Free with g_free. */
char *lot_wording_grounds(const struct inspection *inspection);

/* Label and text by turns: the lot, its plan and its yields. Free with g_strfreev. */
char **lot_wording_facts(const struct inspection *inspection);

/* How well the plan protects the buyer, as a sentence; or NULL. Free with g_free. */
char *lot_wording_protection(struct sampling_plan plan, int64_t lot_size);

/* What the reader must not miss, as sentences. Free with g_strfreev. */
char **lot_wording_warnings(const struct inspection *inspection);

/* "97.5 %", never rounded up to 100; "-" of nothing. */
struct short_text lot_wording_percent(int64_t part, int64_t whole);

#endif
