/* A supplier's earlier lots of one module. Simulated and real lots have separate histories. */
#ifndef LCDBENCH_LOT_HISTORY_H
#define LCDBENCH_LOT_HISTORY_H

#include "bench/lot/store.h"
#include "bench/lot/switching.h"

/* The lots opened before this one (all, if it is not in the store yet), oldest first. */
GPtrArray *history_before(struct store *store, const struct lot *lot, struct error *error);

/* What the switching rules say of the next lot like this one, from every lot decided so far. */
struct switching history_switching(struct store *store, const struct lot *lot, struct error *error);

#endif
