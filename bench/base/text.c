#include "bench/base/text.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { READ_CHUNK = 65536, LONGEST_NAME = 64 };

static GString *read_bytes(const char *path, size_t max_bytes, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        error_at(error, path, 0, "cannot be opened: %s; check the path and its permissions",
                 g_strerror(errno));
        return NULL;
    }

    GString *bytes = g_string_new(NULL);
    char chunk[READ_CHUNK];
    size_t count;
    while (bytes->len <= max_bytes && (count = fread(chunk, 1, sizeof chunk, file)) > 0)
        g_string_append_len(bytes, chunk, (gssize)count);

    bool ok = true;
    if (ferror(file))
        ok = error_at(error, path, 0, "cannot be read: %s; give a file's path", g_strerror(errno));
    else if (bytes->len > max_bytes)
        ok = error_at(error, path, 0,
                      "is over the limit of %zu KiB; check that it is the right file",
                      max_bytes / 1024);
    fclose(file);
    if (ok)
        return bytes;
    g_string_free(bytes, TRUE);
    return NULL;
}

const char *text_encoding(const char *start, size_t size, size_t *mark_length)
{
    static const struct {
        const char *mark;
        size_t length;
        const char *encoding;
    } marks[] = {
        {"\xEF\xBB\xBF", 3, "UTF-8"},    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
        {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
        {"\xFE\xFF", 2, "UTF-16BE"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (size >= marks[i].length && memcmp(start, marks[i].mark, marks[i].length) == 0) {
            *mark_length = marks[i].length;
            return marks[i].encoding;
        }
    }
    *mark_length = 0;
    if (size >= 4 && start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0)
        return "UTF-16LE";
    if (size >= 4 && start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0)
        return "UTF-16BE";
    return g_utf8_validate_len(start, size, NULL) ? "UTF-8" : "WINDOWS-1252";
}

/* Also drops the Ctrl-Z with which DOS tools end a file. */
static void unify_line_ends(char *text)
{
    char *to = text;

    for (const char *from = text; *from != '\0'; from++) {
        if ((from[0] == '\r' && from[1] == '\n') || (from[0] == '\x1A' && from[1] == '\0'))
            continue;
        *to++ = (char)(*from == '\r' ? '\n' : *from);
    }
    *to = '\0';
}

char *text_read_file(const char *path, size_t max_bytes, struct error *error)
{
    g_autoptr(GString) bytes = read_bytes(path, max_bytes, error);
    if (bytes == NULL)
        return NULL;

    size_t mark_length;
    gsize length = 0;
    const char *encoding = text_encoding(bytes->str, bytes->len, &mark_length);
    char *text = g_convert(bytes->str + mark_length, (gssize)(bytes->len - mark_length), "UTF-8",
                           encoding, NULL, &length, NULL);
    if (text == NULL || strlen(text) != length) {
        g_free(text);
        error_at(error, path, 0, "is not text in an encoding that can be told; save it as UTF-8");
        return NULL;
    }
    unify_line_ends(text);
    return text;
}

/* Insertions, deletions, changes and swaps of neighbours, in any case. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows = strlen(a), columns = strlen(b);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];

    if (rows > LONGEST_NAME || columns > LONGEST_NAME)
        return SIZE_MAX;
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t change = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + change);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

const char *text_closest(const char *typed, const char *const *candidates)
{
    size_t least = MAX(strlen(typed) / 3, 1) + 1;
    const char *closest = NULL;

    for (; *candidates != NULL; candidates++) {
        size_t distance = edit_distance(typed, *candidates);

        if (distance < least) {
            least = distance;
            closest = *candidates;
        }
    }
    return closest;
}

char *text_suggest(const char *typed, const char *const *candidates)
{
    const char *closest = text_closest(typed, candidates);
    if (closest != NULL)
        return g_strdup_printf("did you mean %s?", closest);

    g_autofree char *all = g_strjoinv(", ", (char **)candidates);
    return g_strdup_printf("use one of: %s", all);
}

int text_index(const char *typed, const char *const *candidates)
{
    for (int i = 0; candidates[i] != NULL; i++)
        if (g_ascii_strcasecmp(typed, candidates[i]) == 0)
            return i;
    return -1;
}

bool text_write_file(const char *path, const void *bytes, size_t size, bool durable,
                     struct error *error)
{
    g_autoptr(GError) failure = NULL;
    GFileSetContentsFlags flags =
        G_FILE_SET_CONTENTS_CONSISTENT |
        (durable ? G_FILE_SET_CONTENTS_DURABLE : G_FILE_SET_CONTENTS_ONLY_EXISTING);

    if (g_file_set_contents_full(path, bytes, (gssize)size, flags, 0666, &failure))
        return true;
    return error_set(error, ERROR_RIG, "%s cannot be written: %s", path, failure->message);
}
