/* Parallel bus cycles with each edge placed by hand. */
#ifndef LCDBENCH_SUITES_TIMING_SHAPE_H
#define LCDBENCH_SUITES_TIMING_SHAPE_H

#include "bench/pins/timeline.h"
#include "bench/unit/unit.h"

struct transfer {
    enum direction direction;
    int chip;
    enum reg reg;
    uint8_t byte;   /* to write */
    uint8_t got[2]; /* a sampled read's cycles; see transfer_result */
};

/*
 * The lines in `decoys` are right only from their set-up time to their hold time, and wrong before
 * and after, so that a module that looks too early or too late takes the wrong level.
 */
struct shape {
    picos active;
    picos address_setup, address_hold;
    picos data_setup, data_hold;
    picos sample_at; /* from the leading edge; negative for none */
    lines decoys;
    bool split; /* see timeline_split */
};

/* As loose as the bus's ordinary cycles, with no decoys and no sample. */
struct shape shape_relaxed(const struct unit *unit);

/* 2 on a 4-bit bus, else 1. */
int shape_cycles_per_byte(const struct unit *unit);

/* Puts one cycle of a transfer on the timeline, with its leading edge at `leading`. */
void shape_place(struct timeline *timeline, const struct unit *unit, picos leading,
                 struct transfer *transfer, int cycle, const struct shape *shape);
/* Sets the lines as they are before that cycle, and returns a time by which it can start. */
picos shape_prepare(struct timeline *timeline, const struct unit *unit,
                    const struct transfer *transfer, int cycle, const struct shape *shape);
/* Queues the timeline, then a relaxed rest. */
void shape_play(struct timeline *timeline, struct unit *unit, enum direction direction);

/* Queues a whole transfer in that shape, and the wait that the controller needs after it. */
void shape_transfer(struct unit *unit, struct transfer *transfer, const struct shape *shape);
void shape_wait_for(struct unit *unit, const struct transfer *transfer);

/* The byte that a sampled read gave, once the bus has been flushed. */
uint8_t transfer_result(const struct unit *unit, const struct transfer *transfer);

#endif
