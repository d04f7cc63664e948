#include "reports/reports.h"

#include "bench/core/record_json.h"
#include "bench/core/text.h"
#include "reports/folder.h"

bool reports_write(const struct record *record, const char *folder, struct error *error)
{
    g_autofree char *path = g_build_filename(folder, RECORD_FILE, NULL);
    g_autofree char *text = record_to_text(record);

    /* Another run may have finished in this folder since it was prepared. */
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !folder_move_aside(folder, error))
        return false;
    return text_write_file(path, text, strlen(text), true, error);
}
