/* report.html: one page that holds everything it shows. */
#ifndef LCDBENCH_REPORTS_PAGE_PAGE_H
#define LCDBENCH_REPORTS_PAGE_PAGE_H

#include "bench/record/record.h"

/* `pictures` maps the names of waveforms and plots to their PNGs (GBytes). Free with g_free. */
char *page_of_record(const struct record *record, GHashTable *pictures);

#endif
