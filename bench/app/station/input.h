/* What an operator scans or types: a serial, an answer, or a command that starts with a slash. */
#ifndef LCDBENCH_STATION_INPUT_H
#define LCDBENCH_STATION_INPUT_H

#include "bench/app/station/station.h"

struct input {
    int bay; /* the chosen one */
    const char *line;
    unsigned question; /* the number of the one on show, so that no other is answered; or 0 */
};

struct reply {
    int bay;             /* the one to choose now */
    struct error notice; /* its message is for the operator; it is set if the input was refused */
};

struct reply station_input(struct station *station, const struct input *input);

#endif
