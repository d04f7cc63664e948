/* The steps of the contact suite, and what they have found so far. */
#ifndef LCDBENCH_SUITES_CONTACT_CONTACT_H
#define LCDBENCH_SUITES_CONTACT_CONTACT_H

#include "bench/unit/unit.h"

/* How much slower a second try is, so that a gross timing fault is not taken for wiring. */
enum { CONTACT_SLOW_DOWN = 10 };
/* A rig's pull-ups are not timed until the lines are proven, so until then they get this long. */
#define CONTACT_LINE_RISE(unit) MAX((unit)->rig->bus_release, 20 * MICROSECOND)

struct contact {
    struct unit *unit;
    lines driven; /* the bus's lines that this rig moves */
    lines sensed; /* those read back at the socket, and found neither stuck nor shorted */

    lines proven;
    bool supply_proven;
    const char *unproven_needs;
    lines doubted;        /* tried, with a result that is neither proof nor fault */
    bool slowed;          /* only the second try worked, and the bus is left slow */
    const char *unproven; /* what a proof of the rest would take */
    bool reset_seen;      /* every chip's status showed it while the reset line was held */

    const char *fault; /* in words; NULL while there is none */
    lines suspects;
    bool supply_suspect; /* VDD and VSS */
    bool certain;        /* every suspect is faulty; else at least one is */
    bool located;        /* the levels on the faulty lines were seen, not just their effect */
    bool at_socket;    /* the wrong level was seen on the fixture's side, so it may be the rig's */
    const char *doubt; /* why the fault may not be the module's; or NULL */
    const char *waveform;
};

/* Each step returns false when the suite cannot go on: a fault was found, or the rig failed. */

/* Stuck and shorted lines, as far as they show at the socket with no help from the module. */
bool contact_test_socket(struct contact *contact);
/* The same with the data lines driven, where the rig can read those back. */
bool contact_test_driven_data(struct contact *contact);
/* Each chip answers a read, and nothing else. The rig does not drive the data lines meanwhile. */
bool contact_test_answers(struct contact *contact);
/* Data lines, RS, the selects and reset, by what comes back from RAM. */
bool contact_test_transfers(struct contact *contact);
/* In place of those two where nothing can be read: what the supplies show. */
bool contact_test_blind(struct contact *contact);

/* ---- findings.c ---- */

const char *contact_name(const struct contact *contact, enum line line);
/* "A, B or C" */
const char *contact_names(const struct contact *contact, lines set, bool supply);

/* These return false. Each of `lines` is faulty; at least one of `suspects` is. */
bool contact_blame(struct contact *contact, lines faulty, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
bool contact_suspect(struct contact *contact, lines suspects, const char *symptom);
/* Runs what is queued as the suite's evidence. */
void contact_show(struct contact *contact, const char *title);
/* One check for each pin. */
void contact_record(struct contact *contact);

/* ---- levels.c ---- */

/* Levels that were sent, and those that were found, on lines that should follow them. */
struct echo {
    lines sent, found;
};

/*
 * Blames a short or stuck lines, and returns false, if that explains every difference on the `seen`
 * lines. `through_module`: the levels went through the module, where an open line also reads high.
 */
bool contact_explain(struct contact *contact, const struct echo *echoes, size_t count, lines seen,
                     bool through_module);

/* ---- presence.c ---- */

/* True if the module is seen to draw current. */
bool contact_draws_current(struct contact *contact);
/* True if the rig could see a module's current or its backlight, and sees neither. */
bool contact_socket_is_empty(struct contact *contact);
/* Nothing responds: an empty socket, or a fault on the supply or one of `suspects`. False. */
bool contact_silent(struct contact *contact, lines suspects);

/* ---- blame.c ---- */

/* After a fault: finds out whether it is the rig's, which is an error, or else may be. */
void contact_place_blame(struct contact *contact);

/* ---- slow_reset.c ---- */

/*
 * For a reset line that seems dead: tries ever longer pulses. If one `resets` the module, keeps it
 * for the rest of the run, fails the pulse's row with that figure, and returns true.
 */
bool contact_find_reset_width(struct contact *contact, bool (*resets)(struct contact *contact));

/* ---- blind.c ---- */

/* True if the module has an LCD supply and instructions are seen to start it. */
bool contact_starts_supply(struct contact *contact);

#endif
