#include "bench/app/station/server.h"

#include "bench/app/station/guard.h"
#include "bench/app/station/routes.h"

#include <errno.h>
#include <microhttpd.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>

enum { MAX_CONNECTIONS = 64, IDLE_SECONDS = 15, MAX_HEADER_BYTES = 32 * 1024 };

#define BEARER "Bearer "
#define PAGE_POLICY                                                                                \
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "                \
    "img-src data:; frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
#define REPORT_POLICY                                                                              \
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'self'"

struct server {
    struct station *station;
    struct guard guard;
    struct MHD_Daemon *daemon;
    char *url;
    char *cookie; /* its name has the port, as a host's stations share one jar */
};

static const char *header(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

/* `cookie` may be NULL; with one, the browser is also sent on to the page. */
static enum MHD_Result respond(struct MHD_Connection *connection, struct response response,
                               const char *cookie)
{
    gsize size = 0;
    const void *bytes = g_bytes_get_data(response.body, &size);
    struct MHD_Response *reply =
        MHD_create_response_from_buffer(size, (void *)bytes, MHD_RESPMEM_MUST_COPY);
    const char *const headers[][2] = {
        {"Content-Type", response.type},
        {"Content-Security-Policy", response.is_report ? REPORT_POLICY : PAGE_POLICY},
        {"Cache-Control", "no-store"},
        {"X-Content-Type-Options", "nosniff"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"Referrer-Policy", "same-origin"},
        {"Set-Cookie", cookie},
        {"Location", cookie ? "/" : NULL},
    };

    g_bytes_unref(response.body);
    if (!reply)
        return MHD_NO;
    for (size_t i = 0; i < G_N_ELEMENTS(headers); i++)
        if (headers[i][1])
            MHD_add_response_header(reply, headers[i][0], headers[i][1]);
    enum MHD_Result queued = MHD_queue_response(connection, response.status, reply);
    MHD_destroy_response(reply);
    return queued;
}

static const char *token_in_address(struct MHD_Connection *connection)
{
    return MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "token");
}

static const char *offered_token(const struct server *server, struct MHD_Connection *connection)
{
    const char *authorization = header(connection, "Authorization");

    if (token_in_address(connection))
        return token_in_address(connection);
    if (authorization && g_str_has_prefix(authorization, BEARER))
        return authorization + strlen(BEARER);
    return MHD_lookup_connection_value(connection, MHD_COOKIE_KIND, server->cookie);
}

/* A form on another site can post, but not as JSON. */
static struct response refuse_body(struct MHD_Connection *connection)
{
    const char *type = header(connection, "Content-Type");
    const char *length = header(connection, "Content-Length");

    if (!type || !g_regex_match_simple("^application/json\\s*(;|$)", type, G_REGEX_CASELESS, 0))
        return response_text(MHD_HTTP_UNSUPPORTED_MEDIA_TYPE, "Send application/json.");
    if (!length || header(connection, "Transfer-Encoding"))
        return response_text(MHD_HTTP_LENGTH_REQUIRED, "Send a Content-Length.");
    if (g_ascii_strtoull(length, NULL, 10) > SERVER_MAX_BODY)
        return response_text(MHD_HTTP_CONTENT_TOO_LARGE, "The request is too large.");
    return (struct response){0};
}

/* A response with no status lets the request through. */
static struct response refuse(const struct server *server, struct MHD_Connection *connection,
                              const char *method)
{
    bool posts = g_str_equal(method, MHD_HTTP_METHOD_POST);
    struct credentials credentials = {
        .host = header(connection, "Host"),
        .origin = header(connection, "Origin"),
        .fetch_site = header(connection, "Sec-Fetch-Site"),
        .token = offered_token(server, connection),
        .changes_state = posts,
    };

    switch (guard_admit(&server->guard, &credentials)) {
    case WRONG_HOST:
        return response_text(MHD_HTTP_FORBIDDEN, "The station does not go by that name. Use its "
                                                 "address, or start it with --host NAME.");
    case WRONG_ORIGIN:
        return response_text(MHD_HTTP_FORBIDDEN, "Only the station's own page may do that.");
    case WRONG_TOKEN:
        return response_text(MHD_HTTP_UNAUTHORIZED, "Open /?token= with the station's token.");
    case ADMITTED:
        break;
    }
    if (posts)
        return refuse_body(connection);
    if (!g_str_equal(method, MHD_HTTP_METHOD_GET) && !g_str_equal(method, MHD_HTTP_METHOD_HEAD))
        return response_text(MHD_HTTP_METHOD_NOT_ALLOWED, "Use GET or POST.");
    return (struct response){0};
}

/* The token moves to a cookie, so that it does not stay in the address bar. */
static enum MHD_Result sign_in(const struct server *server, struct MHD_Connection *connection)
{
    g_autofree char *cookie = g_strdup_printf("%s=%s; Path=/; HttpOnly; SameSite=Lax",
                                              server->cookie, server->guard.token);

    return respond(connection, response_text(MHD_HTTP_SEE_OTHER, "Signed in."), cookie);
}

/* Called with the headers, then with each piece of the body, then once more. */
static enum MHD_Result handle(void *context, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version G_GNUC_UNUSED,
                              const char *piece, size_t *piece_size, void **request)
{
    const struct server *server = context;
    GString *body = *request;

    if (!body) {
        struct response refusal = refuse(server, connection, method);

        if (refusal.status)
            return respond(connection, refusal, NULL);
        *request = g_string_new(NULL);
        return MHD_YES;
    }
    if (*piece_size) {
        g_string_append_len(body, piece, (gssize)*piece_size);
        *piece_size = 0;
        return body->len > SERVER_MAX_BODY ? MHD_NO : MHD_YES;
    }
    if (g_str_equal(method, MHD_HTTP_METHOD_POST))
        return respond(connection, routes_post(server->station, path, body), NULL);
    if (server->guard.token && token_in_address(connection))
        return sign_in(server, connection);
    return respond(connection, routes_get(server->station, path), NULL);
}

static void end_request(void *context G_GNUC_UNUSED,
                        struct MHD_Connection *connection G_GNUC_UNUSED, void **request,
                        enum MHD_RequestTerminationCode why G_GNUC_UNUSED)
{
    if (*request)
        g_string_free(g_steal_pointer(request), TRUE);
}

static int listen_on(const struct addrinfo *place, const struct server_setup *setup,
                     struct error *error)
{
    int listener = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (listener >= 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, place->ai_addr, place->ai_addrlen) == 0 && listen(listener, SOMAXCONN) == 0)
        return listener;
    error_set(error, ERROR_INPUT, "cannot listen on %s port %d: %s; give another --port",
              setup->address, setup->port, g_strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}

static int open_listener(const struct server_setup *setup, struct error *error)
{
    const struct addrinfo numeric = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV,
                                     .ai_socktype = SOCK_STREAM};
    g_autofree char *port = g_strdup_printf("%d", setup->port);
    struct addrinfo *place = NULL;
    int listener = -1;

    if (getaddrinfo(setup->address, port, &numeric, &place) != 0)
        error_set(error, ERROR_INPUT, "--listen takes an address such as 127.0.0.1, not \"%s\"",
                  setup->address);
    else if (!guard_may_listen(setup->address, setup->token))
        error_set(error, ERROR_INPUT,
                  "whoever reaches %s could energise a rig, so it needs a token: run `od -An -N16 "
                  "-tx1 /dev/urandom | tr -d ' ' > token` and give --token-file token",
                  setup->address);
    else
        listener = listen_on(place, setup, error);
    g_clear_pointer(&place, freeaddrinfo);
    return listener;
}

static void name_server(struct server *server, const char *address)
{
    int port = MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
    bool everywhere = address[strspn(address, "0.:")] == '\0';
    bool bracketed = !everywhere && strchr(address, ':');

    server->url =
        g_strdup_printf("http://%s%s%s:%d/", bracketed ? "[" : "",
                        everywhere ? g_get_host_name() : address, bracketed ? "]" : "", port);
}

struct server *server_start(const struct server_setup *setup, struct station *station,
                            struct error *error)
{
    int listener = open_listener(setup, error);

    if (listener < 0)
        return NULL;

    struct server *server = g_new0(struct server, 1);
    server->station = station;
    server->guard = (struct guard){guard_is_loopback(setup->address), setup->token, setup->hosts};
    server->cookie = g_strdup_printf("lcdbench%d", setup->port);
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL,
        handle, server, MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_NOTIFY_COMPLETED,
        end_request, NULL, MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_CONNECTION_MEMORY_LIMIT,
        (size_t)MAX_HEADER_BYTES, MHD_OPTION_END);
    if (!server->daemon) {
        error_set(error, ERROR_RIG, "the station's server did not start: %s", g_strerror(errno));
        server_stop(server);
        return NULL;
    }
    name_server(server, setup->address);
    return server;
}

const char *server_url(const struct server *server)
{
    return server->url;
}

void server_stop(struct server *server)
{
    g_clear_pointer(&server->daemon, MHD_stop_daemon);
    g_free(server->url);
    g_free(server->cookie);
    g_free(server);
}
