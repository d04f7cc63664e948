#include "bench/app/station/station.h"

#include "bench/app/station/bay.h"
#include "reports/folder.h"

static bool add_bay(struct station *station, const char *rig, struct error *error)
{
    const struct station_setup *setup = &station->setup;

    if (station->bay_count == STATION_MAX_BAYS)
        return error_set(error, ERROR_INPUT, "a station has at most %d rigs; start a second one",
                         STATION_MAX_BAYS);

    struct bay *bay = &station->bays[station->bay_count];
    bay->station = station;
    bay->number = station->bay_count++;
    bay->job = setup->job;
    if (!job_load(&bay->job, setup->module, rig, setup->plan ? setup->plan : STATION_USUAL_PLAN,
                  error) ||
        !job_validate(&bay->job, error) ||
        !known_good_load(&bay->known_good, setup->known_good, setup->known_good_every, &bay->job,
                         error))
        return false;
    for (int other = 0; other < bay->number && !setup->job.simulate; other++)
        if (g_str_equal(station->bays[other].job.rig->hash, bay->job.rig->hash))
            return error_set(error, ERROR_INPUT,
                             "rig %s is named twice; give each fixture a rig file of its own, "
                             "with its adapter's serial",
                             rig);
    return true;
}

static void start_trainer(struct station *station, struct error *error)
{
    const struct station_setup *setup = &station->setup;

    station->trainer = trainer_new(&station->bays[0].job, setup->seed, setup->faulty_percent);
    for (int i = 0; i < station->bay_count; i++)
        if (station->bays[i].known_good.baseline)
            trainer_spare(station->trainer, station->bays[i].known_good.baseline->serial);
    for (const char *const *faults = setup->script; *faults; faults++)
        trainer_script(station->trainer, *faults, error);
}

struct station *station_new(const struct station_setup *setup, struct error *error)
{
    struct station *station = g_new0(struct station, 1);

    station->setup = *setup;
    station->operator_name = g_strdup(setup->job.operator_name);
    g_mutex_init(&station->desk);
    g_mutex_init(&station->lock);
    g_cond_init(&station->answered);
    for (const char *const *rig = setup->rigs; *rig && !error_is_set(error); rig++)
        add_bay(station, *rig, error);
    if (!error_is_set(error) && setup->job.simulate)
        start_trainer(station, error);
    if (!error_is_set(error) && folder_make(setup->folder, ERROR_INPUT, error))
        station->store = store_open(setup->store_path, error);
    if (station->store && setup->job.lot)
        station_change_lot(station, setup->job.lot, error);
    for (int i = 0; i < station->bay_count && !error_is_set(error); i++)
        station_fit_bay(&station->bays[i], station->inspection, error);
    if (!error_is_set(error))
        return station;
    station_free(station);
    return NULL;
}

void station_free(struct station *station)
{
    if (!station)
        return;
    for (int i = 0; i < station->bay_count; i++)
        bay_abort(&station->bays[i]);
    for (int i = 0; i < station->bay_count; i++) {
        bay_clear(&station->bays[i]);
        result_clear(&station->bays[i].last);
        wear_clear(&station->bays[i].wear);
        known_good_clear(&station->bays[i].known_good);
        job_unload(&station->bays[i].job);
        g_free(station->bays[i].recipe);
    }
    for (int i = 0; i < STATION_RESULTS_KEPT; i++)
        result_clear(&station->results[i]);
    trainer_free(station->trainer);
    inspection_free(station->inspection);
    store_close(station->store);
    json_decref(station->lot_status);
    g_free(station->lot);
    g_free(station->operator_name);
    g_free(station->unconfirmed);
    g_free(station->doubted_lot);
    g_cond_clear(&station->answered);
    g_mutex_clear(&station->lock);
    g_mutex_clear(&station->desk);
    g_free(station);
}
