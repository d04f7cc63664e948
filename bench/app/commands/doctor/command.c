/* lcdbench doctor: what is attached, whether it works, and how to mend it. */
#include "bench/app/commands/commands.h"
#include "bench/app/commands/doctor/doctor.h"
#include "reports/terminal.h"

static void examine_rig(struct doctor *doctor, const struct arguments *arguments,
                        struct error *error)
{
    struct rig *rig = rig_load(arguments_text(arguments, "rig"), error);
    struct error failure = {0};
    struct empty_rig empty;

    if (rig == NULL)
        return;
    if (empty_rig_open(&empty, rig, arguments, &failure))
        doctor_examine_rig(doctor, &empty, &failure);
    empty_rig_close(&empty);

    if (failure.kind == ERROR_INPUT)
        *error = failure;
    else if (error_is_set(&failure))
        doctor_say(doctor, FINDING_PROBLEM, "%s", failure.message);
    if (!error_is_set(error) && !arguments_flag(arguments, "simulate"))
        doctor_examine_calibration(doctor, rig);
    rig_free(rig);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *simulated = arguments_flag(arguments, "simulate") ? " (SIMULATED)" : "";
    struct doctor doctor = {0};

    if (arguments_text(arguments, "rig") != NULL)
        examine_rig(&doctor, arguments, error);
    else if (*simulated)
        error_set(error, ERROR_INPUT, "--simulate needs a rig to simulate; add --rig ft2232h");
    else
        doctor_examine_host(&doctor);
    if (error_is_set(error))
        return EXIT_USAGE;

    if (doctor.problems == 0)
        terminal_print(stdout, TONE_GOOD, "\nNo problem found%s.\n", simulated);
    else
        terminal_print(stdout, TONE_BAD, "\n%d problem%s found%s.\n", doctor.problems,
                       doctor.problems == 1 ? "" : "s", simulated);
    return doctor.problems == 0 ? EXIT_PASS : EXIT_ERROR;
}

const struct command command_doctor = {
    .name = "doctor",
    .summary = "Find adapters, and check a rig with an empty socket",
    .description =
        "Without --rig it lists the host's adapters and drives nothing. With --rig, take "
        "the module out first: it checks each instrument, holds each meter against its standard, "
        "turns each source on at a low "
        "setting, and reads the lines back. The exit status is 3 after any problem.",
    .example = "lcdbench doctor\nlcdbench doctor --rig ft2232h",
    .options =
        (const struct option_spec[]){
            {.name = "rig", .value = "RIG", .help = "the rig to check, by name or file"},
            EMPTY_RIG_OPTIONS,
            {0},
        },
    .run = run,
};
