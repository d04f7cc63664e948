/* Lots in the store. */
#include "bench/lot/sql.h"
#include "bench/record/aspect.h"

#define SELECT_LOTS                                                                                \
    "SELECT name, module, supplier, size, simulated, note, resubmits, opened, scheme, sample,"     \
    " accept, level, aql, tightened, resumed, closed, decision, disposition, closing_note,"        \
    " purchase_order, serial_pattern, profile_path, profile_sha256, limits, plan, plan_path,"      \
    " plan_sha256, steps, bus, buses, variant, required, minor_accept, minor_aql"                  \
    " FROM lots LEFT JOIN terms ON lot = name"
enum { FIRST_TERM_COLUMN = 19 };

static const char *if_standard(const struct lot *lot, const char *text)
{
    return lot->scheme == SCHEME_STANDARD ? text : NULL;
}

static void write_terms(struct store *store, const struct lot *lot, const char *const *serials)
{
    const struct recipe *recipe = &lot->recipe;
    g_autofree char *required = aspects_text(recipe->required);

    sql_run(store, "REPLACE INTO terms VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?, nullif(?, -1), ?)",
            "ttttttttttttttlt", lot->name, lot->order, lot->serial_pattern, lot->profile_path,
            lot->profile_hash, lot->limits, recipe->plan, recipe->plan_path, recipe->plan_hash,
            recipe->steps, recipe->bus, recipe->buses, recipe->variant, required,
            lot->two_classes ? lot->minor_accept : -1,
            lot->two_classes ? if_standard(lot, aql_names[lot->minor_aql]) : NULL);
    if (serials)
        sql_run(store, "DELETE FROM serials WHERE lot = ?", "t", lot->name);
    for (; serials && *serials; serials++)
        sql_run(store, "INSERT INTO serials VALUES (?, ?)", "tt", lot->name, *serials);
}

bool store_add_lot(struct store *store, const struct lot *lot, const char *const *serials,
                   struct error *error)
{
    if (!store_begin(store, error))
        return false;
    if (sql_run(store, "SELECT 1 FROM lots WHERE name = ?", "t", lot->name))
        error_set(&store->error, ERROR_INPUT,
                  "there is already a lot \"%s\"; give this one another name", lot->name);
    sql_run(store,
            "INSERT INTO lots VALUES (?,?,?,?,?,?,?," SQL_NOW
            ",?,?,?,?,?,?,?, NULL, NULL, NULL, NULL)",
            "tttlitttllttii", lot->name, lot->module, lot->supplier, lot->size, (int)lot->simulated,
            lot->note, lot->resubmits, scheme_names[lot->scheme], lot->plan.sample,
            lot->plan.accept, if_standard(lot, level_names[lot->level]),
            if_standard(lot, aql_names[lot->aql]), (int)lot->tightened, (int)lot->resumed);
    write_terms(store, lot, serials);
    return store_commit(store, error);
}

bool store_amend_lot(struct store *store, const struct lot *lot, const char *const *serials,
                     struct error *error)
{
    if (!store_begin(store, error))
        return false;
    sql_run(store,
            "UPDATE lots SET module = ?, supplier = ?, size = ?, scheme = ?, sample = ?,"
            " accept = ?, level = ?, aql = ?, tightened = ? WHERE name = ?",
            "ttltllttit", lot->module, lot->supplier, lot->size, scheme_names[lot->scheme],
            lot->plan.sample, lot->plan.accept, if_standard(lot, level_names[lot->level]),
            if_standard(lot, aql_names[lot->aql]), (int)lot->tightened, lot->name);
    write_terms(store, lot, serials);
    return store_commit(store, error);
}

bool store_add_to_trail(struct store *store, const char *lot, const struct trail_entry *entry,
                        struct error *error)
{
    g_autofree char *uuid = g_uuid_string_random();

    sql_run(store, "INSERT INTO trail VALUES (NULL, ?, trim(?)," SQL_NOW ",?,?,?,?)", "tttttt",
            uuid, lot, action_names[entry->action], entry->by, entry->detail, entry->note);
    return sql_result(store, error);
}

bool store_close_lot(struct store *store, const char *name, enum decision decision,
                     enum decision disposition, const char *note, struct error *error)
{
    sql_run(store,
            "UPDATE lots SET closed = " SQL_NOW ", decision = ?, disposition = ?, closing_note = ?"
            " WHERE name = ? AND closed IS NULL",
            "tttt", decision_names[decision], decision_names[disposition], note, name);
    return sql_result(store, error);
}

static const char *keep_text(struct lot *lot, sqlite3_stmt *query, int column)
{
    return lot_keep(lot, sql_text(query, column));
}

static void read_terms(struct store *store, sqlite3_stmt *query, struct lot *lot)
{
    struct recipe *recipe = &lot->recipe;
    const char *required = NULL;
    const char **texts[] = {
        &lot->order,    &lot->serial_pattern, &lot->profile_path, &lot->profile_hash, &lot->limits,
        &recipe->plan,  &recipe->plan_path,   &recipe->plan_hash, &recipe->steps,     &recipe->bus,
        &recipe->buses, &recipe->variant,     &required};
    int column = FIRST_TERM_COLUMN;

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = keep_text(lot, query, column++);
    if (required)
        aspects_parse(required, &recipe->required, &store->error);
    lot->two_classes = sqlite3_column_type(query, column) != SQLITE_NULL;
    lot->minor_accept = sqlite3_column_int64(query, column++);
    if (lot->two_classes && lot->scheme == SCHEME_STANDARD)
        lot->minor_aql = sql_choice(store, query, column, aql_names);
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
    read_terms(store, query, lot);
    return lot;
}

static void free_lot(void *lot)
{
    lot_free(lot);
}

GPtrArray *store_lots(struct store *store, struct error *error)
{
    GPtrArray *lots = g_ptr_array_new_with_free_func(free_lot);
    sqlite3_stmt *query = sql_query(store, SELECT_LOTS " ORDER BY opened, lots.rowid", "");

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

static void read_trail(struct store *store, struct inspection *inspection)
{
    sqlite3_stmt *query = sql_query(
        store, "SELECT action, time, name, detail, note FROM trail WHERE lot = ? ORDER BY time, id",
        "t", inspection->lot->name);

    while (sql_row(store, query))
        inspection_add_to_trail(inspection,
                                &(struct trail_entry){sql_choice(store, query, 0, action_names),
                                                      sql_text(query, 1), sql_text(query, 2),
                                                      sql_text(query, 3), sql_text(query, 4)});
}

struct inspection *store_inspect(struct store *store, const char *name, struct error *error)
{
    struct inspection *inspection = NULL;
    sqlite3_stmt *query = sql_query(store, SELECT_LOTS " WHERE name = trim(?)", "t", name);

    /* While the outer query is open, the others see the store at one instant. */
    while (sql_row(store, query)) {
        inspection_free(inspection);
        inspection = inspection_new(read_lot(store, query));
        read_serials(store, inspection);
        sql_read_attempts(store, inspection);
        read_trail(store, inspection);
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
