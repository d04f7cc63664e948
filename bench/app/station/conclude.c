#include "bench/app/station/conclude.h"

#include "bench/app/job/filing.h"
#include "reports/wording.h"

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

static char *warnings_of(const struct record *record)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < record->warnings->len; i++)
        g_string_append_printf(text, "%s%s", i ? "\n" : "",
                               (const char *)record->warnings->pdata[i]);
    return g_string_free(text, text->len == 0);
}

static void describe(struct result *result, const struct bay *bay, const struct record *record)
{
    result->verdict = record->verdict;
    result->aborted = record->verdict == VERDICT_ERROR && bay->abort && result->folder;
    result->cause = filing_cause(record);
    result->proven = g_strdup(wording_proven(record).text);
    result->aspects = g_strdup(wording_aspects(record).text);
    result->caution = warnings_of(record);
}

/* With the desk. A check that was aborted says nothing of the rig, and is still due if it was. */
static void conclude_check(struct bay *bay, const struct record *record, struct result *result)
{
    struct station *station = bay->station;
    struct known_good *known_good = &bay->known_good;
    g_autofree char *fault = known_good_fault(known_good, record);
    int since = known_good->units_since;
    g_autofree char *doubt = g_strdup_printf("%s; units tested since its last good check: %d",
                                             fault ? fault : "", since);
    g_autofree char *detail =
        g_strdup_printf("rig %d (%s), unit %s%s%s", bay->number + 1, record->rig.name, bay->serial,
                        fault ? ": " : "", fault ? doubt : "");
    g_autofree char *by = filing_signature(bay->operator_name);
    const struct trail_entry entry = {
        .action = fault ? ACTION_CHECK_FAILED : ACTION_CHECK_PASSED, .by = by, .detail = detail};
    struct error failure = {0};

    if (result->aborted)
        return;
    g_free(result->cause);
    result->verdict = fault ? VERDICT_ERROR : VERDICT_PASS;
    result->cause = fault ? g_strdup_printf("The known-good unit does not prove the rig: %s", doubt)
                          : g_strdup("The known-good unit matches its baseline");
    if (station->lot && !(station->inspection && station->inspection->lot->closed) &&
        !store_add_to_trail(station->store, station->lot, &entry, &failure))
        result->trouble = g_strdup_printf("NOT in the lot's trail: %s", failure.message);

    g_autoptr(GMutexLocker) locked = g_mutex_locker_new(&station->lock);
    known_good->due = fault != NULL;
    known_good->units_since = fault ? since : 0;
}

/* The store is tried even if the reports could not be written: it may be on another disk. */
void conclude_run(struct bay *bay, const struct job *job, struct record *record,
                  struct result *result)
{
    struct station *station = bay->station;
    struct error failure = {0};
    bool added = false;

    terms_judge(record, bay->required);
    if (!filing_write_reports(record, result->folder, &(struct error){0}))
        g_clear_pointer(&result->folder, g_free);

    g_autoptr(GMutexLocker) desk = g_mutex_locker_new(&station->desk);
    if (!filing_add(station->store, record, job->plan, result->folder, &added, &failure)) {
        result->cause = g_strdup_printf("NOT SAVED in the store (its verdict was %s): %s",
                                        verdict_names[record->verdict], failure.message);
        return;
    }
    describe(result, bay, record);
    if (bay->task == TASK_CHECK)
        conclude_check(bay, record, result);
    station_read_lot(station, true, &(struct error){0});
    if (bay->task == TASK_TEST && station->inspection)
        result->remark = filing_remark(station->inspection, record);
    if (bay->task == TASK_TEST && !result->remark)
        result->remark = retest_remark(&bay->history, record->verdict);
}
