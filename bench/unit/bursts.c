/* Evidence bursts: bus traffic whose trace is kept as a waveform. */
#include "bench/trace/annotate.h"
#include "bench/unit/unit.h"

#include <string.h>

/* More than this is unreadable in one picture; a longer burst is shown by its start. */
enum { MOST_EVENTS_SHOWN = 400 };

enum provenance unit_trace_provenance(const struct unit *unit, const struct trace *trace)
{
    if (unit->record->simulated)
        return PROVENANCE_SIMULATED;
    for (size_t i = 0; i < trace->count; i++)
        if (trace->events[i].sample)
            return PROVENANCE_READ_BACK;
    return PROVENANCE_COMMANDED;
}

bool unit_has_analyser(const struct unit *unit)
{
    lines needed = bus_spec_lines(unit->spec) & ~bus_spec_strap_lines(unit->spec);

    return unit->analyser != NULL && (needed & ~unit->analyser->probed) == 0;
}

enum provenance unit_flush_evidence(struct unit *unit, struct trace *trace)
{
    struct analyser *analyser = unit->analyser;

    if (!unit_has_analyser(unit) || error_is_set(&unit->error)) {
        if (analyser != NULL && !error_is_set(&unit->error))
            record_note(unit->record,
                        "The analyser lacks a channel for some line of bus %s, so "
                        "that bus's waveforms come from the adapter.",
                        unit->spec->name);
        bus_flush_traced(unit->bus, trace);
        return unit_trace_provenance(unit, trace);
    }

    analyser->ops->arm(analyser, unit->spec, bus_queued_time(unit->bus), &unit->error);
    if (bus_flush_traced(unit->bus, trace))
        analyser->ops->collect(analyser, trace, &unit->error);
    return PROVENANCE_CAPTURED;
}

const char *unit_keep_waveform(struct unit *unit, struct waveform *waveform)
{
    GPtrArray *waveforms = unit->record->waveforms;

    if (error_is_set(&unit->error) || waveform->trace.count == 0) {
        waveform_free(waveform);
        return NULL;
    }
    for (guint i = waveforms->len; i-- > 0;)
        if (strcmp(((struct waveform *)waveforms->pdata[i])->name, waveform->name) == 0)
            g_ptr_array_remove_index(waveforms, i);
    g_ptr_array_add(waveforms, waveform);
    return record_keep(unit->record, waveform->name);
}

const char *unit_flush_waveform(struct unit *unit, const char *name, const char *title)
{
    struct trace trace = {0};
    struct waveform *waveform = waveform_new(name, title, unit_flush_evidence(unit, &trace));

    if (trace.count > 0) {
        picos last = trace.events[MIN(trace.count, MOST_EVENTS_SHOWN) - 1].time;
        picos margin =
            trace.count > MOST_EVENTS_SHOWN ? 0 : bus_relaxed(unit->bus, INTERVAL_ACTIVE);

        waveform_fill(waveform, unit->profile, unit->spec, &trace, trace.events[0].time,
                      last + margin);
    }
    trace_free(&trace);
    return unit_keep_waveform(unit, waveform);
}
