/* Waveforms and plots: the pictures' data, kept in the record until the reports draw them. */
#ifndef LCDBENCH_RECORD_EVIDENCE_H
#define LCDBENCH_RECORD_EVIDENCE_H

#include "bench/pins/trace.h"

#include <glib.h>

enum { EVIDENCE_NAME_SIZE = 64, EVIDENCE_TEXT_SIZE = 128 };

/* A decoded transfer, drawn over the data lane. */
struct waveform_label {
    picos start, end;
    char text[40];
};

struct waveform {
    char name[EVIDENCE_NAME_SIZE]; /* the stem of its files: letters, digits, '.', '-' and '_' */
    char title[EVIDENCE_TEXT_SIZE];
    enum provenance provenance;
    bool deliberate_violation; /* it breaks the datasheet on purpose */
    char lane[LINE_COUNT][16]; /* each line's name; empty for one that is not shown */
    lines data_lines;          /* those that make up the data bus */
    struct trace trace;
    picos end;      /* when the picture stops */
    GArray *labels; /* struct waveform_label */

    /* The measured interval, if `mark_text` is not empty. */
    picos mark_start, mark_end;
    picos mark_limit; /* drawn from mark_start, for comparison; negative if there is none */
    enum line mark_line;
    char mark_text[EVIDENCE_TEXT_SIZE];
};

struct waveform *waveform_new(const char *name, const char *title, enum provenance provenance);
void waveform_free(struct waveform *waveform);

struct plot_point {
    double x, y;
    bool worked; /* on a shmoo */
};

struct plot {
    enum plot_kind { PLOT_CURVE, PLOT_SHMOO } kind;
    char name[EVIDENCE_NAME_SIZE];
    char title[EVIDENCE_TEXT_SIZE];
    enum provenance provenance;
    char x_label[EVIDENCE_NAME_SIZE], y_label[EVIDENCE_NAME_SIZE]; /* with their units */
    GArray *points;                                                /* struct plot_point */
    /* The datasheet's box; NAN leaves a side open. At one test condition min equals max. */
    double x_min, x_max, y_min, y_max;
};

struct plot *plot_new(enum plot_kind kind, const char *name, const char *title,
                      enum provenance provenance);
void plot_free(struct plot *plot);

#endif
