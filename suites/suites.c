#include "suites/suites.h"

static const struct suite *const suites[] = {
    &suite_contact, &suite_init, &suite_commands, &suite_memory,  &suite_supply, &suite_backlight,
    &suite_timing,  &suite_busy, &suite_reset,    &suite_corners, &suite_visual,
};
static const char *const names[] = {"contact", "init", "commands", "memory",  "supply", "backlight",
                                    "timing",  "busy", "reset",    "corners", "visual", NULL};

const char **suite_names(void)
{
    return g_memdup2(names, sizeof names);
}

const struct suite *suite_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(suites); i++)
        if (g_ascii_strcasecmp(names[i], name) == 0)
            return suites[i];
    return NULL;
}
