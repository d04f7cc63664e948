/* A capture's changes, kept for several passes. Beyond one block they go to a temporary file. */
#ifndef LCDBENCH_CAPTURE_SPOOL_H
#define LCDBENCH_CAPTURE_SPOOL_H

#include "bench/capture/readers/reader.h"

enum { SPOOL_MAX_CHANGES = 200000000 };

struct spool;

/* `error` must outlive the spool, which sets it (ERROR_RIG) if the temporary file fails. */
struct spool *spool_new(struct error *error);
void spool_free(struct spool *spool);

/* Every append comes before the first get. */
void spool_append(struct spool *spool, const struct change *change);
size_t spool_count(const struct spool *spool);

/* Quickest in rising order. */
struct change spool_get(struct spool *spool, size_t index);

/* The index of the last change at or before `time`, or 0. */
size_t spool_find(struct spool *spool, picos time);

#endif
