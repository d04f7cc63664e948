/* Plays a capture as trace events, with glitches set aside and unrecorded lines filled in. */
#ifndef LCDBENCH_CAPTURE_PLAYBACK_H
#define LCDBENCH_CAPTURE_PLAYBACK_H

#include "bench/capture/capture.h"
#include "bench/pins/trace.h"

struct glitches {
    uint64_t count, on_line[LINE_COUNT];
    picos first, narrowest, widest;
};

/* A line's level and its being unknown each move once at most within a glitch's width. */
enum { MOST_MOVES_HELD = 2 * LINE_COUNT + 1 };

struct playback {
    const struct capture *capture;
    struct glitches glitches; /* so far */

    picos glitch, from;
    size_t next, count;
    bool started;
    uint32_t recorded, played; /* levels, with `unknown` in the top half */
    lines filled;
    int held;
    struct move {
        picos time;
        uint32_t bits;
    } moves[MOST_MOVES_HELD];
};

/* The first event is the state at `from`. A `glitch` of 0 plays every pulse. */
struct playback playback_from(const struct capture *capture, picos from, picos glitch);
bool playback_next(struct playback *playback, struct trace_event *event);

#endif
