#include "bench/app/job/repeat.h"

#include "bench/regression/soak.h"
#include "reports/reports.h"

struct repetition {
    const struct observer *outer;
    int run, runs;
};

static void show_progress(void *context, const char *suite, const char *bus, double fraction)
{
    const struct repetition *repetition = context;
    g_autofree char *doing = g_strdup_printf("run %d: %s", repetition->run, suite);

    repetition->outer->progress(repetition->outer->context, doing, bus,
                                (repetition->run - 1 + fraction) / repetition->runs);
}

static bool should_stop(void *context)
{
    const struct observer *outer = ((const struct repetition *)context)->outer;

    return outer->should_stop(outer->context);
}

/* A run that cannot be saved ends the soak as the host's error. */
static void save(struct record *record, const char *folder, int run, bool in_full)
{
    g_autofree char *wanted = g_strdup_printf("%s/" REPORTS_RUNS_FOLDER "/%04d", folder, run);
    struct error error = {0};
    g_autofree char *made = reports_prepare_folder(wanted, NULL, NULL, NULL, &error);

    if (made != NULL)
        (in_full ? reports_write : reports_write_record)(record, made, &error);
    if (error_is_set(&error) && record->error == NULL) {
        record->error = record_keep(record, error.message);
        record->verdict = VERDICT_ERROR;
    }
}

struct record *repeat_job(const struct job *job, int runs, const char *folder, struct error *error)
{
    struct repetition repetition = {job->observer, 1, runs};
    const struct observer observer = {
        .context = &repetition, .progress = show_progress, .should_stop = should_stop};
    struct job each = *job;
    struct soak *soak = NULL;
    int not_passed = 0;

    each.observer = &observer;
    for (bool going = true; going && repetition.run <= runs; repetition.run++) {
        struct record *record = job_run(&each, error);

        if (record == NULL)
            break;
        save(record, folder, repetition.run,
             record->verdict != VERDICT_PASS && ++not_passed <= REPEAT_MOST_FULL_REPORTS);
        going = record->verdict != VERDICT_ERROR;
        if (soak == NULL)
            soak = soak_new();
        soak_add(soak, record);
        /* The lock is dropped between runs; a job that slips in then only delays this one. */
        each.wait = true;
    }
    if (soak == NULL)
        return NULL;

    struct record *summary = soak_finish(soak);
    if (summary->simulated)
        record_warn(summary, "A simulation repeats itself exactly, so these runs show no spread.");
    return summary;
}
