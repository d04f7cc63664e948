#include "reports/reports.h"

#include "bench/base/text.h"
#include "bench/record/json.h"
#include "reports/folder.h"
#include "reports/junit.h"
#include "reports/page/page.h"
#include "reports/picture/picture.h"
#include "reports/vcd.h"

/* Frees the text. */
static bool write_text(const char *folder, const char *name, char *text, bool durable,
                       struct error *error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    bool written = text_write_file(path, text, strlen(text), durable, error);

    g_free(text);
    return written;
}

/* Keeps the PNG for the page. */
static bool write_picture(const char *waves, const char *name, GBytes *png, GHashTable *pictures,
                          struct error *error)
{
    g_autofree char *path = g_strdup_printf("%s/%s.png", waves, name);

    g_hash_table_insert(pictures, (void *)name, png);
    return text_write_file(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), false, error);
}

static bool write_waves(const struct record *record, const char *folder, GHashTable *pictures,
                        struct error *error)
{
    g_autofree char *waves = g_build_filename(folder, RECORD_WAVES_FOLDER, NULL);
    bool ok = folder_make(waves, ERROR_RIG, error);

    for (guint i = 0; ok && i < record->waveforms->len; i++) {
        const struct waveform *waveform = record->waveforms->pdata[i];
        g_autofree char *vcd = g_strconcat(waveform->name, ".vcd", NULL);

        if (waveform->trace.count > 0)
            ok = write_text(waves, vcd, vcd_text(waveform), false, error) &&
                 write_picture(waves, waveform->name, picture_of_waveform(waveform), pictures,
                               error);
    }
    for (guint i = 0; ok && i < record->plots->len; i++) {
        const struct plot *plot = record->plots->pdata[i];

        ok = write_picture(waves, plot->name, picture_of_plot(plot), pictures, error);
    }
    return ok;
}

/* Another run may have finished in a folder since it was prepared. A placeholder does not count. */
static bool holds_finished_record(const char *folder)
{
    struct error unreadable = {0};
    struct record *record = record_load(folder, &unreadable);
    bool finished = record != NULL && record->finished != NULL;

    record_free(record);
    return finished;
}

bool reports_write_record(const struct record *record, const char *folder, struct error *error)
{
    if (holds_finished_record(folder) && !folder_move_aside(folder, ERROR_RIG, error))
        return false;
    return write_text(folder, RECORD_FILE, record_to_text(record), record->finished != NULL, error);
}

bool reports_write(const struct record *record, const char *folder, struct error *error)
{
    g_autoptr(GHashTable) pictures =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_bytes_unref);

    return reports_write_record(record, folder, error) &&
           write_text(folder, REPORTS_JUNIT_FILE, junit_of_record(record, folder), false, error) &&
           write_waves(record, folder, pictures, error) &&
           write_text(folder, REPORTS_PAGE_FILE, page_of_record(record, pictures), false, error);
}
