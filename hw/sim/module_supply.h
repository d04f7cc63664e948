/* The module's supply current and LCD voltages. */
#ifndef LCDBENCH_SIM_MODULE_SUPPLY_H
#define LCDBENCH_SIM_MODULE_SUPPLY_H

#include "hw/sim/module_nets.h"

/* A level on its way from one value to another. */
struct settling {
    double from, to;
    double seconds; /* the time constant */
    picos since;
};

static inline double settling_at(const struct settling *level, picos now)
{
    if (level->seconds == 0)
        return level->to;
    return level->to + (level->from - level->to) *
                           exp(-picos_to_seconds(MAX(now - level->since, 0)) / level->seconds);
}

static inline bool is_short(enum damage damage)
{
    return damage >= DAMAGE_TO_VSS;
}

struct supply {
    const struct specimen *specimen;
    const struct nets *nets;
    const struct model *model;

    double vdd;      /* at the socket */
    double contrast; /* the rig's voltage on V0, or NAN */
    bool running;    /* the controllers have enough of it to work */
    bool in_reset;
    lines pads;

    struct settling vlcd; /* a magnitude */
    struct settling idd;
    bool pattern_stale; /* the current may have changed, at `changed_at` */
    picos changed_at;
    double activity[MAX_CHIPS];
};

/* Call after anything that may move a built-in VLCD: an instruction, a reset, a new VDD. */
void supply_follow(struct supply *supply, picos now);
/* Call after anything else that may move the current. */
void supply_note_change(struct supply *supply, picos now);
/* Any meter but the backlight's. */
double supply_probe(struct supply *supply, picos now, enum meter meter);

/* The drive that the glass has, or is settling to; and what the capacitors hold. */
double supply_lcd_volts(const struct supply *supply);
double supply_stored_volts(const struct supply *supply, picos now);

/* ---- The voltages, for the current ---- */

void supply_follow_volts(struct supply *supply, picos now);
double supply_contrast_pin(const struct supply *supply);
double supply_contrast_current(const struct supply *supply);
double supply_tap_volts(const struct supply *supply, picos now, enum terminal tap);

#endif
