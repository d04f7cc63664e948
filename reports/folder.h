/*
 * Making a run's folder without losing what is in it. A failure has the given kind: bad input
 * before a run, and the host's fault after it.
 */
#ifndef LCDBENCH_REPORTS_FOLDER_H
#define LCDBENCH_REPORTS_FOLDER_H

#include "bench/base/error.h"

/* With its parents; refuses one that cannot be written to. */
bool folder_make(const char *folder, enum error_kind kind, struct error *error);

/* Moves whatever a run would overwrite to a new folder under earlier/. Other files stay. */
bool folder_move_aside(const char *folder, enum error_kind kind, struct error *error);

#endif
