/* One line of input on its way through the station, and the parts that act on it. */
#ifndef LCDBENCH_STATION_REQUEST_H
#define LCDBENCH_STATION_REQUEST_H

#include "bench/app/station/input.h"

struct request {
    struct station *station;
    struct bay *bay;
    const char *line;
    const char *argument; /* what follows a command's name */
    unsigned question;
    struct reply *reply;
};

#define REFUSE(request, ...) error_set(&(request)->reply->notice, ERROR_INPUT, __VA_ARGS__)
#define INFORM(request, ...)                                                                       \
    g_snprintf((request)->reply->notice.message, sizeof(request)->reply->notice.message,           \
               __VA_ARGS__)

static inline enum phase phase_of(const struct bay *bay)
{
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&bay->station->lock);

    return bay->phase;
}

/* The bay that is busy with that serial, or with any if it is NULL; else NULL. */
const struct bay *bay_testing(const struct station *station, const char *serial);

/* Starting a unit. */
void request_scan(struct request *request);
void request_retest(struct request *request);
void request_check(struct request *request);

/* The paperwork of a shift. */
void request_lot(struct request *request);
void request_operator(struct request *request);
void request_major_defect(struct request *request);
void request_minor_defect(struct request *request);
void request_dismissal(struct request *request);

#endif
