/* The lanes of a waveform: control lines, the data bus, and the decoded transfers. */
#ifndef LCDBENCH_REPORTS_PICTURE_LANES_H
#define LCDBENCH_REPORTS_PICTURE_LANES_H

#include "reports/picture/canvas.h"
#include "reports/picture/time_axis.h"

enum { LANE_PITCH = 30 };

int lanes_count(const struct waveform *waveform);

/* Downwards from `top`, with their names to the left of the axis. */
void lanes_draw(struct canvas *canvas, const struct waveform *waveform,
                const struct time_axis *axis, double top);

#endif
