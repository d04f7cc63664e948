/* What every Check program shares. Tests run from the project's root. */
#ifndef LCDBENCH_TESTS_SUPPORT_HARNESS_H
#define LCDBENCH_TESTS_SUPPORT_HARNESS_H

#include <check.h>
#include <stddef.h>
#include <string.h>

/* Each test program defines this, adding its tests; main is in harness.c. */
void add_tests(TCase *tests);

/* A folder of the running test's own, removed afterwards. */
const char *scratch_folder(void);
/* Writes a file there and returns its path, which lives until the test ends. */
const char *scratch_file(const char *name, const char *text);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);

void assert_contains_at(const char *file, int line, const char *text, const char *part);
#define assert_contains(text, part) assert_contains_at(__FILE__, __LINE__, text, part)

#endif
