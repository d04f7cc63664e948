#include "bench/app/hardware/rig_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { RETRY_MICROSECONDS = 20000, EVERYONE = 0666 };

static char *lock_path(const char *device)
{
    const char *folder = g_getenv("LCDBENCH_LOCK_DIR");

    return g_strdup_printf("%s/lcdbench-%s.lock", folder != NULL ? folder : "/run/lock", device);
}

/*
 * The file is never removed, or two holders could each lock one of their own. In a shared folder
 * Linux refuses O_CREAT on another user's file, so an existing one is opened without it.
 */
static int open_shared(const char *path)
{
    int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
    int file = open(path, flags | O_RDWR | O_CREAT | O_EXCL, EVERYONE);

    if (file >= 0)
        fchmod(file, EVERYONE);
    else if (errno == EEXIST && (file = open(path, flags | O_RDWR)) < 0 && errno == EACCES)
        file = open(path, flags | O_RDONLY);
    return file;
}

static int inherited(const char *path)
{
    const char *number = g_getenv(RIG_LOCK_INHERITED);
    int file = number != NULL ? (int)g_ascii_strtoll(number, NULL, 10) : -1;
    struct stat given, wanted;

    if (file < 0 || fstat(file, &given) != 0 || stat(path, &wanted) != 0 ||
        given.st_dev != wanted.st_dev || given.st_ino != wanted.st_ino)
        return -1;
    return fcntl(file, F_DUPFD_CLOEXEC, 0);
}

/* The process id is only for the message that others get. */
static void sign(int file)
{
    dprintf(file, "%10ld\n", (long)getpid());
}

static bool refuse_busy(int file, const char *device, struct error *error)
{
    char holder[16] = "";

    if (pread(file, holder, sizeof holder - 1, 0) < 0)
        holder[0] = '\0';
    return error_set(error, ERROR_RIG,
                     "the rig on %s is busy with process %ld; add --wait to queue for it", device,
                     (long)g_ascii_strtoll(holder, NULL, 10));
}

static bool acquire(int file, const char *device, bool wait, const struct observer *observer,
                    struct error *error)
{
    while (flock(file, LOCK_EX | LOCK_NB) != 0) {
        if (errno != EWOULDBLOCK)
            return error_set(error, ERROR_RIG, "cannot lock the rig on %s: %s", device,
                             g_strerror(errno));
        if (!wait)
            return refuse_busy(file, device, error);
        if (observer != NULL && observer->should_stop != NULL &&
            observer->should_stop(observer->context))
            return error_set(error, ERROR_STOPPED, "stopped while waiting for the rig");
        g_usleep(RETRY_MICROSECONDS);
    }
    return true;
}

int rig_lock_take(const char *device, bool wait, const struct observer *observer,
                  struct error *error)
{
    g_autofree char *path = lock_path(device);
    int file = inherited(path);

    if (file >= 0)
        return file;
    file = open_shared(path);
    if (file < 0) {
        error_set(error, ERROR_RIG,
                  "cannot open the rig's lock %s: %s; set LCDBENCH_LOCK_DIR to a folder that "
                  "every user of the rig can write",
                  path, g_strerror(errno));
    } else if (acquire(file, device, wait, observer, error)) {
        sign(file);
    } else {
        close(file);
        file = -1;
    }
    return file;
}
