#include "bench/app/job/stop.h"

#include <glib.h>
#include <signal.h>
#include <stdatomic.h>

static atomic_bool requested;

static void request_stop(int number G_GNUC_UNUSED)
{
    requested = true;
}

void stop_catch_signals(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGTSTP};
    const struct sigaction action = {.sa_handler = request_stop};

    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        struct sigaction before;

        /* nohup ignores SIGHUP so that a long run outlives its terminal. */
        sigaction(signals[i], NULL, &before);
        if (signals[i] != SIGHUP || before.sa_handler != SIG_IGN)
            sigaction(signals[i], &action, NULL);
    }
}

bool stop_requested(void *context G_GNUC_UNUSED)
{
    return requested;
}
