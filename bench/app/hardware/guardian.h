/* A process that outlives this one just long enough to make the rig safe, if this one is killed. */
#ifndef LCDBENCH_HARDWARE_GUARDIAN_H
#define LCDBENCH_HARDWARE_GUARDIAN_H

#include "bench/rig/rig.h"

struct guardian;

/* It shares the `lock`, so nobody else gets the rig before it is safe. Any thread may call. */
struct guardian *guardian_start(const struct rig *rig, int lock, struct error *error);
/* The rig is safe already: the guardian ends without touching it. NULL does nothing. */
void guardian_dismiss(struct guardian *guardian);

#endif
