/* The store's file: its version and its transactions. */
#include "bench/lot/sql.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { BUSY_TIMEOUT_MS = 60 * 1000, RETRY_MS = 10 };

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

static int version_of(struct store *store)
{
    return (int)sql_run(store, "PRAGMA user_version", "");
}

/* One transaction, in which the version is read again: another program may have come first. */
static bool upgrade(struct store *store, struct error *error)
{
    if (!store_begin(store, error))
        return false;

    int version = is_empty(store) ? 0 : version_of(store);
    if (version < STORE_VERSION)
        sql_upgrade(store, version);
    return store_commit(store, error);
}

static bool check_version(struct store *store, struct error *error)
{
    int64_t application = sql_run(store, "PRAGMA application_id", "");
    int version = version_of(store);

    if (!sql_result(store, error))
        return false;
    if (application != STORE_APPLICATION_ID || version < 1)
        return error_at(error, store->path, 0,
                        "this database is not an lcdbench results store; name another file");
    if (version > STORE_VERSION)
        return error_at(error, store->path, 0,
                        "this store has schema version %d, and this lcdbench reads up to version "
                        "%d; use a newer lcdbench",
                        version, STORE_VERSION);
    return true;
}

/* Goes on with a temporary copy in place of the file, which is left as it is. */
static bool work_on_copy(struct store *store, struct error *error)
{
    g_autoptr(GError) problem = NULL;
    int file = g_file_open_tmp("lcdbench-store-XXXXXX", &store->copy_path, &problem);

    if (file < 0)
        return error_set(error, ERROR_RIG, "cannot copy %s: %s", store->path, problem->message);
    close(file);
    sql_run(store, "VACUUM INTO ?", "t", store->copy_path);
    g_hash_table_remove_all(store->statements);
    sqlite3_close(store->database);
    if (sqlite3_open_v2(store->copy_path, &store->database, SQLITE_OPEN_READWRITE, NULL) !=
        SQLITE_OK)
        sql_fail(store);
    sql_script(store, "PRAGMA trusted_schema = OFF");
    return sql_result(store, error);
}

enum access { CREATE, CHANGE, READ };

static bool bring_up_to_date(struct store *store, enum access access, struct error *error)
{
    if (version_of(store) == STORE_VERSION)
        return true;
    if (access != READ && !sqlite3_db_readonly(store->database, "main"))
        return upgrade(store, error);
    if (!work_on_copy(store, error) || !upgrade(store, error))
        return false;
    sql_script(store, "PRAGMA query_only = ON");
    return sql_result(store, error);
}

static bool connect_store(struct store *store, enum access access, struct error *error)
{
    bool create = access == CREATE;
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
    if (empty && create)
        use_write_ahead_log(store);
    if (!sql_result(store, error) || (empty && create && !upgrade(store, error)))
        return false;
    return check_version(store, error) && bring_up_to_date(store, access, error);
}

static void finalize(void *query)
{
    sqlite3_finalize(query);
}

static struct store *open_store(const char *path, enum access access, struct error *error)
{
    struct store *store = g_new0(struct store, 1);

    store->path = resolve_path(path);
    store->statements = g_hash_table_new_full(NULL, NULL, NULL, finalize);
    store->data_version = -1;
    if (connect_store(store, access, error))
        return store;
    store_close(store);
    return NULL;
}

struct store *store_open(const char *path, struct error *error)
{
    return open_store(path, CREATE, error);
}

struct store *store_open_existing(const char *path, struct error *error)
{
    return open_store(path, CHANGE, error);
}

struct store *store_open_to_read(const char *path, struct error *error)
{
    return open_store(path, READ, error);
}

void store_close(struct store *store)
{
    if (!store)
        return;
    g_hash_table_unref(store->statements);
    sqlite3_close(store->database);
    if (store->copy_path)
        unlink(store->copy_path);
    g_free(store->copy_path);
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
