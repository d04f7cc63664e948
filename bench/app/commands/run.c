/* lcdbench run: one unit through one plan. */
#include "bench/app/commands/commands.h"
#include "bench/app/job/filing.h"
#include "bench/app/job/hooks.h"
#include "bench/app/job/job.h"
#include "bench/app/job/repeat.h"
#include "bench/app/job/stop.h"
#include "bench/app/job/terminal_operator.h"
#include "bench/record/json.h"
#include "reports/comparison.h"
#include "reports/reports.h"
#include "reports/terminal.h"

#include <unistd.h>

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
    STORE_OPTION,
    HOOK_OPTIONS,
    {.name = "only",
     .value = "NAMES",
     .repeats = true,
     .help = "Only these suites or checks, with commas between: memory,timing.8bit.twhE"},
    {.name = "strict", .help = "Inconclusive if a row that a bench can decide is left untested"},
    {.name = "wait", .help = "Queue for a rig that is busy"},
    {.name = "repeat",
     .value = "N",
     .help = "Run N times; the result is the worst, with repeatability"},
    {.name = "baseline",
     .value = "RESULT",
     .help = "Compare with an earlier result; exit status 1 on a regression"},
    {.name = "tolerance", .value = "[NAME=]N%", .repeats = true, .help = TOLERANCE_HELP},
    {.name = "simulate", .help = "Use a simulated rig and module"},
    {.name = "seed", .value = "N", .help = "Simulate a good unit with production spread and noise"},
    {.name = "fault",
     .value = "FAULT",
     .repeats = true,
     .help = "Simulate a fault: twhE=600ns, open=DB3, ram=0:17:3:1, led=open, absent..."},
    {.name = "trait",
     .value = "NAME=VALUE",
     .repeats = true,
     .help = "Simulate an untidy good part: vlcd-decay=3s, pull-up=250uA..."},
    {0},
};

struct request {
    struct job job;
    const char *out, *store;
    int repeats; /* 0 without --repeat */
    bool attended;
    unsigned required; /* the aspects that its lot must see */
    struct hooks hooks;
    struct record *placeholder;
    struct record *baseline; /* or NULL */
    struct tolerance tolerance;
};

static struct answer ask_operator(void *context, const struct question *question)
{
    terminal_progress_clear(context);
    return terminal_operator_ask(NULL, question);
}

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
    job->simulated.traits = arguments_list(arguments, "trait");

    if (!job->simulate &&
        (arguments_flag(arguments, "seed") || arguments_flag(arguments, "fault") ||
         arguments_flag(arguments, "trait")))
        error_set(error, ERROR_INPUT,
                  "--seed, --fault and --trait describe a simulated unit; add --simulate");
    return !error_is_set(error) && job_validate(job, error);
}

static bool describe_request(struct request *request, const struct arguments *arguments,
                             struct error *error)
{
    const char *baseline = arguments_text(arguments, "baseline");

    request->out = arguments_text(arguments, "out");
    request->store = arguments_text(arguments, "store");
    request->repeats = (int)arguments_integer(arguments, "repeat", 1, REPEAT_MOST_RUNS, 0, error);
    if (!describe_job(&request->job, arguments, error) ||
        !hooks_read(&request->hooks, arguments, error))
        return false;

    request->attended = !request->job.simulate && request->repeats == 0 && isatty(STDIN_FILENO) &&
                        isatty(STDERR_FILENO);
    const struct circumstances circumstances = {arguments_flag(arguments, "plan"),
                                                request->attended};
    if (!filing_check(request->store, &request->job, circumstances, &request->required, error))
        return false;

    request->placeholder = job_placeholder(&request->job);
    if (baseline != NULL) {
        request->baseline = record_load(baseline, error);
        if (request->baseline == NULL ||
            !comparison_possible(request->baseline, baseline, request->placeholder, error) ||
            !tolerance_parse(arguments_list(arguments, "tolerance"), request->baseline,
                             &request->tolerance, error))
            return false;
    } else if (arguments_flag(arguments, "tolerance")) {
        return error_set(error, ERROR_INPUT, "--tolerance is for a comparison; add --baseline");
    }
    return true;
}

static struct record *run_with_progress(const struct request *request, const char *folder,
                                        struct error *error)
{
    struct job job = request->job;
    struct terminal_progress *progress = terminal_progress_new(stderr);
    const struct observer observer = {
        .context = progress,
        .progress = show_progress,
        .should_stop = stop_requested,
        .ask = request->attended ? ask_operator : NULL,
    };

    job.observer = &observer;
    struct record *record = request->repeats > 0 ? repeat_job(&job, request->repeats, folder, error)
                                                 : job_run(&job, error);
    terminal_progress_free(progress);
    return record;
}

/* A regression fails the job, though the unit's own verdict stands in its record. */
static enum verdict compare_with_baseline(const struct request *request,
                                          const struct record *record, const char *folder,
                                          struct error *error)
{
    const struct comparison_options how = {.partial = request->job.only[0] != NULL,
                                           .tolerance = request->tolerance};
    struct comparison *comparison = comparison_new(request->baseline, record, how);
    bool regressed = comparison_verdict(comparison) == VERDICT_FAIL;
    g_autofree char *path = g_build_filename(folder, REPORTS_COMPARISON_FILE, NULL);

    putchar('\n');
    comparison_print(stdout, comparison);
    comparison_write_junit(comparison, path, error);
    comparison_free(comparison);
    return regressed ? VERDICT_FAIL : record->verdict;
}

/* Its failure is shown, and changes neither the record nor the exit status. */
static void run_after_hook(const struct request *request, const struct record *record, bool filed,
                           const char *folder, const struct error *trouble)
{
    g_autofree char *cause = filed ? filing_cause(record) : g_strdup(trouble->message);
    const struct hook_result result = {filed ? record->verdict : VERDICT_ERROR, cause, folder};
    struct error failure = {0};

    fflush(stdout);
    if (!hooks_after(&request->hooks, &request->job, result, &failure))
        terminal_print(stderr, TONE_DOUBT, "lcdbench: %s\n", failure.message);
}

static enum exit_status report(const struct request *request, struct record *record,
                               const char *folder, struct error *error)
{
    terms_judge(record, request->required);

    bool written = filing_write_reports(record, folder, error);
    enum verdict verdict = record->verdict;

    terminal_summary(stdout, record, written ? folder : NULL);
    bool filed = filing_save(request->store, record, request->job.plan, folder, stdout, error);
    run_after_hook(request, record, filed, written ? folder : NULL, error);
    if (request->baseline != NULL)
        verdict = compare_with_baseline(request, record, folder, error);
    if (record->error != NULL)
        error_set(error, ERROR_RIG, "%s", record->error);
    return exit_status_of_verdict(verdict);
}

static enum exit_status carry_out(const struct request *request, struct error *error)
{
    stop_catch_signals();
    if (!hooks_before(&request->hooks, &request->job,
                      &(struct observer){.should_stop = stop_requested}, error))
        return EXIT_USAGE;

    g_autofree char *folder = reports_prepare_folder(
        request->out, "runs", request->job.profile->name, request->job.serial, error);

    /* Even a runner that is killed outright leaves a record, and one that says "error". */
    if (folder == NULL || !reports_write_record(request->placeholder, folder, error))
        return EXIT_ERROR;

    struct record *record = run_with_progress(request, folder, error);
    enum exit_status status = record != NULL ? report(request, record, folder, error) : EXIT_USAGE;
    record_free(record);
    return status;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    g_auto(GStrv) only = split_at_commas(arguments_list(arguments, "only"));
    struct request request = {.job.only = (const char *const *)only};
    enum exit_status status = EXIT_USAGE;

    if (job_load(&request.job, arguments_operands(arguments)[0], arguments_text(arguments, "rig"),
                 arguments_text(arguments, "plan"), error) &&
        describe_request(&request, arguments, error))
        status = carry_out(&request, error);
    record_free(request.baseline);
    record_free(request.placeholder);
    job_unload(&request.job);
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
