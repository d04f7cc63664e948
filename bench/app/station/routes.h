/* What the station answers to each path. No part of a path ever names a file. */
#ifndef LCDBENCH_STATION_ROUTES_H
#define LCDBENCH_STATION_ROUTES_H

#include "bench/app/station/station.h"

struct response {
    unsigned status;
    const char *type;
    GBytes *body;
    bool is_report; /* shown inside the page, and runs no script */
};

struct response response_text(unsigned status, const char *text);

struct response routes_get(struct station *station, const char *path);
struct response routes_post(struct station *station, const char *path, const GString *body);

#endif
