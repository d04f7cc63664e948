/* A record as junit.xml: a case for the verdict, then one for each check. */
#ifndef LCDBENCH_REPORTS_JUNIT_H
#define LCDBENCH_REPORTS_JUNIT_H

#include "bench/record/record.h"

/* `folder` is the run's, for the paths of attachments. Free with g_free. */
char *junit_of_record(const struct record *record, const char *folder);

#endif
