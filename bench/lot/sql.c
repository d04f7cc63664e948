#include "bench/lot/sql.h"

#include "bench/base/text.h"

#include <math.h>
#include <stdarg.h>

void sql_fail(struct store *store)
{
    enum error_kind kind = ERROR_RIG;
    const char *cure = "";

    switch (sqlite3_errcode(store->database)) {
    case SQLITE_FULL:
    case SQLITE_IOERR:
        cure = "; see that the disk has room. What was saved before is safe";
        break;
    case SQLITE_BUSY:
        cure = "; another program has held it for too long";
        break;
    case SQLITE_CORRUPT:
        cure = "; restore a backup, or start a new store and import the records' folders";
        break;
    case SQLITE_NOTADB:
    case SQLITE_CANTOPEN:
    case SQLITE_READONLY:
        kind = ERROR_INPUT;
        cure = "; name a results store that you may write with --store";
        break;
    default:
        break;
    }
    error_set(&store->error, kind, "%s: %s%s", store->path, sqlite3_errmsg(store->database), cure);
}

bool sql_result(struct store *store, struct error *error)
{
    if (!error_is_set(&store->error))
        return true;
    error_set(error, store->error.kind, "%s", store->error.message);
    store->error.kind = ERROR_NONE;
    return false;
}

static sqlite3_stmt *prepare(struct store *store, const char *text)
{
    sqlite3_stmt *query = g_hash_table_lookup(store->statements, text);

    if (query)
        return query;
    if (sqlite3_prepare_v2(store->database, text, -1, &query, NULL) == SQLITE_OK)
        g_hash_table_insert(store->statements, (char *)text, query);
    else
        sql_fail(store);
    return query;
}

sqlite3_stmt *sql_query(struct store *store, const char *text, const char *types, ...)
{
    sqlite3_stmt *query = error_is_set(&store->error) ? NULL : prepare(store, text);
    va_list values;

    va_start(values, types);
    for (int i = 0; query && types[i]; i++) {
        if (types[i] == 't')
            sqlite3_bind_text(query, i + 1, va_arg(values, const char *), -1, SQLITE_STATIC);
        else if (types[i] == 'i')
            sqlite3_bind_int(query, i + 1, va_arg(values, int));
        else if (types[i] == 'l')
            sqlite3_bind_int64(query, i + 1, va_arg(values, int64_t));
        else
            sqlite3_bind_double(query, i + 1, va_arg(values, double));
    }
    va_end(values);
    return query;
}

bool sql_row(struct store *store, sqlite3_stmt *query)
{
    int code = error_is_set(&store->error) ? SQLITE_DONE : sqlite3_step(query);

    if (code == SQLITE_ROW)
        return true;
    if (code != SQLITE_DONE)
        sql_fail(store);
    sqlite3_reset(query);
    return false;
}

int64_t sql_finish(struct store *store, sqlite3_stmt *query)
{
    int64_t value = 0;

    while (sql_row(store, query))
        value = sqlite3_column_int64(query, 0);
    return value;
}

void sql_script(struct store *store, const char *text)
{
    if (!error_is_set(&store->error) &&
        sqlite3_exec(store->database, text, NULL, NULL, NULL) != SQLITE_OK)
        sql_fail(store);
}

const char *sql_text(sqlite3_stmt *query, int column)
{
    return (const char *)sqlite3_column_text(query, column);
}

double sql_number(sqlite3_stmt *query, int column)
{
    return sqlite3_column_type(query, column) == SQLITE_NULL ? NAN
                                                             : sqlite3_column_double(query, column);
}

int sql_choice(struct store *store, sqlite3_stmt *query, int column, const char *const *names)
{
    const char *text = sql_text(query, column);
    int found = text ? text_index(text, names) : -1;

    if (found < 0)
        error_set(&store->error, ERROR_INPUT, "%s: the column %s holds a value that is not known",
                  store->path, sqlite3_column_name(query, column));
    return MAX(found, 0);
}
