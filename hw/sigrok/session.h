/* One run of sigrok-cli, followed through its log. */
#ifndef LCDBENCH_SIGROK_SESSION_H
#define LCDBENCH_SIGROK_SESSION_H

#include "bench/base/error.h"
#include "bench/base/quantity.h"

struct sigrok_session;

/* Starts `argv`, which must ask for log level 4, and returns once the device is acquiring. */
struct sigrok_session *sigrok_session_start(char **argv, picos patience, struct error *error);

/* Waits for it to end by itself, and to have succeeded. */
bool sigrok_session_finish(struct sigrok_session *session, picos patience, struct error *error);

/* Kills it if it still runs. */
void sigrok_session_free(struct sigrok_session *session);

#endif
