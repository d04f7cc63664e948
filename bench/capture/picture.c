#include "bench/capture/picture.h"

#include "bench/capture/playback.h"
#include "bench/trace/annotate.h"

/* More edges than this cannot be told apart in a picture. */
enum { MOST_EVENTS = 4000 };

/* Returns where the trace stops. */
static picos collect(struct trace *trace, struct playback playback, picos to)
{
    struct trace_event event;

    while (playback_next(&playback, &event) && event.time <= to) {
        if (trace->count == MOST_EVENTS)
            return event.time;
        trace_append(trace, &event);
    }
    return to;
}

struct waveform *picture_add(struct record *record, struct check *check,
                             const struct capture *capture, picos from, picos to,
                             enum picture_style style)
{
    picos start = CLAMP(from, capture->start, capture->end);
    g_autofree char *title =
        g_strdup_printf("%s, from %s", check->name, capture_time_text(start).text);
    struct waveform *waveform = waveform_new(check->id, title, capture->reader->provenance);
    struct trace trace = {0};
    picos glitch = style == PICTURE_OF_GLITCHES ? 0 : capture->glitch;
    picos end =
        collect(&trace, playback_from(capture, start, glitch), CLAMP(to, start, capture->end));

    waveform_fill(waveform, capture->profile, capture->bus, &trace, start, end);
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
