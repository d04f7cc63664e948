#include "bench/app/commands/lot/recipe.h"

#include "bench/app/job/terms.h"
#include "bench/lot/limits.h"
#include "bench/record/aspect.h"
#include "reports/terminal.h"
#include "suites/suites.h"

static bool is_none(const char *text)
{
    return label_equal(text, "none");
}

static const char *keep_path(struct lot *lot, const char *path)
{
    g_autofree char *whole = g_canonicalize_filename(path, NULL);

    return lot_keep(lot, whole);
}

static void tie_to_profile(struct lot *lot, const struct profile *profile)
{
    g_autofree char *limits = limits_of_profile(profile);

    lot->module = lot_keep(lot, profile->name);
    lot->profile_path = keep_path(lot, profile->path);
    lot->profile_hash = lot_keep(lot, profile->hash);
    lot->limits = lot_keep(lot, limits);
}

static void read_plan(struct lot *lot, const char *name, struct error *error)
{
    g_autofree const char **suites = suite_names();
    struct plan *plan = is_none(name) ? NULL : plan_load(name, suites, error);
    g_autofree char *steps = plan ? recipe_steps(plan) : NULL;
    struct recipe *recipe = &lot->recipe;

    recipe->plan = plan ? lot_keep(lot, plan->name) : NULL;
    recipe->plan_path = plan ? keep_path(lot, plan->path) : NULL;
    recipe->plan_hash = plan ? lot_keep(lot, plan->hash) : NULL;
    recipe->steps = lot_keep(lot, steps);
    plan_free(plan);
}

/* A recipe that names no bus still rules out a narrower one, which would leave pins untested. */
static const char *buses_to_run(struct lot *lot, const struct profile *profile)
{
    const struct recipe *recipe = &lot->recipe;
    g_autoptr(GString) names = g_string_new(NULL);

    if (!recipe_is_set(recipe) || recipe->bus)
        return recipe->bus;
    for (size_t i = 0; i < (recipe_takes_every_bus(recipe) ? profile->bus_count : 1); i++)
        g_string_append_printf(names, "%s%s", i ? "," : "", profile->buses[i].name);
    return lot_keep(lot, names->str);
}

static void read_bus_and_variant(struct lot *lot, const struct profile *profile,
                                 const struct arguments *arguments, struct error *error)
{
    struct recipe *recipe = &lot->recipe;
    const char *bus_name =
        arguments_flag(arguments, "bus") ? arguments_text(arguments, "bus") : recipe->bus;
    const char *variant = arguments_flag(arguments, "variant")
                              ? arguments_text(arguments, "variant")
                              : recipe->variant;
    const struct bus_spec *bus =
        bus_name && !is_none(bus_name) ? profile_bus(profile, bus_name, error) : NULL;
    const struct backlight *backlight =
        variant && !is_none(variant) ? profile_backlight(profile, variant, error) : NULL;

    recipe->bus = bus ? lot_keep(lot, bus->name) : NULL;
    recipe->variant = backlight ? lot_keep(lot, backlight->variant) : NULL;
    recipe->buses = buses_to_run(lot, profile);
}

static const char *profile_to_load(const struct lot *lot)
{
    return lot->profile_path && g_file_test(lot->profile_path, G_FILE_TEST_IS_REGULAR)
               ? lot->profile_path
               : lot->module;
}

bool lot_read_recipe(struct lot *lot, const struct arguments *arguments, struct error *error)
{
    const char *module = arguments_text(arguments, "module");
    const char *plan = arguments_text(arguments, "plan");
    g_autofree char *required = g_strjoinv(",", (char **)arguments_list(arguments, "require"));

    if (!module && !plan && !*required && !arguments_flag(arguments, "bus") &&
        !arguments_flag(arguments, "variant"))
        return true;

    struct profile *profile = profile_load(module ? module : profile_to_load(lot), error);
    if (!profile)
        return false;
    if (module)
        tie_to_profile(lot, profile);
    if (plan)
        read_plan(lot, plan, error);
    if (*required)
        aspects_parse(is_none(required) ? "" : required, &lot->recipe.required, error);
    read_bus_and_variant(lot, profile, arguments, error);
    profile_free(profile);
    return !error_is_set(error);
}

/* Not even the ideal rig, with an operator, can see what the plan does not look at. */
static void warn_of_blind_spots(const struct lot *lot, const struct job *job)
{
    unsigned hopeless = lot->recipe.required & terms_blind_spots(job, true);
    g_autofree char *names = aspects_text(hopeless);

    if (hopeless)
        terminal_print(stdout, TONE_DOUBT,
                       "No run can meet this recipe: plan %s would leave unseen %s. Change it with "
                       "`lcdbench lot amend`.\n",
                       job->plan->name, names);
}

void lot_print_recipe(const struct lot *lot)
{
    const struct recipe *recipe = &lot->recipe;
    g_autofree char *text = recipe_text(recipe);
    struct job job = {.bus = recipe->bus, .variant = recipe->variant};

    if (text)
        terminal_print(stdout, TONE_PLAIN, "Recipe: %s.\n", text);
    if (!job_load(&job, profile_to_load(lot), "ideal", recipe->plan_path, &(struct error){0}))
        return;
    if (job.profile->backlight_count > 1 && !recipe->variant)
        terminal_print(
            stdout, TONE_DOUBT,
            "%s comes with several backlights: a run with no --variant is inconclusive.\n",
            lot->module);
    else if (recipe->required)
        warn_of_blind_spots(lot, &job);
    job_unload(&job);
}
