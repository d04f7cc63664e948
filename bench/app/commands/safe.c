/* lcdbench safe: a rig's supplies off and its lines released, whatever state it was left in. */
#include "bench/app/commands/commands.h"
#include "bench/app/hardware/hardware.h"
#include "bench/app/job/stop.h"
#include "reports/terminal.h"

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const struct observer observer = {.should_stop = stop_requested};
    struct rig *rig = rig_load(arguments_text(arguments, "rig"), error);

    if (rig == NULL)
        return EXIT_USAGE;
    stop_catch_signals();
    bool safe = hardware_make_safe(rig, arguments_flag(arguments, "wait"), &observer, error);
    if (safe && rig_source(rig, SOURCE_VDD).switchable)
        terminal_print(stdout, TONE_PLAIN, "Rig %s is safe: supplies off, lines released.\n",
                       rig->name);
    else if (safe)
        terminal_print(
            stdout, TONE_PLAIN,
            "Rig %s has its lines released. It cannot switch its supply: turn that off by hand.\n",
            rig->name);
    rig_free(rig);
    return safe ? EXIT_PASS : EXIT_ERROR;
}

const struct command command_safe = {
    .name = "safe",
    .summary = "Switch a rig's supplies off and release its lines",
    .description = "A run does this itself however it ends. Use it after the host has lost power, "
                   "or when a run and its guardian were killed together.",
    .example = "lcdbench safe --rig ft2232h",
    .options =
        (const struct option_spec[]){
            {.name = "rig", .value = "RIG", .help = "the rig's name or file", .required = true},
            {.name = "wait", .help = "queue for the rig if a run is using it"},
            {0},
        },
    .run = run,
};
