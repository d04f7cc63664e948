/* Results on a terminal. Plain when piped, without colour under NO_COLOR, and safe for any text. */
#ifndef LCDBENCH_REPORTS_TERMINAL_H
#define LCDBENCH_REPORTS_TERMINAL_H

#include "bench/record/record.h"

#include <stdio.h>

/* Counts by suite, failures, warnings, and last the verdict. `folder` may be NULL. */
void terminal_summary(FILE *out, const struct record *record, const char *folder);

enum tone { TONE_PLAIN, TONE_STRONG, TONE_FAINT, TONE_GOOD, TONE_BAD, TONE_DOUBT, TONE_ERROR };
enum tone tone_of_verdict(enum verdict verdict);

/* fprintf with every control character but the line feed defused, in colour where wanted. */
void terminal_print(FILE *out, enum tone tone, const char *format, ...) G_GNUC_PRINTF(3, 4);

/*
 * One line that redraws itself on a terminal. Into a pipe it writes a plain line every few seconds,
 * so a quick run writes none.
 */
struct terminal_progress;

struct terminal_progress *terminal_progress_new(FILE *out);
/* Cheap enough to call at any rate. `bus` may be NULL. */
void terminal_progress_update(struct terminal_progress *progress, const char *suite,
                              const char *bus, double fraction);
/* Wipes the line, to make way for other output; the next update draws it again. */
void terminal_progress_clear(struct terminal_progress *progress);
/* Wipes the line too. */
void terminal_progress_free(struct terminal_progress *progress);

#endif
