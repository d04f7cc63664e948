/* The module's supply current and LCD voltages. */
#ifndef LCDBENCH_SIM_MODULE_SUPPLY_H
#define LCDBENCH_SIM_MODULE_SUPPLY_H

#include "hw/sim/module_nets.h"

struct supply {
    const struct specimen *specimen;
    const struct nets *nets;
    const struct model *model;

    double vdd;      /* at the socket */
    double contrast; /* the rig's voltage on V0, or NAN */
    bool running;    /* the controllers have enough of it to work */

    /* A built-in VLCD is on its way from one magnitude to another. */
    double vlcd_from, vlcd_to;
    picos vlcd_since;

    bool pattern_stale; /* set when the glass may have changed */
    double activity[MAX_CHIPS];
};

/* Call after anything that may move a built-in VLCD: an instruction, a reset, a new VDD. */
void supply_follow(struct supply *supply, picos now);
/* The drive that the glass has, or is settling to. */
double supply_lcd_volts(const struct supply *supply);
/* Any meter but the backlight's. */
double supply_probe(struct supply *supply, picos now, enum meter meter);

#endif
