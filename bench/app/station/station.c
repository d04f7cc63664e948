#include "bench/app/station/station.h"

#include "bench/app/job/filing.h"
#include "bench/app/station/bay.h"
#include "reports/folder.h"
#include "reports/lot/terminal.h"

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
    if (!job_load(&bay->job, setup->module, rig, setup->plan, error) ||
        !job_validate(&bay->job, error))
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
    for (const char *const *faults = setup->script; *faults; faults++)
        trainer_script(station->trainer, *faults, error);
}

struct station *station_new(const struct station_setup *setup, struct error *error)
{
    struct station *station = g_new0(struct station, 1);

    station->setup = *setup;
    g_mutex_init(&station->desk);
    g_mutex_init(&station->lock);
    g_cond_init(&station->answered);
    for (const char *const *rig = setup->rigs; *rig && !error_is_set(error); rig++)
        add_bay(station, *rig, error);
    if (!error_is_set(error) && setup->job.simulate)
        start_trainer(station, error);
    if (!error_is_set(error) && folder_make(setup->folder, ERROR_INPUT, error))
        station->store = store_open(setup->store_path, error);
    if (station->store && (!setup->job.lot || station_change_lot(station, setup->job.lot, error)))
        return station;
    station_free(station);
    return NULL;
}

static void clear_result(struct result *result)
{
    g_free(result->serial);
    g_free(result->cause);
    g_free(result->proven);
    g_free(result->remark);
    g_free(result->caution);
    g_free(result->folder);
}

void station_free(struct station *station)
{
    if (!station)
        return;
    for (int i = 0; i < station->bay_count; i++)
        bay_abort(&station->bays[i]);
    for (int i = 0; i < station->bay_count; i++) {
        bay_clear(&station->bays[i]);
        clear_result(&station->bays[i].last);
        wear_clear(&station->bays[i].wear);
        job_unload(&station->bays[i].job);
    }
    for (int i = 0; i < STATION_RESULTS_KEPT; i++)
        clear_result(&station->results[i]);
    trainer_free(station->trainer);
    inspection_free(station->inspection);
    store_close(station->store);
    json_decref(station->lot_status);
    g_free(station->lot);
    g_free(station->unconfirmed);
    g_cond_clear(&station->answered);
    g_mutex_clear(&station->lock);
    g_mutex_clear(&station->desk);
    g_free(station);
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

bool station_change_lot(struct station *station, const char *name, struct error *error)
{
    if (!label_check("lot's name", name, LABEL_MAX_CHARACTERS, error))
        return false;

    struct inspection *inspection = store_inspect(station->store, name, error);
    if (error_is_set(error) ||
        (inspection && !filing_lot_takes_job(inspection, &station->bays[0].job, error))) {
        inspection_free(inspection);
        return false;
    }
    show_lot(station, inspection);
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);
    g_free(station->lot);
    station->lot = g_strdup(inspection ? inspection->lot->name : name);
    return true;
}

static struct result copy_result(const struct result *result)
{
    struct result copy = *result;
    char **texts[] = {&copy.serial, &copy.cause,   &copy.proven,
                      &copy.remark, &copy.caution, &copy.folder};

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = g_strdup(*texts[i]);
    return copy;
}

void station_add_result(struct station *station, struct result *result)
{
    struct bay *bay = &station->bays[result->bay];

    result->number = ++station->finished;
    station->by_verdict[result->verdict]++;
    if (result->verdict != VERDICT_ERROR && bay->history.attempts == 0) {
        station->new_units++;
        station->first_pass += result->verdict == VERDICT_PASS;
    }

    struct result *slot = &station->results[result->number % STATION_RESULTS_KEPT];
    clear_result(slot);
    *slot = copy_result(result);
    clear_result(&bay->last);
    bay->last = *result;
}

const struct result *station_result(const struct station *station, unsigned number)
{
    const struct result *slot = &station->results[number % STATION_RESULTS_KEPT];

    for (int i = 0; i < station->bay_count && slot->number != number; i++)
        slot = &station->bays[i].last;
    return number && slot->number == number ? slot : NULL;
}
