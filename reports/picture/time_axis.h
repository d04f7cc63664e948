/*
 * Where a waveform's instants fall across a picture. There is one scale throughout; where that
 * would hide the short intervals, the longest waits are drawn shortened.
 */
#ifndef LCDBENCH_REPORTS_PICTURE_TIME_AXIS_H
#define LCDBENCH_REPORTS_PICTURE_TIME_AXIS_H

#include "bench/record/evidence.h"

enum { AXIS_MOST_EVENTS = 150, AXIS_MOST_KNOTS = AXIS_MOST_EVENTS + 4 };

struct time_axis {
    /* The events that fit: all, or those round the mark. The last one lasts until `end`. */
    size_t first, count;
    picos end;

    /* Every instant at which something is drawn, in order; time is linear from one to the next. */
    struct knot {
        picos time;
        double x;
        bool shortened; /* the way to the next knot */
    } knots[AXIS_MOST_KNOTS];
    size_t knot_count;
    double scale; /* pixels per picosecond */
};

/* The trace must not be empty. */
void time_axis_fit(struct time_axis *axis, const struct waveform *waveform, double left,
                   double right);
/* Times off either end give that end. */
double time_axis_x(const struct time_axis *axis, picos time);

#endif
