#include "bench/app/station/guard.h"

#include "bench/base/text.h"

#include <arpa/inet.h>
#include <string.h>

bool guard_is_loopback(const char *address)
{
    struct in_addr v4;
    struct in6_addr v6;

    if (inet_pton(AF_INET, address, &v4) == 1)
        return ntohl(v4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return inet_pton(AF_INET6, address, &v6) == 1 && IN6_IS_ADDR_LOOPBACK(&v6);
}

/* "name", "name:port" or "[address]:port" without its port; NULL for anything else. */
static char *host_name(const char *header)
{
    g_auto(GStrv) parts = g_regex_split_simple(
        "^(?|\\[([0-9a-fA-F:.]+)\\]|([A-Za-z0-9._-]+))(?::[0-9]{1,5})?\\z", header, 0, 0);

    return g_strv_length(parts) > 1 ? g_strdup(parts[1]) : NULL;
}

/* Another site can point a name of its own at this machine, but it cannot be an address. */
static bool is_our_host(const struct guard *guard, const char *header)
{
    g_autofree char *name = header ? host_name(header) : NULL;

    if (!name)
        return false;
    if (g_hostname_is_ip_address(name))
        return !guard->loopback || guard_is_loopback(name);
    return g_ascii_strcasecmp(name, "localhost") == 0 || text_index(name, guard->hosts) >= 0 ||
           (!guard->loopback && g_ascii_strcasecmp(name, g_get_host_name()) == 0);
}

/* A script sends neither header; a browser sends Origin with whatever could change anything. */
static bool is_our_origin(const struct credentials *credentials)
{
    const char *origin = credentials->origin, *site = credentials->fetch_site;
    const char *authority = origin ? strstr(origin, "://") : NULL;

    if (credentials->changes_state && site && strcmp(site, "same-origin") != 0)
        return false;
    return !origin ||
           (authority && g_ascii_strcasecmp(authority + strlen("://"), credentials->host) == 0);
}

/* Takes as long whichever character differs. */
static bool is_our_token(const char *token, const char *offered)
{
    size_t length = strlen(token);
    unsigned difference = 0;

    if (!offered || strlen(offered) != length)
        return false;
    for (size_t i = 0; i < length; i++)
        difference |= (unsigned char)(token[i] ^ offered[i]);
    return difference == 0;
}

enum admission guard_admit(const struct guard *guard, const struct credentials *credentials)
{
    if (!is_our_host(guard, credentials->host))
        return WRONG_HOST;
    if (!is_our_origin(credentials))
        return WRONG_ORIGIN;
    if (guard->token ? !is_our_token(guard->token, credentials->token) : !guard->loopback)
        return WRONG_TOKEN;
    return ADMITTED;
}

bool guard_token_is_sound(const char *token)
{
    size_t length = strspn(token, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_");

    return token[length] == '\0' && length >= TOKEN_MIN_LENGTH && length <= TOKEN_MAX_LENGTH;
}

bool guard_may_listen(const char *address, const char *token)
{
    return token != NULL || guard_is_loopback(address);
}
