#include "bench/trace/annotate.h"

#include "bench/trace/decoder.h"

#include <stdio.h>

struct labelling {
    struct waveform *waveform;
    picos from, to;
};

static void label_text(const struct bus_cycle *cycle, char *text, size_t size)
{
    static const char *const kinds[DIRECTION_COUNT][2] = {{"cmd", "data"}, {"status", "read"}};
    const char *kind = kinds[cycle->direction][cycle->rs];

    if (!cycle->known)
        snprintf(text, size, "%s", kind);
    else if (cycle->bits == BYTE_BITS)
        snprintf(text, size, "%s %02X", kind, cycle->byte);
    else
        snprintf(text, size, "%s %X", kind, cycle->byte >> NIBBLE_BITS);
}

static void add_label(void *context, const struct bus_cycle *cycle)
{
    const struct labelling *labelling = context;
    struct waveform_label label = {.start = cycle->start, .end = cycle->end};

    if (cycle->end < labelling->from || cycle->start > labelling->to)
        return;
    label_text(cycle, label.text, sizeof label.text);
    g_array_append_val(labelling->waveform->labels, label);
}

static void add_whole_byte_label(void *context, const struct bus_cycle *cycle)
{
    if (cycle->bits == BYTE_BITS)
        add_label(context, cycle);
}

void waveform_fill(struct waveform *waveform, const struct profile *profile,
                   const struct bus_spec *bus, const struct trace *trace, picos from, picos to)
{
    lines shown = bus_spec_lines(bus) & ~bus_spec_strap_lines(bus);
    struct labelling labelling = {waveform, from, to};

    for (enum line line = 0; line < LINE_COUNT; line++) {
        g_strlcpy(waveform->lane[line],
                  shown & LINE_BIT(line) ? profile_line_name(profile, bus, line) : "",
                  sizeof waveform->lane[line]);
    }
    waveform->data_lines = bus_spec_data_lines(bus);
    trace_free(&waveform->trace);
    waveform->trace = trace_excerpt(trace, from, to);
    waveform->end = to;

    /* The whole trace is decoded, as the excerpt may start inside a cycle or a serial byte. */
    g_array_set_size(waveform->labels, 0);
    decoder_run(bus, trace, bus->protocol == PROTOCOL_SERIAL ? add_whole_byte_label : add_label,
                &labelling);
}

void waveform_mark(struct waveform *waveform, const struct row *row,
                   const struct measurement *measurement)
{
    bool has_min = !isnan(row->min);
    double limit = has_min ? row->min : row->max;
    struct short_text value = picos_text(measurement->span.nominal);

    waveform->mark_start = measurement->start;
    waveform->mark_end = measurement->end;
    waveform->mark_line = measurement->line;
    waveform->mark_limit = isnan(limit) ? -1 : picos_from_seconds(limit);
    if (isnan(limit)) {
        snprintf(waveform->mark_text, sizeof waveform->mark_text, "%s %s", row->symbol, value.text);
        return;
    }
    snprintf(waveform->mark_text, sizeof waveform->mark_text, "%s %s%s (%s %s)", row->symbol,
             measurement->to_sample ? "sampled at " : "", value.text, has_min ? "min" : "max",
             picos_text(waveform->mark_limit).text);
}
