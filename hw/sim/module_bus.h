/*
 * The module's bus interface: turns edges on its pins into controller cycles, and gets them wrong
 * when a time is shorter than the unit needs. It shares no logic with the bench's timing checker.
 */
#ifndef LCDBENCH_SIM_MODULE_BUS_H
#define LCDBENCH_SIM_MODULE_BUS_H

#include "hw/sim/module_supply.h"

/* A parallel strobe or a serial clock, from its leading edge until its hold times have run out. */
struct strobe {
    enum { STROBE_NONE, STROBE_ACTIVE, STROBE_HOLDING } phase;
    enum direction direction;
    enum line line;
    bool lost;
    unsigned chips;
    lines latched;
    picos leading, trailing;
};

/* The module's hold on the data lines in a read. */
struct output {
    unsigned chips; /* 0 if it is not driving */
    bool rs;
    lines driven;
    picos valid_from, until; /* `until` is UNBOUNDED while the strobe is active */
    uint8_t held;            /* the value after that */
    bool contended;
};

struct shift_register {
    int bits;
    uint8_t byte;
    picos start;
};

typedef picos interval_times[INTERVAL_COUNT][DIRECTION_COUNT];

struct module_bus {
    const struct specimen *specimen;
    struct model *model;
    struct supply *supply;
    struct sim_hazards *hazards;

    int interface;               /* which of the module's this is */
    const struct bus_spec *spec; /* as the straps and the function set choose it; may be NULL */
    double slowness;
    interval_times usual_needs, odd_needs; /* the second is of the specimen's odd chip */
    bool odd;                              /* that chip takes part in the strobe */
    double luck; /* the share of its needs that this strobe has, inside the band where it sometimes
                    works */
    bool deaf;   /* the supply is outside the range in which this unit works */
    picos round_trip; /* the rig's: from a strobe's command to the sight of its effect */
    GRand *random;

    lines levels;
    picos changed_at[LINE_COUNT];
    picos last_leading, last_trailing;
    struct strobe strobe;
    struct output output;
    struct shift_register shifts[MAX_CHIPS];
    picos reset_due; /* when a low reset line takes hold; UNBOUNDED if it is high or has */
    picos ready_at;  /* when the reset after that is over */
};

/* The controllers have just been powered, with these levels on the pins. */
void module_bus_start(struct module_bus *bus, picos now, lines levels);
/* Every time that the unit needs or takes is `slowness` times its stated value. */
void module_bus_set_slowness(struct module_bus *bus, double slowness);
/* Completes whatever has fallen due. Call it first, whatever else is to happen at `now`. */
void module_bus_advance(struct module_bus *bus, picos now);
/* Completes a strobe that is only waiting for its hold times to run out. */
void module_bus_finish(struct module_bus *bus);
void module_bus_change(struct module_bus *bus, picos now, lines levels);
/* The data lines that the module is driving, and those that it is pulling low. */
lines module_bus_driving(const struct module_bus *bus, picos now);
lines module_bus_pulling_low(const struct module_bus *bus, picos now);

/* ---- For the two kinds of bus ---- */

void parallel_change(struct module_bus *bus, picos now, lines changed);
void parallel_commit(struct module_bus *bus);
void serial_change(struct module_bus *bus, picos now, lines changed);
void serial_commit(struct module_bus *bus, picos now);

/* The time at which the unit always works. */
static inline picos module_bus_stated(const struct module_bus *bus, enum interval interval,
                                      enum direction direction)
{
    return (bus->odd ? bus->odd_needs : bus->usual_needs)[interval][direction];
}

/* What this strobe needs. */
static inline picos module_bus_need(const struct module_bus *bus, enum interval interval)
{
    return (picos)((double)module_bus_stated(bus, interval, bus->strobe.direction) * bus->luck);
}

double module_bus_draw_luck(struct module_bus *bus);

/* Takes up the bus that the straps and the function set choose. Returns whether it changed. */
bool module_bus_choose(struct module_bus *bus);
/* Remembers when these lines moved, for set-up times. */
void module_bus_note(struct module_bus *bus, picos now, lines changed);
/* The levels of `which`, but the old level for any that moved too lately for `setup`. */
lines module_bus_set_up(const struct module_bus *bus, picos now, lines which, enum interval setup);
/* Lines of `moved` that did so within `hold` of `edge` are latched at their new level. */
void module_bus_miss_hold(struct module_bus *bus, picos now, picos edge, lines moved,
                          enum interval hold);
/* Begins a strobe, as lost if it comes too soon after the one before, or after a reset. */
void module_bus_lead(struct module_bus *bus, picos now, enum line line, enum direction direction);
void module_bus_deliver(struct module_bus *bus, const struct cycle *cycle);

#endif
