#include "bench/record/evidence.h"

/* Names come from profiles' keys, and become file names. */
static void copy_name(char *to, const char *name)
{
    g_strlcpy(to, name, EVIDENCE_NAME_SIZE);
    g_strcanon(to, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS ".-_", '_');
}

struct waveform *waveform_new(const char *name, const char *title, enum provenance provenance)
{
    struct waveform *waveform = g_new0(struct waveform, 1);

    copy_name(waveform->name, name);
    g_strlcpy(waveform->title, title, sizeof waveform->title);
    waveform->provenance = provenance;
    waveform->labels = g_array_new(FALSE, TRUE, sizeof(struct waveform_label));
    waveform->mark_limit = -1;
    return waveform;
}

void waveform_free(struct waveform *waveform)
{
    if (waveform == NULL)
        return;
    trace_free(&waveform->trace);
    g_array_free(waveform->labels, TRUE);
    g_free(waveform);
}

struct plot *plot_new(enum plot_kind kind, const char *name, const char *title,
                      enum provenance provenance)
{
    struct plot *plot = g_new0(struct plot, 1);

    plot->kind = kind;
    copy_name(plot->name, name);
    g_strlcpy(plot->title, title, sizeof plot->title);
    plot->provenance = provenance;
    plot->points = g_array_new(FALSE, TRUE, sizeof(struct plot_point));
    plot->x_min = plot->x_max = plot->y_min = plot->y_max = NAN;
    return plot;
}

void plot_free(struct plot *plot)
{
    if (plot == NULL)
        return;
    g_array_free(plot->points, TRUE);
    g_free(plot);
}
