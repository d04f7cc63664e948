/* The order of verdicts, from good news to none. */
#ifndef LCDBENCH_REGRESSION_SEVERITY_H
#define LCDBENCH_REGRESSION_SEVERITY_H

#include "bench/record/record.h"

static inline bool verdict_is_worse(enum verdict verdict, enum verdict than)
{
    static const int severity[] = {
        [VERDICT_PASS] = 0, [VERDICT_INCONCLUSIVE] = 1, [VERDICT_FAIL] = 2, [VERDICT_ERROR] = 3};

    return severity[verdict] > severity[than];
}

#endif
