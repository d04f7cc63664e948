/* lcdbench compare: what changed between two records. */
#include "bench/app/commands/commands.h"
#include "bench/record/json.h"
#include "reports/comparison.h"

static const struct option_spec options[] = {
    {.name = "junit", .value = "FILE", .help = "Write the comparison as JUnit XML too"},
    {.name = "strict", .help = "Count every change as a regression, even one for the better"},
    {.name = "tolerance", .value = "[NAME=]N%", .repeats = true, .help = TOLERANCE_HELP},
    {0},
};

static enum exit_status compare(const struct record *baseline, const struct record *current,
                                const struct arguments *arguments, struct error *error)
{
    struct comparison_options how = {.strict = arguments_flag(arguments, "strict")};
    const char *junit = arguments_text(arguments, "junit");

    if (!tolerance_parse(arguments_list(arguments, "tolerance"), baseline, &how.tolerance, error))
        return EXIT_USAGE;

    struct comparison *comparison = comparison_new(baseline, current, how);
    enum verdict verdict = comparison_verdict(comparison);

    comparison_print(stdout, comparison);
    if (junit != NULL)
        comparison_write_junit(comparison, junit, error);
    comparison_free(comparison);
    return exit_status_of_verdict(verdict);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *const *paths = arguments_operands(arguments);
    struct record *baseline = record_load(paths[0], error);
    struct record *current = baseline != NULL ? record_load(paths[1], error) : NULL;
    enum exit_status status = EXIT_USAGE;

    if (current != NULL && comparison_possible(baseline, paths[0], current, error))
        status = compare(baseline, current, arguments, error);
    record_free(current);
    record_free(baseline);
    return status;
}

const struct command command_compare = {
    .name = "compare",
    .summary = "Say what changed between a baseline and a new result",
    .operands = "BASELINE NEW",
    .min_operands = 2,
    .max_operands = 2,
    .description =
        "Each is a result.json or a run's folder. A regression is a worse status, a row "
        "that is no longer proven, or a margin that shrank by more than its uncertainty and any "
        "--tolerance. "
        "Exit status: 0 no regression, 1 regression, 2 bad usage or input, 3 the new run "
        "ended in an error.",
    .example = "lcdbench compare golden.json results --junit compare.xml",
    .options = options,
    .run = run,
};
