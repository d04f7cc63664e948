/* lcdbench station: scan, wait for the verdict, take the next. */
#include "bench/app/commands/commands.h"
#include "bench/app/job/filing.h"
#include "bench/app/job/stop.h"
#include "bench/app/station/console.h"
#include "bench/app/station/guard.h"
#include "bench/app/station/server.h"
#include "bench/base/text.h"
#include "reports/terminal.h"

enum { DEFAULT_PORT = 8642, DEFAULT_FAULTY_PERCENT = 10, DEFAULT_PACE_MS = 1500 };
enum { LONGEST_PACE_MS = 600 * 1000, TOKEN_FILE_MAX_BYTES = 1024 };
#define SIGNAL_POLL (50 * G_TIME_SPAN_MILLISECOND)

static const struct option_spec options[] = {
    {.name = "rig",
     .value = "RIG",
     .help = "The fixture; give it again for each that stands beside it",
     .required = true,
     .repeats = true},
    {.name = "plan",
     .value = "PLAN",
     .help = "line, incoming or a file (default: the lot's, else line)"},
    {.name = "bus", .value = "BUS", .help = "Test on this bus alone"},
    {.name = "variant", .value = "V", .help = "Which backlight is fitted, if there is a choice"},
    {.name = "strict", .help = "Inconclusive if a row that a bench can decide is left untested"},
    {.name = "lot", .value = "L", .help = "The lot that the units belong to"},
    {.name = "operator", .value = "NAME", .help = "Who is testing, for the records"},
    {.name = "out", .value = "DIR", .help = "Holds each unit's folder (default: runs)"},
    STORE_OPTION,
    HOOK_OPTIONS,
    {.name = "known-good",
     .value = "RESULT",
     .help = "Check each rig with that run's unit when a shift starts",
     .repeats = true},
    {.name = "known-good-every", .value = "N", .help = "And again after every N units"},
    {.name = "auto-serial", .value = "PREFIX", .help = "Enter alone starts PREFIX0001, and so on"},
    {.name = "terminal", .help = "Work in this terminal, and serve no page"},
    {.name = "port", .value = "N", .help = "The page's port (default: 8642; 0 for any)"},
    {.name = "listen", .value = "ADDRESS", .help = "Other than 127.0.0.1; needs --token-file"},
    {.name = "token-file", .value = "FILE", .help = "Holds the secret that a browser must give"},
    {.name = "host", .value = "NAME", .help = "Another name for this host", .repeats = true},
    {.name = "simulate", .help = "Train on simulated rigs and units, most of them good"},
    {.name = "seed", .value = "N", .help = "Choose another stream of simulated units"},
    {.name = "faulty", .value = "PERCENT", .help = "How many of them have a fault (default: 10)"},
    {.name = "next",
     .value = "FAULTS",
     .help = "The first unit's faults, or none; again for the second...",
     .repeats = true},
    {.name = "pace", .value = "MS", .help = "How long a simulated test takes (default: 1500)"},
    {0},
};

static const char *text_or(const struct arguments *arguments, const char *name, const char *usual)
{
    return arguments_flag(arguments, name) ? arguments_text(arguments, name) : usual;
}

static bool describe_station(struct station_setup *setup, const struct arguments *arguments,
                             struct error *error)
{
    static const char *const training[] = {"seed", "faulty", "next", "pace"};

    *setup = (struct station_setup){
        .module = arguments_operands(arguments)[0],
        .plan = arguments_text(arguments, "plan"),
        .rigs = arguments_list(arguments, "rig"),
        .job = {.bus = arguments_text(arguments, "bus"),
                .variant = arguments_text(arguments, "variant"),
                .lot = arguments_text(arguments, "lot"),
                .operator_name = arguments_text(arguments, "operator"),
                .strict = arguments_flag(arguments, "strict"),
                .simulate = arguments_flag(arguments, "simulate")},
        .store_path = arguments_text(arguments, "store"),
        .folder = text_or(arguments, "out", "runs"),
        .auto_serial = arguments_text(arguments, "auto-serial"),
        .known_good = arguments_list(arguments, "known-good"),
        .known_good_every =
            arguments_integer(arguments, "known-good-every", 1, LOT_MAX_SIZE, 0, error),
        .seed = arguments_integer(arguments, "seed", 0, G_MAXUINT32, 0, error),
        .faulty_percent =
            arguments_integer(arguments, "faulty", 0, 100, DEFAULT_FAULTY_PERCENT, error),
        .script = arguments_list(arguments, "next"),
        .pace_ms = arguments_integer(arguments, "pace", 0, LONGEST_PACE_MS, DEFAULT_PACE_MS, error),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(training) && !setup->job.simulate; i++)
        if (arguments_flag(arguments, training[i]))
            error_set(error, ERROR_INPUT, "--%s describes simulated units; add --simulate",
                      training[i]);
    if (setup->known_good_every && !setup->known_good[0])
        error_set(error, ERROR_INPUT,
                  "--known-good-every needs the unit's baseline in --known-good");
    return hooks_read(&setup->hooks, arguments, error);
}

/* From a file, as every user of the host can read a command line. */
static char *read_token(const char *path, struct error *error)
{
    char *token = path ? text_read_file(path, TOKEN_FILE_MAX_BYTES, error) : NULL;

    if (token && !guard_token_is_sound(g_strstrip(token)))
        error_at(error, path, 0, "a token is %d to %d letters, digits, '-' and '_'",
                 TOKEN_MIN_LENGTH, TOKEN_MAX_LENGTH);
    return token;
}

static void serve(struct station *station, const struct arguments *arguments, struct error *error)
{
    g_autofree char *token = read_token(arguments_text(arguments, "token-file"), error);
    const struct server_setup setup = {
        .address = text_or(arguments, "listen", "127.0.0.1"),
        .port = arguments_integer(arguments, "port", 0, G_MAXUINT16, DEFAULT_PORT, error),
        .token = token,
        .hosts = arguments_list(arguments, "host"),
    };
    struct server *server = error_is_set(error) ? NULL : server_start(&setup, station, error);

    if (!server)
        return;
    printf("Open %s%s in a browser. Ctrl-C stops the station.\n", server_url(server),
           token ? "?token=TOKEN" : "");
    fflush(stdout);
    while (!stop_requested(NULL))
        g_usleep(SIGNAL_POLL);
    server_stop(server);
}

static void warn_of_unopened_lot(struct station *station)
{
    g_autofree char *closest = filing_closest_lot(station->store, station->lot, &(struct error){0});

    terminal_print(stdout, TONE_DOUBT,
                   "Lot %s has no sampling plan; `lcdbench lot open` gives it one.\n",
                   station->lot);
    if (closest)
        terminal_print(stdout, TONE_DOUBT, "Did you mean lot %s?\n", closest);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct station_setup setup;
    struct station *station =
        describe_station(&setup, arguments, error) ? station_new(&setup, error) : NULL;

    if (!station)
        return EXIT_USAGE;
    stop_catch_signals();
    terminal_print(stdout, TONE_PLAIN, "%s %s with plan %s; results go to %s.\n",
                   setup.job.simulate ? "Training on SIMULATED" : "Testing",
                   station->bays[0].job.profile->name, station->bays[0].job.plan->name,
                   store_path(station->store));
    if (station->lot && !station->inspection)
        warn_of_unopened_lot(station);
    if (arguments_flag(arguments, "terminal"))
        console_run(station);
    else
        serve(station, arguments, error);
    station_free(station);
    return EXIT_PASS;
}

const struct command command_station = {
    .name = "station",
    .summary = "Serve an operator's page: scan a serial, read the verdict, take the next",
    .operands = "MODULE",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Every unit gets a folder of reports and a place in the results store.",
    .example = "lcdbench station bthq21603 --rig ft2232h --lot L-2041\n"
               "lcdbench station bthq21603 --rig ft2232h --plan incoming --simulate",
    .options = options,
    .run = run,
};
