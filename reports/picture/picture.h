/* Evidence as PNG pictures. Release each with g_bytes_unref. */
#ifndef LCDBENCH_REPORTS_PICTURE_PICTURE_H
#define LCDBENCH_REPORTS_PICTURE_PICTURE_H

#include "bench/record/evidence.h"

/* The trace must not be empty. */
GBytes *picture_of_waveform(const struct waveform *waveform);
GBytes *picture_of_plot(const struct plot *plot);

#endif
