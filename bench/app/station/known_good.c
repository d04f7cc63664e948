#include "bench/app/station/known_good.h"

#include "bench/lot/lot.h"
#include "bench/record/json.h"
#include "bench/regression/comparison.h"
#include "reports/wording.h"

#include <string.h>

static struct record *load_baseline(const char *path, const struct job *like, struct error *error)
{
    struct record *baseline = record_load(path, error);
    const struct record current = {.module.name = like->profile->name, .simulated = like->simulate};

    if (!baseline)
        return NULL;
    if (!baseline->serial || !baseline->plan.name)
        error_at(error, path, 0, "this run has no serial; run the known-good unit with --serial");
    else if (baseline->verdict != VERDICT_PASS || baseline->only)
        error_at(error, path, 0,
                 "the baseline of a known-good unit must be a pass of a whole plan");
    else if (comparison_possible(baseline, path, &current, error))
        return baseline;
    record_free(baseline);
    return NULL;
}

static struct record *choose_baseline(const char *const *paths, const struct job *like,
                                      struct error *error)
{
    for (const char *const *path = paths; *path && !error_is_set(error); path++) {
        struct record *baseline = load_baseline(*path, like, error);

        if (baseline && (!paths[1] || g_strcmp0(baseline->rig.name, like->rig->name) == 0))
            return baseline;
        record_free(baseline);
    }
    error_set(error, ERROR_INPUT, "no --known-good baseline was made on rig %s; give one that was",
              like->rig->name);
    return NULL;
}

bool known_good_load(struct known_good *known_good, const char *const *paths, int every,
                     const struct job *like, struct error *error)
{
    struct record *baseline = paths[0] ? choose_baseline(paths, like, error) : NULL;

    if (!baseline)
        return !error_is_set(error);
    *known_good = (struct known_good){
        .baseline = baseline,
        .job = {.bus = baseline->buses && !strchr(baseline->buses, ',') ? baseline->buses : NULL,
                .variant = baseline->variant,
                .simulate = like->simulate},
        .every = every,
        .due = true,
    };
    for (guint i = 0; i < baseline->checks->len; i++)
        known_good->attended |= ((const struct check *)baseline->checks->pdata[i])->by_operator;

    const char *plan = baseline->plan.path;
    if (!plan || !g_file_test(plan, G_FILE_TEST_IS_REGULAR))
        plan = baseline->plan.name;
    return job_load(&known_good->job, like->profile->path, like->rig->path, plan, error) &&
           job_validate(&known_good->job, error);
}

void known_good_clear(struct known_good *known_good)
{
    job_unload(&known_good->job);
    record_free(known_good->baseline);
}

bool known_good_is(const struct known_good *known_good, const char *serial)
{
    return known_good->baseline && label_equal(known_good->baseline->serial, serial);
}

void known_good_count_unit(struct known_good *known_good)
{
    known_good->units_since++;
    known_good->due |= known_good->every && known_good->units_since >= known_good->every;
}

static struct phrase reading_of(const struct check *check)
{
    if (!check)
        return phrase_printf("absent");

    struct phrase measured = wording_measured(check);
    return *measured.text ? measured : phrase_printf("%s", status_names[check->status]);
}

/* A reading that has moved towards safety is as much the rig's drift as one that has not. */
char *known_good_fault(const struct known_good *known_good, const struct record *record)
{
    if (record->verdict != VERDICT_PASS)
        return wording_cause(record);

    struct comparison *comparison =
        comparison_new(known_good->baseline, record, (struct comparison_options){0});
    char *fault = NULL;
    for (guint i = 0; i < comparison->changes->len && !fault; i++) {
        const struct change *change = &g_array_index(comparison->changes, struct change, i);

        if (change->regression || change->kind == CHANGE_MOVED)
            fault =
                g_strdup_printf("%s was %s in the baseline, and is now %s",
                                (change->before ? change->before : change->after)->id,
                                reading_of(change->before).text, reading_of(change->after).text);
    }
    comparison_free(comparison);
    return fault;
}
