#include "bench/app/job/filing.h"

#include "bench/base/text.h"
#include "bench/record/json.h"
#include "reports/lot/terminal.h"
#include "reports/reports.h"
#include "reports/terminal.h"
#include "reports/wording.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

bool filing_check(const char *store_path, struct job *job, struct circumstances circumstances,
                  unsigned *required, struct error *error)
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
    if (inspection && terms_admit_job(inspection->lot, job, error) &&
        terms_admit_serial(inspection, job->serial, error) &&
        terms_follow_recipe(inspection->lot, job, circumstances, error))
        *required = inspection->lot->recipe.required;
    inspection_free(inspection);
    store_close(store);
    return !error_is_set(error);
}

bool filing_write_reports(struct record *record, const char *folder, struct error *error)
{
    struct error failure = {0};

    if (reports_write(record, folder, &failure))
        return true;
    error_set(error, failure.kind, "%s", failure.message);
    if (!record->error)
        record->error = record_printf(record, "NOT SAVED in full (its verdict was %s): %s",
                                      verdict_names[record->verdict], failure.message);
    record->verdict = VERDICT_ERROR;

    /* result.json comes first, and may hold the verdict that no longer stands. */
    g_autofree char *path = g_build_filename(folder, RECORD_FILE, NULL);
    g_autofree char *text = record_to_text(record);
    struct record *written = record_load(path, &(struct error){0});
    if (written && g_strcmp0(written->run_id, record->run_id) == 0 &&
        !text_write_file(path, text, strlen(text), true, &(struct error){0}))
        unlink(path);
    record_free(written);
    return false;
}

char *filing_cause(const struct record *record)
{
    for (guint i = 0; record->error && i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        if (check->status == STATUS_FAIL) {
            g_autofree char *finding = wording_finding(check);

            return g_strdup_printf("%s; then %s", finding, record->error);
        }
    }
    return wording_cause(record);
}

bool filing_add(struct store *store, const struct record *record, const struct plan *plan,
                const char *folder, bool *added, struct error *error)
{
    g_autofree char *cause = filing_cause(record);
    g_autofree char *steps = plan ? recipe_steps(plan) : NULL;

    return store_add(store, record, (struct record_context){folder, cause, steps}, added, error);
}

char *filing_remark(const struct inspection *inspection, const struct record *record)
{
    g_autofree char *serial = g_strstrip(g_strdup(record->serial ? record->serial : ""));
    const struct lot_unit *unit = inspection_find(inspection, serial);

    if (inspection_holds(inspection, serial))
        return g_strdup("This serial holds the lot until it is retested, recorded as a defect, or "
                        "dismissed with a note.");
    if (unit && unit->major && record->verdict == VERDICT_ERROR)
        return g_strdup("A defect was seen in this unit, and it counts in the lot.");
    if (unit && unit->outcome == OUTCOME_UNRESOLVED && record->verdict == VERDICT_PASS)
        return g_strdup_printf("This run leaves an earlier doubt open, so the unit stays "
                               "inconclusive in the lot: %s",
                               unit->reason);
    return NULL;
}

char *filing_closest_lot(struct store *store, const char *name, struct error *error)
{
    g_autoptr(GPtrArray) lots = store_lots(store, error);
    g_autofree const char **names = g_new0(const char *, lots->len + 1);

    for (guint i = 0; i < lots->len; i++)
        names[i] = ((const struct lot *)lots->pdata[i])->name;
    return g_strdup(text_closest(name, names));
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

/* `record` is the one that was just filed, or NULL. */
static bool print_lot(FILE *out, struct store *store, const char *name, const struct record *record,
                      struct error *error)
{
    struct inspection *inspection = store_inspect(store, name, error);
    g_autofree char *advice = inspection ? NULL : how_to_open(store, name, error);
    g_autofree char *closest = advice ? filing_closest_lot(store, name, error) : NULL;
    g_autofree char *remark = inspection && record ? filing_remark(inspection, record) : NULL;

    if (remark)
        terminal_print(out, TONE_DOUBT, "%s\n", remark);
    if (inspection)
        lot_terminal_line(out, inspection);
    else if (advice)
        terminal_print(out, TONE_PLAIN, "Lot %s %s.\n", name, advice);
    if (closest)
        terminal_print(out, TONE_DOUBT, "Did you mean lot %s?\n", closest);
    inspection_free(inspection);
    return !error_is_set(error);
}

bool filing_print_lot(FILE *out, struct store *store, const char *name, struct error *error)
{
    return print_lot(out, store, name, NULL, error);
}

bool filing_save(const char *store_path, const struct record *record, const struct plan *plan,
                 const char *folder, FILE *status_out, struct error *error)
{
    struct error failure = {0};
    bool added = false;

    if (!record->lot && !store_path)
        return true;

    struct store *store = store_open(store_path, &failure);
    if (!store || !filing_add(store, record, plan, folder, &added, &failure))
        error_set(error, ERROR_RIG,
                  "the result is NOT in the store: %s. File it with `lcdbench "
                  "import %s`",
                  failure.message, folder);
    else if (record->lot)
        print_lot(status_out, store, record->lot, record, error);
    store_close(store);
    return !error_is_set(error);
}

static void refuse_unknown_lot(struct store *store, const char *name, struct error *error)
{
    g_autofree char *advice = how_to_open(store, name, error);
    g_autofree char *closest = filing_closest_lot(store, name, error);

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

static bool lot_takes_entry(const struct inspection *inspection, const struct hand_entry *entry,
                            struct error *error)
{
    const struct lot *lot = inspection->lot;

    if (lot->closed)
        return error_set(error, ERROR_INPUT, "lot %s is closed, and takes no more entries",
                         lot->name);
    if (entry->kind == ATTEMPT_DISMISSAL && !inspection_holds(inspection, entry->serial))
        return error_set(
            error, ERROR_INPUT,
            "%s does not hold lot %s; only a serial whose last run made no contact can "
            "be dismissed",
            entry->serial, lot->name);
    return terms_admit_serial(inspection, entry->serial, error);
}

/* One transaction, so that the lot cannot be closed between the check and the entry. */
bool filing_by_hand(struct store *store, struct hand_entry entry, struct error *error)
{
    if (!label_check("serial", entry.serial, LABEL_MAX_CHARACTERS, error) ||
        !label_check("note", entry.note, NOTE_MAX_CHARACTERS, error) || !store_begin(store, error))
        return false;

    g_autofree char *serial = g_strstrip(g_strdup(entry.serial));
    bool needs_lot = !entry.module || entry.kind == ATTEMPT_DISMISSAL;
    struct inspection *inspection =
        entry.lot ? (needs_lot ? filing_inspect : store_inspect)(store, entry.lot, error) : NULL;

    entry.serial = serial;
    if (inspection && lot_takes_entry(inspection, &entry, error)) {
        entry.module = inspection->lot->module;
        entry.simulated = inspection->lot->simulated;
    } else if (needs_lot) {
        error_set(error, ERROR_INPUT, "there is no lot for %s to hold", serial);
    }
    if (!error_is_set(error))
        store_add_by_hand(store, &entry, error);
    inspection_free(inspection);
    return store_commit(store, error);
}

char *filing_signature(const char *name)
{
    return name ? g_strstrip(g_strdup(name)) : g_strconcat(g_get_user_name(), " (login)", NULL);
}
