#include "suites/suites.h"

static const struct suite *const suites[] = {
    &suite_contact, &suite_init, &suite_commands, &suite_memory,  &suite_supply, &suite_backlight,
    &suite_timing,  &suite_busy, &suite_reset,    &suite_corners, &suite_visual,
};

const char **suite_names(void)
{
    const char **names = g_new0(const char *, G_N_ELEMENTS(suites) + 1);

    for (size_t i = 0; i < G_N_ELEMENTS(suites); i++)
        names[i] = suites[i]->name;
    return names;
}

const struct suite *suite_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(suites); i++)
        if (g_ascii_strcasecmp(suites[i]->name, name) == 0)
            return suites[i];
    return NULL;
}
