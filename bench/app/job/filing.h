/* A run's way into the results store. A NULL store path is the default store. */
#ifndef LCDBENCH_JOB_FILING_H
#define LCDBENCH_JOB_FILING_H

#include "bench/app/cli/command.h"
#include "bench/app/job/terms.h"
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
 * could not count. The job takes its settings from the lot's recipe, and `required` the aspects for
 * terms_judge. This and filing_save do nothing for a run that names neither a lot nor a store.
 */
bool filing_check(const char *store_path, struct job *job, struct circumstances circumstances,
                  unsigned *required, struct error *error);
/* If they cannot be written the record becomes an error, for the operator and the store alike. */
bool filing_write_reports(struct record *record, const char *folder, struct error *error);
/* Saves the record of a run of that plan, then says where its lot stands. */
bool filing_save(const char *store_path, const struct record *record, const struct plan *plan,
                 const char *folder, FILE *status_out, struct error *error);

/* For a caller that keeps the store open. The plan is NULL where it is not at hand. */
bool filing_add(struct store *store, const struct record *record, const struct plan *plan,
                const char *folder, bool *added, struct error *error);
/* Refuses what the lot could not count. With no module the lot must be open, and supplies it. */
bool filing_by_hand(struct store *store, struct hand_entry entry, struct error *error);

/* Free each of these four with g_free. The first three may be NULL. */

/* As wording_cause, but a defect comes before the error that cut its run short. */
char *filing_cause(const struct record *record);
/* Where a record that was just filed leaves its unit, if its verdict does not tell. */
char *filing_remark(const struct inspection *inspection, const struct record *record);
/* The lot whose name this is most likely a slip for. */
char *filing_closest_lot(struct store *store, const char *name, struct error *error);
/* The name for a lot's trail: the one given, else the login's. */
char *filing_signature(const char *name);

/* One line on the lot, or how to open it. */
bool filing_print_lot(FILE *out, struct store *store, const char *name, struct error *error);

/* As store_inspect, but a lot that was never opened is an error that says what there is. */
struct inspection *filing_inspect(struct store *store, const char *name, struct error *error);

#endif
