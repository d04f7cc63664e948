/* A record as lines of text, without what differs from one run of the same unit to the next. */
#ifndef LCDBENCH_TESTS_SUPPORT_TRANSCRIPT_H
#define LCDBENCH_TESTS_SUPPORT_TRANSCRIPT_H

#include "bench/record/record.h"

/* One line: its id, status, figures, pins and reason. */
void transcript_check(GString *text, const struct check *check);
/* Every check with all its fields, then the instructions, waveforms, plots, warnings and notes. */
void transcript_record(GString *text, const struct record *record);

#endif
