/* The station over HTTP. */
#ifndef LCDBENCH_STATION_SERVER_H
#define LCDBENCH_STATION_SERVER_H

#include "bench/app/station/station.h"

enum { SERVER_MAX_BODY = 4096 };

/* Its text must outlive the server. */
struct server_setup {
    const char *address;      /* numeric */
    int port;                 /* 0 for any that is free */
    const char *token;        /* or NULL, which only a loopback address allows */
    const char *const *hosts; /* more names that the station goes by, ending with NULL */
};

struct server;

/* Serves on threads of its own until it is stopped. */
struct server *server_start(const struct server_setup *setup, struct station *station,
                            struct error *error);
/* The page's address, without the token. */
const char *server_url(const struct server *server);
void server_stop(struct server *server);

#endif
