#include "tests/support/transcript.h"

#include "bench/record/evidence.h"

#include <math.h>

/* Five digits, and no sign on what rounds to nothing: the last bits are the maths library's. */
static void number(GString *text, const char *name, double value)
{
    if (!isnan(value))
        g_string_append_printf(text, " %s%.5g", name, fabs(value) < 1e-9 ? 0 : value);
}

static void words(GString *text, const char *name, const char *value)
{
    if (value)
        g_string_append_printf(text, "%s%s", name, value);
}

void transcript_check(GString *text, const struct check *check)
{
    g_string_append_printf(text, "  %s %s", check->id, status_names[check->status]);
    number(text, "", check->value);
    number(text, "+-", check->uncertainty);
    words(text, " ", isnan(check->value) ? NULL : check->unit);
    words(text, " at ", check->pins);
    words(text, ": ", check->reason);
    g_string_append_c(text, '\n');
}

static void whole_check(GString *text, const struct check *check)
{
    transcript_check(text, check);
    words(text, "    ", check->name);
    number(text, "low ", check->low);
    number(text, "high ", check->high);
    number(text, "min ", check->min);
    number(text, "typ ", check->typ);
    number(text, "max ", check->max);
    words(text, "; symbol ", check->symbol);
    words(text, "; source ", check->source);
    words(text, "; condition ", check->condition);
    words(text, "; needs ", check->needs);
    words(text, "; waveform ", check->waveform);
    words(text, "; plot ", check->plot);
    g_string_append_printf(text, "; need %d, row %d, other variant %d, operator %d, observed %d\n",
                           check->is_need, check->datasheet_row, check->other_variant,
                           check->by_operator, check->observed);
}

static void whole_waveform(GString *text, const struct waveform *waveform)
{
    const picos times[] = {waveform->trace.events[0].time, waveform->end, waveform->mark_start,
                           waveform->mark_end};

    g_string_append_printf(text, "  waveform %s: %s; %s, %zu events, violation %d; %s; ns",
                           waveform->name, waveform->title, provenance_names[waveform->provenance],
                           waveform->trace.count, waveform->deliberate_violation,
                           waveform->mark_text);
    for (size_t i = 0; i < G_N_ELEMENTS(times); i++)
        g_string_append_printf(text, " %" G_GINT64_FORMAT, (times[i] - times[0]) / NANOSECOND);
    g_string_append_c(text, '\n');
}

static void whole_plot(GString *text, const struct plot *plot)
{
    g_string_append_printf(text, "  plot %s: %s; %s against %s; %s;", plot->name, plot->title,
                           plot->y_label, plot->x_label, provenance_names[plot->provenance]);
    number(text, "x from ", plot->x_min);
    number(text, "x to ", plot->x_max);
    number(text, "y from ", plot->y_min);
    number(text, "y to ", plot->y_max);
    for (guint i = 0; i < plot->points->len; i++) {
        struct plot_point point = g_array_index(plot->points, struct plot_point, i);

        number(text, point.worked ? "(" : "(failed ", point.x);
        number(text, "", point.y);
        g_string_append_c(text, ')');
    }
    g_string_append_c(text, '\n');
}

void transcript_record(GString *text, const struct record *record)
{
    for (guint i = 0; i < record->checks->len; i++)
        whole_check(text, record->checks->pdata[i]);
    for (guint i = 0; i < record->instructions->len; i++) {
        const struct instruction_result *row =
            &g_array_index(record->instructions, struct instruction_result, i);

        g_string_append_printf(text, "  instruction %s, %s, on %s chip %d: %s; %s\n", row->opcodes,
                               row->name, row->bus, row->chip, coverage_names[row->coverage],
                               row->how);
    }
    for (guint i = 0; i < record->waveforms->len; i++)
        whole_waveform(text, record->waveforms->pdata[i]);
    for (guint i = 0; i < record->plots->len; i++)
        whole_plot(text, record->plots->pdata[i]);
    for (guint i = 0; i < record->warnings->len; i++)
        g_string_append_printf(text, "  warning: %s\n", (char *)record->warnings->pdata[i]);
    for (guint i = 0; i < record->notes->len; i++)
        if (!g_str_has_prefix(record->notes->pdata[i], "Erratum"))
            g_string_append_printf(text, "  note: %s\n", (char *)record->notes->pdata[i]);
}
