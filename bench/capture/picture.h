/* A stretch of a capture as one of the record's waveforms. */
#ifndef LCDBENCH_CAPTURE_PICTURE_H
#define LCDBENCH_CAPTURE_PICTURE_H

#include "bench/capture/capture.h"
#include "bench/record/record.h"

enum picture_style {
    PICTURE_OF_TRANSFERS, /* it starts between two bytes */
    PICTURE_OF_EDGES,     /* it may start inside one */
    PICTURE_OF_GLITCHES,  /* as recorded, with nothing set aside */
};

/* Adds the waveform to the record, which owns it, and links the check to it. */
struct waveform *picture_add(struct record *record, struct check *check,
                             const struct capture *capture, picos from, picos to,
                             enum picture_style style);

#endif
