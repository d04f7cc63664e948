/* One store into another. */
#include "bench/lot/sql.h"

#include <stdio.h>
#include <string.h>

#define SAME_CHECK                                                                                 \
    "mine.key = theirs.key AND mine.module = theirs.module AND mine.unit IS theirs.unit"           \
    " AND mine.min IS theirs.min AND mine.max IS theirs.max"

bool store_is_database(const char *path)
{
    static const char magic[] = "SQLite format 3";
    char start[sizeof magic];
    FILE *file = fopen(path, "rbe");

    if (!file)
        return false;
    bool matches = fread(start, sizeof start, 1, file) == 1 && !memcmp(start, magic, sizeof magic);
    fclose(file);
    return matches;
}

/* Two deliveries that merely share a name must not pool their units. */
static void refuse_namesakes(struct store *store, const char *other_path)
{
    sqlite3_stmt *query =
        sql_query(store,
                  "SELECT name FROM main.lots mine JOIN other.lots theirs USING (name)"
                  " WHERE (mine.module, mine.supplier, mine.size, mine.simulated)"
                  " != (theirs.module, theirs.supplier, theirs.size, theirs.simulated)",
                  "");

    while (sql_row(store, query))
        error_at(&store->error, other_path, 0,
                 "its lot \"%s\" differs from the one here in module, supplier, size or "
                 "simulation, so nothing was merged; import its records' folders with --lot",
                 sql_text(query, 0));
}

static void merge_attempts(struct store *store, struct merge_counts *counts)
{
    int64_t last = sql_run(store, "SELECT max(id) FROM main.attempts", "");

    sql_script(store,
               "INSERT INTO main.attempts SELECT NULL, run_id, lot, serial, module, simulated,"
               " verdict, started, plan, rig, host, operator, cause, cause_key, cause_pins,"
               " folder, datasheet_rows, proven_rows,"
               " coalesce((SELECT closed IS NOT NULL FROM main.lots WHERE name = lot), late)"
               " FROM other.attempts WHERE run_id NOT IN (SELECT run_id FROM main.attempts)"
               " ORDER BY id");
    int64_t added = sqlite3_changes(store->database);
    counts->added += added;
    counts->known += sql_run(store, "SELECT count(*) FROM other.attempts", "") - added;

    sql_script(store, "INSERT OR IGNORE INTO main.texts SELECT * FROM other.texts");
    sql_run(store,
            "INSERT INTO main.details SELECT new.id, kind, buses, variant, calibrated, seen,"
            " unseen, skimmed, doubts, profile_sha256, limits, plan_sha256, steps, passed, warnings"
            " FROM main.attempts new CROSS JOIN other.attempts old USING (run_id)"
            " CROSS JOIN other.details ON attempt = old.id WHERE new.id > ?",
            "l", last);
    sql_script(store, "INSERT INTO main.checks SELECT NULL, module, key, name, unit, min, max"
                      " FROM other.checks theirs WHERE NOT EXISTS"
                      " (SELECT 1 FROM main.checks mine WHERE " SAME_CHECK ") ORDER BY id");
    sql_run(store,
            "INSERT INTO main.results SELECT new.id, mine.id, status, value, uncertainty, pins,"
            " reason FROM main.attempts new CROSS JOIN other.attempts old USING (run_id)"
            " CROSS JOIN other.results ON attempt = old.id"
            " CROSS JOIN other.checks theirs ON theirs.id = check_id"
            " CROSS JOIN main.checks mine ON " SAME_CHECK " WHERE new.id > ?",
            "l", last);
}

/* A lot that both stores have keeps the plan, the terms and the state that it has here. */
static void merge_lots(struct store *store, struct merge_counts *counts)
{
    sql_script(store, "INSERT OR IGNORE INTO main.trail SELECT NULL, uuid, lot, time, action, name,"
                      " detail, note FROM other.trail WHERE lot NOT IN (SELECT name FROM main.lots)"
                      " OR action NOT IN ('opened', 'amended', 'closed', 'overruled', 'cancelled')"
                      " ORDER BY id;"
                      "INSERT INTO main.terms SELECT * FROM other.terms"
                      " WHERE lot NOT IN (SELECT name FROM main.lots);"
                      "INSERT INTO main.serials SELECT * FROM other.serials"
                      " WHERE lot NOT IN (SELECT name FROM main.lots);"
                      "INSERT INTO main.lots SELECT * FROM other.lots"
                      " WHERE name NOT IN (SELECT name FROM main.lots)");
    counts->lots += sqlite3_changes(store->database);
}

static void merge_file(struct store *store, const char *file, const char *other_path,
                       struct merge_counts *counts, struct error *error)
{
    struct merge_counts merged = *counts;

    sql_run(store, "ATTACH ? AS other", "t", file);
    if (store_begin(store, error)) {
        refuse_namesakes(store, other_path);
        merge_attempts(store, &merged);
        merge_lots(store, &merged);
        if (store_commit(store, error))
            *counts = merged;
    }
    sqlite3_exec(store->database, "DETACH other", NULL, NULL, NULL);
}

bool store_merge(struct store *store, const char *other_path, struct merge_counts *counts,
                 struct error *error)
{
    struct store *other = store_open_to_read(other_path, error);

    if (other && !g_str_equal(other->path, store->path))
        merge_file(store, other->copy_path ? other->copy_path : other->path, other_path, counts,
                   error);
    store_close(other);
    return !error_is_set(error);
}
