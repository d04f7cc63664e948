#include "bench/record/aspect.h"

const char *const aspect_names[] = {"logic",  "memory", "supply", "backlight",
                                    "timing", "glass",  NULL};

int aspect_of(const char *id)
{
    static const struct {
        const char *group;
        enum aspect aspect;
    } groups[] = {
        {"contact.", ASPECT_LOGIC},       {"commands.", ASPECT_LOGIC}, {"init.", ASPECT_LOGIC},
        {"reset.", ASPECT_LOGIC},         {"memory.", ASPECT_MEMORY},  {"supply.", ASPECT_SUPPLY},
        {"backlight.", ASPECT_BACKLIGHT}, {"timing.", ASPECT_TIMING},  {"busy.", ASPECT_LOGIC},
        {"corners.", ASPECT_TIMING},      {"visual.", ASPECT_GLASS},   {"optical.", ASPECT_GLASS},
        {"cosmetic.", ASPECT_GLASS},
    };

    if (g_str_has_prefix(id, "corners.") && g_str_has_suffix(id, ".function"))
        return ASPECT_LOGIC; /* it is tried with relaxed timing */
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
        if (g_str_has_prefix(id, groups[i].group))
            return (int)groups[i].aspect;
    return -1;
}

unsigned aspects_of_module(bool has_backlight)
{
    return (ASPECT_BIT(ASPECT_COUNT) - 1) & ~(has_backlight ? 0 : ASPECT_BIT(ASPECT_BACKLIGHT));
}

unsigned record_seen(const struct record *record)
{
    const struct check *colours = record_find(record, EVERY_COLOUR_ID);
    bool partly_lit = colours && colours->status == STATUS_UNTESTED;
    unsigned seen = 0;

    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];
        int aspect = aspect_of(check->id);
        bool passed = check->status == STATUS_PASS && !(aspect == ASPECT_BACKLIGHT && partly_lit);

        if (aspect >= 0 && check->observed && (passed || check->status == STATUS_FAIL))
            seen |= ASPECT_BIT(aspect);
    }
    return seen;
}

unsigned record_unseen(const struct record *record)
{
    bool lit = record->has_backlight;

    /* A capture is judged for its host, and not for a module. */
    if (record->capture.name || record->capture.path)
        return 0;
    /* A record with no list of its own still names its backlight's rows. */
    for (guint i = 0; i < record->checks->len; i++)
        lit |= aspect_of(((const struct check *)record->checks->pdata[i])->id) == ASPECT_BACKLIGHT;
    return aspects_of_module(lit) & ~record_seen(record);
}

char *aspects_text(unsigned aspects)
{
    GString *text = g_string_new(NULL);

    for (int aspect = 0; aspect < ASPECT_COUNT; aspect++)
        if (aspects & ASPECT_BIT(aspect))
            g_string_append_printf(text, "%s%s", text->len ? ", " : "", aspect_names[aspect]);
    return g_string_free(text, FALSE);
}
