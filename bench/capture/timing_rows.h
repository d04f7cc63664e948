/* Judges a bus's timing rows from every occurrence of their intervals in a capture. */
#ifndef LCDBENCH_CAPTURE_TIMING_ROWS_H
#define LCDBENCH_CAPTURE_TIMING_ROWS_H

#include "bench/capture/playback.h"
#include "bench/record/record.h"
#include "bench/trace/checker.h"

struct timing_rows;

struct timing_rows *timing_rows_new(const struct capture *capture);
void timing_rows_free(struct timing_rows *rows);

void timing_rows_add(struct timing_rows *rows, const struct measurement *measurement);

/* Adds a check for each row, and a waveform of its worst case. */
void timing_rows_report(const struct timing_rows *rows, const struct glitches *glitches,
                        struct record *record);

#endif
