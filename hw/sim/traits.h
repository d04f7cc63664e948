/* The ways in which good units and sound rigs are untidy. docs/simulation.md gives each source. */
#ifndef LCDBENCH_SIM_TRAITS_H
#define LCDBENCH_SIM_TRAITS_H

#include "bench/base/error.h"

#include <stdint.h>

/* Values are in SI units; a time that a level takes is its time constant; a share is a fraction. */
enum trait {
    TRAIT_PULL_UP,
    TRAIT_VLCD_RESET,
    TRAIT_VLCD_DECAY,
    TRAIT_VLCD_RISE,
    TRAIT_VLCD_FALL,
    TRAIT_VLCD_RIPPLE,
    TRAIT_INRUSH,
    TRAIT_IDD_LAG,
    TRAIT_IDD_RIPPLE,
    TRAIT_IDD_SHARE,
    TRAIT_SLAVE_SHARE,
    TRAIT_SLEEP_CURRENT,
    TRAIT_FRAME,
    TRAIT_OPEN_LEVEL,
    TRAIT_LINE_RISE,
    TRAIT_ROUND_TRIP,
    TRAIT_FTDI_READ,
    TRAIT_BUSY_FLAG,
    TRAIT_CGRAM_SPARE,
    TRAIT_LED_HEATING,
    TRAIT_LED_SOFTNESS,
    TRAIT_SOFT_TIMING,
    TRAIT_COUNT,
};

enum open_level { OPEN_HIGH, OPEN_LOW, OPEN_NOISE, OPEN_NEIGHBOUR };

struct traits {
    double of[TRAIT_COUNT]; /* a choice is its position */
    bool given[TRAIT_COUNT];
};

/* The nominal unit's for seed -1; else each is drawn from its range. */
struct traits traits_draw(int64_t seed);
/* NAME=VALUE, as --trait spells it. Nonsense is ERROR_INPUT. */
bool traits_set(struct traits *traits, const char *setting, struct error *error);

/* In [-1, 1), or 0 for the nominal unit. By name, so that a row is the same on every bus. */
double traits_deviation(int64_t seed, const char *name);

#endif
