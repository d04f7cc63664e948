/* Lots in the store. */
#include "bench/lot/sql.h"

#define NOW "strftime('%Y-%m-%dT%H:%M:%fZ')"
#define SELECT_LOTS                                                                                \
    "SELECT name, module, supplier, size, simulated, note, resubmits, opened, scheme, sample,"     \
    " accept, level, aql, tightened, resumed, closed, decision, disposition, closing_note"         \
    " FROM lots"

bool store_add_lot(struct store *store, const struct lot *lot, const char *const *serials,
                   struct error *error)
{
    bool standard = lot->scheme == SCHEME_STANDARD;

    if (!store_begin(store, error))
        return false;
    if (sql_run(store, "SELECT 1 FROM lots WHERE name = ?", "t", lot->name))
        error_set(&store->error, ERROR_INPUT,
                  "there is already a lot \"%s\"; give this one another name", lot->name);
    sql_run(store,
            "INSERT INTO lots VALUES (?,?,?,?,?,?,?," NOW ",?,?,?,?,?,?,?, NULL, NULL, NULL, NULL)",
            "tttlitttllttii", lot->name, lot->module, lot->supplier, lot->size, (int)lot->simulated,
            lot->note, lot->resubmits, scheme_names[lot->scheme], lot->plan.sample,
            lot->plan.accept, standard ? level_names[lot->level] : NULL,
            standard ? aql_names[lot->aql] : NULL, (int)lot->tightened, (int)lot->resumed);
    for (; serials && *serials; serials++)
        sql_run(store, "INSERT INTO serials VALUES (?, ?)", "tt", lot->name, *serials);
    return store_commit(store, error);
}

bool store_close_lot(struct store *store, const char *name, enum decision decision,
                     enum decision disposition, const char *note, struct error *error)
{
    sql_run(store,
            "UPDATE lots SET closed = " NOW ", decision = ?, disposition = ?, closing_note = ?"
            " WHERE name = ? AND closed IS NULL",
            "tttt", decision_names[decision], decision_names[disposition], note, name);
    return sql_result(store, error);
}

static const char *keep_text(struct lot *lot, sqlite3_stmt *query, int column)
{
    const char *text = sql_text(query, column);

    return text ? g_string_chunk_insert(lot->strings, text) : NULL;
}

static struct lot *read_lot(struct store *store, sqlite3_stmt *query)
{
    struct lot *lot = lot_new();

    lot->name = keep_text(lot, query, 0);
    lot->module = keep_text(lot, query, 1);
    lot->supplier = keep_text(lot, query, 2);
    lot->size = sqlite3_column_int64(query, 3);
    lot->simulated = sqlite3_column_int(query, 4);
    lot->note = keep_text(lot, query, 5);
    lot->resubmits = keep_text(lot, query, 6);
    lot->opened = keep_text(lot, query, 7);
    lot->scheme = sql_choice(store, query, 8, scheme_names);
    lot->plan.sample = sqlite3_column_int64(query, 9);
    lot->plan.accept = sqlite3_column_int64(query, 10);
    if (lot->scheme == SCHEME_STANDARD) {
        lot->level = sql_choice(store, query, 11, level_names);
        lot->aql = sql_choice(store, query, 12, aql_names);
    }
    lot->tightened = sqlite3_column_int(query, 13);
    lot->resumed = sqlite3_column_int(query, 14);
    lot->closed = keep_text(lot, query, 15);
    if (lot->closed) {
        lot->decision = sql_choice(store, query, 16, decision_names);
        lot->disposition = sql_choice(store, query, 17, decision_names);
    }
    lot->closing_note = keep_text(lot, query, 18);
    return lot;
}

static void free_lot(void *lot)
{
    lot_free(lot);
}

GPtrArray *store_lots(struct store *store, struct error *error)
{
    GPtrArray *lots = g_ptr_array_new_with_free_func(free_lot);
    sqlite3_stmt *query = sql_query(store, SELECT_LOTS " ORDER BY opened, rowid", "");

    while (sql_row(store, query))
        g_ptr_array_add(lots, read_lot(store, query));
    if (!sql_result(store, error))
        g_ptr_array_set_size(lots, 0);
    return lots;
}

static void read_serials(struct store *store, struct inspection *inspection)
{
    sqlite3_stmt *query =
        sql_query(store, "SELECT serial FROM serials WHERE lot = ?", "t", inspection->lot->name);

    while (sql_row(store, query))
        inspection_list(inspection, sql_text(query, 0));
}

static void read_attempts(struct store *store, struct inspection *inspection)
{
    sqlite3_stmt *query = sql_query(
        store,
        "SELECT id, run_id, serial, module, started, plan, rig, host, operator, cause, folder,"
        " verdict, simulated, late, datasheet_rows, proven_rows, cause_key, cause_pins"
        " FROM attempts WHERE lot = ? ORDER BY id",
        "t", inspection->lot->name);

    while (sql_row(store, query)) {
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
        };
        inspection_add(inspection, &attempt);
    }
}

struct inspection *store_inspect(struct store *store, const char *name, struct error *error)
{
    struct inspection *inspection = NULL;
    sqlite3_stmt *query = sql_query(store, SELECT_LOTS " WHERE name = trim(?)", "t", name);

    /* While the outer query is open, all three see the store at one instant. */
    while (sql_row(store, query)) {
        inspection_free(inspection);
        inspection = inspection_new(read_lot(store, query));
        read_serials(store, inspection);
        read_attempts(store, inspection);
        inspection_decide(inspection);
    }
    if (sql_result(store, error))
        return inspection;
    inspection_free(inspection);
    return NULL;
}

int64_t store_count_attempts(struct store *store, const char *name, struct error *error)
{
    int64_t count = sql_run(store, "SELECT count(*) FROM attempts WHERE lot = trim(?)", "t", name);

    sql_result(store, error);
    return count;
}
