/* A text file of any size, line by line, in any Unicode encoding and with any line ends. */
#ifndef LCDBENCH_CAPTURE_READERS_LINE_READER_H
#define LCDBENCH_CAPTURE_READERS_LINE_READER_H

#include "bench/base/error.h"

enum { LINE_READER_MAX_LINE = 1 << 20 };

struct line_reader;

/* `path` must outlive the reader. */
struct line_reader *line_reader_open(const char *path, struct error *error);
void line_reader_free(struct line_reader *reader);

/*
 * The next line without its end, which the caller may change and which lives until the next call.
 * NULL at the end of the file, or with the error set. A legacy code page's bytes pass unchanged.
 */
char *line_reader_next(struct line_reader *reader, struct error *error);

/* The number of the line last returned, from 1. */
long line_reader_number(const struct line_reader *reader);

/* An input error at that line. Returns false. */
bool line_reader_fail(const struct line_reader *reader, struct error *error, const char *format,
                      ...) G_GNUC_PRINTF(3, 4);

#endif
