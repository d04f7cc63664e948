#include "suites/timing/line_rise.h"

/* Each delay is a tenth longer than the one before, from 100 ns to about 50 us. */
enum { DELAYS = 66 };
static const picos first_delay = 100 * NANOSECOND;

/* From the release to the sample, or UNBOUNDED if some line was still low. */
static picos risen_within(struct unit *unit, picos delay)
{
    lines data = bus_spec_data_lines(unit->spec), low = bus_spec_idle(unit->spec) & ~LINES_DATA;
    const struct trace_event *released = NULL;
    struct trace trace = {0};
    picos within = UNBOUNDED;
    uint8_t found = 0;

    bus_set_lines(unit->bus, low, true, MICROSECOND);
    bus_flush(unit->bus);
    bus_set_lines(unit->bus, low, false, delay);
    bus_sample(unit->bus, &found, NANOSECOND);
    bus_flush_traced(unit->bus, &trace);
    for (const struct trace_event *event = trace.events; event < trace.events + trace.count;
         event++) {
        if (event->sample && released && (found & data) == data)
            within = trace_span(released, event).high;
        else if (!released && event->unknown & data)
            released = event;
    }
    trace_free(&trace);
    return within;
}

void line_rise_measure(struct unit *unit)
{
    picos delay = 0, within = UNBOUNDED;

    /* A backpack holds the lines itself, and takes longer over one step than any line to rise. */
    if (unit->line_rise > 0 || unit->spec->backpack)
        return;
    for (int i = 0; i <= DELAYS && within == UNBOUNDED && unit_ok(unit); i++) {
        within = risen_within(unit, delay);
        delay = MAX(first_delay, delay + delay / 10);
    }
    if (within == UNBOUNDED)
        error_set(&unit->error, ERROR_RIG,
                  "a released data line is still low after %s: the rig needs stronger pull-ups",
                  picos_text(delay).text);
    else
        unit->line_rise = within;
}
