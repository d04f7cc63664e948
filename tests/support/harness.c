#include "tests/support/harness.h"

#include <errno.h>
#include <ftw.h>
#include <glib.h>
#include <stdio.h>
#include <stdlib.h>

enum { TIMEOUT_SECONDS = 120 };

static char *folder;
static GStringChunk *paths;

const char *scratch_folder(void)
{
    return folder;
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);

    ck_assert(g_file_set_contents_full(path, bytes, (gssize)size, G_FILE_SET_CONTENTS_CONSISTENT,
                                       0644, NULL));
    return g_string_chunk_insert(paths, path);
}

const char *scratch_file(const char *name, const char *text)
{
    return scratch_bytes(name, text, strlen(text));
}

void assert_contains_at(const char *file, int line, const char *text, const char *part)
{
    ck_assert_msg(text != NULL && strstr(text, part) != NULL, "%s:%d: \"%.1500s\" lacks \"%s\"",
                  file, line, text ? text : "(null)", part);
}

/* The user's own profiles, calibrations and results must not reach a test. */
static void make_scratch(void)
{
    folder = g_dir_make_tmp("lcdbench-test-XXXXXX", NULL);
    paths = g_string_chunk_new(256);
    g_setenv("XDG_CONFIG_HOME", folder, TRUE);
    g_setenv("XDG_DATA_HOME", folder, TRUE);
}

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED,
                        int type G_GNUC_UNUSED, struct FTW *walk G_GNUC_UNUSED)
{
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    g_free(folder);
    g_string_chunk_free(paths);
}

int main(void)
{
    Suite *suite = suite_create(program_invocation_short_name);
    TCase *tests = tcase_create("all");

    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    tcase_add_checked_fixture(tests, make_scratch, remove_scratch);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
