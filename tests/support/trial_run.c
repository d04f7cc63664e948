#include "tests/support/trial_run.h"
#include "tests/support/harness.h"

struct answer empty_the_socket(void *module G_GNUC_UNUSED, const struct question *question)
{
    return (struct answer){
        .kind = g_str_equal(question->id, QUESTION_EMPTY_SOCKET) ? ANSWER_YES : ANSWER_SKIPPED};
}

struct outcome trial_run(struct trial_run run)
{
    g_auto(GStrv) faults = g_strsplit(run.faults ? run.faults : "", " ", 0);
    g_auto(GStrv) only = g_strsplit(run.only ? run.only : "", " ", 0);
    g_auto(GStrv) traits = g_strsplit(run.traits ? run.traits : "", " ", 0);
    struct job job = {.simulate = true, .bus = run.bus, .only = (const char *const *)only};
    struct observer observer = {.ask = run.ask};
    struct error error = {0};
    struct outcome outcome;

    ck_assert_msg(job_load(&job, run.module, run.rig, run.plan, &error), "%s", error.message);
    job.simulated.faults = (const char *const *)faults;
    job.simulated.traits = (const char *const *)traits;
    job.simulated.seed = run.seed ? run.seed : -1;
    job.variant = run.variant;
    job.observer = &observer;
    job.module = observer.context = sim_module_new(
        job.profile, profile_backlight(job.profile, run.variant, &error), &job.simulated, &error);
    ck_assert_msg(job.module != NULL, "%s", error.message);
    outcome.record = job_run(&job, &error);
    ck_assert_msg(outcome.record != NULL, "%s", error.message);
    ck_assert(!sim_module_energised(job.module) || !rig_source(job.rig, SOURCE_VDD).switchable);

    outcome.cause = record_cause(outcome.record);
    outcome.hazards = sim_module_hazards(job.module);
    sim_module_free(job.module);
    job_unload(&job);
    return outcome;
}

enum status status_of(const struct outcome *outcome, const char *id)
{
    const struct check *check = record_find(outcome->record, id);

    ck_assert_msg(check != NULL, "there is no check %s", id);
    return check->status;
}
