/*
 * Statements for the store's own files. The first failure is kept, and later statements do nothing
 * until sql_result hands it over.
 */
#ifndef LCDBENCH_LOT_SQL_H
#define LCDBENCH_LOT_SQL_H

#include "bench/lot/store.h"

#include <sqlite3.h>

#define STORE_APPLICATION_ID 1279476802 /* "LCDB" */
#define SQL_NOW "strftime('%Y-%m-%dT%H:%M:%fZ')"

struct store {
    sqlite3 *database;
    char *path;
    char *copy_path;        /* of the upgraded copy that stands in for the file, or NULL */
    GHashTable *statements; /* prepared once, by the address of their text */
    int depth;              /* of store_begin */
    int64_t data_version;
    struct error error;
};

/*
 * `text` is a literal. `types` has a letter for each argument: t text or NULL, i int, l int64_t,
 * d double or NAN. Text must outlive the query. Read the rows until sql_row is false.
 */
sqlite3_stmt *sql_query(struct store *store, const char *text, const char *types, ...);
bool sql_row(struct store *store, sqlite3_stmt *query);
/* Runs a query to its end, and returns the first column of its last row, or 0. */
int64_t sql_finish(struct store *store, sqlite3_stmt *query);
#define sql_run(store, ...) sql_finish(store, sql_query(store, __VA_ARGS__))
/* Several statements with no arguments. */
void sql_script(struct store *store, const char *text);

const char *sql_text(sqlite3_stmt *query, int column);
double sql_number(sqlite3_stmt *query, int column); /* NAN for NULL */
/* The position of a column's text in a list that ends with NULL; anything else is a failure. */
int sql_choice(struct store *store, sqlite3_stmt *query, int column, const char *const *names);

/* Inside a transaction: brings the tables to today's version. An empty file has version 0. */
void sql_upgrade(struct store *store, int from_version);
/* Adds the attempts of its lot to an inspection. */
void sql_read_attempts(struct store *store, struct inspection *inspection);

/* Keeps SQLite's last error, with its cure. */
void sql_fail(struct store *store);
/* True if nothing has failed; else sets the error, and the store can be used again. */
bool sql_result(struct store *store, struct error *error);

#endif
