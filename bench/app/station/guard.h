/* Who may talk to the station: decided from a request's headers, before its body is read. */
#ifndef LCDBENCH_STATION_GUARD_H
#define LCDBENCH_STATION_GUARD_H

#include <stdbool.h>

enum { TOKEN_MIN_LENGTH = 16, TOKEN_MAX_LENGTH = 128 };

struct guard {
    bool loopback;            /* the station listens there alone */
    const char *token;        /* or NULL */
    const char *const *hosts; /* more names that it goes by, ending with NULL */
};

/* Headers that the request lacks are NULL. */
struct credentials {
    const char *host, *origin, *fetch_site;
    const char *token;
    bool changes_state;
};

enum admission { ADMITTED, WRONG_HOST, WRONG_ORIGIN, WRONG_TOKEN };

enum admission guard_admit(const struct guard *guard, const struct credentials *credentials);

bool guard_is_loopback(const char *address);
/* Any address but loopback needs a token. */
bool guard_may_listen(const char *address, const char *token);

/* Long enough, and of characters that are safe in a cookie and an address. */
bool guard_token_is_sound(const char *token);

#endif
