/* lcdbench check: a logic analyser's recording of some host, against the module's datasheet. */
#include "bench/app/commands/commands.h"
#include "bench/base/text.h"
#include "bench/capture/judge.h"
#include "reports/reports.h"
#include "reports/screen_png.h"
#include "reports/terminal.h"
#include "reports/transfers_csv.h"

static const struct option_spec options[] = {
    {.name = "module",
     .value = "MODULE",
     .help = "The module: a name, or a file",
     .required = true},
    {.name = "bus", .value = "BUS", .help = "The bus, if the channels' names leave it open"},
    {.name = "map",
     .value = "PIN=CHANNEL,...",
     .repeats = true,
     .help = "Which channel is which pin; PIN=!CHANNEL inverts, PIN=- leaves the pin out"},
    {.name = "rate", .value = "RATE", .help = "The sample rate, if the file does not state it"},
    {.name = "glitch", .value = "TIME", .help = "Set aside pulses up to this wide; 0ns keeps all"},
    {.name = "strict", .help = "Inconclusive if a row that a bench can decide is left untested"},
    {.name = "out",
     .value = "DIR",
     .help = "Where the reports go (default: a new folder in runs/)"},
    {0},
};

/* `fallback` if the option is absent, or wrong, which sets the error. */
static double quantity_option(const struct arguments *arguments, const char *name,
                              enum dimension dimension, double least, double most, double fallback,
                              struct error *error)
{
    const char *text = arguments_text(arguments, name);
    struct error cause = {0};
    double value;

    if (text == NULL)
        return fallback;
    if (!quantity_parse_as(text, dimension, &value, &cause))
        error_set(error, ERROR_INPUT, "--%s: %s", name, cause.message);
    else if (value < least || value > most)
        error_set(error, ERROR_INPUT, "--%s must be from %s to %s", name,
                  quantity_text(least, dimension).text, quantity_text(most, dimension).text);
    else
        return value;
    return fallback;
}

static struct capture *load_capture(const struct arguments *arguments,
                                    const struct profile *profile, struct error *error)
{
    const char *bus = arguments_text(arguments, "bus");
    g_autofree char *map = g_strjoinv(",", (char **)arguments_list(arguments, "map"));
    double glitch = quantity_option(arguments, "glitch", DIMENSION_TIME, 0, 1, NAN, error);
    struct capture_options wanted = {
        .path = arguments_operands(arguments)[0],
        .profile = profile,
        .bus = bus != NULL ? profile_bus(profile, bus, error) : NULL,
        .map = map,
        .sample_rate = quantity_option(arguments, "rate", DIMENSION_FREQUENCY, 1, 1e12, 0, error),
        .glitch = isnan(glitch) ? GLITCH_BY_RULE : picos_from_seconds(glitch),
    };

    return error_is_set(error) ? NULL : capture_load(&wanted, error);
}

static const char *hash_of_file(struct record *record, const char *path)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    FILE *file = fopen(path, "rbe");
    guchar block[BUFSIZ];
    size_t size;

    if (file == NULL)
        return NULL;
    while ((size = fread(block, 1, sizeof block, file)) > 0)
        g_checksum_update(checksum, block, (gssize)size);
    fclose(file);
    return record_keep(record, g_checksum_get_string(checksum));
}

static struct record *start_record(const struct capture *capture)
{
    const struct profile *profile = capture->profile;
    const char *path = capture->reader->path;
    g_autofree char *name = g_path_get_basename(path);
    struct record *record = record_new();

    record->module = (struct record_file){profile->name, profile->path, profile->hash};
    record->capture =
        (struct record_file){record_keep(record, name), path, hash_of_file(record, path)};
    record->module_title = profile->title;
    record->buses = capture->bus->name;
    record->simulated = capture->reader->provenance == PROVENANCE_SIMULATED;
    return record;
}

static bool write_screen(const struct screen *screen, const char *folder, struct error *error)
{
    g_autofree char *picture_path = g_build_filename(folder, REPORTS_SCREEN_PICTURE_FILE, NULL);
    g_autofree char *text_path = g_build_filename(folder, REPORTS_SCREEN_TEXT_FILE, NULL);
    g_autofree char *text = screen_to_text(screen);

    return text_write_file(text_path, text, strlen(text), false, error) &&
           screen_png_write(screen, picture_path, error);
}

static enum exit_status check_into(const struct capture *capture, bool strict, const char *folder,
                                   struct error *error)
{
    g_autofree char *path = g_build_filename(folder, REPORTS_TRANSFERS_FILE, NULL);
    struct transfers_csv *transfers = transfers_csv_open(path, error);
    if (transfers == NULL)
        return EXIT_ERROR;

    struct record *record = start_record(capture);
    record->strict = strict;
    capture_judge(capture, record, transfers_csv_add, transfers);
    if (!transfers_csv_close(transfers, error) || !write_screen(record->screen, folder, error) ||
        error_is_set(error))
        record->error = record_keep(record, error->message);
    record_finish(record);
    terminal_summary(stdout, record, reports_write(record, folder, error) ? folder : NULL);

    enum exit_status status = exit_status_of_verdict(record->verdict);
    record_free(record);
    return status;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct profile *profile = profile_load(arguments_text(arguments, "module"), error);
    struct capture *capture = profile != NULL ? load_capture(arguments, profile, error) : NULL;
    g_autofree char *folder = capture != NULL
                                  ? reports_prepare_folder(arguments_text(arguments, "out"), "runs",
                                                           profile->name, NULL, error)
                                  : NULL;
    enum exit_status status =
        folder != NULL ? check_into(capture, arguments_flag(arguments, "strict"), folder, error)
                       : EXIT_USAGE;

    capture_free(capture);
    profile_free(profile);
    return status;
}

const struct command command_check = {
    .name = "check",
    .summary = "Check a logic analyser's capture of a host against the datasheet",
    .operands = "CAPTURE",
    .min_operands = 1,
    .max_operands = 1,
    .description = "Reads sigrok .sr, VCD and CSV. Writes transfers.csv, screen.png and screen.txt "
                   "beside result.json, junit.xml, report.html and waves/. Exit status: 0 pass, "
                   "1 fail, 2 bad usage or input, 3 error, 4 inconclusive.",
    .example = "lcdbench check boot.sr --module bthq21603\n"
               "lcdbench check digital.csv --module bt45231 --map 'SCL=0,SI=1,A0=2,CSA=!3'",
    .options = options,
    .run = run,
};
