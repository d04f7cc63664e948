/* The device files of a GPIO rig, and what libgpiod looks up in sysfs to believe in them. */
#undef _FORTIFY_SOURCE /* it would define these functions itself */
#include "tests/shim/gpio.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* A character device that every host has stands in for the fake ones. */
#define STAND_IN "/dev/null"
#define STAND_IN_NUMBER "1:3"

enum { MAX_DESCRIPTORS = 1024 };

static struct fake_file {
    enum { FILE_REAL, FILE_CHIP, FILE_REQUEST, FILE_I2C } kind;
    int chip;
    struct line_request *request;
} files[MAX_DESCRIPTORS];

static bool is_gpio_rig(void)
{
    return fake_rig() != NULL && fake_rig()->adapter == ADAPTER_GPIO;
}

/* The number of the fake chip that is named after `prefix`, or -1. */
static int chip_in(const char *path, const char *prefix)
{
    if (strncmp(path, prefix, strlen(prefix)) != 0 || !is_gpio_rig())
        return -1;
    long chip = strtol(path + strlen(prefix), NULL, 10);
    return chip == DECOY_CHIP || chip == RIG_CHIP ? (int)chip : -1;
}

static const char *stood_in_for(const char *path)
{
    return chip_in(path, "/dev/gpiochip") >= 0 ? STAND_IN : path;
}

static bool is_number_file(const char *path)
{
    return chip_in(path, "/sys/bus/gpio/devices/gpiochip") >= 0;
}

static int fail_with(int cause)
{
    errno = cause;
    return -1;
}

static int open_fake(struct fake_file file)
{
    int descriptor = memfd_create("fake-device", MFD_CLOEXEC);

    g_assert(descriptor >= 0 && descriptor < MAX_DESCRIPTORS);
    files[descriptor] = file;
    return descriptor;
}

int files_open_request(struct line_request *request)
{
    return open_fake((struct fake_file){.kind = FILE_REQUEST, .request = request});
}

static int open_number_file(void)
{
    static const char number[] = STAND_IN_NUMBER "\n";
    int descriptor = open_fake((struct fake_file){.kind = FILE_REAL});

    return pwrite(descriptor, number, strlen(number), 0) > 0 ? descriptor : -1;
}

EXPORT int open(const char *path, int flags, ...)
{
    int chip = chip_in(path, "/dev/gpiochip");
    va_list more;

    va_start(more, flags);
    mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(more, mode_t) : 0;
    va_end(more);
    if (chip >= 0 && fake_number("FAKE_FORBIDDEN", 0))
        return fail_with(EACCES);
    if (chip >= 0)
        return open_fake((struct fake_file){.kind = FILE_CHIP, .chip = chip});
    if (is_number_file(path))
        return open_number_file();
    /* The host's own chips and buses stay out of a test's reach. */
    if (g_str_has_prefix(path, "/dev/gpiochip"))
        return fail_with(ENOENT);
    if (!g_str_has_prefix(path, "/dev/i2c-"))
        return REAL(open)(path, flags, mode);
    if (!is_gpio_rig() || g_strcmp0(path, fake_rig()->i2c_device) != 0)
        return fail_with(ENOENT);
    return open_fake((struct fake_file){.kind = FILE_I2C});
}

static struct fake_file file_of(int descriptor)
{
    return descriptor >= 0 && descriptor < MAX_DESCRIPTORS ? files[descriptor]
                                                           : (struct fake_file){0};
}

EXPORT int close(int descriptor)
{
    struct fake_file file = file_of(descriptor);

    if (file.kind == FILE_REQUEST)
        gpio_request_close(file.request);
    if (file.kind != FILE_REAL)
        files[descriptor].kind = FILE_REAL;
    return REAL(close)(descriptor);
}

EXPORT int ioctl(int descriptor, unsigned long command, ...)
{
    struct fake_file file = file_of(descriptor);
    va_list more;

    va_start(more, command);
    void *argument = va_arg(more, void *);
    va_end(more);
    if (file.kind == FILE_REAL)
        return REAL(ioctl)(descriptor, command, argument);

    int status = file.kind == FILE_CHIP      ? gpio_chip_ioctl(file.chip, command, argument)
                 : file.kind == FILE_REQUEST ? gpio_request_ioctl(file.request, command, argument)
                                             : i2c_ioctl(command, argument);
    return status < 0 ? fail_with(-status) : status;
}

EXPORT int stat(const char *path, struct stat *status)
{
    return REAL(stat)(stood_in_for(path), status);
}

EXPORT int lstat(const char *path, struct stat *status)
{
    return REAL(lstat)(stood_in_for(path), status);
}

EXPORT int access(const char *path, int mode)
{
    return is_number_file(path) ? 0 : REAL(access)(stood_in_for(path), mode);
}

EXPORT char *realpath(const char *path, char *resolved)
{
    if (resolved == NULL && strcmp(path, "/sys/dev/char/" STAND_IN_NUMBER "/subsystem") == 0)
        return strdup("/sys/bus/gpio");
    return REAL(realpath)(path, resolved);
}
