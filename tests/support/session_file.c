#include "tests/support/session_file.h"

#include <glib.h>
#include <zip.h>

static void add_entry(zip_t *zip, const char *name, const void *bytes, size_t size)
{
    zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, bytes, size, 0), 0);

    g_assert(index >= 0);
    zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 1);
}

void session_file_write(const char *path, const char *metadata, const uint8_t *samples, size_t size,
                        size_t chunk_size)
{
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);

    g_assert(zip != NULL);
    add_entry(zip, "version", "2", 1);
    add_entry(zip, "metadata", metadata, strlen(metadata));
    add_entry(zip, "analog-1-99-1", "\0\0\0\0", 4);
    for (size_t number = (size + chunk_size - 1) / chunk_size; number > 0; number--) {
        g_autofree char *name = g_strdup_printf("logic-1-%zu", number);
        size_t start = (number - 1) * chunk_size;

        add_entry(zip, name, samples + start, MIN(chunk_size, size - start));
    }
    int failed = zip_close(zip);
    g_assert(!failed);
}
