/*
 * Turns SIGINT, SIGTERM, SIGHUP and SIGPIPE into a request to stop in good order. Ctrl-Z too: a
 * suspended run would leave the backlight at its test current.
 */
#ifndef LCDBENCH_JOB_STOP_H
#define LCDBENCH_JOB_STOP_H

#include <stdbool.h>

/* The handlers interrupt blocking calls, which then fail with EINTR. */
void stop_catch_signals(void);
/* Fits struct observer's should_stop; the context is not used. */
bool stop_requested(void *context);

#endif
