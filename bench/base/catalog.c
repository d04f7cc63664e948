#include "bench/base/catalog.h"

#include "bench/base/text.h"

#include <string.h>

static const struct {
    const char *noun;
    const char *folder;
} kinds[] = {
    [CATALOG_MODULE] = {"module", "modules"},
    [CATALOG_RIG] = {"rig", "rigs"},
    [CATALOG_PLAN] = {"plan", "plans"},
};

static bool holds_folder(const char *parent, const char *child)
{
    g_autofree char *path = g_build_filename(parent, child, NULL);

    return g_file_test(path, G_FILE_TEST_IS_DIR);
}

/* PREFIX/share/lcdbench for an installed program, else the source tree above the build folder. */
static char *shipped_root(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);

    if (!program)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(program);
    g_autofree char *prefix = g_path_get_dirname(folder);

    if (holds_folder(prefix, "share/lcdbench/modules"))
        return g_build_filename(prefix, "share/lcdbench", NULL);
    while (strcmp(folder, "/") != 0) {
        if (holds_folder(folder, "fixtures/modules"))
            return g_steal_pointer(&folder);
        char *parent = g_path_get_dirname(folder);

        g_free(folder);
        folder = parent;
    }
    return NULL;
}

static size_t stem_length(const char *file)
{
    static const char *const endings[] = {".yaml", ".yml"};
    size_t length = strlen(file);

    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        size_t ending = strlen(endings[i]);

        if (length > ending && g_ascii_strcasecmp(file + length - ending, endings[i]) == 0)
            return length - ending;
    }
    return length;
}

static bool is_yaml(const char *file)
{
    return file[stem_length(file)] != '\0';
}

char *catalog_name_of(const char *path)
{
    g_autofree char *file = g_path_get_basename(path);
    GString *name = g_string_new_len(file, (gssize)stem_length(file));

    g_string_replace(name, " ", "", 0);
    return g_string_free(g_string_ascii_down(name), FALSE);
}

/* Adds the folder's files under the names that nothing has taken yet. */
static void index_folder(GHashTable *index, const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    const char *file;

    while (listing && (file = g_dir_read_name(listing))) {
        g_autofree char *name = catalog_name_of(file);

        if (file[0] != '.' && is_yaml(file) && !g_hash_table_contains(index, name))
            g_hash_table_insert(index, g_steal_pointer(&name),
                                g_build_filename(folder, file, NULL));
    }
}

/* Name to path. */
static GHashTable *index_of(enum catalog_kind kind)
{
    GHashTable *index = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autofree char *config = g_build_filename(g_get_user_config_dir(), "lcdbench", NULL);
    g_autofree char *shipped = shipped_root();
    const char *const roots[] = {"", config, shipped, NULL};

    for (const char *const *root = roots; *root; root++) {
        g_autofree char *plain = g_build_filename(*root, kinds[kind].folder, NULL);
        g_autofree char *nested = g_build_filename(*root, "fixtures", kinds[kind].folder, NULL);

        index_folder(index, plain);
        index_folder(index, nested);
    }
    return index;
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

char **catalog_names(enum catalog_kind kind)
{
    g_autoptr(GHashTable) index = index_of(kind);
    guint count;
    g_autofree gpointer *names = g_hash_table_get_keys_as_array(index, &count);

    qsort(names, count, sizeof *names, compare_names);
    return g_strdupv((char **)names);
}

static void report_miss(enum catalog_kind kind, const char *name, struct error *error)
{
    g_auto(GStrv) names = catalog_names(kind);
    g_autofree char *cure = names[0] ? text_suggest(name, (const char *const *)names)
                                     : g_strdup("none is installed; give a file's path");

    error_set(error, ERROR_INPUT, "there is no %s named '%s'; %s", kinds[kind].noun, name, cure);
}

char *catalog_find(enum catalog_kind kind, const char *name, struct error *error)
{
    if (strchr(name, '/') || is_yaml(name))
        return g_strdup(name);

    g_autoptr(GHashTable) index = index_of(kind);
    g_autofree char *wanted = catalog_name_of(name);
    const char *path = g_hash_table_lookup(index, wanted);

    if (path)
        return g_strdup(path);
    if (g_file_test(name, G_FILE_TEST_IS_REGULAR))
        return g_strdup(name);
    report_miss(kind, name, error);
    return NULL;
}
