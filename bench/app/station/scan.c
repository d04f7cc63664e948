/* Starting a unit: what must hold before a scanned serial is tested. */
#include "bench/app/job/filing.h"
#include "bench/app/station/bay.h"
#include "bench/app/station/request.h"

static int next_idle_bay(const struct station *station, int after)
{
    for (int step = 1; step < station->bay_count; step++) {
        int number = (after + step) % station->bay_count;

        if (phase_of(&station->bays[number]) == PHASE_IDLE)
            return number;
    }
    return after;
}

const struct bay *bay_testing(const struct station *station, const char *serial)
{
    for (int i = 0; i < station->bay_count; i++) {
        const struct bay *bay = &station->bays[i];

        if (phase_of(bay) != PHASE_IDLE && (!serial || label_equal(bay->serial, serial)))
            return bay;
    }
    return NULL;
}

static bool may_test(struct request *request, const char *serial)
{
    struct station *station = request->station;
    struct error *notice = &request->reply->notice;
    const struct known_good *known_good = &request->bay->known_good;
    const struct bay *other = bay_testing(station, serial);

    if (phase_of(request->bay) != PHASE_IDLE)
        return REFUSE(request, "rig %d is still testing, so %s was NOT started",
                      request->bay->number + 1, serial);
    if (other)
        return REFUSE(request, "unit %s is being tested on rig %d", serial, other->number + 1);
    if (known_good_is(known_good, serial))
        return true;
    for (int i = 0; i < station->bay_count; i++)
        if (known_good_is(&station->bays[i].known_good, serial))
            return REFUSE(request, "%s is the known-good unit of rig %d", serial, i + 1);
    if (known_good->due)
        return REFUSE(request,
                      "rig %d must be checked first: put in the known-good unit and scan %s",
                      request->bay->number + 1, known_good->baseline->serial);
    return station_read_lot(station, false, notice) &&
           station_fit_bay(request->bay, station->inspection, notice) &&
           (!station->inspection || terms_admit_serial(station->inspection, serial, notice));
}

static struct serial_history history_of(struct request *request, const char *serial)
{
    const struct job *job = &request->bay->job;

    return store_serial_history(request->station->store, job->profile->name, job->simulate, serial,
                                &request->reply->notice);
}

/* With the desk. */
static void start(struct request *request, const char *serial, bool meant_as_retest)
{
    struct station *station = request->station;
    g_autofree char *unconfirmed = g_steal_pointer(&station->unconfirmed);

    if (phase_of(request->bay) == PHASE_IDLE)
        request->bay->unit_in_view = false;
    if (!label_check("serial", serial, LABEL_MAX_CHARACTERS, &request->reply->notice) ||
        !may_test(request, serial))
        return;

    struct serial_history history = history_of(request, serial);
    if (history.attempts && !meant_as_retest && !known_good_is(&request->bay->known_good, serial) &&
        !(unconfirmed && label_equal(unconfirmed, serial))) {
        station->unconfirmed = g_strdup(serial);
        REFUSE(request, "repeated serial: %s was tested before (%s). Scan it again to retest it",
               serial, verdict_names[history.last]);
    }
    if (error_is_set(&request->reply->notice))
        return;
    bay_start(request->bay, serial, history);
    request->reply->bay = next_idle_bay(station, request->bay->number);
}

static char *next_auto_serial(struct request *request)
{
    struct station *station = request->station;

    for (;;) {
        g_autofree char *serial =
            g_strdup_printf("%s%04u", station->setup.auto_serial, station->auto_number + 1);

        if (history_of(request, serial).attempts == 0 && !bay_testing(station, serial))
            return g_steal_pointer(&serial);
        station->auto_number++;
    }
}

void request_scan(struct request *request)
{
    struct station *station = request->station;

    /* Many scanners end with two line ends. */
    if (!*request->line && !station->setup.auto_serial)
        return;

    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);
    g_autofree char *serial = *request->line ? g_strdup(request->line) : next_auto_serial(request);
    start(request, serial, false);
}

void request_retest(struct request *request)
{
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&request->station->desk);
    g_autofree char *serial = g_strdup(request->bay->serial);

    if (serial)
        start(request, serial, true);
    else
        REFUSE(request, "rig %d has tested nothing yet", request->bay->number + 1);
}

void request_check(struct request *request)
{
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&request->station->desk);
    const struct record *baseline = request->bay->known_good.baseline;

    if (baseline)
        start(request, baseline->serial, true);
    else
        REFUSE(request, "the station was started with no --known-good unit");
}
