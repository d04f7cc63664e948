/* Turns a piece of trace into a waveform with named lanes and decoded transfers. */
#ifndef LCDBENCH_TRACE_ANNOTATE_H
#define LCDBENCH_TRACE_ANNOTATE_H

#include "bench/profile/profile.h"
#include "bench/record/evidence.h"
#include "bench/trace/checker.h"

/* Copies the trace from `from` to `to` into the waveform, names its lanes and labels its cycles. */
void waveform_fill(struct waveform *waveform, const struct profile *profile,
                   const struct bus_spec *bus, const struct trace *trace, picos from, picos to);

/* Marks a measured interval against its row's limit. */
void waveform_mark(struct waveform *waveform, const struct row *row,
                   const struct measurement *measurement);

#endif
