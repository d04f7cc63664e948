/* How a run talks to whoever started it, on the run's thread. Every member may be NULL. */
#ifndef LCDBENCH_UNIT_OBSERVER_H
#define LCDBENCH_UNIT_OBSERVER_H

#include "bench/screen/screen.h"

/* The id of the question whose "yes" says that the unit has been taken out of the socket. */
#define QUESTION_EMPTY_SOCKET "contact.empty-socket"
/* This and a colour's name: its "yes" says that the rig's LED lead is on that colour's pin. */
#define QUESTION_LED_LEAD "backlight.lead."

struct question {
    const char *id; /* the check that it decides */
    const char *text;
    const struct screen *expected; /* what the glass should show, or NULL */
    const char *unit;              /* asks for a number in this unit; NULL asks yes or no */
    int place, count;              /* "question 3 of 10"; both 0 for one that stands alone */
};

struct answer {
    enum { ANSWER_SKIPPED, ANSWER_YES, ANSWER_NO, ANSWER_NUMBER } kind;
    double number;
    char note[200];
};

struct observer {
    void *context;
    /* `fraction` is of the whole run. */
    void (*progress)(void *context, const char *suite, const char *bus, double fraction);
    /* Polled often; true ends the run as an error, powered down. */
    bool (*should_stop)(void *context);
    /* Blocks until the operator answers or the run is stopped. NULL: nobody is there. */
    struct answer (*ask)(void *context, const struct question *question);
};

#endif
