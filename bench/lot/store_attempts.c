/* Records, and entries made by hand, into the store. */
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

/* A text that many attempts share is kept once, under a number that every store gives it. */
static int64_t add_text(struct store *store, const char *text)
{
    enum { HEX_DIGITS = 15 };

    if (!text)
        return 0;
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    digest[HEX_DIGITS] = '\0';
    int64_t id = g_ascii_strtoll(digest, NULL, 16) + 1;
    sql_run(store, "INSERT OR IGNORE INTO texts VALUES (?, ?)", "lt", id, text);
    return id;
}

static int64_t add_attempt(struct store *store, const struct attempt *attempt)
{
    sql_run(store,
            "INSERT INTO attempts VALUES (NULL, ?1, nullif(trim(?2), ''), nullif(trim(?3), ''),"
            " ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17,"
            " EXISTS (SELECT 1 FROM lots WHERE name = trim(?2) AND closed IS NOT NULL))",
            "ttttittttttttttii", attempt->run_id, attempt->lot, attempt->serial, attempt->module,
            (int)attempt->simulated, verdict_names[attempt->verdict], attempt->started,
            attempt->plan, attempt->rig, attempt->host, attempt->operator_name, attempt->cause,
            attempt->cause_key, attempt->cause_pins, attempt->folder, attempt->rows,
            attempt->proven);

    int64_t id = sqlite3_last_insert_rowid(store->database);
    sql_run(store,
            "INSERT INTO details VALUES (?,?,?,?,?,?,?,?,?, nullif(?, 0), nullif(?, 0),"
            " nullif(?, 0), nullif(?, 0), nullif(?, 0), nullif(?, 0))",
            "lttttiiitllllll", id, attempt_kind_names[attempt->kind], attempt->buses,
            attempt->variant, attempt->calibrated, (int)attempt->seen, (int)attempt->unseen,
            (int)attempt->skimmed, attempt->doubts, add_text(store, attempt->profile_hash),
            add_text(store, attempt->limits), add_text(store, attempt->plan_hash),
            add_text(store, attempt->steps), add_text(store, attempt->passed),
            add_text(store, attempt->warnings));
    return id;
}

static void add_record(struct store *store, const struct record *record,
                       struct record_context context)
{
    g_autoptr(GStringChunk) strings = g_string_chunk_new(4096);
    g_autofree char *folder = context.folder ? g_canonicalize_filename(context.folder, NULL) : NULL;
    struct attempt attempt = attempt_of_record(record, strings);

    attempt.folder = folder;
    attempt.cause = context.cause;
    attempt.steps = context.steps;
    add_results(store, record, add_attempt(store, &attempt));
}

bool store_add(struct store *store, const struct record *record, struct record_context context,
               bool *added, struct error *error)
{
    if (!store_begin(store, error))
        return false;
    *added = !sql_run(store, "SELECT 1 FROM attempts WHERE run_id = ?", "t", record->run_id);
    if (*added)
        add_record(store, record, context);
    return store_commit(store, error);
}

static void add_hand_attempt(struct store *store, const struct hand_entry *entry)
{
    bool defect = entry->kind != ATTEMPT_DISMISSAL;
    const char *kind = attempt_kind_names[entry->kind];
    struct record *stamp = record_new();

    add_attempt(store, &(struct attempt){
                           .kind = entry->kind,
                           .run_id = stamp->run_id,
                           .started = stamp->started,
                           .host = stamp->host,
                           .lot = entry->lot,
                           .serial = entry->serial,
                           .module = entry->module,
                           .simulated = entry->simulated,
                           .operator_name = entry->by,
                           .verdict = defect ? VERDICT_FAIL : VERDICT_ERROR,
                           .cause = record_printf(stamp, "%s, by hand: %s", kind, entry->note),
                           .cause_key = defect ? kind : NULL,
                       });
    record_free(stamp);
}

bool store_add_by_hand(struct store *store, const struct hand_entry *entry, struct error *error)
{
    bool defect = entry->kind != ATTEMPT_DISMISSAL;
    g_autofree char *detail = g_strdup_printf(
        "%s: %s", entry->serial, defect ? attempt_kind_names[entry->kind] : "made no contact");
    const struct trail_entry line = {.action = defect ? ACTION_DEFECT : ACTION_DISMISSED,
                                     .by = entry->by,
                                     .detail = detail,
                                     .note = entry->note};

    if (!store_begin(store, error))
        return false;
    add_hand_attempt(store, entry);
    if (entry->lot)
        store_add_to_trail(store, entry->lot, &line, error);
    return store_commit(store, error);
}
