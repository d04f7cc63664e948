#include "bench/app/job/terms.h"

#include "bench/lot/limits.h"
#include "bench/record/aspect.h"
#include "suites/suites.h"

#include <inttypes.h>

enum { CHANGES_NAMED = 3 };

static bool has_the_lots_limits(const struct lot *lot, const struct profile *profile,
                                struct error *error)
{
    g_autofree char *limits = limits_of_profile(profile);
    g_autofree char *changes =
        lot->limits ? limits_changes(lot->limits, limits, CHANGES_NAMED) : NULL;

    return !changes ||
           error_at(error, profile->path, 0,
                    "these are not the limits of lot %s (%s). Use the profile that it was opened "
                    "with, or record the change with `lcdbench lot amend --module`",
                    lot->name, changes);
}

bool terms_admit_job(const struct lot *lot, const struct job *job, struct error *error)
{
    if (lot->disposition == DECISION_CANCELLED)
        return error_set(error, ERROR_INPUT, "lot %s was cancelled; open another", lot->name);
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
    return has_the_lots_limits(lot, job->profile, error);
}

bool terms_admit_serial(const struct inspection *inspection, const char *serial,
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
    enum standing standing = inspection_admits(inspection, trimmed);
    if (standing == STANDING_OFF_PATTERN)
        return error_set(error, ERROR_INPUT,
                         "%s is no serial of lot %s, whose serials match %s; is it another label?",
                         trimmed, lot->name, lot->serial_pattern);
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

static struct plan *load_plan(const char *name, struct error *error)
{
    g_autofree const char **suites = suite_names();

    return plan_load(name, suites, error);
}

/* The file may have moved or be on another host, so any plan of its name and steps will do. */
static struct plan *find_plan(const struct lot *lot, struct error *error)
{
    const char *names[] = {lot->recipe.plan_path, lot->recipe.plan};

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        struct plan *plan = load_plan(names[i], &(struct error){0});
        g_autofree char *steps = plan ? recipe_steps(plan) : NULL;

        if (g_strcmp0(steps, lot->recipe.steps) == 0)
            return plan;
        plan_free(plan);
    }
    error_at(error, lot->recipe.plan_path, 0,
             "the plan of lot %s (%s) is gone or has changed; give a copy with --plan, or record "
             "the change with `lcdbench lot amend --plan`",
             lot->name, lot->recipe.steps);
    return NULL;
}

static void take_plan(const struct lot *lot, struct job *job, struct error *error)
{
    const unsigned deep = ASPECT_BIT(ASPECT_TIMING) | ASPECT_BIT(ASPECT_GLASS);
    struct plan *plan = lot->recipe.plan              ? find_plan(lot, error)
                        : lot->recipe.required & deep ? load_plan("incoming", error)
                                                      : NULL;

    if (!plan)
        return;
    plan_free(job->plan);
    job->plan = plan;
}

/* The names are the profile's own, which live as long as the job. */
static void take_bus_and_variant(const struct recipe *recipe, struct job *job, struct error *error)
{
    const struct bus_spec *bus =
        recipe->bus && !job->bus ? profile_bus(job->profile, recipe->bus, error) : NULL;
    const struct backlight *backlight =
        recipe->variant && !job->variant ? profile_backlight(job->profile, recipe->variant, error)
                                         : NULL;

    if (bus)
        job->bus = bus->name;
    if (backlight)
        job->variant = backlight->variant;
}

static struct answer approve(void *context G_GNUC_UNUSED, const struct question *question)
{
    return (struct answer){.kind = question->unit ? ANSWER_SKIPPED : ANSWER_YES};
}

unsigned terms_blind_spots(const struct job *job, bool attended)
{
    const struct observer observer = {.ask = attended ? approve : NULL};
    struct job rehearsal = *job;

    rehearsal.simulate = true;
    rehearsal.simulated = (struct sim_unit){.seed = -1};
    rehearsal.module = NULL;
    rehearsal.observer = &observer;

    struct record *record = job_run(&rehearsal, &(struct error){0});
    bool modelled =
        record && (record->verdict == VERDICT_PASS || record->verdict == VERDICT_INCONCLUSIVE);
    unsigned unseen = modelled ? record_not_fully_seen(record) : 0;
    record_free(record);
    return unseen;
}

static char *foresee_shortfall(const struct recipe *recipe, const struct job *job, bool attended)
{
    struct record *planned = job_placeholder(job);
    g_autofree char *steps = recipe_steps(job->plan);
    struct attempt run = {.detailed = true,
                          .plan = job->plan->name,
                          .steps = steps,
                          .buses = planned->buses,
                          .variant = planned->variant};
    char *shortfall = recipe_shortfall(recipe, &run);

    if (!shortfall && recipe->required) {
        run.unseen = terms_blind_spots(job, attended);
        shortfall = recipe_shortfall(recipe, &run);
    }
    record_free(planned);
    return shortfall;
}

bool terms_follow_recipe(const struct lot *lot, struct job *job, struct circumstances circumstances,
                         struct error *error)
{
    const struct recipe *recipe = &lot->recipe;

    if (!recipe_is_set(recipe))
        return true;
    if (!circumstances.plan_chosen)
        take_plan(lot, job, error);
    take_bus_and_variant(recipe, job, error);
    if (error_is_set(error) || !job_validate(job, error))
        return false;

    g_autofree char *shortfall = foresee_shortfall(recipe, job, circumstances.attended);
    bool lacks_eye = recipe->required & ASPECT_BIT(ASPECT_GLASS) && !circumstances.attended;
    return !shortfall ||
           error_set(error, ERROR_INPUT,
                     "this run on rig %s cannot meet the recipe of lot %s: %s. Leave --plan, --bus "
                     "and --variant to the lot and use a rig that can%s, or change the recipe with "
                     "`lcdbench lot amend`",
                     job->rig->name, lot->name, shortfall,
                     lacks_eye ? " (the glass needs an operator, as at the station)" : "");
}

static void doubt_aspect(struct record *record, enum aspect aspect, const char *reason)
{
    struct check check = check_blank(record_printf(record, SEEN_PREFIX "%s", aspect_names[aspect]),
                                     record_printf(record, "Test of the %s", aspect_names[aspect]));

    check.status = STATUS_INCONCLUSIVE;
    check.reason = reason;
    record_add(record, &check);
    record->verdict = VERDICT_INCONCLUSIVE;
}

void terms_judge(struct record *record, unsigned required)
{
    unsigned missed = required & record_not_fully_seen(record);

    if (!record->lot || record->verdict != VERDICT_PASS)
        return;
    for (int aspect = 0; aspect < ASPECT_COUNT; aspect++)
        if (missed & ASPECT_BIT(aspect))
            doubt_aspect(record, aspect, "the lot requires it, and this run left it undecided");
    if (record_lacks_variant(record))
        doubt_aspect(record, ASPECT_BACKLIGHT,
                     "the module comes with one of several backlights, and none was lit; give "
                     "--variant, here or to the lot");
}
