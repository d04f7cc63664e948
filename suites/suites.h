/* Every suite that a plan can name. */
#ifndef LCDBENCH_SUITES_SUITES_H
#define LCDBENCH_SUITES_SUITES_H

#include "bench/unit/suite.h"

extern const struct suite suite_contact;
extern const struct suite suite_init;
extern const struct suite suite_commands;
extern const struct suite suite_memory;
extern const struct suite suite_supply;
extern const struct suite suite_backlight;
extern const struct suite suite_timing;
extern const struct suite suite_busy;
extern const struct suite suite_reset;
extern const struct suite suite_corners;
extern const struct suite suite_visual;

/* Their names, ending with NULL. Free the list with g_free. */
const char **suite_names(void);
const struct suite *suite_find(const char *name);

#endif
