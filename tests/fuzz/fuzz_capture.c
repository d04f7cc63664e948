/*
 * libFuzzer target: any bytes as a capture file, read and then judged.
 *
 * A zip's checksums would stop every mutation at the door, so an input that starts with '[' is
 * taken as a sigrok session's metadata, then '~', then its samples, and is packed first.
 */
#include "bench/capture/judge.h"
#include "tests/support/session_file.h"

#include <stdlib.h>
#include <unistd.h>

enum { CHUNK_SIZE = 701 };

static const char *const modules[] = {"bthq21603", "bg12864c", "bthq128064avd"};
static struct profile *profiles[G_N_ELEMENTS(modules)];
static char *path;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void remove_input(void)
{
    unlink(path);
}

static void set_up(void)
{
    struct error error = {0};

    for (size_t i = 0; i < G_N_ELEMENTS(modules); i++) {
        g_autofree char *file = g_strdup_printf("fixtures/modules/%s.yaml", modules[i]);

        profiles[i] = profile_load(file, &error);
    }
    if (error_is_set(&error))
        g_error("%s", error.message);
    close(g_file_open_tmp("lcdbench-fuzz-XXXXXX", &path, NULL));
    atexit(remove_input);
}

static void save_input(const uint8_t *data, size_t size)
{
    const uint8_t *mark = size > 0 && data[0] == '[' ? memchr(data, '~', size) : NULL;

    if (mark == NULL) {
        /* Written in place, for speed; GLib 2.74 then leaves the end of a longer file. */
        if (truncate(path, 0) != 0 ||
            !g_file_set_contents_full(path, (const char *)data, (gssize)size,
                                      G_FILE_SET_CONTENTS_NONE, 0600, NULL))
            g_error("cannot write %s", path);
        return;
    }
    g_autofree char *metadata = g_strndup((const char *)data, (gsize)(mark - data));
    session_file_write(path, metadata, mark + 1, size - (size_t)(mark + 1 - data), CHUNK_SIZE);
}

static void expect_order(void *context, const struct transfer *transfer)
{
    picos *last_end = context;

    g_assert(transfer->start <= transfer->end && transfer->end >= *last_end);
    *last_end = transfer->end;
}

static void check_as(const struct profile *profile)
{
    struct error error = {0};
    struct capture_options options = {.path = path, .profile = profile, .glitch = GLITCH_BY_RULE};
    struct capture *capture = capture_load(&options, &error);
    picos last_end = -UNBOUNDED;

    g_assert(error.kind == (capture != NULL ? ERROR_NONE : ERROR_INPUT));
    if (capture == NULL)
        return;

    struct record *record = record_new();
    capture_judge(capture, record, expect_order, &last_end);
    record_finish(record);
    record_free(record);
    capture_free(capture);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (path == NULL)
        set_up();
    save_input(data, size);
    for (size_t i = 0; i < G_N_ELEMENTS(profiles); i++)
        check_as(profiles[i]);
    return 0;
}
