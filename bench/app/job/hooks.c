#include "bench/app/job/hooks.h"

#include "reports/plain.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { USUAL_LIMIT_S = 10, LONGEST_LIMIT_S = 600, POLL_MS = 5, OUTPUT_KEPT = 300 };

static char **split_command(const char *option, const char *command, struct error *error)
{
    g_autoptr(GError) problem = NULL;
    char **words = NULL;

    if (!g_shell_parse_argv(command, NULL, &words, &problem))
        error_set(error, ERROR_INPUT, "--%s is not a command: %s", option, problem->message);
    return words;
}

static const char *read_command(const struct arguments *arguments, const char *option,
                                struct error *error)
{
    const char *command = arguments_text(arguments, option);
    g_auto(GStrv) words = command ? split_command(option, command, error) : NULL;
    g_autofree char *program = words ? g_find_program_in_path(words[0]) : NULL;

    if (words && !program)
        error_set(error, ERROR_INPUT,
                  "--%s: there is no program \"%s\"; give its path, and see that it is executable",
                  option, words[0]);
    return command;
}

bool hooks_read(struct hooks *hooks, const struct arguments *arguments, struct error *error)
{
    hooks->before = read_command(arguments, "before", error);
    hooks->after = read_command(arguments, "after", error);
    hooks->limit_s =
        (int)arguments_integer(arguments, "hook-limit", 1, LONGEST_LIMIT_S, USUAL_LIMIT_S, error);
    return !error_is_set(error);
}

/* `result` is NULL before the test. */
static char **environment(const struct job *job, const struct hook_result *result)
{
    g_autofree char *folder =
        result && result->folder ? g_canonicalize_filename(result->folder, NULL) : NULL;
    const char *const variables[][2] = {
        {"LCDBENCH_HOOK", result ? "after" : "before"},
        {"LCDBENCH_SERIAL", job->serial},
        {"LCDBENCH_LOT", job->lot},
        {"LCDBENCH_MODULE", job->profile->name},
        {"LCDBENCH_RIG", job->rig->name},
        {"LCDBENCH_OPERATOR", job->operator_name},
        {"LCDBENCH_SIMULATED", job->simulate ? "yes" : "no"},
        {"LCDBENCH_VERDICT", result ? verdict_names[result->verdict] : NULL},
        {"LCDBENCH_CAUSE", result ? result->cause : NULL},
        {"LCDBENCH_FOLDER", folder},
    };
    char **list = g_get_environ();

    for (size_t i = 0; i < G_N_ELEMENTS(variables); i++)
        list =
            g_environ_setenv(list, variables[i][0], variables[i][1] ? variables[i][1] : "", TRUE);
    return list;
}

/* So that the time limit ends whatever the command has started, and Ctrl-C does not reach it. */
static void lead_own_group(void *context G_GNUC_UNUSED)
{
    setpgid(0, 0);
}

struct running {
    GPid child;
    int output; /* the reading end of its standard output and error */
    GString *tail;
};

static bool start(struct running *running, char **words, char **variables, GError **problem)
{
    int ends[2];

    if (!g_unix_open_pipe(ends, FD_CLOEXEC, problem))
        return false;
    bool started = g_spawn_async_with_fds(
        NULL, words, variables, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, lead_own_group,
        NULL, &running->child, -1, ends[1], ends[1], problem);
    close(ends[1]);
    running->output = ends[0];
    if (!started)
        close(ends[0]);
    return started;
}

/* Waits a moment for output, and keeps its end. */
static void take_output(struct running *running)
{
    struct pollfd output = {.fd = running->output, .events = POLLIN};
    char bytes[1 << 16];

    if (poll(&output, 1, POLL_MS) <= 0)
        return;
    ssize_t got = read(running->output, bytes, sizeof bytes);
    if (got <= 0) {
        g_usleep(POLL_MS * G_TIME_SPAN_MILLISECOND);
        return;
    }
    g_string_append_len(running->tail, bytes, got);
    g_string_erase(running->tail, 0, MAX((gssize)running->tail->len - OUTPUT_KEPT, 0));
}

/* How the command ended, as a clause; NULL if it succeeded. */
static char *await_end(struct running *running, int limit_s, const struct observer *observer)
{
    gint64 deadline = g_get_monotonic_time() + limit_s * G_TIME_SPAN_SECOND;
    int status = -1;

    while (waitpid(running->child, &status, WNOHANG) == 0) {
        bool stopped = observer && observer->should_stop(observer->context);

        if (stopped || g_get_monotonic_time() > deadline) {
            kill(-running->child, SIGKILL);
            waitpid(running->child, NULL, 0);
            return stopped ? g_strdup("was stopped")
                           : g_strdup_printf("ran over its limit of %d s", limit_s);
        }
        take_output(running);
    }
    if (status == 0)
        return NULL;
    take_output(running);
    if (WIFEXITED(status))
        return g_strdup_printf("exited with %d", WEXITSTATUS(status));
    return g_strdup_printf("was ended by signal %d", WTERMSIG(status));
}

static char *last_line(GString *output)
{
    const char *text = g_strchomp(output->str), *line_end = strrchr(text, '\n');

    return plain_line(line_end ? line_end + 1 : text);
}

static bool run_hook(const struct hooks *hooks, const struct job *job,
                     const struct hook_result *result, const struct observer *observer,
                     struct error *error)
{
    const char *option = result ? "after" : "before";
    const char *then = result ? "" : "the test was not started: ";
    g_auto(GStrv) words = split_command(option, result ? hooks->after : hooks->before, error);
    g_auto(GStrv) variables = environment(job, result);
    g_autoptr(GString) tail = g_string_new(NULL);
    g_autoptr(GError) problem = NULL;
    struct running running = {.tail = tail};

    if (!words)
        return false;
    if (!start(&running, words, variables, &problem))
        return error_set(error, ERROR_INPUT, "%sthe --%s command cannot run: %s", then, option,
                         problem->message);

    g_autofree char *ending = await_end(&running, hooks->limit_s, observer);
    g_autofree char *said = last_line(tail);
    close(running.output);
    return !ending || error_set(error, ERROR_INPUT, "%sthe --%s command %s%s%s", then, option,
                                ending, *said ? ": " : "", said);
}

bool hooks_before(const struct hooks *hooks, const struct job *job, const struct observer *observer,
                  struct error *error)
{
    return !hooks->before || run_hook(hooks, job, NULL, observer, error);
}

bool hooks_after(const struct hooks *hooks, const struct job *job, struct hook_result result,
                 struct error *error)
{
    return !hooks->after || run_hook(hooks, job, &result, NULL, error);
}
