/* What the reader of a lot's status or report must not miss. */
#ifndef LCDBENCH_REPORTS_LOT_WARNINGS_H
#define LCDBENCH_REPORTS_LOT_WARNINGS_H

#include "bench/lot/inspection.h"

/* As sentences. Free with g_strfreev. */
char **lot_warnings(const struct inspection *inspection);

#endif
