#include "tests/support/shipped.h"

#include "tests/support/harness.h"

const char *const shipped_modules[SHIPPED_MODULES] = {"bthq128064avd", "bt45231", "bg12864c",
                                                      "bthq21603", "bthq22008"};

struct profile *loaded_profile(const char *name)
{
    struct error error = {0};
    struct profile *profile = profile_load(name, &error);

    ck_assert_msg(profile != NULL, "%s", error.message);
    return profile;
}

char *file_text(const char *path)
{
    char *text = NULL;

    ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "%s cannot be read", path);
    return text;
}

char *place_of(const char *path, const char *part)
{
    g_autofree char *text = file_text(path);
    const char *found = strstr(text, part);
    int line = 1;

    ck_assert_msg(found != NULL, "%s lacks \"%s\"", path, part);
    for (const char *letter = text; letter < found; letter++)
        line += *letter == '\n';
    return g_strdup_printf("%s:%d: ", path, line);
}

static const char *edited_copy(const char *path, const char *name, const char *from, const char *to)
{
    g_autofree char *original = file_text(path);
    g_autoptr(GString) text = g_string_new(original);

    ck_assert_msg(g_string_replace(text, from, to, 1) == 1, "%s lacks \"%s\"", path, from);
    return scratch_file(name, text->str);
}

const char *edited_file(const char *path, const char *from, const char *to)
{
    g_autofree char *name = g_path_get_basename(path);

    return edited_copy(path, name, from, to);
}

const char *edited_rig(const char *name, const char *from, const char *to)
{
    g_autofree char *path = g_strdup_printf("fixtures/rigs/%s.yaml", name);

    return edited_copy(path, "mine.yaml", from, to);
}

const char *const tidy_traits[] = {
    "idd-ripple=0",    "idd-lag=0",        "inrush=0",           "pull-up=0",
    "slave-share=50%", "vlcd-ripple=0",    "vlcd-rise=2ms",      "vlcd-fall=2ms",
    "vlcd-decay=2ms",  "led-heating=0",    "led-softness=3%",    "soft-timing=0",
    "open-level=high", "busy-flag=normal", "cgram-spare=stored", NULL};
