/* lcdbench gather: one zip of what it takes to find out why a run went as it did. */
#include "bench/app/commands/commands.h"
#include "bench/app/commands/doctor/doctor.h"
#include "bench/base/catalog.h"
#include "bench/base/document.h"
#include "bench/record/json.h"
#include "bench/rig/calibration.h"
#include "reports/reports.h"
#include "reports/terminal.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <zip.h>

enum { MOST_FILES = 5000, MOST_MEBIBYTES = 256, DEEPEST = 4 };
static const char DEFAULT_ZIP[] = "lcdbench-gathered.zip";

/* Only these leave a run's folder: with `--out .` it holds the user's own files too. */
static const char *const run_files[] = {REPORTS_PAGE_FILE,           REPORTS_JUNIT_FILE,
                                        REPORTS_COMPARISON_FILE,     REPORTS_TRANSFERS_FILE,
                                        REPORTS_SCREEN_PICTURE_FILE, REPORTS_SCREEN_TEXT_FILE,
                                        RECORD_WAVES_FOLDER,         REPORTS_RUNS_FOLDER};

struct bundle {
    zip_t *zip;
    struct error *error;
    GString *contents; /* what is in it and what is not, for the user and for the zip itself */
    int files;
    off_t bytes;
};

static void add_source(struct bundle *bundle, const char *name, zip_source_t *source)
{
    if (source != NULL && zip_file_add(bundle->zip, name, source, ZIP_FL_ENC_GUESS) >= 0)
        return;
    zip_source_free(source);
    error_set(bundle->error, ERROR_RIG, "cannot add %s: %s", name, zip_strerror(bundle->zip));
}

/* The text must last until the zip is closed. */
static void add_text(struct bundle *bundle, const char *name, const GString *text)
{
    add_source(bundle, name, zip_source_buffer(bundle->zip, text->str, text->len, 0));
}

static void leave_out(struct bundle *bundle, const char *what, const char *why)
{
    g_string_append_printf(bundle->contents, "  left out: %s (%s)\n", what, why);
}

static bool add_file(struct bundle *bundle, const char *name, const char *path)
{
    struct stat status;

    if (stat(path, &status) != 0 || access(path, R_OK) != 0) {
        leave_out(bundle, path, g_strerror(errno));
        return false;
    }
    bundle->bytes += status.st_size;
    if (++bundle->files > MOST_FILES || bundle->bytes > (off_t)MOST_MEBIBYTES << 20)
        return error_set(bundle->error, ERROR_INPUT,
                         "the run has over %d files or %d MiB; gather one run of it, from its "
                         "folder " REPORTS_RUNS_FOLDER "/",
                         MOST_FILES, MOST_MEBIBYTES);
    add_source(bundle, name, zip_source_file(bundle->zip, path, 0, -1));
    return true;
}

/* Adds a file, or all that a folder holds, and returns how many that was. It follows no link. */
/* NOLINTNEXTLINE(misc-no-recursion): bounded by DEEPEST */
static int add_tree(struct bundle *bundle, const char *name, const char *path, int depth)
{
    struct stat status;

    if (error_is_set(bundle->error) || lstat(path, &status) != 0)
        return 0;
    if (S_ISREG(status.st_mode))
        return add_file(bundle, name, path);

    g_autoptr(GDir) folder =
        S_ISDIR(status.st_mode) && depth < DEEPEST ? g_dir_open(path, 0, NULL) : NULL;
    int count = 0;

    if (folder == NULL)
        leave_out(bundle, path, "not a file or folder that a run makes");
    for (const char *entry; folder != NULL && (entry = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *inner_name = g_build_filename(name, entry, NULL);
        g_autofree char *inner_path = g_build_filename(path, entry, NULL);

        count += add_tree(bundle, inner_name, inner_path, depth + 1);
    }
    return count;
}

/* A record that is named by its file may have been copied away from its reports, or renamed. */
static void add_run(struct bundle *bundle, const char *run)
{
    bool is_folder = g_file_test(run, G_FILE_TEST_IS_DIR);
    g_autofree char *record = is_folder ? g_build_filename(run, RECORD_FILE, NULL) : g_strdup(run);
    g_autofree char *folder = g_path_get_dirname(record);
    g_autofree char *file = g_path_get_basename(record);

    if (add_file(bundle, "run/" RECORD_FILE, record))
        g_string_append(bundle->contents, "  run/" RECORD_FILE "\n");
    for (size_t i = 0; i < G_N_ELEMENTS(run_files) && strcmp(file, RECORD_FILE) == 0; i++) {
        g_autofree char *name = g_build_filename("run", run_files[i], NULL);
        g_autofree char *path = g_build_filename(folder, run_files[i], NULL);
        int count = add_tree(bundle, name, path, 0);

        if (count > 0 && g_file_test(path, G_FILE_TEST_IS_DIR))
            g_string_append_printf(bundle->contents, "  %s/: %d file%s\n", name, count,
                                   count == 1 ? "" : "s");
        else if (count > 0)
            g_string_append_printf(bundle->contents, "  %s\n", name);
    }
}

enum likeness { NOT_FOUND, CHANGED, THE_SAME };

/* A record can name any path, so only a file of lcdbench's own, with its `format`, is taken. */
static enum likeness likeness_of(const char *path, const char *hash)
{
    struct error error = {0};
    struct document *document = path != NULL && g_file_test(path, G_FILE_TEST_IS_REGULAR)
                                    ? document_load(path, "file", INT_MAX, &error)
                                    : NULL;
    enum likeness likeness = document == NULL                                ? NOT_FOUND
                             : g_strcmp0(document_hash(document), hash) == 0 ? THE_SAME
                                                                             : CHANGED;

    document_free(document);
    return likeness;
}

/* The path may be relative to where the run was made, so the name is tried too. Free with g_free.
 */
static char *add_named(struct bundle *bundle, const char *what, enum catalog_kind kind,
                       struct record_file file)
{
    if (file.name == NULL)
        return NULL;

    g_autofree char *by_name = catalog_find(kind, file.name, &(struct error){0});
    g_autofree char *name = g_strconcat(what, ".yaml", NULL);
    enum likeness at_path = likeness_of(file.path, file.hash),
                  at_name = likeness_of(by_name, file.hash);
    const char *path = at_name > at_path ? by_name : file.path;

    if (MAX(at_path, at_name) == NOT_FOUND) {
        leave_out(bundle, file.path != NULL ? file.path : file.name,
                  "not found, or damaged; gather from the folder in which you made the run");
        return NULL;
    }
    if (add_file(bundle, name, path))
        g_string_append_printf(bundle->contents, "  %s: %s%s\n", name, path,
                               MAX(at_path, at_name) == CHANGED ? " (CHANGED since the run)" : "");
    return g_strdup(path);
}

/* A calibration goes by the rig's name, and is most wanted where it or the rig no longer loads. */
static void add_calibration(struct bundle *bundle, const struct record *record)
{
    if (record->rig.name == NULL || record->simulated)
        return;

    g_autofree char *name = catalog_name_of(record->rig.name);
    g_autofree char *path = calibration_path(&(struct rig){.name = name});

    if ((record->calibrated != NULL || g_file_test(path, G_FILE_TEST_EXISTS)) &&
        add_file(bundle, "calibration.yaml", path))
        g_string_append_printf(bundle->contents, "  calibration.yaml: %s, as it is now\n", path);
}

static void describe_host(GString *text)
{
    g_autofree char *system = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
    struct utsname kernel = {0};

    uname(&kernel);
    g_string_append_printf(
        text, "lcdbench " LCDBENCH_VERSION "\nsystem: %s\nkernel: %s %s %s\nprocessors: %u\n",
        system != NULL ? system : "unknown", kernel.sysname, kernel.release, kernel.machine,
        g_get_num_processors());
}

static void examine(GString *text, const char *rig_path)
{
    struct doctor doctor = {.transcript = text};
    struct error problem = {0};
    struct rig *rig = rig_path != NULL ? rig_load(rig_path, &problem) : NULL;

    doctor_examine_host(&doctor);
    if (rig != NULL)
        doctor_examine_calibration(&doctor, rig);
    else if (rig_path != NULL)
        doctor_say(&doctor, FINDING_PROBLEM, "%s", problem.message);
    rig_free(rig);
}

/* Closes the zip, which appears whole or not at all. */
static bool fill(struct bundle *bundle, const char *run, const struct record *record,
                 const char *out)
{
    g_autoptr(GString) host = g_string_new("");
    g_autoptr(GString) findings = g_string_new("");

    add_run(bundle, run);
    g_free(add_named(bundle, "profile", CATALOG_MODULE, record->module));
    g_free(add_named(bundle, "plan", CATALOG_PLAN, record->plan));
    g_autofree char *rig_path = add_named(bundle, "rig", CATALOG_RIG, record->rig);
    add_calibration(bundle, record);
    if (record->capture.name != NULL)
        leave_out(bundle, record->capture.name, "a recording can be large; send it beside the zip");

    describe_host(host);
    examine(findings, rig_path);
    g_string_append(bundle->contents,
                    "  host.txt: the versions of lcdbench, the system and the kernel\n"
                    "  doctor.txt: this host's adapters, with their serial numbers\n"
                    "  contents.txt: this list\n");
    add_text(bundle, "host.txt", host);
    add_text(bundle, "doctor.txt", findings);
    add_text(bundle, "contents.txt", bundle->contents);

    if (!error_is_set(bundle->error) && zip_close(bundle->zip) == 0)
        return true;
    error_set(bundle->error, ERROR_RIG, "cannot write %s: %s; choose another place with --out", out,
              zip_strerror(bundle->zip));
    zip_discard(bundle->zip);
    return false;
}

static zip_t *create(const char *path, struct error *error)
{
    int code = 0;
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_EXCL, &code);

    if (zip == NULL)
        error_set(error, ERROR_INPUT, "%s %s; name another file with --out", path,
                  code == ZIP_ER_EXISTS ? "is there already" : "cannot be made");
    return zip;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *folder = arguments_operands(arguments)[0];
    const char *out =
        arguments_text(arguments, "out") != NULL ? arguments_text(arguments, "out") : DEFAULT_ZIP;
    struct record *record = record_load(folder, error);
    g_autoptr(GString) contents = g_string_new("");
    struct bundle bundle = {
        .zip = record != NULL ? create(out, error) : NULL, .error = error, .contents = contents};
    bool written = bundle.zip != NULL && fill(&bundle, folder, record, out);

    record_free(record);
    if (!written)
        return EXIT_USAGE;
    terminal_print(
        stdout, TONE_PLAIN,
        "%s holds:\n%s\nNothing was sent. The record names this host, and any serial, lot "
        "and operator: look before you pass it on.\n",
        out, contents->str);
    return EXIT_PASS;
}

const struct command command_gather = {
    .name = "gather",
    .summary = "Collect a run and its settings in one zip, to send with a question",
    .operands = "RUN",
    .min_operands = 1,
    .max_operands = 1,
    .description =
        "For when a unit that you know to be good does not pass. RUN is the run's folder, or its "
        "result.json. The zip gets the run's reports, up to 5000 files and 256 MiB; the profile, "
        "rig, plan and calibration; and what doctor finds on this host. It powers nothing and "
        "sends nothing.",
    .example = "lcdbench gather out\nlcdbench gather out --out unit-17.zip",
    .options =
        (const struct option_spec[]){
            {.name = "out",
             .value = "FILE",
             .help = "the zip to make (default: lcdbench-gathered.zip)"},
            {0},
        },
    .run = run,
};
