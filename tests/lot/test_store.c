/* What the store reports as saved stays saved, once, whatever happens to its writers. */
#include "bench/lot/sql.h"
#include "tests/support/harness.h"

#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CHECKS = 30, WRITERS = 4, KILLS = 60, LEAST_SAVED_EACH = 10 };

static char *store_file(void)
{
    return g_build_filename(scratch_folder(), "results.sqlite", NULL);
}

static bool save(struct store *store, int writer, int number, struct error *error)
{
    struct record *record = record_new();
    bool added = false;

    record->run_id = record->serial = record_printf(record, "%d-%d", writer, number);
    record->module.name = "m";
    record->lot = "L";
    record->verdict = VERDICT_PASS;
    for (int i = 0; i < CHECKS; i++) {
        struct check check = check_blank(record_printf(record, "c.%d", i), "A check");

        check.status = STATUS_PASS;
        check.value = number;
        record_add(record, &check);
    }
    bool saved = store_add(store, record, (struct record_context){0}, &added, error);
    record_free(record);
    return saved;
}

/* Each of the writer's first `saved` records is there, whole, and at most one more. */
static void assert_holds(struct store *store, int writer, int saved)
{
    g_autofree char *pattern = g_strdup_printf("%d-%%", writer);
    int64_t all = sql_run(store, "SELECT count(*) FROM attempts WHERE serial LIKE ?", "t", pattern);
    int64_t whole =
        sql_run(store,
                "SELECT count(DISTINCT serial) FROM attempts WHERE serial LIKE ?1"
                " AND (SELECT count(*) FROM results WHERE attempt = id AND value < ?2) = ?3",
                "tii", pattern, saved, (int)CHECKS);

    ck_assert_int_eq(whole, saved);
    ck_assert_int_le(all, saved + 1);
    ck_assert_int_eq(sql_run(store, "SELECT count(*) FROM results", ""),
                     CHECKS * sql_run(store, "SELECT count(*) FROM attempts", ""));
    ck_assert(sql_run(store, "SELECT integrity_check = 'ok' FROM pragma_integrity_check", ""));
}

/* Like a station that is restarted, it sends again the record that it never saw confirmed. */
static pid_t start_writer(const char *path, int writer, volatile int *saved)
{
    pid_t child = fork();

    if (child != 0)
        return child;
    alarm(60);
    for (struct error error = {0};; (*saved)++) {
        struct store *store = store_open(path, &error);

        if (!store || !save(store, writer, *saved, &error)) {
            fprintf(stderr, "%s\n", error.message);
            _exit(1);
        }
        store_close(store);
    }
}

static void kill_writer(pid_t writer)
{
    int status = 0;

    ck_assert_int_gt(writer, 0);
    kill(writer, SIGKILL);
    waitpid(writer, &status, 0);
    ck_assert_msg(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL, "a writer failed by itself");
}

static bool all_have_saved_enough(const volatile int *saved)
{
    for (int i = 0; i < WRITERS; i++)
        if (saved[i] < LEAST_SAVED_EACH)
            return false;
    return true;
}

START_TEST(writers_killed_at_random_lose_and_duplicate_nothing)
{
    g_autofree char *path = store_file();
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    volatile int *saved = mmap(NULL, WRITERS * sizeof(int), PROT_READ | PROT_WRITE,
                               MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    pid_t writers[WRITERS];

    for (int i = 0; i < WRITERS; i++)
        writers[i] = start_writer(path, i, &saved[i]);
    for (int kills = 0; kills < KILLS || !all_have_saved_enough(saved); kills++) {
        int victim = g_rand_int_range(random, 0, WRITERS);

        g_usleep(g_rand_int_range(random, 0, 15000 + 100 * kills));
        kill_writer(writers[victim]);
        writers[victim] = start_writer(path, victim, &saved[victim]);
    }
    for (int i = 0; i < WRITERS; i++)
        kill_writer(writers[i]);

    struct store *store = store_open_existing(path, &(struct error){0});
    for (int i = 0; i < WRITERS; i++)
        assert_holds(store, i, saved[i]);
    store_close(store);
}
END_TEST

/* The disk fills either as a failed write, or as SQLite's own "full". */
static void limit_room(struct store *store, bool by_write, bool limited)
{
    struct rlimit room;

    getrlimit(RLIMIT_FSIZE, &room);
    room.rlim_cur = limited ? 300 * 1024 : room.rlim_max;
    signal(SIGXFSZ, SIG_IGN);
    if (by_write)
        setrlimit(RLIMIT_FSIZE, &room);
    else
        sql_script(store, limited ? "PRAGMA max_page_count = 16" : "PRAGMA max_page_count = 9999");
}

START_TEST(a_full_disk_is_reported_and_loses_nothing)
{
    g_autofree char *path = store_file();
    struct error error = {0};
    struct store *store = store_open(path, &error);
    int saved = 0;

    limit_room(store, _i, true);
    while (saved < 1000 && save(store, 0, saved, &error))
        saved++;
    limit_room(store, _i, false);
    ck_assert_int_gt(saved, 0);
    ck_assert_int_eq(error.kind, ERROR_RIG);
    assert_contains(error.message, "see that the disk has room");
    ck_assert_int_eq(sql_run(store, "SELECT count(*) FROM attempts", ""), saved);

    ck_assert(save(store, 0, saved++, &(struct error){0}));
    store_close(store);
    store = store_open_existing(path, &(struct error){0});
    assert_holds(store, 0, saved);
    store_close(store);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, writers_killed_at_random_lose_and_duplicate_nothing);
    tcase_add_loop_test(tests, a_full_disk_is_reported_and_loses_nothing, 0, 2);
}
