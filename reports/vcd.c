#include "reports/vcd.h"

#include "reports/plain.h"

#include <inttypes.h>

/* sigrok expands a dump to one sample per tick, so a needlessly fine timescale takes minutes. */
enum { COMFORTABLE_TICKS = 1000000 };

static bool times_are_multiples(const struct trace *trace, picos tick)
{
    for (size_t i = 1; i < trace->count; i++)
        if ((trace->events[i].time - trace->events[0].time) % tick != 0)
            return false;
    return true;
}

/*
 * The coarsest tick that is exact, or up to 1 ns for a long waveform. Rounding every time down to
 * that cannot take an interval that meets a limit of whole nanoseconds below it.
 */
static picos choose_tick(const struct waveform *waveform)
{
    picos length = waveform->end - waveform->trace.events[0].time;
    picos tick = 1;

    while (tick < NANOSECOND &&
           (length / tick > COMFORTABLE_TICKS || times_are_multiples(&waveform->trace, tick * 10)))
        tick *= 10;
    while (tick < MILLISECOND && length / tick > COMFORTABLE_TICKS &&
           times_are_multiples(&waveform->trace, tick * 10))
        tick *= 10;
    return tick;
}

/* A '$' could end the section that the text stands in. */
static void append_comment(GString *out, const char *key, const char *text)
{
    g_autofree char *plain = g_strdelimit(plain_line(text), "$", '_');

    g_string_append_printf(out, "$comment lcdbench %s: %s $end\n", key, plain);
}

static void append_comments(GString *out, const struct waveform *waveform, picos tick)
{
    const struct trace_event *first = &waveform->trace.events[0];

    append_comment(out, "provenance", provenance_names[waveform->provenance]);
    append_comment(out, "title", waveform->title);
    if (waveform->deliberate_violation)
        append_comment(out, "deliberate violation", "this breaks the datasheet on purpose");
    if (*waveform->mark_text) {
        g_autofree char *mark = g_strdup_printf(
            "%s, from tick %" PRId64 " to %" PRId64, waveform->mark_text,
            (waveform->mark_start - first->time) / tick, (waveform->mark_end - first->time) / tick);
        append_comment(out, "mark", mark);
    }
    if (waveform->provenance == PROVENANCE_CAPTURED) {
        picos rounding = times_are_multiples(&waveform->trace, tick) ? 0 : tick;
        g_autofree char *window = g_strdup_printf("%" PRId64 " ps", first->window + rounding);
        append_comment(out, "window", window);
    }
}

static char code_of(int line)
{
    return (char)('A' + line);
}

static void append_definitions(GString *out, const struct waveform *waveform, picos tick)
{
    static const char *const units[] = {"ps", "ns", "us", "ms"};
    size_t unit = 0;

    for (; tick >= 1000; tick /= 1000)
        unit++;
    g_string_append_printf(out, "$timescale %" PRId64 " %s $end\n$scope module lcd $end\n", tick,
                           units[unit]);
    for (int line = 0; line < LINE_COUNT; line++) {
        g_autofree char *name = g_strdup(waveform->lane[line]);

        g_strcanon(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "/+-", '_');
        if (*name)
            g_string_append_printf(out, "$var wire 1 %c %s $end\n", code_of(line), name);
    }
    g_string_append(out, "$upscope $end\n$enddefinitions $end\n");
}

static char value_of(const struct trace_event *event, int line)
{
    lines unknown = event->sample ? event->unknown & ~LINES_DATA : event->unknown;

    if (unknown & LINE_BIT(line))
        return 'z';
    return event->levels & LINE_BIT(line) ? '1' : '0';
}

static void append_changes(GString *out, const struct waveform *waveform, picos tick)
{
    const struct trace *trace = &waveform->trace;
    char shown[LINE_COUNT] = {0};
    int64_t stamped = -1;

    for (size_t i = 0; i < trace->count; i++) {
        int64_t now = (trace->events[i].time - trace->events[0].time) / tick;

        for (int line = 0; line < LINE_COUNT; line++) {
            char value = value_of(&trace->events[i], line);

            if (*waveform->lane[line] == '\0' || value == shown[line])
                continue;
            if (now != stamped)
                g_string_append_printf(out, "#%" PRId64 "\n", now);
            g_string_append_len(out, (char[]){value, code_of(line), '\n'}, 3);
            shown[line] = value;
            stamped = now;
        }
    }
    /* Readers drop a change that no later time follows. */
    int64_t end = (waveform->end - trace->events[0].time) / tick;
    g_string_append_printf(out, "#%" PRId64 "\n", MAX(end, stamped + 1));
}

char *vcd_text(const struct waveform *waveform)
{
    GString *out = g_string_new("$version lcdbench " LCDBENCH_VERSION " $end\n");
    picos tick = choose_tick(waveform);

    append_comments(out, waveform, tick);
    append_definitions(out, waveform, tick);
    append_changes(out, waveform, tick);
    return g_string_free(out, FALSE);
}
