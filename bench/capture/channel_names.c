#include "bench/capture/channel_names.h"

#include "bench/capture/pin_names.h"

#include <string.h>

enum { LIST_LENGTH = 300 };

/* From the closest way of naming a channel to the loosest. */
enum naming { BY_PATH, BY_NAME, BY_PATH_END, BY_KEY, BY_NUMBER, NAMING_COUNT };

bool channels_alias(const struct reader *reader, int first, int second)
{
    const struct logic_channel *a = reader_channel(reader, first),
                               *b = reader_channel(reader, second);

    return a->source == b->source && a->bit == b->bit;
}

int channel_depth(const struct reader *reader, int index)
{
    const char *scope = reader_channel(reader, index)->scope;
    int depth = *scope != '\0';

    for (; *scope != '\0'; scope++)
        depth += *scope == '.';
    return depth;
}

char *channel_path(const struct reader *reader, int index)
{
    const struct logic_channel *channel = reader_channel(reader, index);

    return g_strconcat(channel->scope, *channel->scope != '\0' ? "." : "", channel->name, NULL);
}

/* A vector is listed once, by its first bit. */
char *channel_list(const struct reader *reader)
{
    GString *list = g_string_new(NULL);
    g_autoptr(GHashTable) listed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    guint left_out = 0;

    for (guint i = 0; i < reader->channels->len; i++) {
        const char *name = reader_channel(reader, (int)i)->name;
        const char *bracket = strrchr(name, '[');
        bool vector = bracket != NULL && g_ascii_isdigit(bracket[1]);
        char *entry =
            vector ? g_strdup_printf("%.*s[N]", (int)(bracket - name), name) : g_strdup(name);

        if (!g_hash_table_add(listed, entry))
            continue;
        if (list->len > LIST_LENGTH)
            left_out++;
        else
            g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "", entry);
    }
    if (left_out > 0)
        g_string_append_printf(list, " and %u more", left_out);
    return g_string_free(list, FALSE);
}

static bool has_number(const char *key, const char *number)
{
    size_t stem = strcspn(key, "0123456789");

    return strcmp(key + stem, number) == 0 &&
           (strncmp(key, "CHANNEL", stem) == 0 || strncmp(key, "D", stem) == 0);
}

static bool is_named(const struct reader *reader, int index, const char *name, enum naming naming)
{
    const char *own = reader_channel(reader, index)->name;

    if (naming == BY_NAME)
        return g_ascii_strcasecmp(own, name) == 0;
    if (naming == BY_PATH || naming == BY_PATH_END) {
        g_autofree char *path = channel_path(reader, index);
        size_t length = strlen(path), typed = strlen(name);

        if (naming == BY_PATH)
            return strcmp(path, name) == 0;
        return length >= typed && (length == typed || path[length - typed - 1] == '.') &&
               g_ascii_strcasecmp(path + length - typed, name) == 0;
    }
    g_autofree char *key = pin_name_key(own);
    g_autofree char *typed_key = pin_name_key(name);
    if (naming == BY_KEY)
        return *key != '\0' && strcmp(key, typed_key) == 0;
    return g_ascii_isdigit(*name) && has_number(key, name);
}

/* Of one name in several scopes the outermost is meant; `rival` is another that is as good. */
static int find(const struct reader *reader, const char *name, enum naming naming, int *rival)
{
    int found = NO_CHANNEL;

    for (int i = 0; i < (int)reader->channels->len; i++) {
        if (!is_named(reader, i, name, naming))
            continue;
        if (found == NO_CHANNEL || channel_depth(reader, i) < channel_depth(reader, found)) {
            found = i;
            *rival = NO_CHANNEL;
        } else if (channel_depth(reader, i) == channel_depth(reader, found) &&
                   !channels_alias(reader, i, found)) {
            *rival = i;
        }
    }
    return found;
}

int channel_named(const struct reader *reader, const char *name, struct error *error)
{
    int found = NO_CHANNEL, rival = NO_CHANNEL;

    for (enum naming naming = 0; naming < NAMING_COUNT && found == NO_CHANNEL; naming++)
        found = find(reader, name, naming, &rival);
    if (found == NO_CHANNEL) {
        g_autofree char *list = channel_list(reader);

        error_at(error, reader->path, 0, "has no channel '%.60s'; its channels are %s", name, list);
    } else if (rival != NO_CHANNEL) {
        g_autofree char *first = channel_path(reader, found);
        g_autofree char *second = channel_path(reader, rival);

        error_at(error, reader->path, 0,
                 "has both '%s' and '%s' for '%.60s'; give the full name, or rename one", first,
                 second, name);
    }
    return rival == NO_CHANNEL ? found : NO_CHANNEL;
}
