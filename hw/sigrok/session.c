#include "hw/sigrok/session.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LONGEST_LINE = 200, EXIT_POLL_US = 1000 };

/* Every driver sends this packet once it has started to acquire. */
static const char started_mark[] = "SR_DF_HEADER";

struct sigrok_session {
    GPid pid; /* 0 once reaped */
    int log;
    bool acquiring, log_ended;
    GString *line;
    GString *complaint; /* its last line that was not mere debugging */
};

static void die_with_parent(gpointer unused)
{
    (void)unused;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

static void take_log_byte(struct sigrok_session *session, char byte)
{
    const char *line = session->line->str;

    if (byte != '\n') {
        if (session->line->len < LONGEST_LINE)
            g_string_append_c(session->line, g_ascii_isprint(byte) ? byte : '?');
        return;
    }
    session->acquiring |= strstr(line, started_mark) != NULL;
    if (*line != '\0' && !g_str_has_prefix(line, "sr: ") && !g_str_has_prefix(line, "cli: "))
        g_string_assign(session->complaint, line);
    g_string_truncate(session->line, 0);
}

/* Reads the log until `done` is set or the log ends. False at the deadline. */
static bool read_log(struct sigrok_session *session, const bool *done, gint64 deadline_us)
{
    while (!*done && !session->log_ended) {
        struct pollfd log = {.fd = session->log, .events = POLLIN};
        gint64 left_ms = (deadline_us - g_get_monotonic_time()) / 1000;
        char bytes[4096];

        if (left_ms <= 0)
            return false;
        if (poll(&log, 1, (int)MIN(left_ms, G_MAXINT)) <= 0)
            continue;

        ssize_t count = read(session->log, bytes, sizeof bytes);
        session->log_ended = count == 0 || (count < 0 && errno != EINTR);
        for (ssize_t i = 0; i < count; i++)
            take_log_byte(session, bytes[i]);
    }
    return true;
}

static bool refuse(const struct sigrok_session *session, const char *what, struct error *error)
{
    return error_set(error, ERROR_RIG,
                     "sigrok-cli %s%s%s; check the rig's analyser with 'sigrok-cli --scan', and "
                     "its driver, rate and channels in the rig file",
                     what, session->complaint->len > 0 ? ": " : "", session->complaint->str);
}

struct sigrok_session *sigrok_session_start(char **argv, picos patience, struct error *error)
{
    const GSpawnFlags flags = G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL;
    gint64 deadline_us = g_get_monotonic_time() + patience / MICROSECOND;
    g_autoptr(GError) failure = NULL;
    GPid pid;
    int log;

    if (!g_spawn_async_with_pipes(NULL, argv, NULL, flags, die_with_parent, NULL, &pid, NULL, NULL,
                                  &log, &failure)) {
        error_set(error, ERROR_RIG, "sigrok-cli cannot be started: %s", failure->message);
        return NULL;
    }

    struct sigrok_session *session = g_new(struct sigrok_session, 1);
    *session = (struct sigrok_session){
        .pid = pid, .log = log, .line = g_string_new(NULL), .complaint = g_string_new(NULL)};
    bool in_time = read_log(session, &session->acquiring, deadline_us);
    if (session->acquiring)
        return session;
    refuse(session, in_time ? "could not start recording" : "did not start recording in time",
           error);
    sigrok_session_free(session);
    return NULL;
}

bool sigrok_session_finish(struct sigrok_session *session, picos patience, struct error *error)
{
    gint64 deadline_us = g_get_monotonic_time() + patience / MICROSECOND;
    int status = 0;

    read_log(session, &session->log_ended, deadline_us);
    while (waitpid(session->pid, &status, WNOHANG) == 0) {
        if (g_get_monotonic_time() >= deadline_us)
            return refuse(session, "did not finish recording in time", error);
        g_usleep(EXIT_POLL_US);
    }
    session->pid = 0;
    return (WIFEXITED(status) && WEXITSTATUS(status) == 0) || refuse(session, "failed", error);
}

void sigrok_session_free(struct sigrok_session *session)
{
    if (session == NULL)
        return;
    if (session->pid != 0) {
        kill(session->pid, SIGKILL);
        waitpid(session->pid, NULL, 0);
    }
    close(session->log);
    g_string_free(session->line, TRUE);
    g_string_free(session->complaint, TRUE);
    g_free(session);
}
