/*
 * Tells a reset pulse from the chatter of a reset line while the supply rises or falls.
 *
 * Of the pulses between two transfers the longest is what resets the module, so it alone is judged;
 * and none is if the capture starts or ends inside one of them, which may be the longest.
 */
#ifndef LCDBENCH_CAPTURE_RESET_PULSES_H
#define LCDBENCH_CAPTURE_RESET_PULSES_H

#include "bench/capture/timing_rows.h"

struct reset_pulses {
    const struct capture *capture;
    struct timing_rows *rows;
    picos limit;
    uint64_t chatter; /* pulses below the limit that were not judged */
    picos first_chatter;

    bool cut; /* the group holds a pulse of unknown length */
    uint64_t short_pulses;
    picos first_short;
    bool any;
    struct measurement longest;
};

struct reset_pulses reset_pulses_start(const struct capture *capture, struct timing_rows *rows);

void reset_pulses_add(struct reset_pulses *pulses, const struct measurement *pulse);
/* The line was already low at `start`, and is released at `end`. */
void reset_pulses_add_cut(struct reset_pulses *pulses, picos start, picos end);
/* At each transfer, and at the end of the capture, which may be `in_reset`. */
void reset_pulses_judge(struct reset_pulses *pulses, bool in_reset);

void reset_pulses_report(const struct reset_pulses *pulses, struct record *record);

#endif
