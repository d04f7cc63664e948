#include "bench/app/hardware/guardian.h"

#include "bench/app/hardware/rig_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define LOCK_DESCRIPTOR 3
#define PROGRAM_DESCRIPTOR 4

/*
 * A shell waits for its input to end, which happens however this process dies. It is much lighter
 * than this program, and `pkill lcdbench` misses it. It runs the program from an open descriptor,
 * so an upgrade in the meantime does no harm.
 */
static const char script[] = "read -r _; " RIG_LOCK_INHERITED "=" G_STRINGIFY(
    LOCK_DESCRIPTOR) " "
                     "exec /proc/self/fd/" G_STRINGIFY(PROGRAM_DESCRIPTOR) " safe --rig \"$1\"";

struct guardian {
    GPid process;
    int lifeline;
};

/* Between fork and exec. What stops the runner, or its terminal, must not stop the guardian. */
static void stand_apart(void *unused G_GNUC_UNUSED)
{
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};

    setsid();
    for (size_t i = 0; i < G_N_ELEMENTS(stops); i++)
        signal(stops[i], SIG_IGN);
}

struct guardian *guardian_start(const struct rig *rig, int lock, struct error *error)
{
    struct guardian guardian;
    g_autofree char *rig_path = g_canonicalize_filename(rig->path, NULL);
    g_autoptr(GError) failure = NULL;
    const char *const argv[] = {"/bin/sh", "-c", script, "guardian", rig_path, NULL};
    const int ours[] = {lock, open("/proc/self/exe", O_PATH | O_CLOEXEC)};
    const int theirs[] = {LOCK_DESCRIPTOR, PROGRAM_DESCRIPTOR};

    if (ours[1] < 0) {
        error_set(error, ERROR_RIG, "cannot start the rig's guardian: /proc/self/exe: %s",
                  g_strerror(errno));
        return NULL;
    }
    bool started = g_spawn_async_with_pipes_and_fds(
        NULL, argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL, stand_apart, NULL,
        -1, -1, -1, ours, theirs, G_N_ELEMENTS(ours), &guardian.process, &guardian.lifeline, NULL,
        NULL, &failure);
    close(ours[1]);
    if (started)
        return g_memdup2(&guardian, sizeof guardian);
    error_set(error, ERROR_RIG, "cannot start the rig's guardian: %s", failure->message);
    return NULL;
}

void guardian_dismiss(struct guardian *guardian)
{
    if (guardian == NULL)
        return;
    kill(guardian->process, SIGKILL);
    while (waitpid(guardian->process, NULL, 0) < 0 && errno == EINTR)
        continue;
    close(guardian->lifeline);
    g_free(guardian);
}
