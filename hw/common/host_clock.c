#include "hw/common/host_clock.h"

#include <time.h>

#define NANOSECONDS_PER_SECOND (SECOND / NANOSECOND)
/* Linux wakes an ordinary sleeper 50 us late, and more. */
#define SHORTEST_SLEEP (100 * MICROSECOND)

static int64_t nanoseconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC_RAW, &now);
    return now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

struct host_clock host_clock_start(void)
{
    return (struct host_clock){.origin_ns = nanoseconds()};
}

picos host_clock_now(const struct host_clock *clock)
{
    return (nanoseconds() - clock->origin_ns) * NANOSECOND;
}

void host_clock_sleep(const struct host_clock *clock, picos time)
{
    picos end = host_clock_now(clock) + time;

    for (picos left = time; left > 0; left = end - host_clock_now(clock)) {
        struct timespec pause = {.tv_sec = left / SECOND, .tv_nsec = left % SECOND / NANOSECOND};

        if (left >= SHORTEST_SLEEP)
            clock_nanosleep(CLOCK_MONOTONIC, 0, &pause, NULL);
    }
}
