/* How long each plan takes for each module on the reference fixture, and what it costs the host. */
#include "bench/base/catalog.h"
#include "hw/sim/traits.h"
#include "reports/reports.h"
#include "reports/wording.h"
#include "tools/bench/floor.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CPU_RUNS = 5, UNITS_PER_REPORT = 100 };
static const char rig[] = "ft2232h";
static const double milli = 1e-3;

static G_NORETURN void give_up(const char *what, const char *why)
{
    fprintf(stderr, "bench_speed: %s: %s\n", what, why);
    exit(EXIT_FAILURE);
}

/* A module with several backlights is timed with its first. */
static void load(struct job *job, const char *module, const char *plan)
{
    struct error error = {0};

    *job = (struct job){.simulate = true};
    if (!job_load(job, module, rig, plan, &error))
        give_up(module, error.message);
    if (job->profile->backlight_count > 1)
        job->variant = job->profile->backlights[0].variant;
}

static struct physics nominal_physics(void)
{
    struct traits nominal = traits_draw(-1);

    return (struct physics){
        .vlcd_rise = nominal.of[TRAIT_VLCD_RISE],
        .vlcd_fall = nominal.of[TRAIT_VLCD_FALL],
        .vlcd_reset = nominal.of[TRAIT_VLCD_RESET],
        .frame = nominal.of[TRAIT_FRAME],
    };
}

static struct record *run_good_unit(const struct job *job)
{
    struct error error = {0};
    struct record *record = job_run(job, &error);

    if (!record || record->verdict != VERDICT_PASS)
        give_up(job->profile->name, record ? "a good unit did not pass" : error.message);
    return record;
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);

    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *inner = g_build_filename(path, name, NULL);

        remove_tree(inner);
    }
    g_remove(path);
}

static double children_cpu(void)
{
    struct rusage usage;

    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / G_USEC_PER_SEC;
}

static int compare_doubles(const void *left, const void *right)
{
    return (*(const double *)left > *(const double *)right) -
           (*(const double *)left < *(const double *)right);
}

/* Of the whole program, from start to last report, the simulation included: the median. */
static double host_cpu(const char *program, const struct job *job, const char *folder)
{
    const char *arguments[] = {program,
                               "run",
                               job->profile->name,
                               "--rig",
                               rig,
                               "--plan",
                               job->plan->name,
                               "--simulate",
                               "--out",
                               folder,
                               job->variant ? "--variant" : NULL,
                               job->variant,
                               NULL};
    double seconds[CPU_RUNS];
    int runs = job->plan->every_bus ? 1 : CPU_RUNS;

    for (int i = 0; i < runs; i++) {
        double before = children_cpu();
        int status = 0;

        if (!g_spawn_sync(NULL, (char **)arguments, NULL,
                          G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL,
                          NULL, &status, NULL) ||
            !g_spawn_check_wait_status(status, NULL))
            give_up(program, "a good unit did not pass");
        seconds[i] = children_cpu() - before;
        remove_tree(folder);
    }
    qsort(seconds, runs, sizeof *seconds, compare_doubles);
    return seconds[runs / 2];
}

/* Returns whether the plan is within its target, or has none. */
static bool print_row(const char *program, const char *module, const char *plan, const char *folder)
{
    struct record *batched, *baseline;
    struct floor floor;
    struct job job;

    load(&job, module, plan);
    floor = floor_of(&job, nominal_physics());
    batched = run_good_unit(&job);
    job.unbatched = true;
    baseline = run_good_unit(&job);

    double target = speed_target(&job);
    bool over = batched->rig_time_s > target;
    printf("| `%s` | %.3f s | %s | %" G_GUINT64_FORMAT
           " | %.3f s | %.0f + %.0f + %.0f + %.0f | %.1f "
           "| %.2f s | %.1f | %.2f s |\n",
           module, batched->rig_time_s,
           isnan(target) ? "none"
                         : phrase_printf("%s %.0f s", over ? "**over**" : "within", target).text,
           batched->round_trips, floor_total(floor), floor.waits / milli, floor.cycles / milli,
           floor.settling / milli, floor.conversions / milli,
           batched->rig_time_s / floor_total(floor), baseline->rig_time_s,
           baseline->rig_time_s / batched->rig_time_s, host_cpu(program, &job, folder));
    fflush(stdout);
    record_free(batched);
    record_free(baseline);
    job_unload(&job);
    return !over;
}

/* As Markdown, for docs/speed.md. Returns how many modules are over the plan's target. */
static int print_table(const char *program, char **modules, const char *plan, const char *folder)
{
    int over = 0;

    printf(
        "\n## %s\n\n| Module | Rig time | Target | USB round trips | Floor | Its parts, ms | Times "
        "the floor | Baseline | Speed-up | Host CPU |\n|---|---|---|---|---|---|---|---|---|---|\n",
        plan);
    for (; *modules; modules++)
        over += !print_row(program, *modules, plan, folder);
    return over;
}

static char **modules_that_suit_the_rig(void)
{
    g_auto(GStrv) all = catalog_names(CATALOG_MODULE);
    g_autoptr(GStrvBuilder) suited = g_strv_builder_new();

    for (char **module = all; *module; module++) {
        struct error error = {0};
        struct job job;

        load(&job, *module, "line");
        if (job_validate(&job, &error))
            g_strv_builder_add(suited, *module);
        else
            printf("%s is left out: %s\n", *module, error.message);
        job_unload(&job);
    }
    return g_strv_builder_end(suited);
}

static double resident_megabytes(void)
{
    g_autofree char *text = NULL;
    char *resident;

    if (!g_file_get_contents("/proc/self/statm", &text, NULL, NULL))
        give_up("/proc/self/statm", "cannot be read");
    g_ascii_strtoull(text, &resident, 10);
    return g_ascii_strtod(resident, NULL) * (double)sysconf(_SC_PAGESIZE) / 1e6;
}

/* One process, as at a station: each unit has a seed of its own, and its files are loaded anew. */
static void print_memory(char **modules, int units, const char *folder)
{
    printf("\nResident memory in one process, plan line, reports for one unit in %d:\n",
           UNITS_PER_REPORT);
    for (int unit = 1; unit <= units; unit++) {
        struct error error = {0};
        struct record *record;
        struct job job;

        load(&job, modules[unit % g_strv_length(modules)], "line");
        job.simulated.seed = unit;
        record = job_run(&job, &error);
        if (record && unit % UNITS_PER_REPORT == 1 && g_mkdir_with_parents(folder, 0700) == 0)
            reports_write(record, folder, &error);
        if (error_is_set(&error))
            give_up(job.profile->name, error.message);
        remove_tree(folder);
        record_free(record);
        job_unload(&job);
        if (unit == units / 10 || unit == units / 2 || unit == units)
            printf("  after %5d units: %.1f MB\n", unit, resident_megabytes());
    }
}

int main(int argc, char **argv)
{
    g_auto(GStrv) modules = modules_that_suit_the_rig();
    g_autofree char *scratch = NULL, *folder = NULL;
    guint64 units;
    int over = 0;

    if (argc < 4 || !g_ascii_string_to_unsigned(argv[2], 10, 0, G_MAXINT, &units, NULL))
        give_up("usage", "bench_speed PROGRAM UNITS PLAN...");
    scratch = g_dir_make_tmp("lcdbench-speed-XXXXXX", NULL);
    if (!scratch)
        give_up(g_get_tmp_dir(), "cannot be written");
    folder = g_build_filename(scratch, "out", NULL);

    printf("Speed on rig %s. Rig time, floor and baseline are MODELLED; host CPU is "
           "measured.\nThe baseline makes one USB round trip per transfer. The floor's parts are "
           "waits, cycles, settling and conversions.\n",
           rig);
    for (int plan = 3; plan < argc; plan++)
        over += print_table(argv[1], modules, argv[plan], folder);
    if (over > 0)
        printf("\n%d of these runs are OVER their target of modelled rig time.\n", over);
    else
        puts("\nEvery run that has a target of modelled rig time is within it.");
    if (units > 0)
        print_memory(modules, (int)units, folder);
    remove_tree(scratch);
    return EXIT_SUCCESS;
}
