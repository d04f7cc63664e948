/* Records into the store, and their results out again. */
#include "bench/lot/sql.h"

#include <math.h>

/* A search that found only one end of its bracket has a bound, which is no measurement. */
static double measured_value(const struct check *check)
{
    bool only_a_bound = !isfinite(check->low) != !isfinite(check->high);

    return check->status == STATUS_UNTESTED || only_a_bound || !isfinite(check->value)
               ? NAN
               : check->value;
}

static int64_t find_or_add_check(struct store *store, const char *module, const struct check *check)
{
    double min = check_allowed(check).low;
    double max = check_allowed(check).high;
    int64_t id = sql_run(store,
                         "SELECT id FROM checks WHERE key = ? AND module = ? AND unit IS ?"
                         " AND min IS ? AND max IS ?",
                         "tttdd", check->id, module, check->unit, min, max);

    if (id)
        return id;
    g_autofree char *name =
        g_strconcat(check->name, check->is_need ? ", as the module needs it" : "", NULL);
    sql_run(store, "INSERT INTO checks (module, key, name, unit, min, max) VALUES (?,?,?,?,?,?)",
            "ttttdd", module, check->id, name, check->unit, min, max);
    return sqlite3_last_insert_rowid(store->database);
}

static void add_results(struct store *store, const struct record *record, int64_t attempt)
{
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];
        bool trouble = check->status == STATUS_FAIL || check->status == STATUS_INCONCLUSIVE;
        double value = measured_value(check);

        if (trouble || !isnan(value))
            sql_run(store, "INSERT INTO results VALUES (?,?,?,?,?,?,?)", "lltddtt", attempt,
                    find_or_add_check(store, record->module.name, check),
                    status_names[check->status], value, check->uncertainty,
                    trouble ? check->pins : NULL, trouble ? check->reason : NULL);
    }
}

/* An abort must not hide that a check had already failed. */
static const struct check *cause_or_first_failure(const struct record *record)
{
    struct record unfinished = *record;

    if (record->verdict == VERDICT_ERROR)
        unfinished.verdict = VERDICT_FAIL;
    return record_cause(&unfinished);
}

static void add_attempt(struct store *store, const struct record *record, const char *folder,
                        const char *cause)
{
    struct tally tally = record_tally(record);
    const struct check *check = cause_or_first_failure(record);
    g_autofree char *whole_path = folder ? g_canonicalize_filename(folder, NULL) : NULL;

    sql_run(store,
            "INSERT INTO attempts VALUES (NULL, ?1, nullif(trim(?2), ''), nullif(trim(?3), ''),"
            " ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17,"
            " EXISTS (SELECT 1 FROM lots WHERE name = trim(?2) AND closed IS NOT NULL))",
            "ttttittttttttttii", record->run_id, record->lot, record->serial, record->module.name,
            (int)record->simulated, verdict_names[record->verdict], record->started,
            record->plan.name, record->rig.name, record->host, record->operator_name, cause,
            check ? check->id : NULL, check ? check->pins : NULL, whole_path, tally.rows,
            tally.proven);
    add_results(store, record, sqlite3_last_insert_rowid(store->database));
}

bool store_add(struct store *store, const struct record *record, const char *folder,
               const char *cause, bool *added, struct error *error)
{
    if (!store_begin(store, error))
        return false;
    *added = !sql_run(store, "SELECT 1 FROM attempts WHERE run_id = ?", "t", record->run_id);
    if (*added)
        add_attempt(store, record, folder, cause);
    return store_commit(store, error);
}

struct serial_history store_serial_history(struct store *store, const char *module, bool simulated,
                                           const char *serial, struct error *error)
{
    struct serial_history history = {0};
    sqlite3_stmt *query =
        sql_query(store,
                  "SELECT verdict FROM attempts WHERE serial = ? AND module = ?"
                  " AND simulated = ? AND verdict != 'error' ORDER BY started, id",
                  "tti", serial, module, (int)simulated);

    while (sql_row(store, query)) {
        history.last = sql_choice(store, query, 0, verdict_names);
        history.attempts++;
        history.failures += history.last == VERDICT_FAIL;
    }
    sql_result(store, error);
    return history;
}

static void visit_checks(struct store *store, const char *module,
                         const struct value_visitor *visitor)
{
    sqlite3_stmt *query = sql_query(
        store, "SELECT id, key, name, unit, min, max FROM checks WHERE module = ? ORDER BY id", "t",
        module);

    while (sql_row(store, query))
        visitor->check(visitor->context,
                       &(struct stored_check){sqlite3_column_int64(query, 0), sql_text(query, 1),
                                              sql_text(query, 2), sql_text(query, 3),
                                              sql_number(query, 4), sql_number(query, 5)});
}

bool store_visit_values(struct store *store, const struct lot *lot, int64_t last_attempt,
                        const struct value_visitor *visitor, struct error *error)
{
    if (visitor->check)
        visit_checks(store, lot->module, visitor);

    sqlite3_stmt *query = sql_query(store,
                                    "SELECT attempt, check_id, value, uncertainty"
                                    " FROM attempts CROSS JOIN results ON attempt = id"
                                    " WHERE lot = ? AND id <= ? AND value NOT NULL ORDER BY id",
                                    "tl", lot->name, last_attempt);
    while (sql_row(store, query))
        visitor->value(visitor->context, &(struct stored_value){sqlite3_column_int64(query, 0),
                                                                sqlite3_column_int64(query, 1),
                                                                sqlite3_column_double(query, 2),
                                                                sqlite3_column_double(query, 3)});
    return sql_result(store, error);
}
