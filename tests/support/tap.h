/* Listens between a unit and its simulated rig, and can change what the rig answers. */
#ifndef LCDBENCH_TESTS_SUPPORT_TAP_H
#define LCDBENCH_TESTS_SUPPORT_TAP_H

#include "bench/trace/decoder.h"
#include "bench/unit/unit.h"
#include "tests/support/trial_run.h"

/* A call of the port or the instruments. */
struct call {
    const char *name; /* "attach", "run", "sleep", "supply", "contrast", "led", "read", "off"... */
    double value;     /* what was set, in SI units; the meter; or a program's last levels */
    picos time;
};

extern struct tap {
    struct unit *unit;
    GArray *calls;   /* struct call */
    GArray *cycles;  /* struct bus_cycle, on a unit from tap_open */
    uint32_t digest; /* of every call and every step of a pin program, to the nanosecond */

    /* A test may set these. */
    void (*script)(enum meter meter, double seconds, struct reading *reading); /* edits each one */
    picos script_from;   /* where its `seconds` start */
    const char *failing; /* the name of the calls that fail with ERROR_RIG */
    picos stop_at;       /* from then on the run is asked to stop; 0 for never */
} tap;

/* One unit at a time, whose rig is open. */
void tap_begin(struct unit *unit);
void tap_end(void);
/* Forgets the calls and cycles so far. */
void tap_clear(void);
/* As observer.should_stop. */
bool tap_should_stop(void *context);

/* A tapped, unpowered unit as a suite is given it, on the run's bus or else the module's first. */
struct unit *tap_open(struct trial_run run);
/* Powers it down and frees it. */
void tap_close(void);
struct sim_module *tap_module(void);

/* The calls with those space-separated names, as "supply=5 attach". Lives until the next. */
const char *tap_story(const char *names);
int tap_count(const char *name);
/* The last call of that name, which must exist. */
struct call tap_last(const char *name);

uint32_t tap_digest_text(const char *text);

#endif
