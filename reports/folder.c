#include "reports/folder.h"

#include "bench/record/json.h"
#include "reports/plain.h"
#include "reports/reports.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FOLDER_MODE = 0777 };

/* The record goes last, so that a move which is cut short is taken up again. */
static const char *const RUN_FILES[] = {
    REPORTS_JUNIT_FILE,     REPORTS_PAGE_FILE,           REPORTS_COMPARISON_FILE,
    REPORTS_TRANSFERS_FILE, REPORTS_SCREEN_PICTURE_FILE, REPORTS_SCREEN_TEXT_FILE,
    REPORTS_RUNS_FOLDER,    RECORD_WAVES_FOLDER,         RECORD_FILE,
};

static bool refuse(const char *folder, enum error_kind kind, struct error *error)
{
    return error_set(error, kind,
                     "%s: cannot write results here: %s; name another folder with --out", folder,
                     g_strerror(errno));
}

bool folder_make(const char *folder, enum error_kind kind, struct error *error)
{
    if (g_mkdir_with_parents(folder, FOLDER_MODE) != 0 || access(folder, W_OK | X_OK) != 0)
        return refuse(folder, kind, error);
    return true;
}

/* mkdir settles a race between two runs for one name. */
static char *make_new_folder(const char *parent, const char *name, enum error_kind kind,
                             struct error *error)
{
    g_autofree char *stem = g_build_filename(parent, name, NULL);

    if (!folder_make(parent, kind, error))
        return NULL;
    for (int attempt = 1;; attempt++) {
        g_autofree char *folder =
            attempt == 1 ? g_strdup(stem) : g_strdup_printf("%s-%d", stem, attempt);

        if (mkdir(folder, FOLDER_MODE) == 0)
            return g_steal_pointer(&folder);
        if (errno != EEXIST) {
            refuse(folder, kind, error);
            return NULL;
        }
    }
}

static char *time_stamp(time_t time)
{
    g_autoptr(GDateTime) moment = g_date_time_new_from_unix_utc(time);

    return moment ? g_date_time_format(moment, "%Y%m%dT%H%M%SZ") : g_strdup("undated");
}

bool folder_move_aside(const char *folder, enum error_kind kind, struct error *error)
{
    g_autofree char *parent = g_build_filename(folder, REPORTS_EARLIER_FOLDER, NULL);
    g_autofree char *aside = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(RUN_FILES); i++) {
        g_autofree char *from = g_build_filename(folder, RUN_FILES[i], NULL);
        struct stat status;

        if (lstat(from, &status) != 0)
            continue;
        if (aside == NULL) {
            g_autofree char *stamp = time_stamp(status.st_mtime);

            aside = make_new_folder(parent, stamp, kind, error);
            if (aside == NULL)
                return false;
        }
        g_autofree char *to = g_build_filename(aside, RUN_FILES[i], NULL);
        if (rename(from, to) != 0)
            return refuse(from, kind, error);
    }
    return true;
}

char *reports_prepare_folder(const char *requested, const char *parent, const char *module,
                             const char *serial, struct error *error)
{
    if (requested != NULL) {
        bool ready = folder_make(requested, ERROR_INPUT, error) &&
                     folder_move_aside(requested, ERROR_INPUT, error);
        return ready ? g_strdup(requested) : NULL;
    }

    g_autofree char *stamp = time_stamp(time(NULL));
    g_autofree char *safe_module = plain_file_name(module);
    g_autofree char *safe_serial = serial ? plain_file_name(serial) : NULL;
    g_autofree char *name = g_strjoin("-", stamp, safe_module, safe_serial, NULL);
    return make_new_folder(parent, name, ERROR_INPUT, error);
}
