/* Times two bursts of different lengths: the round trip is in both, and cancels. */
#include "bench/app/commands/calibrate/calibrate.h"

enum { SHORT_BURST = 2000, LONG_BURST = 10000, ATTEMPTS = 9 };

/* Whatever else the host does can only add time, so the quickest attempt is the truest. */
static bool time_burst(struct port *port, lines idle, int steps, picos *quickest,
                       struct error *error)
{
    struct program program = {0};
    bool ran = true;

    for (int i = 1; i <= steps; i++)
        program_set(&program, idle ^ (i % 2 ? LINE_BIT(LINE_RS) : 0), false, 1);
    *quickest = UNBOUNDED;
    for (int attempt = 0; attempt < ATTEMPTS && ran; attempt++) {
        picos began = port->ops->now(port);

        ran = port->ops->run(port, &program, NULL, NULL, error);
        *quickest = MIN(*quickest, port->ops->now(port) - began);
    }
    program_free(&program);
    return ran;
}

bool calibrate_step(struct empty_rig *empty, picos *step, struct error *error)
{
    struct port *port = empty->hardware->port;
    enum protocol protocol = 0;
    picos brief, lengthy;

    while (!empty->rig->wiring[protocol].present)
        protocol++;

    struct bus_spec bus = empty_rig_bus(protocol);
    lines idle = bus_spec_idle(&bus);
    if (!port->ops->attach(port, &bus, idle, error) ||
        !time_burst(port, idle, SHORT_BURST, &brief, error) ||
        !time_burst(port, idle, LONG_BURST, &lengthy, error) || !port->ops->release(port, error))
        return false;
    *step = (lengthy - brief) / (LONG_BURST - SHORT_BURST);
    return *step > 0 || error_set(error, ERROR_RIG,
                                  "the host was too busy to time the adapter; close other programs "
                                  "and try again");
}
