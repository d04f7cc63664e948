/* Text as people save and type it. */
#ifndef LCDBENCH_BASE_TEXT_H
#define LCDBENCH_BASE_TEXT_H

#include "bench/base/error.h"

#include <stddef.h>

/*
 * Reads a whole file as UTF-8 with LF line ends, whether it was saved as UTF-8 (with or without a
 * byte-order mark), UTF-16, UTF-32 or Windows-1252. Refuses a file above max_bytes or one that is
 * not text. The caller frees the result with g_free.
 */
char *text_read_file(const char *path, size_t max_bytes, struct error *error);

/* The encoding that the bytes declare or betray, and the length of their byte-order mark. */
const char *text_encoding(const char *start, size_t size, size_t *mark_length);

/* The candidate that `typed` is most likely a slip for, or NULL. The list ends with NULL. */
const char *text_closest(const char *typed, const char *const *candidates);

/* "did you mean X?" when one is close, else "use one of: A, B, C". Free with g_free. */
char *text_suggest(const char *typed, const char *const *candidates);

/* The position of `typed` in a NULL-ended list, in any case, or -1. */
int text_index(const char *typed, const char *const *candidates);

/* Writes a file whole or not at all, flushed to disk if `durable`. Failure is ERROR_RIG. */
bool text_write_file(const char *path, const void *bytes, size_t size, bool durable,
                     struct error *error);

#endif
