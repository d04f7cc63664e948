/* What the bays share: the lot in hand, and the latest results. */
#include "bench/app/station/station.h"

#include "bench/app/job/filing.h"
#include "reports/lot/terminal.h"
#include "suites/suites.h"

const char *result_word(const struct result *result)
{
    if (result->aborted)
        return "aborted";
    if (result->refused)
        return "refused";
    if (result->task == TASK_CHECK && result->verdict == VERDICT_PASS)
        return "checked";
    return verdict_names[result->verdict];
}

void result_clear(struct result *result)
{
    g_free(result->serial);
    g_free(result->cause);
    g_free(result->proven);
    g_free(result->aspects);
    g_free(result->remark);
    g_free(result->trouble);
    g_free(result->caution);
    g_free(result->folder);
}

static void show_lot(struct station *station, struct inspection *inspection)
{
    json_t *status = inspection ? lot_status_json(inspection) : NULL;

    inspection_free(station->inspection);
    station->inspection = inspection;
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);
    json_decref(station->lot_status);
    station->lot_status = status;
}

bool station_read_lot(struct station *station, bool always, struct error *error)
{
    if (!station->lot || (!store_changed(station->store) && !always))
        return true;

    struct inspection *inspection = store_inspect(station->store, station->lot, error);
    if (inspection || !error_is_set(error))
        show_lot(station, inspection);
    return !error_is_set(error);
}

/* From the station's own settings, as those of the last lot's recipe must go. */
static bool follow_recipe(struct bay *bay, const struct lot *lot, struct error *error)
{
    const struct station_setup *setup = &bay->station->setup;
    g_autofree const char **suites = suite_names();
    struct job job = setup->job;

    job.profile = bay->job.profile;
    job.rig = bay->job.rig;
    job.simulated.seed = -1;
    job.plan = plan_load(setup->plan ? setup->plan : STATION_USUAL_PLAN, suites, error);
    if (!job.plan ||
        (lot && !terms_follow_recipe(lot, &job, (struct circumstances){setup->plan != NULL, true},
                                     error))) {
        plan_free(job.plan);
        return false;
    }
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&bay->station->lock);
    plan_free(bay->job.plan);
    bay->job = job;
    bay->required = lot ? lot->recipe.required : 0;
    return true;
}

bool station_fit_bay(struct bay *bay, const struct inspection *inspection, struct error *error)
{
    const struct lot *lot = inspection ? inspection->lot : NULL;
    g_autofree char *text = lot ? recipe_text(&lot->recipe) : NULL;
    g_autofree char *recipe = text ? g_strconcat(text, "; ", lot->recipe.steps, NULL) : NULL;

    if (lot && !terms_admit_job(lot, &bay->job, error))
        return false;
    if (g_strcmp0(recipe, bay->recipe) == 0)
        return true;
    if (!follow_recipe(bay, lot, error))
        return false;
    g_free(bay->recipe);
    bay->recipe = g_steal_pointer(&recipe);
    return true;
}

bool station_change_lot(struct station *station, const char *name, struct error *error)
{
    if (!label_check("lot's name", name, LABEL_MAX_CHARACTERS, error))
        return false;

    struct inspection *inspection = store_inspect(station->store, name, error);
    if (error_is_set(error) || !station_fit_bay(&station->bays[0], inspection, error)) {
        inspection_free(inspection);
        return false;
    }
    show_lot(station, inspection);
    for (int i = 0; i < station->bay_count; i++)
        station->bays[i].unit_in_view = false;
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);
    g_free(station->lot);
    station->lot = g_strdup(inspection ? inspection->lot->name : name);
    return true;
}

static struct result copy_result(const struct result *result)
{
    struct result copy = *result;
    char **texts[] = {&copy.serial,  &copy.cause,  &copy.proven,  &copy.remark,
                      &copy.caution, &copy.folder, &copy.aspects, &copy.trouble};

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = g_strdup(*texts[i]);
    return copy;
}

/* The counts are of tests: a check of the rig and a defect entered by hand are neither. */
static void count_result(struct station *station, const struct bay *bay,
                         const struct result *result)
{
    station->defects_by_hand += result->task == TASK_DEFECT;
    if (result->task != TASK_TEST || result->refused)
        return;
    station->by_verdict[result->verdict]++;
    if (result->verdict != VERDICT_ERROR && bay->history.attempts == 0) {
        station->new_units++;
        station->first_pass += result->verdict == VERDICT_PASS;
    }
}

void station_add_result(struct station *station, struct result *result)
{
    struct bay *bay = &station->bays[result->bay];

    result->number = ++station->finished;
    count_result(station, bay, result);

    struct result *slot = &station->results[result->number % STATION_RESULTS_KEPT];
    result_clear(slot);
    *slot = copy_result(result);
    result_clear(&bay->last);
    bay->last = *result;
}

const struct result *station_result(const struct station *station, unsigned number)
{
    const struct result *slot = &station->results[number % STATION_RESULTS_KEPT];

    for (int i = 0; i < station->bay_count && slot->number != number; i++)
        slot = &station->bays[i].last;
    return number && slot->number == number ? slot : NULL;
}
