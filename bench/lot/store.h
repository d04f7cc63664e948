/*
 * The results store: one SQLite file that any number of processes on one host may write at once.
 * What a call reports as done is on disk. A store object belongs to one thread at a time.
 */
#ifndef LCDBENCH_LOT_STORE_H
#define LCDBENCH_LOT_STORE_H

#include "bench/lot/inspection.h"

#define STORE_VERSION 2

struct store;

/*
 * A NULL path means $LCDBENCH_STORE, else lcdbench/results.sqlite in the user's data folder. A
 * store of an earlier version is upgraded, whole or not at all.
 */
struct store *store_open(const char *path, struct error *error);
/* As store_open, but a missing file is an error and is not created. */
struct store *store_open_existing(const char *path, struct error *error);
/* As store_open_existing, but a store of an earlier version is left as it is. */
struct store *store_open_to_read(const char *path, struct error *error);
void store_close(struct store *store);
const char *store_path(const struct store *store);

/* Whether anyone else has written since the last call. True the first time. */
bool store_changed(struct store *store);

/* Makes the calls up to store_commit one transaction, which is undone if `error` is set by then. */
bool store_begin(struct store *store, struct error *error);
bool store_commit(struct store *store, struct error *error);

/* ---- Attempts ---- */

/* What a record does not say of itself. Each may be NULL. */
struct record_context {
    const char *folder; /* where its reports are */
    const char *cause;  /* explains its verdict */
    const char *steps;  /* of its plan, from recipe_steps */
};

/* Files a record under its lot, if it has one. A run that is already there is left as it is. */
bool store_add(struct store *store, const struct record *record, struct record_context context,
               bool *added, struct error *error);

/* A defect that the bench cannot test, or the dismissal of a serial that made no contact. */
struct hand_entry {
    enum attempt_kind kind;
    const char *lot; /* or NULL */
    const char *module, *serial, *by, *note;
    bool simulated;
};
/* Files it among the serial's attempts, and in the lot's trail. */
bool store_add_by_hand(struct store *store, const struct hand_entry *entry, struct error *error);

/* Every attempt at a serial, of any module, oldest first. The text lives only during the call. */
bool store_visit_serial(struct store *store, const char *serial,
                        void (*visit)(void *context, const struct attempt *attempt), void *context,
                        struct error *error);

/* What earlier runs of a serial came to, but for rig errors that saw no defect. */
struct serial_history {
    int attempts, failures;
    enum verdict last;
};
struct serial_history store_serial_history(struct store *store, const char *module, bool simulated,
                                           const char *serial, struct error *error);

/* A check as the store knows it. One whose limits or unit change becomes another. */
struct stored_check {
    int64_t id;
    const char *key, *name, *unit; /* the key is the record's check id; the others may be NULL */
    double min, max;               /* on the measured value */
};

struct stored_value {
    int64_t attempt, check;
    double value, uncertainty;
};

struct value_visitor {
    void *context;
    /* Every check of the module, in rising order of id, before any value. May be NULL. */
    void (*check)(void *context, const struct stored_check *check);
    /* Every measurement, in the order of filing. */
    void (*value)(void *context, const struct stored_value *value);
};

/* Visits the lot's attempts up to the one with that id. */
bool store_visit_values(struct store *store, const struct lot *lot, int64_t last_attempt,
                        const struct value_visitor *visitor, struct error *error);

/* ---- Lots ---- */

/* `serials` ends with NULL, or is NULL. Sets the time of opening. Refuses a name that is taken. */
bool store_add_lot(struct store *store, const struct lot *lot, const char *const *serials,
                   struct error *error);
/* Writes the size, plans and terms of an open lot again. NULL `serials` keeps its list. */
bool store_amend_lot(struct store *store, const struct lot *lot, const char *const *serials,
                     struct error *error);
/* Sets the entry's time. */
bool store_add_to_trail(struct store *store, const char *lot, const struct trail_entry *entry,
                        struct error *error);
bool store_close_lot(struct store *store, const char *name, enum decision decision,
                     enum decision disposition, const char *note, struct error *error);

/* Every lot, oldest first, in an array that frees them. Empty on an error. */
GPtrArray *store_lots(struct store *store, struct error *error);
/* NULL, and no error, if no such lot was opened. */
struct inspection *store_inspect(struct store *store, const char *name, struct error *error);
/* How many records carry that lot's name, opened or not. */
int64_t store_count_attempts(struct store *store, const char *name, struct error *error);

/* ---- Merging ---- */

struct merge_counts {
    int64_t added, known, lots;
};

bool store_is_database(const char *path);
/* Adds the runs and lots of another store that this one lacks, to the store and to the counts. */
bool store_merge(struct store *store, const char *other_path, struct merge_counts *counts,
                 struct error *error);

#endif
