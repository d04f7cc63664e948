/* A pin program: timed pin states and sample points, for an adapter to run in one go. */
#ifndef LCDBENCH_PINS_PROGRAM_H
#define LCDBENCH_PINS_PROGRAM_H

#include "bench/base/quantity.h"
#include "bench/pins/lines.h"

#include <stddef.h>

/*
 * Set the lines, or take a sample, then hold. `hold` is the least time to the next step: an adapter
 * rounds it up to what it can do, never down. Where an adapter cannot move lines together it moves
 * a strobe that becomes active last and one that becomes inactive first; it releases the data lines
 * before anything else and drives them after R/W has moved.
 */
struct step {
    picos hold;
    lines levels;
    bool drive;  /* the rig drives the data lines; else they are released */
    bool sample; /* read D7-D0; such a step changes no line */
};

struct program {
    struct step *steps;
    size_t count, capacity;
    size_t sample_count;
};

/* A zeroed struct is an empty program. */
void program_set(struct program *program, lines levels, bool drive, picos hold);
/* These two need a step before them. */
void program_sample(struct program *program, picos hold);
void program_wait(struct program *program, picos hold);

void program_clear(struct program *program); /* keeps the memory */
void program_free(struct program *program);

#endif
