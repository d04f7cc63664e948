/* The shipped profiles and rigs, as they are or with an edit. What cannot be had fails the test. */
#ifndef LCDBENCH_TESTS_SUPPORT_SHIPPED_H
#define LCDBENCH_TESTS_SUPPORT_SHIPPED_H

#include "bench/profile/profile.h"

enum { SHIPPED_MODULES = 5 };
extern const char *const shipped_modules[SHIPPED_MODULES];

struct profile *loaded_profile(const char *name);
/* Free with g_free. */
char *file_text(const char *path);
/* "PATH:LINE: " of the first `part` in that file, as a message starts. Free with g_free. */
char *place_of(const char *path, const char *part);

/* A copy in the test's scratch folder, with the first `from` replaced by `to`. */
const char *edited_file(const char *path, const char *from, const char *to);
/* The same for a shipped rig's name; the copy is mine.yaml. */
const char *edited_rig(const char *name, const char *from, const char *to);

/* A part with no ripple, lag, warmth or luck, for tests of something else. Ends with NULL. */
extern const char *const tidy_traits[];

#endif
