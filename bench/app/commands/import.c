/* `import`: records and stores from other hosts into this one's store. */
#include "bench/app/commands/commands.h"
#include "bench/app/job/filing.h"
#include "bench/record/json.h"
#include "reports/reports.h"
#include "reports/terminal.h"

#include <fts.h>
#include <inttypes.h>

/* Few enough that a station which shares the store hardly waits. */
enum { RECORDS_PER_TRANSACTION = 32 };

struct found {
    char *path, *started;
};

struct import {
    struct store *store;
    const char *lot; /* in place of each record's own, or NULL */
    GArray *found;   /* struct found */
    GPtrArray *lots; /* char *: those that the records name */
    struct merge_counts counts;
    int unreadable, captures;
};

static void report_problem(struct import *import, const struct error *problem)
{
    terminal_print(stderr, TONE_PLAIN, "lcdbench: %s\n", problem->message);
    import->unreadable++;
}

static void consider_record(struct import *import, const char *path)
{
    struct error problem = {0};
    struct record *record = record_load(path, &problem);

    if (record && record->capture.name)
        import->captures++;
    else if (record && !record->run_id)
        error_at(&problem, path, 0, "has no run id, so a second import could not be told from it");
    else if (record && record->only && (record->lot || import->lot))
        error_at(&problem, path, 0,
                 "ran only %s, and a part of a plan cannot pass a unit of a lot; test the unit "
                 "again without --only",
                 record->only);
    else if (record)
        g_array_append_vals(import->found,
                            &(struct found){g_strdup(path), g_strdup(record->started)}, 1);
    if (error_is_set(&problem))
        report_problem(import, &problem);
    record_free(record);
}

static void search_folder(struct import *import, const char *folder)
{
    FTS *walk = fts_open((char *[]){(char *)folder, NULL},
                         FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, NULL);
    struct error problem = {0};
    int seen = 0;

    for (FTSENT *entry; walk && (entry = fts_read(walk));) {
        /* The record of a --repeat stands for all of its runs. */
        if (entry->fts_info == FTS_D && entry->fts_level > 0 &&
            g_str_equal(entry->fts_name, REPORTS_RUNS_FOLDER)) {
            fts_set(walk, entry, FTS_SKIP);
        } else if (entry->fts_info == FTS_DNR) {
            error_at(&problem, entry->fts_path, 0, "%s", g_strerror(entry->fts_errno));
        } else if (entry->fts_info == FTS_F && g_str_equal(entry->fts_name, RECORD_FILE)) {
            consider_record(import, entry->fts_path);
            seen++;
        }
    }
    if (walk)
        fts_close(walk);
    if (seen == 0)
        error_at(&problem, folder, 0, "there is no " RECORD_FILE " in or below this folder");
    if (error_is_set(&problem))
        report_problem(import, &problem);
}

static void take_operand(struct import *import, const char *path)
{
    struct error problem = {0};

    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        search_folder(import, path);
    else if (!store_is_database(path))
        consider_record(import, path);
    else if (import->lot)
        error_at(&problem, path, 0, "a store's lots keep their names; --lot is for records");
    else
        store_merge(import->store, path, &import->counts, &problem);
    if (error_is_set(&problem))
        report_problem(import, &problem);
}

static void file_record(struct import *import, const char *path, struct error *error)
{
    struct record *record = record_load(path, error);
    g_autofree char *folder = g_path_get_dirname(path);
    bool added = false;

    if (!record)
        return;
    if (import->lot)
        record->lot = import->lot;
    if (filing_add(import->store, record, NULL, folder, &added, error)) {
        import->counts.added += added;
        import->counts.known += !added;
    }
    if (record->lot &&
        !g_ptr_array_find_with_equal_func(import->lots, record->lot, label_equal, NULL))
        g_ptr_array_add(import->lots, g_strdup(record->lot));
    record_free(record);
}

static int compare_start_times(const void *left, const void *right)
{
    return g_strcmp0(((const struct found *)left)->started, ((const struct found *)right)->started);
}

/* Oldest first, as a lot's sample is the first units to be filed. */
static bool file_records(struct import *import, struct error *error)
{
    g_array_sort(import->found, compare_start_times);
    for (guint next = 0; next < import->found->len && store_begin(import->store, error);) {
        guint end = MIN(import->found->len, next + RECORDS_PER_TRANSACTION);

        for (; next < end && !error_is_set(error); next++)
            file_record(import, g_array_index(import->found, struct found, next).path, error);
        if (!store_commit(import->store, error))
            break;
    }
    return !error_is_set(error);
}

static void summarise(const struct import *import, struct error *error)
{
    terminal_print(stdout, TONE_PLAIN, "Runs for %s: %" PRId64 " new, %" PRId64 " already there",
                   store_path(import->store), import->counts.added, import->counts.known);
    if (import->counts.lots)
        printf("; new lots: %" PRId64, import->counts.lots);
    if (import->captures)
        printf("; checked captures left out: %d", import->captures);
    if (import->unreadable)
        printf("; NOT imported: %d", import->unreadable);
    puts(".");
    for (guint i = 0; i < import->lots->len; i++)
        filing_print_lot(stdout, import->store, import->lots->pdata[i], error);
}

static void clear_found(void *found)
{
    g_free(((struct found *)found)->path);
    g_free(((struct found *)found)->started);
}

static enum exit_status run_import(const struct arguments *arguments, struct error *error)
{
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(struct found));
    g_autoptr(GPtrArray) lots = g_ptr_array_new_with_free_func(g_free);
    struct import import = {
        .store = store_open(arguments_text(arguments, "store"), error),
        .lot = arguments_text(arguments, "lot"),
        .found = found,
        .lots = lots,
    };

    if (!import.store)
        return EXIT_USAGE;
    g_array_set_clear_func(found, clear_found);
    for (const char *const *path = arguments_operands(arguments); *path; path++)
        take_operand(&import, *path);
    if (file_records(&import, error))
        summarise(&import, error);
    store_close(import.store);
    return import.unreadable ? EXIT_USAGE : EXIT_PASS;
}

const struct command command_import = {
    .name = "import",
    .summary = "Merge records or stores from other hosts into the results store",
    .operands = "PATH...",
    .min_operands = 1,
    .max_operands = -1,
    .description = "A PATH is a result.json, a folder to search for them, or another store. A run "
                   "that is already in the store is left as it is. What cannot be read is named, "
                   "the rest is imported, and the exit status is 2.",
    .example = "lcdbench import /mnt/line2/runs",
    .options =
        (const struct option_spec[]){
            {.name = "lot", .value = "LOT", .help = "File the records in this lot, not their own"},
            STORE_OPTION,
            {0},
        },
    .run = run_import,
};
