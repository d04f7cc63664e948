/* The store's file: its schema, its version and its transactions. */
#include "bench/lot/sql.h"

#include <errno.h>
#include <string.h>

#define APPLICATION_ID 1279476802 /* "LCDB" */
enum { BUSY_TIMEOUT_MS = 60 * 1000, RETRY_MS = 10 };

static const char schema[] =
    "CREATE TABLE lots (\n"
    "  name TEXT NOT NULL UNIQUE COLLATE NOCASE, module TEXT NOT NULL COLLATE NOCASE,\n"
    "  supplier TEXT NOT NULL COLLATE NOCASE, size INTEGER NOT NULL CHECK (size > 0),\n"
    "  simulated INTEGER NOT NULL, note TEXT, resubmits TEXT, opened TEXT NOT NULL,\n"
    "  scheme TEXT NOT NULL, sample INTEGER NOT NULL CHECK (sample BETWEEN 1 AND size),\n"
    "  accept INTEGER NOT NULL, level TEXT, aql TEXT, tightened INTEGER NOT NULL,\n"
    "  resumed INTEGER NOT NULL, closed TEXT, decision TEXT, disposition TEXT,\n"
    "  closing_note TEXT);\n"
    "CREATE TABLE serials (\n"
    "  lot TEXT NOT NULL COLLATE NOCASE, serial TEXT NOT NULL COLLATE NOCASE,\n"
    "  PRIMARY KEY (lot, serial)) WITHOUT ROWID;\n"
    "CREATE TABLE attempts (\n"
    "  id INTEGER PRIMARY KEY, run_id TEXT NOT NULL UNIQUE, lot TEXT COLLATE NOCASE,\n"
    "  serial TEXT COLLATE NOCASE, module TEXT NOT NULL COLLATE NOCASE,\n"
    "  simulated INTEGER NOT NULL, verdict TEXT NOT NULL, started TEXT, plan TEXT, rig TEXT,\n"
    "  host TEXT, operator TEXT, cause TEXT, cause_key TEXT, cause_pins TEXT, folder TEXT,\n"
    "  datasheet_rows INTEGER NOT NULL, proven_rows INTEGER NOT NULL, late INTEGER NOT NULL);\n"
    "CREATE INDEX attempts_by_lot ON attempts (lot);\n"
    "CREATE INDEX attempts_by_serial ON attempts (serial);\n"
    "CREATE TABLE checks (\n"
    "  id INTEGER PRIMARY KEY, module TEXT NOT NULL COLLATE NOCASE, key TEXT NOT NULL,\n"
    "  name TEXT, unit TEXT, min REAL, max REAL);\n"
    "CREATE INDEX checks_by_key ON checks (key);\n"
    "CREATE TABLE results (\n"
    "  attempt INTEGER NOT NULL REFERENCES attempts, check_id INTEGER NOT NULL REFERENCES checks,\n"
    "  status TEXT NOT NULL, value REAL, uncertainty REAL, pins TEXT, reason TEXT,\n"
    "  PRIMARY KEY (attempt, check_id)) WITHOUT ROWID;\n"
    "PRAGMA application_id = " G_STRINGIFY(APPLICATION_ID) ";\n"
                                                           "PRAGMA user_version = 1;\n";

static char *resolve_path(const char *path)
{
    const char *from_environment = g_getenv("LCDBENCH_STORE");

    if (!path && from_environment && *from_environment)
        path = from_environment;
    /* An absolute path also keeps SQLite from reading ":memory:" or "file:" as more than a name. */
    if (path)
        return g_canonicalize_filename(path, NULL);
    return g_build_filename(g_get_user_data_dir(), "lcdbench", "results.sqlite", NULL);
}

static bool is_empty(struct store *store)
{
    return sql_run(store, "SELECT count(*) FROM sqlite_master", "") == 0;
}

/* SQLite does not wait for the lock that this needs, and stations may start together. */
static void use_write_ahead_log(struct store *store)
{
    int code = SQLITE_BUSY;

    for (int waited = 0; code == SQLITE_BUSY && waited < BUSY_TIMEOUT_MS; waited += RETRY_MS) {
        code = sqlite3_exec(store->database, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
        if (code == SQLITE_BUSY)
            sqlite3_sleep(RETRY_MS);
    }
    if (code != SQLITE_OK)
        sql_fail(store);
}

static bool create_schema(struct store *store, struct error *error)
{
    use_write_ahead_log(store);
    if (!store_begin(store, error))
        return false;
    if (is_empty(store))
        sql_script(store, schema);
    return store_commit(store, error);
}

static bool check_version(struct store *store, struct error *error)
{
    int64_t application = sql_run(store, "PRAGMA application_id", "");
    int version = (int)sql_run(store, "PRAGMA user_version", "");

    if (!sql_result(store, error))
        return false;
    if (application != APPLICATION_ID)
        return error_at(error, store->path, 0,
                        "this database is not an lcdbench results store; name another file");
    if (version != STORE_VERSION)
        return error_at(error, store->path, 0,
                        "this store has schema version %d, and this lcdbench reads version %d; "
                        "use a newer lcdbench",
                        version, STORE_VERSION);
    return true;
}

static bool connect_store(struct store *store, bool create, struct error *error)
{
    g_autofree char *folder = g_path_get_dirname(store->path);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (create ? SQLITE_OPEN_CREATE : 0);

    if (!create && !g_file_test(store->path, G_FILE_TEST_EXISTS))
        return error_at(error, store->path, 0,
                        "there is no results store here; `lcdbench lot open` makes one, and "
                        "--store names another");
    if (create && g_mkdir_with_parents(folder, 0777) != 0)
        return error_at(error, folder, 0, "cannot make the store's folder: %s", g_strerror(errno));
    if (sqlite3_open_v2(store->path, &store->database, flags, NULL) != SQLITE_OK)
        sql_fail(store);
    sqlite3_busy_timeout(store->database, BUSY_TIMEOUT_MS);
    sql_script(store, "PRAGMA synchronous = FULL; PRAGMA trusted_schema = OFF");

    bool empty = is_empty(store);
    if (!sql_result(store, error) || (empty && create && !create_schema(store, error)))
        return false;
    return check_version(store, error);
}

static void finalize(void *query)
{
    sqlite3_finalize(query);
}

static struct store *open_store(const char *path, bool create, struct error *error)
{
    struct store *store = g_new0(struct store, 1);

    store->path = resolve_path(path);
    store->statements = g_hash_table_new_full(NULL, NULL, NULL, finalize);
    store->data_version = -1;
    if (connect_store(store, create, error))
        return store;
    store_close(store);
    return NULL;
}

struct store *store_open(const char *path, struct error *error)
{
    return open_store(path, true, error);
}

struct store *store_open_existing(const char *path, struct error *error)
{
    return open_store(path, false, error);
}

void store_close(struct store *store)
{
    if (!store)
        return;
    g_hash_table_unref(store->statements);
    sqlite3_close(store->database);
    g_free(store->path);
    g_free(store);
}

const char *store_path(const struct store *store)
{
    return store->path;
}

bool store_changed(struct store *store)
{
    int64_t before = store->data_version;
    struct error unreadable = {0};

    store->data_version = sql_run(store, "PRAGMA data_version", "");
    return !sql_result(store, &unreadable) || store->data_version != before;
}

bool store_begin(struct store *store, struct error *error)
{
    if (store->depth == 0)
        sql_script(store, "BEGIN IMMEDIATE");
    if (!sql_result(store, error))
        return false;
    store->depth++;
    return true;
}

bool store_commit(struct store *store, struct error *error)
{
    if (--store->depth == 0 && !error_is_set(error))
        sql_script(store, "COMMIT");
    sql_result(store, error);
    if (store->depth == 0 && !sqlite3_get_autocommit(store->database))
        sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    return !error_is_set(error);
}
