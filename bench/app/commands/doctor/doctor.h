/* The examinations behind `lcdbench doctor`. Each prints what it finds as it goes. */
#ifndef LCDBENCH_COMMANDS_DOCTOR_DOCTOR_H
#define LCDBENCH_COMMANDS_DOCTOR_DOCTOR_H

#include "bench/app/hardware/empty_rig.h"

enum finding { FINDING_OK, FINDING_NOTE, FINDING_PROBLEM };

struct doctor {
    int problems;
    GString *transcript; /* takes the findings in place of the terminal; or NULL */
};

/* A problem's text says how to mend it. */
void doctor_say(struct doctor *doctor, enum finding finding, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* The adapters and buses that this host has, and whether this user may open them. */
void doctor_examine_host(struct doctor *doctor);

/* Whether the rig has a calibration that can be used. It drives nothing. */
void doctor_examine_calibration(struct doctor *doctor, const struct rig *rig);

/* Instruments, sources and lines. A part that stops answering ends it, and sets the error. */
void doctor_examine_rig(struct doctor *doctor, struct empty_rig *empty, struct error *error);

/* Moves each line alone, from rest, and reads them all back. The supply must be on. */
bool doctor_examine_lines(struct doctor *doctor, const struct rig *rig, struct hardware *hardware,
                          struct error *error);

#endif
