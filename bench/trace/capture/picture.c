#include "bench/trace/capture/picture.h"

#include "bench/trace/annotate.h"
#include "bench/trace/capture/playback.h"

/* More edges than this cannot be told apart in a picture. */
enum { MOST_EVENTS = 4000 };

/* Returns where the trace stops. */
static picos collect(struct trace *trace, struct playback playback, picos to)
{
    struct trace_event event;

    while (playback_next(&playback, &event) && (event.time <= to || trace->count == 0)) {
        if (trace->count == MOST_EVENTS)
            return event.time;
        trace_append(trace, &event);
    }
    return MAX(to, trace->events[0].time);
}

struct waveform *picture_add(struct record *record, struct check *check,
                             const struct capture *capture, picos from, picos to,
                             enum picture_style style)
{
    enum provenance provenance = capture->reader->provenance;
    g_autofree char *title = g_strdup_printf("%s, from %s", check->name,
                                             capture_time_text(MAX(from, capture->start)).text);
    struct waveform *waveform = waveform_new(check->id, title, provenance);
    struct trace trace = {0};
    picos glitch = style == PICTURE_OF_GLITCHES ? 0 : capture->glitch;
    picos end = collect(&trace, playback_from(capture, from, glitch), MIN(to, capture->end));

    waveform_fill(waveform, capture->profile, capture->bus, &trace, trace.events[0].time, end);
    trace_free(&trace);
    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (!capture_has(capture, line))
            waveform->lane[line][0] = '\0';
    }
    if (style == PICTURE_OF_GLITCHES ||
        (style == PICTURE_OF_EDGES && capture->bus->protocol == PROTOCOL_SERIAL))
        g_array_set_size(waveform->labels, 0);
    g_ptr_array_add(record->waveforms, waveform);
    check->waveform = waveform->name;
    return waveform;
}
