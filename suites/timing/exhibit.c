/* An attempt's trace as a waveform. */
#include "suites/timing/probe.h"

#include "bench/trace/annotate.h"

struct inspection {
    const struct unit *unit;
    bool violated;
};

static void look_for_violation(void *context, const struct measurement *measurement)
{
    struct inspection *inspection = context;
    const struct unit *unit = inspection->unit;
    const struct row *row =
        profile_timing(unit->profile, unit->spec, measurement->interval, measurement->direction);

    /* The module's reset time is also the least that a host must wait. */
    if (row != NULL &&
        (interval_is_stimulus(row->measures) || row->measures == INTERVAL_RESET_READY))
        inspection->violated |=
            picos_to_seconds(measurement->span.nominal + 1) < fmax(row->min, row->max);
}

static bool is_strobed(const struct bus_spec *bus, const struct trace_event *event)
{
    return (event->levels ^ bus_spec_idle(bus)) & bus_spec_strobes(bus);
}

/* Widens a window so that it cuts no strobe in two. */
static void take_whole_strobes(const struct bus_spec *bus, const struct trace *trace, picos *from,
                               picos *to)
{
    const picos lead_in = 250 * NANOSECOND;
    picos rested = trace->events[0].time;

    for (size_t i = 1; i < trace->count; i++) {
        const struct trace_event *before = &trace->events[i - 1], *event = &trace->events[i];

        if (!is_strobed(bus, before))
            rested = MAX(before->time, event->time - lead_in);
        if (is_strobed(bus, before) && before->time <= *from && *from <= event->time)
            *from = rested;
        if (is_strobed(bus, before) && before->time <= *to && *to <= event->time)
            *to = event->time + lead_in;
    }
}

const char *attempt_keep_waveform(const struct attempt *attempt, struct unit *unit,
                                  const struct row *row, const char *name, const char *title)
{
    const struct trace *trace = &attempt->trace;
    if (trace->count == 0)
        return NULL;

    /* A parallel burst is shown round the marked cycle; a serial one is a single byte. */
    struct waveform *waveform = waveform_new(name, title, attempt->provenance);
    picos margin =
        2 * bus_relaxed(unit->bus, INTERVAL_CYCLE) + 2 * bus_relaxed(unit->bus, INTERVAL_ACTIVE);
    picos from = trace->events[0].time;
    picos to = trace->events[trace->count - 1].time + bus_relaxed(unit->bus, INTERVAL_ACTIVE);
    if (unit->spec->protocol != PROTOCOL_SERIAL) {
        from = MAX(from, attempt->shown.start - margin);
        to = MIN(to, attempt->shown.end + margin);
        take_whole_strobes(unit->spec, trace, &from, &to);
    }
    waveform_fill(waveform, unit->profile, unit->spec, trace, from, to);
    if (row != NULL)
        waveform_mark(waveform, row, &attempt->shown);

    struct inspection inspection = {.unit = unit};
    checker_run(unit->spec, &waveform->trace, look_for_violation, &inspection);
    waveform->deliberate_violation = inspection.violated;
    return unit_keep_waveform(unit, waveform);
}
