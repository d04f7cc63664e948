/* What the bays share: the lot in hand, and the latest results. */
#include "bench/app/station/station.h"

#include "bench/app/job/filing.h"
#include "reports/lot/terminal.h"

void result_clear(struct result *result)
{
    g_free(result->serial);
    g_free(result->cause);
    g_free(result->proven);
    g_free(result->remark);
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
