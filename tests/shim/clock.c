#include "tests/shim/clock.h"

#include "tests/shim/world.h"

#include <stdatomic.h>
#include <time.h>

#define NANOSECONDS_PER_SECOND (SECOND / NANOSECOND)
/* A reading takes virtual time, or a spin would never end; and more as the spin goes on. */
#define FIRST_TICK (20 * NANOSECOND)
#define LONGEST_TICK (2 * MICROSECOND)

static _Atomic picos virtual_now;
static _Thread_local picos tick = FIRST_TICK;

static bool is_virtual;
static int64_t origin_ns;
static int (*real_gettime)(clockid_t, struct timespec *);

static int64_t host_nanoseconds(void)
{
    struct timespec now;

    real_gettime(CLOCK_MONOTONIC_RAW, &now);
    return now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

/* Other libraries' constructors may read the clock before this one's has run. */
__attribute__((constructor)) static void start(void)
{
    if (real_gettime != NULL)
        return;
    real_gettime = REAL(clock_gettime);
    is_virtual = strcmp(fake_text("FAKE_CLOCK", "host"), "virtual") == 0;
    origin_ns = host_nanoseconds();
}

static struct timespec timespec_of(picos time)
{
    return (struct timespec){time / SECOND, time % SECOND / NANOSECOND};
}

bool fake_clock_is_virtual(void)
{
    return is_virtual;
}

picos fake_clock_now(void)
{
    return is_virtual ? virtual_now : (host_nanoseconds() - origin_ns) * NANOSECOND;
}

void fake_clock_reach(picos time)
{
    picos left;

    tick = FIRST_TICK;
    if (is_virtual)
        virtual_now = MAX(virtual_now, time);
    while ((left = time - fake_clock_now()) > 0) {
        struct timespec pause = timespec_of(left);

        nanosleep(&pause, NULL);
    }
}

EXPORT int clock_gettime(clockid_t clock, struct timespec *time)
{
    start();
    if (clock != CLOCK_MONOTONIC_RAW || !is_virtual)
        return real_gettime(clock, time);
    virtual_now += tick;
    *time = timespec_of(virtual_now);
    tick = MIN(tick + tick / 2, LONGEST_TICK);
    return 0;
}

EXPORT int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                           struct timespec *left)
{
    if (clock != CLOCK_MONOTONIC || flags != 0 || !is_virtual)
        return REAL(clock_nanosleep)(clock, flags, time, left);
    fake_clock_reach(virtual_now + time->tv_sec * SECOND + time->tv_nsec * NANOSECOND);
    return 0;
}
