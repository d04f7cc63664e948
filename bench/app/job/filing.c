#include "bench/app/job/filing.h"

#include "bench/base/text.h"
#include "reports/lot/terminal.h"
#include "reports/terminal.h"
#include "reports/wording.h"

#include <inttypes.h>

bool filing_lot_takes_job(const struct inspection *inspection, const struct job *job,
                          struct error *error)
{
    const struct lot *lot = inspection->lot;

    if (lot->closed)
        return error_set(error, ERROR_INPUT,
                         "lot %s is closed; to inspect it again, open a new lot with --resubmits",
                         lot->name);
    if (!label_equal(lot->module, job->profile->name))
        return error_set(error, ERROR_INPUT, "lot %s is of %s, not %s", lot->name, lot->module,
                         job->profile->name);
    if (job->simulate && !lot->simulated)
        return error_set(error, ERROR_INPUT,
                         "lot %s is of real units, and a simulated one never counts in it; open "
                         "another with `lcdbench lot open --simulate`",
                         lot->name);
    if (!job->simulate && lot->simulated)
        return error_set(error, ERROR_INPUT,
                         "lot %s is simulated, and a real unit never counts in it; open another "
                         "without --simulate",
                         lot->name);
    return true;
}

bool filing_lot_takes_serial(const struct inspection *inspection, const char *serial,
                             struct error *error)
{
    const struct lot *lot = inspection->lot;

    if (!serial)
        return error_set(error, ERROR_INPUT,
                         "lot %s tells a retest from a new unit by its serial; give --serial",
                         lot->name);
    if (!label_check("serial", serial, LABEL_MAX_CHARACTERS, error))
        return false;

    g_autofree char *trimmed = g_strstrip(g_strdup(serial));
    struct attempt attempt = {
        .serial = trimmed, .module = lot->module, .simulated = lot->simulated};
    enum standing standing = inspection_standing(inspection, &attempt);
    if (standing == STANDING_NOT_LISTED)
        return error_set(error, ERROR_INPUT,
                         "serial %s is not on the list of lot %s, whose serials look like %s",
                         trimmed, lot->name, (const char *)inspection->listed->pdata[0]);
    if (standing == STANDING_OVER_SIZE)
        return error_set(error, ERROR_INPUT,
                         "all %" PRId64 " units of lot %s are tested, and %s is not one of them",
                         lot->size, lot->name, trimmed);
    return true;
}

bool filing_check(const char *store_path, const struct job *job, struct error *error)
{
    if (!job->lot && !store_path)
        return true;
    /* Opened or not: `lot open` counts what was filed before it. */
    if (job->lot && job->only && job->only[0])
        return error_set(error, ERROR_INPUT,
                         "a part of a plan cannot pass a unit of lot %s; leave out --only or --lot",
                         job->lot);

    struct store *store = store_open(store_path, error);
    if (!store)
        return false;
    bool writable = store_begin(store, error) && store_commit(store, error);
    struct inspection *inspection =
        writable && job->lot ? store_inspect(store, job->lot, error) : NULL;
    if (inspection && filing_lot_takes_job(inspection, job, error))
        filing_lot_takes_serial(inspection, job->serial, error);
    inspection_free(inspection);
    store_close(store);
    return !error_is_set(error);
}

bool filing_add(struct store *store, const struct record *record, const char *folder, bool *added,
                struct error *error)
{
    g_autofree char *cause = wording_cause(record);

    return store_add(store, record, folder, cause, added, error);
}

static char *how_to_open(struct store *store, const char *name, struct error *error)
{
    int64_t count = store_count_attempts(store, name, error);

    if (count == 0)
        return NULL;
    return g_strdup_printf("has %" PRId64 " record%s but no sampling plan; `lcdbench lot open` "
                           "gives it one, and counts what is already tested",
                           count, count == 1 ? "" : "s");
}

bool filing_print_lot(FILE *out, struct store *store, const char *name, struct error *error)
{
    struct inspection *inspection = store_inspect(store, name, error);
    g_autofree char *advice = inspection ? NULL : how_to_open(store, name, error);

    if (inspection)
        lot_terminal_line(out, inspection);
    else if (advice)
        terminal_print(out, TONE_PLAIN, "Lot %s %s.\n", name, advice);
    inspection_free(inspection);
    return !error_is_set(error);
}

bool filing_save(const char *store_path, const struct record *record, const char *folder,
                 FILE *status_out, struct error *error)
{
    struct error failure = {0};
    bool added = false;

    if (!record->lot && !store_path)
        return true;

    struct store *store = store_open(store_path, &failure);
    if (!store || !filing_add(store, record, folder, &added, &failure))
        error_set(error, ERROR_RIG,
                  "the result is NOT in the store: %s. File it with `lcdbench "
                  "import %s`",
                  failure.message, folder);
    else if (record->lot)
        filing_print_lot(status_out, store, record->lot, error);
    store_close(store);
    return !error_is_set(error);
}

static void refuse_unknown_lot(struct store *store, const char *name, struct error *error)
{
    g_autofree char *advice = how_to_open(store, name, error);
    g_autoptr(GPtrArray) lots = store_lots(store, error);
    g_autofree const char **names = g_new0(const char *, lots->len + 1);

    for (guint i = 0; i < lots->len; i++)
        names[i] = ((const struct lot *)lots->pdata[i])->name;

    const char *closest = text_closest(name, names);
    if (advice)
        error_set(error, ERROR_INPUT, "lot %s %s", name, advice);
    else if (closest)
        error_set(error, ERROR_INPUT, "there is no lot \"%s\"; did you mean %s?", name, closest);
    else
        error_at(error, store_path(store), 0,
                 "there is no lot \"%s\"; `lcdbench lot status` lists the lots, and `lcdbench lot "
                 "open` starts one",
                 name);
}

struct inspection *filing_inspect(struct store *store, const char *name, struct error *error)
{
    struct inspection *inspection = store_inspect(store, name, error);

    if (!inspection && !error_is_set(error))
        refuse_unknown_lot(store, name, error);
    return inspection;
}
