/* A comparison with a baseline, on the terminal and as JUnit. */
#ifndef LCDBENCH_REPORTS_COMPARISON_H
#define LCDBENCH_REPORTS_COMPARISON_H

#include "bench/regression/comparison.h"

#include <stdio.h>

void comparison_print(FILE *out, const struct comparison *comparison);

/* A case for the whole, and one for each check, which fails if it regressed. */
bool comparison_write_junit(const struct comparison *comparison, const char *path,
                            struct error *error);

#endif
