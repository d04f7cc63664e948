/* A waveform as a Value Change Dump, for PulseView, GTKWave and `lcdbench check`. */
#ifndef LCDBENCH_REPORTS_VCD_H
#define LCDBENCH_REPORTS_VCD_H

#include "bench/record/evidence.h"

/*
 * One scalar per lane, from time 0. A released line is z, but for a sampled value, which stands
 * from its sample to the next event. The trace must not be empty. Free with g_free.
 */
char *vcd_text(const struct waveform *waveform);

#endif
