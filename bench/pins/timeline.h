/* Edges and samples placed at chosen times, for cycles whose shape is the thing under test. */
#ifndef LCDBENCH_PINS_TIMELINE_H
#define LCDBENCH_PINS_TIMELINE_H

#include "bench/pins/bus.h"

enum { TIMELINE_CAPACITY = 128 };

/* A zeroed struct is empty. Entries may be added in any order. */
struct timeline {
    size_t count;
    struct timeline_entry {
        picos at;
        lines mask, levels;
        bool splits;
        uint8_t *into; /* not NULL: a sample */
    } entries[TIMELINE_CAPACITY];
};

/* Lines that move at one time move together; where two entries disagree, the later added wins. */
void timeline_set(struct timeline *timeline, picos at, lines mask, lines levels);
void timeline_line(struct timeline *timeline, picos at, enum line line, bool high);
/*
 * A step that moves nothing. An FTDI chip idles for a pulse's own width before it clocks one out,
 * so a long pulse is split in two where the interval before it is the one to be kept short.
 */
void timeline_split(struct timeline *timeline, picos at);
/* Taken after the edges of the same time. */
void timeline_sample(struct timeline *timeline, picos at, uint8_t *into);

/* Queues it on the bus, holds the last state for `rest`, and empties it. */
void timeline_play(struct timeline *timeline, struct bus *bus, bool drive, picos rest);

#endif
