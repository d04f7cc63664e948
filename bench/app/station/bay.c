#include "bench/app/station/bay.h"

#include "bench/app/job/filing.h"
#include "bench/app/job/stop.h"
#include "reports/reports.h"
#include "reports/wording.h"

/* A module does not stay powered all night for an operator who has gone home. */
#define PATIENCE (10 * G_TIME_SPAN_MINUTE)
#define PACE_STEP (20 * G_TIME_SPAN_MILLISECOND)

static bool should_stop(void *context)
{
    struct bay *bay = context;

    return bay->abort || stop_requested(NULL);
}

static void keep_pace(struct bay *bay, double fraction)
{
    gint64 due =
        bay->started + (gint64)(fraction * bay->station->setup.pace_ms * G_TIME_SPAN_MILLISECOND);

    while (g_get_monotonic_time() < due && !should_stop(bay))
        g_usleep(PACE_STEP);
}

/* The test never waits for whoever is drawing the screen. */
static void show_progress(void *context, const char *suite, const char *bus G_GNUC_UNUSED,
                          double fraction)
{
    struct bay *bay = context;

    if (g_mutex_trylock(&bay->station->lock)) {
        bay->suite = suite;
        bay->fraction = fraction;
        g_mutex_unlock(&bay->station->lock);
    }
    if (bay->job.simulate)
        keep_pace(bay, fraction);
}

static struct answer ask(void *context, const struct question *question)
{
    struct bay *bay = context;
    struct station *station = bay->station;
    gint64 deadline = g_get_monotonic_time() + PATIENCE;
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);

    bay->phase = PHASE_ASKING;
    bay->question = question;
    bay->question_number = ++station->questions;
    bay->glass = bay->module ? sim_module_glass(bay->module, 0) : NULL;
    bay->answer = (struct answer){.kind = ANSWER_SKIPPED};
    while (bay->phase == PHASE_ASKING && !bay->abort)
        if (!g_cond_wait_until(&station->answered, &station->lock, deadline))
            bay->abort = true;
    bay->phase = PHASE_TESTING;
    g_clear_pointer(&bay->glass, screen_free);
    return bay->answer;
}

void bay_answer(struct bay *bay, const struct answer *answer)
{
    bay->answer = *answer;
    bay->phase = PHASE_TESTING;
    g_cond_broadcast(&bay->station->answered);
}

bool bay_abort(struct bay *bay)
{
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&bay->station->lock);

    bay->abort = true;
    g_cond_broadcast(&bay->station->answered);
    return bay->phase != PHASE_IDLE;
}

/* A station that is killed outright leaves a record too, and a full disk shows before power-on. */
static bool write_placeholder(const struct job *job, const char *folder, struct error *error)
{
    struct record *record = job_placeholder(job);
    bool written = reports_write_record(record, folder, error);

    record_free(record);
    return written;
}

static struct record *run_job(struct bay *bay, struct error *error)
{
    const struct observer observer = {
        .context = bay, .progress = show_progress, .should_stop = should_stop, .ask = ask};
    struct job job = bay->job;

    if (job.simulate)
        job.module = sim_module_new(job.profile, profile_backlight(job.profile, job.variant, error),
                                    &job.simulated, error);
    job.observer = &observer;
    bay->module = job.module;
    struct record *record = error_is_set(error) ? NULL : job_run(&job, error);
    g_clear_pointer(&bay->module, sim_module_free);
    return record;
}

/* The store is tried even if the reports could not be written: it may be on another disk. */
static void save(struct bay *bay, const struct record *record, struct result *result,
                 struct error *error)
{
    struct station *station = bay->station;
    struct error filing = {0};
    bool added = false;

    if (!reports_write(record, result->folder, error))
        g_clear_pointer(&result->folder, g_free);

    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);
    if (filing_add(station->store, record, result->folder, &added, &filing))
        station_read_lot(station, true, &(struct error){0});
    else
        error_set(error, filing.kind, "%s", filing.message);
}

static char *retest_remark(const struct serial_history *history, enum verdict verdict)
{
    if (history->attempts == 0 || verdict == VERDICT_ERROR)
        return NULL;
    if (history->failures && verdict == VERDICT_PASS)
        return g_strdup_printf("Attempt %d. This unit failed before, and that failure stays on "
                               "record.",
                               history->attempts + 1);
    return g_strdup_printf("Attempt %d; the last was %s.", history->attempts + 1,
                           verdict_names[history->last]);
}

static void describe(struct result *result, const struct bay *bay, const struct record *record,
                     const struct error *trouble)
{
    if (!record) {
        result->cause = g_strdup_printf("Not tested: %s", trouble->message);
    } else if (error_is_set(trouble)) {
        result->cause = g_strdup_printf("NOT SAVED in full (its verdict was %s): %s",
                                        verdict_names[record->verdict], trouble->message);
    } else {
        result->verdict = record->verdict;
        result->aborted = record->verdict == VERDICT_ERROR && bay->abort;
        result->cause = wording_cause(record);
        result->proven = g_strdup(wording_proven(record).text);
        result->caution = record->warnings->len ? g_strdup(record->warnings->pdata[0]) : NULL;
        result->remark = retest_remark(&bay->history, record->verdict);
    }
}

static void *test_unit(void *context)
{
    struct bay *bay = context;
    struct station *station = bay->station;
    struct error trouble = {0};
    struct result result = {
        .bay = bay->number,
        .verdict = VERDICT_ERROR,
        .serial = g_strdup(bay->serial),
        .folder = reports_prepare_folder(NULL, station->setup.folder, bay->job.profile->name,
                                         bay->serial, &trouble),
    };
    struct record *record = result.folder && write_placeholder(&bay->job, result.folder, &trouble)
                                ? run_job(bay, &trouble)
                                : NULL;

    if (record) {
        show_progress(bay, "saving", NULL, bay->fraction);
        save(bay, record, &result, &trouble);
    } else {
        g_clear_pointer(&result.folder, g_free);
    }
    describe(&result, bay, record, &trouble);

    g_mutex_lock(&station->lock);
    if (record)
        wear_add(&bay->wear, record);
    station_add_result(station, &result);
    bay->phase = PHASE_IDLE;
    g_mutex_unlock(&station->lock);
    record_free(record);
    return NULL;
}

void bay_clear(struct bay *bay)
{
    g_clear_pointer(&bay->thread, g_thread_join);
    g_clear_pointer(&bay->serial, g_free);
    g_clear_pointer(&bay->faults, g_strfreev);
}

void bay_start(struct bay *bay, const char *serial, struct serial_history history)
{
    struct station *station = bay->station;

    bay_clear(bay);
    bay->serial = g_strdup(serial);
    bay->history = history;
    bay->started = g_get_monotonic_time();
    if (station->trainer)
        bay->faults = trainer_next(station->trainer, serial, &bay->job.simulated.seed);
    bay->job.simulated.faults = (const char *const *)bay->faults;
    bay->job.serial = bay->serial;
    bay->job.lot = station->lot;

    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);
    bay->abort = false;
    bay->phase = PHASE_TESTING;
    bay->suite = "starting";
    bay->fraction = 0;
    bay->thread = g_thread_new("bay", test_unit, bay);
}
