/* An upgrade of the store is killed at each of its writes in turn. */
#include "bench/lot/sql.h"
#include "tests/support/harness.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static int writes_left;

/* Half of the fatal write reaches the file, as when the power fails. */
static ssize_t mortal_write(int file, const void *bytes, size_t size, off_t offset)
{
    ssize_t written = pwrite(file, bytes, --writes_left < 0 ? size / 2 : size, offset);

    if (writes_left < 0)
        raise(SIGKILL);
    return written;
}

/* False if it got to its end. */
static bool kill_an_upgrade(const char *path, int writes)
{
    pid_t child = fork();
    int status = 0;

    if (child == 0) {
        sqlite3_vfs *files = sqlite3_vfs_find(NULL);

        writes_left = writes;
        files->xSetSystemCall(files, "pwrite64", (sqlite3_syscall_ptr)mortal_write);
        store_close(store_open_existing(path, &(struct error){0}));
        _exit(0);
    }
    waitpid(child, &status, 0);
    return WIFSIGNALED(status);
}

static int append_row(void *text, int columns, char **values, char **names G_GNUC_UNUSED)
{
    for (int i = 0; i < columns; i++)
        g_string_append_printf(text, "%s|", values[i] ? values[i] : "NULL");
    return 0;
}

static char *query_text(const char *path, const char *statements)
{
    GString *text = g_string_new(NULL);
    sqlite3 *database = NULL;

    sqlite3_open(path, &database);
    ck_assert_int_eq(sqlite3_exec(database, statements, append_row, text, NULL), SQLITE_OK);
    sqlite3_close(database);
    return g_string_free(text, FALSE);
}

static const char CONTENTS[] =
    "SELECT * FROM lots; SELECT * FROM serials; SELECT * FROM attempts;"
    "SELECT * FROM checks; SELECT * FROM results; PRAGMA integrity_check";

static void assert_is_whole(const char *path, const char *contents)
{
    g_autofree char *version = query_text(
        path, "PRAGMA user_version; SELECT count(*) FROM sqlite_master WHERE type = 'table'");
    struct error error = {0};
    struct store *store = store_open_existing(path, &error);

    ck_assert_msg(g_str_equal(version, "1|5|") || g_str_equal(version, "2|9|"), "%s", version);
    ck_assert_msg(store, "%s", error.message);
    struct inspection *inspection = store_inspect(store, "accepted", &error);
    ck_assert_int_eq(inspection->conforming, 7);
    inspection_free(inspection);
    store_close(store);

    g_autofree char *now = query_text(path, CONTENTS);
    ck_assert(g_str_equal(now, contents));
}

START_TEST(a_migration_killed_at_any_write_loses_nothing)
{
    g_autofree char *sample = NULL, *bytes = NULL;
    const char *original = scratch_file("original.sqlite", "");
    bool killed = true;
    gsize size = 0;
    int writes = 0;

    ck_assert(g_file_get_contents("tests/formats/store-1-runs.sql", &sample, NULL, NULL));
    g_free(query_text(original, "PRAGMA journal_mode = WAL"));
    g_free(query_text(original, sample));
    g_autofree char *contents = query_text(original, CONTENTS);
    ck_assert(g_file_get_contents(original, &bytes, &size, NULL));

    for (; killed; writes++) {
        g_autofree char *name = g_strdup_printf("%d.sqlite", writes);
        const char *path = scratch_bytes(name, bytes, size);

        killed = kill_an_upgrade(path, writes);
        assert_is_whole(path, contents);
    }
    ck_assert_int_gt(writes, 10);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_migration_killed_at_any_write_loses_nothing);
}
