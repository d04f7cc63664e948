/*
 * Times `lcdbench lot report` and `lot status` on large lots. Each unit is the record of a
 * simulated run of the incoming plan, with its readings scattered and one unit in fifty failed.
 * Usage: lot_benchmark PROGRAM FOLDER
 */
#include "bench/app/job/filing.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define MODULE "bthq128064avd"
#define SCATTER 0.01
enum { ONE_FAILURE_IN = 50, EARLIER_LOT_UNITS = 2000, RUNS = 3 };

struct maker {
    struct store *store;
    struct record *typical, *unit;
    GRand *random;
};

static void must(const struct error *error)
{
    if (!error_is_set(error))
        return;
    fprintf(stderr, "lot_benchmark: %s\n", error->message);
    exit(EXIT_FAILURE);
}

static struct record *simulate_unit(void)
{
    struct error error = {0};
    struct job job = {.simulate = true};
    struct record *record =
        job_load(&job, MODULE, "ft2232h", "incoming", &error) ? job_run(&job, &error) : NULL;

    must(&error);
    g_assert(record);
    job_unload(&job);
    return record;
}

static void vary_unit(struct maker *maker)
{
    GPtrArray *checks = maker->unit->checks;

    for (guint i = 0; i < checks->len; i++) {
        struct check *check = checks->pdata[i];

        *check = *(struct check *)maker->typical->checks->pdata[i];
        check->value *= 1 + SCATTER * (g_rand_double(maker->random) - g_rand_double(maker->random));
    }
    maker->unit->verdict = VERDICT_PASS;
    if (g_rand_int_range(maker->random, 0, ONE_FAILURE_IN) == 0) {
        struct check *failed = checks->pdata[g_rand_int_range(maker->random, 0, (int)checks->len)];

        failed->status = STATUS_FAIL;
        maker->unit->verdict = VERDICT_FAIL;
    }
}

static void make_lot(struct maker *maker, const char *name, int size)
{
    struct error error = {0};
    struct lot lot = {.name = name,
                      .module = MODULE,
                      .supplier = "Acme",
                      .size = size,
                      .simulated = true,
                      .scheme = SCHEME_SCREENING,
                      .plan = {size, size}};
    bool added = false;

    store_begin(maker->store, &error);
    store_add_lot(maker->store, &lot, NULL, &error);
    for (int i = 0; i < size && !error_is_set(&error); i++) {
        g_autofree char *serial = g_strdup_printf("%s-%06d", name, i);
        g_autofree char *run_id = g_uuid_string_random();

        vary_unit(maker);
        maker->unit->lot = name;
        maker->unit->serial = serial;
        maker->unit->run_id = run_id;
        filing_add(maker->store, maker->unit, NULL, serial, &added, &error);
    }
    store_commit(maker->store, &error);
    must(&error);
}

struct cost {
    double seconds, cpu_seconds, megabytes;
};

static struct cost run_once(const char *const *command)
{
    gint64 started = g_get_monotonic_time();
    struct rusage usage;
    GPid child = 0;
    int status = 0;

    if (!g_spawn_async(NULL, (char **)command, NULL,
                       G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, &child,
                       NULL) ||
        wait4(child, &status, 0, &usage) < 0 || status != 0) {
        fprintf(stderr, "lot_benchmark: %s lot %s failed\n", command[0], command[2]);
        exit(EXIT_FAILURE);
    }
    return (struct cost){(double)(g_get_monotonic_time() - started) / G_USEC_PER_SEC,
                         (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                             (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) /
                                 G_USEC_PER_SEC,
                         (double)usage.ru_maxrss / 1024};
}

static struct cost best_run(const char *const *command)
{
    struct cost best = run_once(command);

    for (int run = 1; run < RUNS; run++) {
        struct cost cost = run_once(command);

        if (cost.seconds < best.seconds)
            best = cost;
    }
    return best;
}

static void time_lot(struct maker *maker, const char *program, const char *folder, int size)
{
    g_autofree char *name = g_strdup_printf("L%d", size);
    g_autofree char *out = g_build_filename(folder, name, NULL);
    const char *store = store_path(maker->store);

    make_lot(maker, name, size);
    struct cost report = best_run(
        (const char *[]){program, "lot", "report", name, "--store", store, "--out", out, NULL});
    struct cost status =
        best_run((const char *[]){program, "lot", "status", name, "--store", store, NULL});
    printf("%8d %9.2f %9.2f %12.0f %10.0f %9.3f\n", size, report.seconds, report.cpu_seconds,
           report.cpu_seconds / size * G_USEC_PER_SEC, report.megabytes, status.seconds);
    fflush(stdout);
}

int main(int argc, char **argv)
{
    struct error error = {0};

    if (argc != 3) {
        fputs("usage: lot_benchmark PROGRAM FOLDER\n", stderr);
        return EXIT_FAILURE;
    }
    g_autofree char *path = g_build_filename(argv[2], "results.sqlite", NULL);
    struct maker maker = {store_open(path, &error), simulate_unit(), simulate_unit(),
                          g_rand_new_with_seed(1)};
    must(&error);

    printf("Lots of simulated " MODULE " units, %u checks each; best of %d runs\n",
           maker.unit->checks->len, RUNS);
    puts("   units  report s     CPU s  CPU us/unit  memory MB  status s");
    make_lot(&maker, "earlier", EARLIER_LOT_UNITS);
    time_lot(&maker, argv[1], argv[2], 10 * 1000);
    time_lot(&maker, argv[1], argv[2], 100 * 1000);

    store_close(maker.store);
    record_free(maker.typical);
    record_free(maker.unit);
    g_rand_free(maker.random);
    return EXIT_SUCCESS;
}
