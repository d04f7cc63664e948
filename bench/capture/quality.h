/* What a capture itself is good for: its sample rate against the strobe, and its glitches. */
#ifndef LCDBENCH_CAPTURE_QUALITY_H
#define LCDBENCH_CAPTURE_QUALITY_H

#include "bench/capture/playback.h"
#include "bench/record/record.h"
#include "bench/trace/checker.h"

/* Starts zeroed but for `capture`. */
struct sampling {
    const struct capture *capture;
    uint64_t pulses[2], one_sample[2]; /* idle, then active */
    uint64_t bytes, misframed;         /* the caller counts these */
};

void sampling_add(struct sampling *sampling, const struct measurement *measurement);

/* The strobe is so near the sample rate that pulses can fall between samples. */
bool sampling_is_marginal(const struct sampling *sampling);
/* And some seem to have, so the bytes that were decoded are not to be trusted. */
bool sampling_lost_edges(const struct sampling *sampling);

void sampling_report(const struct sampling *sampling, struct record *record);
void glitches_report(const struct glitches *glitches, const struct capture *capture,
                     struct record *record);

#endif
