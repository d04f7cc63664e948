/*
 * Timing trials on a 6800 or 8080 bus, judged by reading RAM back.
 *
 * They are safe whatever the module makes of them. A byte whose bits may be mangled is always sent
 * as data; one that may be mistaken for an instruction is a harmless one; and R/W is moved tightly
 * only with the data lines released and RS high, so that a read mistaken for a write is neither a
 * fight over the bus nor an instruction.
 */
#ifndef LCDBENCH_SUITES_TIMING_PARALLEL_H
#define LCDBENCH_SUITES_TIMING_PARALLEL_H

#include "suites/timing/probe.h"

/* Each burst works on one chip, and says whether it did what it should. */
typedef bool chip_trial(struct probe *probe, picos request, int chip);

/* Runs it on every chip, and brings the module back to a known state if it fails. */
bool parallel_on_every_chip(struct probe *probe, picos request, chip_trial *trial);

/* For pulse widths, set-up and hold times, and access time. */
struct probe parallel_single_probe(struct unit *unit, enum interval interval,
                                   enum direction direction);
/* It "works" once the data has gone: from some line, or with `every_line` from them all. */
struct probe parallel_release_probe(struct unit *unit, bool every_line);

/* For idle and cycle times, between two strobes. False if this controller allows no such pair. */
bool parallel_pair_probe(struct probe *probe, struct unit *unit, const struct known_good *known,
                         enum interval interval, enum direction direction);

/* Turns a cycle time's probe into one with even strobes and gap. False if it has none. */
bool parallel_make_even(struct probe *probe);

/* Writes and reads with every interval at its limit, plus the request. */
struct probe parallel_limits_probe(struct unit *unit);

#endif
