/* The paperwork of a shift: the lot, the operator, and what is entered by hand. */
#include "bench/app/job/filing.h"
#include "bench/app/station/bay.h"
#include "bench/app/station/request.h"

#include <string.h>

/* With the desk. In a store that has lots, a name that it has never heard is most likely a slip. */
static bool query_lot(struct request *request)
{
    struct station *station = request->station;
    struct error *notice = &request->reply->notice;
    g_autofree char *doubted = g_steal_pointer(&station->doubted_lot);
    g_autoptr(GPtrArray) lots = store_lots(station->store, notice);
    const char *name = request->argument;
    bool known = lots->len == 0 || (doubted && label_equal(doubted, name));

    for (guint i = 0; i < lots->len; i++)
        known |= label_equal(((const struct lot *)lots->pdata[i])->name, name);
    if (known || !*name)
        return !error_is_set(notice);

    g_autofree char *closest = filing_closest_lot(station->store, name, notice);
    station->doubted_lot = g_strdup(name);
    return REFUSE(
        request, "no lot %s has been opened%s%s%s To use %s all the same, repeat the command", name,
        closest ? "; did you mean " : "", closest ? closest : "", closest ? "?" : ".", name);
}

void request_lot(struct request *request)
{
    struct station *station = request->station;
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);

    if (bay_testing(station, NULL))
        REFUSE(request, "the lot can change when every rig has finished");
    else if (query_lot(request) &&
             station_change_lot(station, request->argument, &request->reply->notice))
        INFORM(request, "units now go to lot %s", station->lot);
}

/* A unit that is being tested keeps the name that it was started under. */
void request_operator(struct request *request)
{
    struct station *station = request->station;

    if (!label_check("operator's name", request->argument, LABEL_MAX_CHARACTERS,
                     &request->reply->notice))
        return;

    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);
    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);
    g_free(station->operator_name);
    station->operator_name = g_strdup(request->argument);
    for (int i = 0; i < station->bay_count; i++)
        station->bays[i].known_good.due = station->bays[i].known_good.baseline != NULL;
    INFORM(request, "the operator is now %s", station->operator_name);
}

/* With the desk. "@SERIAL" before the note names another unit than the one that the rig shows. */
static char *unit_meant(struct request *request, const char **note)
{
    const struct bay *bay = request->bay;
    size_t length = **note == '@' ? strcspn(*note, " ") : 0;
    g_autofree char *serial = length ? g_strndup(*note + 1, length - 1) : g_strdup(bay->serial);

    *note += length + strspn(*note + length, " ");
    if (phase_of(bay) != PHASE_IDLE || (serial && bay_testing(request->station, serial)))
        REFUSE(request, "nothing was recorded: wait for the verdict, or abort the test");
    else if (!length && !bay->unit_in_view)
        REFUSE(request, "nothing was recorded: say which unit, with @SERIAL before the note");
    else if (!**note)
        REFUSE(request, "nothing was recorded: type a note on %s first", serial);
    return error_is_set(&request->reply->notice) ? NULL : g_steal_pointer(&serial);
}

static void enter_by_hand(struct request *request, enum attempt_kind kind)
{
    struct station *station = request->station;
    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);
    const char *note = request->argument;
    g_autofree char *serial = unit_meant(request, &note);
    g_autofree char *by = filing_signature(station->operator_name);
    const struct hand_entry entry = {.kind = kind,
                                     .lot = station->lot,
                                     .module = request->bay->job.profile->name,
                                     .simulated = request->bay->job.simulate,
                                     .serial = serial,
                                     .by = by,
                                     .note = note};

    if (!serial || !filing_by_hand(station->store, entry, &request->reply->notice))
        return;
    station_read_lot(station, true, &(struct error){0});
    INFORM(request, "recorded for %s: a %s", serial, attempt_kind_names[kind]);
    if (kind != ATTEMPT_DISMISSAL)
        bay_announce_defect(request->bay, &entry);
}

void request_major_defect(struct request *request)
{
    enter_by_hand(request, ATTEMPT_MAJOR_DEFECT);
}

void request_minor_defect(struct request *request)
{
    enter_by_hand(request, ATTEMPT_MINOR_DEFECT);
}

void request_dismissal(struct request *request)
{
    enter_by_hand(request, ATTEMPT_DISMISSAL);
}
