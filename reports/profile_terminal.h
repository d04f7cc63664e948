/* A module's profile on a terminal. */
#ifndef LCDBENCH_REPORTS_PROFILE_TERMINAL_H
#define LCDBENCH_REPORTS_PROFILE_TERMINAL_H

#include "bench/profile/profile.h"

#include <stdio.h>

/* Pins, every table, the init sequences and the errata. */
void profile_terminal_print(FILE *out, const struct profile *profile);

/* "8bit, 4bit" for the buses in a mask. Free with g_free. */
char *profile_terminal_buses(const struct profile *profile, unsigned mask);

#endif
