#include "bench/app/station/bay.h"

#include "bench/app/job/stop.h"
#include "bench/app/station/conclude.h"
#include "reports/reports.h"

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
    bay->glass = bay->module && question->expected ? sim_module_glass(bay->module, 0) : NULL;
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

static struct record *run_job(struct bay *bay, struct job job, struct error *error)
{
    if (job.simulate)
        job.module = sim_module_new(job.profile, profile_backlight(job.profile, job.variant, error),
                                    &job.simulated, error);
    bay->module = job.module;
    struct record *record = error_is_set(error) ? NULL : job_run(&job, error);
    g_clear_pointer(&bay->module, sim_module_free);
    return record;
}

static void run_unit(struct bay *bay, const struct job *job, struct result *result)
{
    struct station *station = bay->station;
    struct error trouble = {0};

    result->folder = reports_prepare_folder(NULL, station->setup.folder, job->profile->name,
                                            bay->serial, &trouble);
    struct record *record = result->folder && write_placeholder(job, result->folder, &trouble)
                                ? run_job(bay, *job, &trouble)
                                : NULL;
    if (!record) {
        g_clear_pointer(&result->folder, g_free);
        result->cause = g_strdup_printf("Not tested: %s", trouble.message);
        return;
    }
    show_progress(bay, "saving", NULL, bay->fraction);
    conclude_run(bay, job, record, result);

    g_mutex_lock(&station->lock);
    wear_add(&bay->wear, record);
    if (bay->task == TASK_TEST && result->verdict != VERDICT_ERROR)
        known_good_count_unit(&bay->known_good);
    g_mutex_unlock(&station->lock);
    record_free(record);
}

static char *as_sentence(const struct error *error)
{
    return g_strdup_printf("%c%s", g_ascii_toupper(error->message[0]), error->message + 1);
}

static void run_after_hook(struct bay *bay, const struct job *job, struct result *result)
{
    const struct hook_result told = {result->verdict, result->cause, result->folder};
    struct error failure = {0};

    if (!hooks_after(&bay->station->setup.hooks, job, told, &failure))
        result->trouble = as_sentence(&failure);
}

static void test_unit(struct bay *bay, const struct job *job, struct result *result)
{
    struct error refusal = {0};

    if (!hooks_before(&bay->station->setup.hooks, job, job->observer, &refusal)) {
        result->refused = true;
        result->cause = as_sentence(&refusal);
        return;
    }
    run_unit(bay, job, result);
    run_after_hook(bay, job, result);
}

static void *do_task(void *context)
{
    struct bay *bay = context;
    bool checking = bay->task == TASK_CHECK;
    const struct observer observer = {.context = bay,
                                      .progress = show_progress,
                                      .should_stop = should_stop,
                                      .ask = !checking || bay->known_good.attended ? ask : NULL};
    struct job job = checking ? bay->known_good.job : bay->job;
    struct result result = {.bay = bay->number,
                            .task = bay->task,
                            .verdict = VERDICT_ERROR,
                            .serial = g_strdup(bay->serial)};

    job.observer = &observer;
    job.serial = bay->serial;
    job.operator_name = bay->operator_name;
    job.lot = checking ? NULL : bay->station->lot;
    job.simulated.seed = checking ? bay->known_good.baseline->seed : bay->seed;
    job.simulated.faults = (const char *const *)bay->faults;
    if (bay->task == TASK_DEFECT) {
        result.verdict = VERDICT_FAIL;
        result.cause = g_strdup(bay->defect);
        run_after_hook(bay, &job, &result);
    } else {
        (checking ? run_unit : test_unit)(bay, &job, &result);
    }

    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&bay->station->lock);
    station_add_result(bay->station, &result);
    bay->phase = PHASE_IDLE;
    return NULL;
}

void bay_clear(struct bay *bay)
{
    g_clear_pointer(&bay->thread, g_thread_join);
    g_clear_pointer(&bay->serial, g_free);
    g_clear_pointer(&bay->operator_name, g_free);
    g_clear_pointer(&bay->defect, g_free);
    g_clear_pointer(&bay->faults, g_strfreev);
}

static void start_task(struct bay *bay, enum task task, const char *serial)
{
    bay->task = task;
    bay->serial = g_strdup(serial);
    bay->operator_name = g_strdup(bay->station->operator_name);
    bay->unit_in_view = task != TASK_CHECK;
    bay->started = g_get_monotonic_time();

    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&bay->station->lock);
    bay->abort = false;
    bay->phase = PHASE_TESTING;
    bay->suite = task == TASK_DEFECT ? "saving" : "starting";
    bay->fraction = 0;
    bay->thread = g_thread_new("bay", do_task, bay);
}

void bay_start(struct bay *bay, const char *serial, struct serial_history history)
{
    bay_clear(bay);
    bay->history = history;
    if (bay->station->trainer)
        bay->faults = trainer_next(bay->station->trainer, serial, &bay->seed);
    start_task(bay, known_good_is(&bay->known_good, serial) ? TASK_CHECK : TASK_TEST, serial);
}

void bay_announce_defect(struct bay *bay, const struct hand_entry *entry)
{
    bay_clear(bay);
    bay->defect = g_strdup_printf("%s, by hand: %s", attempt_kind_names[entry->kind], entry->note);
    start_task(bay, TASK_DEFECT, entry->serial);
}
