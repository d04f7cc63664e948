/* What a unit's opens and shorts do to its logic lines and its other pins. */
#ifndef LCDBENCH_SIM_MODULE_NETS_H
#define LCDBENCH_SIM_MODULE_NETS_H

#include "hw/sim/specimen.h"

enum terminal {
    TERMINAL_V0,
    TERMINAL_VLCD, /* or the output of a converter for V0 */
    TERMINAL_V1,
    TERMINAL_V2,
    TERMINAL_V3,
    TERMINAL_V4,
    TERMINAL_ANODE,
    TERMINAL_CATHODE,
    TERMINAL_BOOSTER, /* any pin of the charge pump or the regulator */
    TERMINAL_COUNT,
};

enum damage { DAMAGE_NONE, DAMAGE_OPEN, DAMAGE_TO_VSS, DAMAGE_TO_VDD, DAMAGE_TO_OTHER };

struct nets {
    lines present; /* the lines that the module has a pin for */
    lines open, low, high;
    size_t group_count;
    lines groups[MAX_BRIDGES]; /* each a set of lines shorted together */

    bool supply_open, supply_shorted;
    unsigned terminals;                 /* a bit for each that has a pin */
    enum damage damage[TERMINAL_COUNT]; /* anode and cathode are of the LED that the rig is on */
    unsigned parallel_leds;             /* a bit for each other colour that is joined to that one */
};

struct nets nets_of(const struct specimen *specimen);

/* The levels at the socket, given those that its drivers and pull-ups would make. Low wins. */
static inline lines nets_resolve(const struct nets *nets, lines levels)
{
    for (size_t i = 0; i < nets->group_count; i++)
        if (~levels & nets->groups[i])
            levels &= (lines)~nets->groups[i];
    return (levels | nets->high) & (lines)~nets->low;
}

#endif
