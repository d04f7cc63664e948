/* Attempts and their results out of the store. */
#include "bench/lot/sql.h"

/* Version 1 kept no list of doubts, but they are among its results. */
#define SELECT_ATTEMPTS                                                                            \
    "SELECT id, run_id, serial, module, started, plan, rig, host, operator, cause, folder,"        \
    " verdict, simulated, late, datasheet_rows, proven_rows, cause_key, cause_pins,"               \
    " iif(kind NOT NULL OR verdict = 'pass', doubts, (SELECT group_concat(key, char(10))"          \
    "  FROM results JOIN checks ON checks.id = check_id"                                           \
    "  WHERE results.attempt = attempts.id AND status = 'inconclusive')),"                         \
    " kind, buses, variant, calibrated, seen, unseen, skimmed, lot,"                               \
    " profile_sha256, limits, plan_sha256, steps, passed, warnings"                                \
    " FROM attempts LEFT JOIN details ON details.attempt = attempts.id"
enum { FIRST_SHARED_COLUMN = 27 };

struct shared_texts {
    GHashTable *by_id;
    GStringChunk *strings;
};

static GHashTable *table_by_id(void)
{
    return g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
}

static const char *shared_text(struct store *store, struct shared_texts *shared, int64_t id)
{
    char *text = id ? g_hash_table_lookup(shared->by_id, &id) : NULL;

    if (text || !id)
        return text;
    sqlite3_stmt *query = sql_query(store, "SELECT text FROM texts WHERE id = ?", "l", id);
    while (sql_row(store, query))
        text = g_string_chunk_insert(shared->strings, sql_text(query, 0));
    g_hash_table_insert(shared->by_id, g_memdup2(&id, sizeof id), text);
    return text;
}

static struct attempt read_attempt(struct store *store, sqlite3_stmt *query,
                                   struct shared_texts *shared)
{
    bool detailed = sql_text(query, 19) != NULL;
    struct attempt attempt = {
        .id = sqlite3_column_int64(query, 0),
        .run_id = sql_text(query, 1),
        .serial = sql_text(query, 2),
        .module = sql_text(query, 3),
        .started = sql_text(query, 4),
        .plan = sql_text(query, 5),
        .rig = sql_text(query, 6),
        .host = sql_text(query, 7),
        .operator_name = sql_text(query, 8),
        .cause = sql_text(query, 9),
        .folder = sql_text(query, 10),
        .verdict = sql_choice(store, query, 11, verdict_names),
        .simulated = sqlite3_column_int(query, 12),
        .late = sqlite3_column_int(query, 13),
        .rows = sqlite3_column_int(query, 14),
        .proven = sqlite3_column_int(query, 15),
        .cause_key = sql_text(query, 16),
        .cause_pins = sql_text(query, 17),
        .doubts = sql_text(query, 18),
        .detailed = detailed,
        .kind = detailed ? sql_choice(store, query, 19, attempt_kind_names) : ATTEMPT_RUN,
        .buses = sql_text(query, 20),
        .variant = sql_text(query, 21),
        .calibrated = sql_text(query, 22),
        .seen = sqlite3_column_int(query, 23),
        .unseen = sqlite3_column_int(query, 24),
        .skimmed = sqlite3_column_int(query, 25),
        .lot = sql_text(query, 26),
    };
    const char **texts[] = {&attempt.profile_hash, &attempt.limits, &attempt.plan_hash,
                            &attempt.steps,        &attempt.passed, &attempt.warnings};

    for (int i = 0; i < (int)G_N_ELEMENTS(texts); i++)
        *texts[i] =
            shared_text(store, shared, sqlite3_column_int64(query, FIRST_SHARED_COLUMN + i));
    return attempt;
}

void sql_read_attempts(struct store *store, struct inspection *inspection)
{
    g_autoptr(GHashTable) by_id = table_by_id();
    struct shared_texts shared = {by_id, inspection->strings};
    sqlite3_stmt *query =
        sql_query(store, SELECT_ATTEMPTS " WHERE lot = ? ORDER BY id", "t", inspection->lot->name);

    while (sql_row(store, query)) {
        struct attempt attempt = read_attempt(store, query, &shared);

        inspection_add(inspection, &attempt);
    }
}

bool store_visit_serial(struct store *store, const char *serial,
                        void (*visit)(void *context, const struct attempt *attempt), void *context,
                        struct error *error)
{
    g_autoptr(GHashTable) by_id = table_by_id();
    g_autoptr(GStringChunk) strings = g_string_chunk_new(4096);
    struct shared_texts shared = {by_id, strings};
    sqlite3_stmt *query = sql_query(
        store, SELECT_ATTEMPTS " WHERE serial = trim(?) ORDER BY started, id", "t", serial);

    while (sql_row(store, query)) {
        struct attempt attempt = read_attempt(store, query, &shared);

        visit(context, &attempt);
    }
    return sql_result(store, error);
}

struct serial_history store_serial_history(struct store *store, const char *module, bool simulated,
                                           const char *serial, struct error *error)
{
    struct serial_history history = {0};
    sqlite3_stmt *query =
        sql_query(store,
                  "SELECT iif(verdict = 'error', 'fail', verdict) FROM attempts"
                  " WHERE serial = ? AND module = ? AND simulated = ?"
                  " AND (verdict != 'error' OR cause_key NOT NULL) ORDER BY started, id",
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
