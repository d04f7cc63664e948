/* The few bytes of display RAM that parallel timing trials write and read. */
#ifndef LCDBENCH_SUITES_TIMING_SCRATCH_H
#define LCDBENCH_SUITES_TIMING_SCRATCH_H

#include "bench/unit/unit.h"

/* Transfers in one burst: each of the patterns three times. */
enum {
    SCRATCH_PATTERNS = 4,
    SCRATCH_BURST = 3 * SCRATCH_PATTERNS,
    SCRATCH_MOST = 2 * SCRATCH_BURST
};

/*
 * Between them the patterns take every line both ways against either state of its neighbours. Their
 * nibbles are alike, so that a 4-bit bus need not move its data between two tight strobes.
 */
uint8_t scratch_pattern(int index);

/* Blanks the scratch bytes and leaves the address at the first, ready for a burst of writes. */
void scratch_begin_writes(struct unit *unit, int chip);
/* True if they now hold `expected`, and nothing was written after it. */
bool scratch_holds(struct unit *unit, int chip, const uint8_t *expected, int count);

/* Stores `count` patterns and leaves the chip ready to read the first. */
void scratch_begin_reads(struct unit *unit, int chip, int count);
/* True if exactly those have been read since. */
bool scratch_was_read(struct unit *unit, int chip);

/* The one instruction that moves the address to a scratch byte below 16. */
uint8_t scratch_seek_opcode(const struct unit *unit, int address);

#endif
