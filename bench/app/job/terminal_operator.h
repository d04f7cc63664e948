/* Questions put to an operator at a terminal, and what the operator types in reply. */
#ifndef LCDBENCH_JOB_TERMINAL_OPERATOR_H
#define LCDBENCH_JOB_TERMINAL_OPERATOR_H

#include "bench/unit/observer.h"

#include <stdio.h>

/*
 * Fits observer.ask; the context is not used. Asks on standard error and reads standard input.
 * The end of input, or a stop signal, skips the question.
 */
struct answer terminal_operator_ask(void *context, const struct question *question);

/* The picture, the question and how to answer it. */
void terminal_operator_show(FILE *out, const struct question *question);
void terminal_operator_draw(FILE *out, const char *caption, const struct screen *screen);

/*
 * Reads "y", "n", "s" or "=12.5", or "/yes", "/no", "/skip" or "/reading 12.5", and then an
 * optional note. What could be a scanned serial is refused: a bare number, or "N 1042".
 */
bool terminal_operator_parse(const struct question *question, const char *line,
                             struct answer *answer, struct error *error);

enum { TYPED_LINE_SIZE = 512 };
enum typed { TYPED_LINE, TYPED_NOTHING_YET, TYPED_END };

/* Waits a short while for a line of standard input. What does not fit is dropped. */
enum typed terminal_operator_read(char line[TYPED_LINE_SIZE]);

#endif
