/* Every suite that a plan can name. */
#ifndef LCDBENCH_SUITES_SUITES_H
#define LCDBENCH_SUITES_SUITES_H

#include "bench/unit/suite.h"

extern const struct suite suite_contact __attribute__((weak));
extern const struct suite suite_init __attribute__((weak));
extern const struct suite suite_commands __attribute__((weak));
extern const struct suite suite_memory __attribute__((weak));
extern const struct suite suite_supply __attribute__((weak));
extern const struct suite suite_backlight __attribute__((weak));
extern const struct suite suite_timing __attribute__((weak));
extern const struct suite suite_busy __attribute__((weak));
extern const struct suite suite_reset __attribute__((weak));
extern const struct suite suite_corners __attribute__((weak));
extern const struct suite suite_visual __attribute__((weak));

/* Their names, ending with NULL. Free the list with g_free. */
const char **suite_names(void);
const struct suite *suite_find(const char *name);

#endif
