/* A run's way into the results store. A NULL store path is the default store. */
#ifndef LCDBENCH_JOB_FILING_H
#define LCDBENCH_JOB_FILING_H

#include "bench/app/cli/command.h"
#include "bench/app/job/job.h"
#include "bench/lot/store.h"

#include <stdio.h>

/* clang-format off */
#define STORE_OPTION \
    {.name = "store", \
     .value = "FILE", \
     .help = "The results store (default: $LCDBENCH_STORE, else " \
             "~/.local/share/lcdbench/results.sqlite)"}
/* clang-format on */

/*
 * Before anything is energised: refuses a store that cannot be written, and a unit that its lot
 * could not count. Both calls do nothing for a run that names neither a lot nor a store.
 */
bool filing_check(const char *store_path, const struct job *job, struct error *error);
/* Saves the record, then says where its lot stands. */
bool filing_save(const char *store_path, const struct record *record, const char *folder,
                 FILE *status_out, struct error *error);

/* The parts of the above, for a caller that keeps the store open. */
bool filing_lot_takes_job(const struct inspection *inspection, const struct job *job,
                          struct error *error);
bool filing_lot_takes_serial(const struct inspection *inspection, const char *serial,
                             struct error *error);
bool filing_add(struct store *store, const struct record *record, const char *folder, bool *added,
                struct error *error);
/* One line on the lot, or how to open it. */
bool filing_print_lot(FILE *out, struct store *store, const char *name, struct error *error);

/* As store_inspect, but a lot that was never opened is an error that says what there is. */
struct inspection *filing_inspect(struct store *store, const char *name, struct error *error);

#endif
