/* lcdbench run: one unit through one plan. */
#include "bench/app/commands.h"
#include "bench/app/job.h"
#include "bench/app/stop.h"
#include "reports/reports.h"
#include "reports/terminal.h"

static const struct option_spec options[] = {
    {.name = "rig", .value = "RIG", .help = "The fixture: a name, or a file", .required = true},
    {.name = "plan", .value = "PLAN", .help = "incoming (default), line, regression, or a file"},
    {.name = "bus", .value = "BUS", .help = "Test on this bus alone"},
    {.name = "variant", .value = "V", .help = "Which backlight is fitted, if there is a choice"},
    {.name = "serial", .value = "S", .help = "The unit's serial number"},
    {.name = "lot", .value = "L", .help = "The lot that the unit belongs to"},
    {.name = "operator", .value = "NAME", .help = "Who is testing, for the record"},
    {.name = "out",
     .value = "DIR",
     .help = "Where the reports go (default: a new folder in runs/)"},
    {.name = "only",
     .value = "NAMES",
     .repeats = true,
     .help = "Only these suites or checks, with commas between: memory,timing.8bit.twhE"},
    {.name = "strict", .help = "Inconclusive if any row is left untested"},
    {.name = "wait", .help = "Queue for a rig that is busy"},
    {.name = "simulate", .help = "Use a simulated rig and module"},
    {.name = "seed", .value = "N", .help = "Simulate a good unit with production spread and noise"},
    {.name = "fault",
     .value = "FAULT",
     .repeats = true,
     .help = "Simulate a fault: twhE=600ns, open=DB3, ram=0:17:3:1, led=open, absent..."},
    {0},
};

static void show_progress(void *context, const char *suite, const char *bus, double fraction)
{
    terminal_progress_update(context, suite, bus, fraction);
}

static char **split_at_commas(const char *const *values)
{
    g_autofree char *joined = g_strjoinv(",", (char **)values);
    char **names = g_strsplit(joined, ",", -1);

    for (char **name = names; *name != NULL; name++)
        g_strstrip(*name);
    return names;
}

static bool describe_job(struct job *job, const struct arguments *arguments, struct error *error)
{
    job->bus = arguments_text(arguments, "bus");
    job->variant = arguments_text(arguments, "variant");
    job->serial = arguments_text(arguments, "serial");
    job->lot = arguments_text(arguments, "lot");
    job->operator_name = arguments_text(arguments, "operator");
    job->strict = arguments_flag(arguments, "strict");
    job->wait = arguments_flag(arguments, "wait");
    job->simulate = arguments_flag(arguments, "simulate");
    job->simulated.seed = arguments_integer(arguments, "seed", 0, G_MAXUINT32, -1, error);
    job->simulated.faults = arguments_list(arguments, "fault");

    if (!job->simulate && (arguments_flag(arguments, "seed") || arguments_flag(arguments, "fault")))
        error_set(error, ERROR_INPUT,
                  "--seed and --fault describe a simulated unit; add --simulate");
    return !error_is_set(error) && job_validate(job, error);
}

/* Even a runner that is killed outright leaves a record, and one that says "error". */
static bool write_placeholder(const struct job *job, const char *folder, struct error *error)
{
    struct record *record = job_placeholder(job);
    bool written = reports_write_record(record, folder, error);

    record_free(record);
    return written;
}

static struct record *run_with_progress(struct job *job, struct error *error)
{
    struct terminal_progress *progress = terminal_progress_new(stderr);
    const struct observer observer = {
        .context = progress, .progress = show_progress, .should_stop = stop_requested};

    job->observer = &observer;
    struct record *record = job_run(job, error);
    job->observer = NULL;
    terminal_progress_free(progress);
    return record;
}

static enum exit_status run_job(struct job *job, const struct arguments *arguments,
                                struct error *error)
{
    stop_catch_signals();
    g_autofree char *folder = reports_prepare_folder(arguments_text(arguments, "out"), "runs",
                                                     job->profile->name, job->serial, error);
    if (folder == NULL || !write_placeholder(job, folder, error))
        return EXIT_ERROR;

    struct record *record = run_with_progress(job, error);
    if (record == NULL)
        return EXIT_USAGE;

    bool written = reports_write(record, folder, error);
    terminal_summary(stdout, record, written ? folder : NULL);
    if (record->error != NULL)
        error_set(error, ERROR_RIG, "%s", record->error);

    enum exit_status status = exit_status_of_verdict(record->verdict);
    record_free(record);
    return status;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    g_auto(GStrv) only = split_at_commas(arguments_list(arguments, "only"));
    struct job job = {.only = (const char *const *)only};
    enum exit_status status = EXIT_USAGE;

    if (job_load(&job, arguments_operands(arguments)[0], arguments_text(arguments, "rig"),
                 arguments_text(arguments, "plan"), error) &&
        describe_job(&job, arguments, error))
        status = run_job(&job, arguments, error);
    job_unload(&job);
    return status;
}

const struct command command_run = {
    .name = "run",
    .summary = "Test one module against its datasheet",
    .operands = "MODULE",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Writes result.json, junit.xml, report.html and waves/. Exit status: 0 pass, "
                   "1 fail, 2 bad usage or input, 3 error, 4 inconclusive.",
    .example = "lcdbench run bthq21603 --rig ft2232h --serial 0042\n"
               "lcdbench run bg12864c --rig ft2232h --simulate --fault twhE=600ns",
    .options = options,
    .run = run,
};
