/* A lock on each physical adapter, among all the host's users. It dies with its holder. */
#ifndef LCDBENCH_HARDWARE_RIG_LOCK_H
#define LCDBENCH_HARDWARE_RIG_LOCK_H

#include "bench/base/error.h"
#include "bench/unit/observer.h"

/* Names the descriptor of a lock that this process was handed, already taken, by its parent. */
#define RIG_LOCK_INHERITED "LCDBENCH_LOCK_FD"

/*
 * `device` names the adapter, as in "usb-1-4.2". Returns a descriptor, which holds the lock until
 * its last copy is closed, or -1. With `wait`, tries until the observer (or NULL) says stop.
 */
int rig_lock_take(const char *device, bool wait, const struct observer *observer,
                  struct error *error);

#endif
