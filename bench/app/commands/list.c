/* lcdbench list: the modules, rigs, plans and suites that can be named. */
#include "bench/app/commands/commands.h"
#include "bench/base/catalog.h"
#include "bench/base/text.h"
#include "bench/rig/rig.h"
#include "bench/unit/plan.h"
#include "reports/columns.h"
#include "reports/profile_terminal.h"
#include "reports/terminal.h"
#include "suites/suites.h"

/* The catalog's kinds, and one more. */
enum { LIST_SUITES = CATALOG_PLAN + 1, LIST_KINDS };
static const char *const kinds[] = {"modules", "rigs", "plans", "suites", NULL};

static void add_module(struct columns *columns, const char *name, struct error *error)
{
    struct profile *profile = profile_load(name, error);

    if (!profile)
        return;
    g_autofree char *buses = profile_terminal_buses(profile, ~0U);
    g_autoptr(GString) about = g_string_new(profile->title);

    for (size_t i = 0; profile->backlight_count > 1 && i < profile->backlight_count; i++)
        g_string_append_printf(about, "%s%s", i ? ", " : "; --variant ",
                               profile->backlights[i].variant);
    COLUMNS_ADD(columns, name, profile->controller, buses, about->str);
    profile_free(profile);
}

static void add_rig(struct columns *columns, const char *name, struct error *error)
{
    struct rig *rig = rig_load(name, error);

    if (!rig)
        return;
    COLUMNS_ADD(columns, name, NULL, NULL, rig->title);
    rig_free(rig);
}

static void add_plan(struct columns *columns, const char *name, struct error *error)
{
    g_autofree const char **suites = suite_names();
    struct plan *plan = plan_load(name, suites, error);

    if (!plan)
        return;
    COLUMNS_ADD(columns, name, NULL, NULL, plan->title);
    plan_free(plan);
}

static void add_suite(struct columns *columns, const char *name, struct error *error G_GNUC_UNUSED)
{
    COLUMNS_ADD(columns, name, NULL, NULL, suite_find(name)->summary);
}

static char **names_of(int kind)
{
    if (kind != LIST_SUITES)
        return catalog_names(kind);
    g_autofree const char **suites = suite_names();

    return g_strdupv((char **)suites);
}

/* A file with a mistake is listed with that mistake, so that it does not hide the others. */
static void print_kind(int kind)
{
    static const struct {
        const char *title;
        void (*add)(struct columns *columns, const char *name, struct error *error);
    } lists[LIST_KINDS] = {
        {"Modules", add_module}, {"Rigs", add_rig}, {"Plans", add_plan}, {"Suites", add_suite}};
    struct columns *columns = COLUMNS_NEW("", "", "", "");
    g_auto(GStrv) names = names_of(kind);

    for (char **name = names; *name; name++) {
        struct error error = {0};

        lists[kind].add(columns, *name, &error);
        if (error_is_set(&error))
            COLUMNS_ADD(columns, *name, "unusable", NULL, error.message);
    }
    columns_finish(columns, stdout, lists[kind].title);
}

static void print_names(int kind)
{
    g_auto(GStrv) names = names_of(kind);

    for (char **name = names; *name; name++)
        terminal_print(stdout, TONE_PLAIN, "%s\n", *name);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *wanted = arguments_operands(arguments)[0];
    int only = wanted ? text_index(wanted, kinds) : -1;

    if (wanted && only < 0) {
        g_autofree char *cure = text_suggest(wanted, kinds);

        error_set(error, ERROR_INPUT, "cannot list '%s'; %s", wanted, cure);
        return EXIT_USAGE;
    }
    for (int kind = 0; kind < LIST_KINDS; kind++)
        if (!wanted || kind == only)
            (arguments_flag(arguments, "names") ? print_names : print_kind)(kind);
    return EXIT_PASS;
}

static const struct option_spec options[] = {
    {.name = "names", .help = "Only the names, one on each line"},
    {0},
};

const struct command command_list = {
    .name = "list",
    .summary = "List the modules, rigs, plans and suites",
    .operands = "[modules|rigs|plans|suites]",
    .max_operands = 1,
    .description =
        "Your own files are found in modules/, rigs/ and plans/ under the current folder "
        "and under ~/.config/lcdbench, and take the place of shipped ones of the same "
        "name.",
    .example = "lcdbench list\nlcdbench list modules --names",
    .options = options,
    .run = run,
};
