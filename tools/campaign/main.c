/*
 * The fault campaign: random good and faulty units, run blind through the shipped plans.
 * Exits with 1 if the bench let a fault escape, rejected a good unit or broke an invariant.
 */
#include "bench/app/job/job.h"
#include "bench/base/text.h"
#include "bench/unit/unit.h"
#include "tools/campaign/figures.h"

#include <stdio.h>
#include <string.h>

enum { EXIT_LAPSES = 1, EXIT_USAGE = 2, MOST_UNITS = 1000000, PROGRESS_EVERY = 1000 };

static const char *const modules[] = {"bthq128064avd", "bt45231",      "bg12864c",
                                      "bthq21603",     "bthq22008",    "char1602-i2c",
                                      "char4004",      "graphic19264", NULL};
static const char *const plans[] = {"incoming", "line", NULL};
static const char *const rigs[] = {"ideal",      "ft2232h", "ft232h", "rpi-gpio",
                                   "ft232h-i2c", "rpi-i2c", NULL};
/* Of one module's units, which take either the rigs for bare modules or those for backpacks. */
static const double rig_shares[] = {0.4, 0.4, 0.1, 0.1, 0.4, 0.2};

struct options {
    int good, faulty, rig_faults, seed, jobs;
    char *module, *rig, *plan, *defect, *page;
    gboolean brief, every_lapse;
};

struct campaign {
    GArray *jobs;   /* struct job: a module, rig and plan, loaded */
    GArray *trials; /* struct trial */
    size_t plan_count;
    double dealt; /* the share of all units that the settings so far have had */
    gint next;
};

static bool is_chosen(const char *name, const char *only)
{
    return !only || g_ascii_strcasecmp(name, only) == 0;
}

static void add_units(struct campaign *campaign, const struct options *options, int good,
                      int faulty, int rig_faults)
{
    const struct job *jobs =
        &g_array_index(campaign->jobs, struct job, campaign->jobs->len - campaign->plan_count);
    /* Each module and rig has its own stream, so that choosing one repeats its units. */
    const guint32 seeds[] = {(guint32)options->seed, g_str_hash(jobs->profile->name),
                             g_str_hash(jobs->rig->name)};
    g_autoptr(GRand) random = g_rand_new_with_seed_array(seeds, G_N_ELEMENTS(seeds));

    for (int i = 0; i < good + faulty + rig_faults; i++) {
        enum defect defect = i >= good + faulty ? DEFECT_RIG
                             : options->defect && i >= good
                                 ? (enum defect)text_index(options->defect, defect_names)
                                 : defect_draw(random, i < good);
        struct trial trial = {.sample = sample_draw(random, jobs->profile, defect),
                              .rig = jobs->rig};

        for (size_t plan = 0; plan < campaign->plan_count; plan++) {
            trial.plan = jobs[plan].plan;
            g_array_append_val(campaign->trials, trial);
        }
    }
}

/* Rounds so that the settings' units add up to the number asked for. */
static int portion(int units, double before, double share)
{
    return (int)(lround(units * (before + share)) - lround(units * before));
}

static bool add_setting(struct campaign *campaign, const struct options *options,
                        const char *module, size_t rig, struct error *error)
{
    double share = (options->rig ? 1 : rig_shares[rig]) /
                   (options->module ? 1 : g_strv_length((char **)modules));
    struct job job = {0};
    size_t plan_count = 0;

    for (size_t plan = 0; plans[plan]; plan++) {
        if (!is_chosen(plans[plan], options->plan))
            continue;
        job = (struct job){0};
        if (!job_load(&job, module, rigs[rig], plans[plan], error))
            return false;
        if (job.rig->adapter != ADAPTER_IDEAL &&
            job.rig->backpack != (profile_backpack(job.profile) != NULL)) {
            job_unload(&job);
            return true;
        }
        g_array_append_val(campaign->jobs, job);
        plan_count++;
    }
    campaign->plan_count = plan_count;
    add_units(campaign, options, portion(options->good, campaign->dealt, share),
              portion(options->faulty, campaign->dealt, share),
              job.rig && rig_owns_lines(job.rig)
                  ? portion(options->rig_faults, campaign->dealt, share)
                  : 0);
    campaign->dealt += share;
    return true;
}

static bool prepare(struct campaign *campaign, const struct options *options, struct error *error)
{
    for (size_t module = 0; modules[module]; module++)
        for (size_t rig = 0; rigs[rig]; rig++)
            if (is_chosen(modules[module], options->module) && is_chosen(rigs[rig], options->rig) &&
                !add_setting(campaign, options, modules[module], rig, error))
                return false;
    return campaign->trials->len > 0 ||
           error_set(error, ERROR_INPUT,
                     "that leaves no unit to run; ask for more, or a rig that suits the module");
}

static gpointer work(gpointer data)
{
    struct campaign *campaign = data;
    guint index;

    while ((index = (guint)g_atomic_int_add(&campaign->next, 1)) < campaign->trials->len) {
        if (index > 0 && index % PROGRESS_EVERY == 0)
            fprintf(stderr, "campaign: %u of %u runs\n", index, campaign->trials->len);
        trial_run(&g_array_index(campaign->trials, struct trial, index));
    }
    return NULL;
}

static void run_trials(struct campaign *campaign, int jobs)
{
    GThread **threads = g_new(GThread *, jobs);

    for (int i = 0; i < jobs; i++)
        threads[i] = g_thread_new("campaign", work, campaign);
    for (int i = 0; i < jobs; i++)
        g_thread_join(threads[i]);
    g_free(threads);
}

/* Returns how many of them fail the campaign. */
static int print_lapses(const struct campaign *campaign, bool every_lapse)
{
    int serious = 0;

    for (guint i = 0; i < campaign->trials->len; i++) {
        const struct trial *trial = &g_array_index(campaign->trials, struct trial, i);
        g_autofree char *command = trial_command(trial);

        if (every_lapse && trial->verdict == VERDICT_INCONCLUSIVE &&
            trial->sample.defect == DEFECT_NONE)
            printf("inconclusive: %s\n", command);
        for (int lapse = 0; lapse < (every_lapse ? LAPSE_COUNT : LAPSE_WRONG_CAUSE); lapse++) {
            if (!trial->lapses[lapse])
                continue;
            printf("%s: %s\n    %s\n", lapse_names[lapse], command, trial->lapses[lapse]);
            serious += lapse < LAPSE_WRONG_CAUSE;
        }
    }
    return serious;
}

static int report(const struct campaign *campaign, const struct options *options,
                  struct error *error)
{
    g_autofree char *figures = figures_text(&g_array_index(campaign->trials, struct trial, 0),
                                            campaign->trials->len, campaign->plan_count);
    g_autofree char *undecided = figures_too_many_inconclusive(
        &g_array_index(campaign->trials, struct trial, 0), campaign->trials->len);
    int serious = print_lapses(campaign, options->every_lapse);

    if (undecided)
        printf("inconclusive too often: %s\n", undecided);
    serious += undecided != NULL;
    printf("%.*s\n", (int)(options->brief ? strcspn(figures, "\n") : strlen(figures)), figures);
    printf("The bench made %d mistakes.\n", serious);
    if (options->page)
        figures_publish(options->page, figures, error);
    return serious > 0 ? EXIT_LAPSES : 0;
}

static void check_choice(const char *option, const char *choice, const char *const *names,
                         struct error *error)
{
    if (choice && text_index(choice, names) < 0) {
        g_autofree char *cure = text_suggest(choice, names);

        error_set(error, ERROR_INPUT, "--%s %s: %s", option, choice, cure);
    }
}

static bool parse(struct options *options, int argc, char **argv, struct error *error)
{
    const GOptionEntry entries[] = {
        {"good", 0, 0, G_OPTION_ARG_INT, &options->good, "Good units (2000)", "N"},
        {"faulty", 0, 0, G_OPTION_ARG_INT, &options->faulty, "Faulty units (5000)", "N"},
        {"rig-faults", 0, 0, G_OPTION_ARG_INT, &options->rig_faults,
         "Good units on a faulty rig, less the share of rigs that can have no fault (a fifth of "
         "the faulty)",
         "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT, &options->seed, "Chooses the units (1)", "N"},
        {"jobs", 0, 0, G_OPTION_ARG_INT, &options->jobs, "Threads (one a processor)", "N"},
        {"module", 0, 0, G_OPTION_ARG_STRING, &options->module, "Only this module", "NAME"},
        {"rig", 0, 0, G_OPTION_ARG_STRING, &options->rig, "Only this rig", "NAME"},
        {"plan", 0, 0, G_OPTION_ARG_STRING, &options->plan, "Only this plan", "NAME"},
        {"fault", 0, 0, G_OPTION_ARG_STRING, &options->defect, "Only this kind of fault", "KIND"},
        {"page", 0, 0, G_OPTION_ARG_FILENAME, &options->page, "Rewrite its figures", "FILE"},
        {"brief", 0, 0, G_OPTION_ARG_NONE, &options->brief, "Print no tables", NULL},
        {"all", 0, 0, G_OPTION_ARG_NONE, &options->every_lapse,
         "Also list wrong causes, forced hazards and inconclusive good units", NULL},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("- measure the bench's escape rate");
    g_autoptr(GError) failure = NULL;

    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, &argc, &argv, &failure) || argc > 1)
        return error_set(error, ERROR_INPUT, "%s; see --help",
                         failure ? failure->message : "it takes only options");
    if (options->rig_faults < 0)
        options->rig_faults = options->defect ? 0 : options->faulty / 5;

    int most = MAX(MAX(options->good, options->faulty), options->rig_faults);
    if (MIN(options->good, options->faulty) < 0 || most < 1 || most > MOST_UNITS ||
        options->jobs < 1)
        return error_set(error, ERROR_INPUT, "ask for 1 to %d units, and at least one thread",
                         MOST_UNITS);
    check_choice("module", options->module, modules, error);
    check_choice("rig", options->rig, rigs, error);
    check_choice("plan", options->plan, plans, error);
    check_choice("fault", options->defect, defect_names + DEFECT_TIMING, error);
    return !error_is_set(error);
}

int main(int argc, char **argv)
{
    struct options options = {.good = 2000,
                              .faulty = 5000,
                              .rig_faults = -1,
                              .seed = 1,
                              .jobs = (int)g_get_num_processors()};
    g_autoptr(GArray) jobs = g_array_new(FALSE, FALSE, sizeof(struct job));
    g_autoptr(GArray) trials = g_array_new(FALSE, FALSE, sizeof(struct trial));
    struct campaign campaign = {.jobs = jobs, .trials = trials};
    struct error error = {0};
    int status = 0;

    g_array_set_clear_func(jobs, (GDestroyNotify)job_unload);
    g_array_set_clear_func(trials, (GDestroyNotify)trial_clear);
    if (parse(&options, argc, argv, &error) && prepare(&campaign, &options, &error)) {
        run_trials(&campaign, options.jobs);
        status = report(&campaign, &options, &error);
    }
    if (error_is_set(&error))
        fprintf(stderr, "campaign: %s\n", error.message);
    g_free(options.module);
    g_free(options.rig);
    g_free(options.plan);
    g_free(options.defect);
    g_free(options.page);
    return error_is_set(&error) ? EXIT_USAGE : status;
}
