#include "bench/lot/list/package.h"

#include <glib/gstdio.h>
#include <string.h>
#include <zip.h>

enum { CHUNK_BYTES = 65536, DEEPEST = 64 };

struct package {
    const char *path;
    zip_t *zip;
    zip_uint64_t unpacked;
    struct error *error;
};

struct element {
    const char **names, **values;
};

struct parse {
    const struct part_reader *reader;
    void *context;
    GString *text;
    int depth;
    const struct error *error;
};

static bool damaged(const struct package *package, const char *cause)
{
    return error_at(package->error, package->path, 0,
                    "is not a whole .xlsx workbook (%s); save it again with no password, or save "
                    "the sheet as CSV",
                    cause);
}

struct package *package_open(const char *path, size_t max_bytes, struct error *error)
{
    struct package package = {.path = path, .error = error};
    GStatBuf status;
    int code = 0;

    if (g_stat(path, &status) == 0 && (size_t)status.st_size > max_bytes) {
        error_at(error, path, 0, "is over the limit of %zu KiB; check that it is the right file",
                 max_bytes / 1024);
        return NULL;
    }
    package.zip = zip_open(path, ZIP_RDONLY, &code);
    if (package.zip)
        return g_memdup2(&package, sizeof package);

    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    damaged(&package, zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return NULL;
}

void package_close(struct package *package)
{
    zip_discard(package->zip);
    g_free(package);
}

bool package_has(const struct package *package, const char *part)
{
    return zip_name_locate(package->zip, part, ZIP_FL_NOCASE) >= 0;
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');

    return colon ? colon + 1 : name;
}

const char *element_attribute(const struct element *element, const char *name)
{
    for (int i = 0; element->names[i]; i++)
        if (strcmp(local_name(element->names[i]), name) == 0)
            return element->values[i];
    return "";
}

static void on_open(GMarkupParseContext *markup G_GNUC_UNUSED, const char *name, const char **names,
                    const char **values, void *data, GError **failure)
{
    struct parse *parse = data;

    g_string_truncate(parse->text, 0);
    if (++parse->depth > DEEPEST)
        g_set_error_literal(failure, G_MARKUP_ERROR, G_MARKUP_ERROR_PARSE, "nested too deep");
    else if (parse->reader->open && !error_is_set(parse->error))
        parse->reader->open(parse->context, local_name(name), &(struct element){names, values});
}

static void on_close(GMarkupParseContext *markup G_GNUC_UNUSED, const char *name, void *data,
                     GError **failure G_GNUC_UNUSED)
{
    struct parse *parse = data;

    parse->depth--;
    if (parse->reader->close && !error_is_set(parse->error))
        parse->reader->close(parse->context, local_name(name), parse->text->str);
}

static void on_text(GMarkupParseContext *markup G_GNUC_UNUSED, const char *text, gsize length,
                    void *data, GError **failure)
{
    if (g_utf8_validate_len(text, length, NULL))
        g_string_append_len(((struct parse *)data)->text, text, (gssize)length);
    else
        g_set_error_literal(failure, G_MARKUP_ERROR, G_MARKUP_ERROR_BAD_UTF8, "not UTF-8");
}

static bool fits(const struct package *package, zip_uint64_t more)
{
    return more <= PACKAGE_MAX_UNPACKED_BYTES - package->unpacked ||
           error_at(package->error, package->path, 0,
                    "unpacks to more than the limit of %d MiB; save the sheet as CSV",
                    PACKAGE_MAX_UNPACKED_BYTES >> 20);
}

/* The bytes are counted as they come, since the size that a zip declares may be wrong. */
static void feed(struct package *package, zip_file_t *file, GMarkupParseContext *markup)
{
    static const char mark[] = "\xEF\xBB\xBF";
    char chunk[CHUNK_BYTES];
    g_autoptr(GError) failure = NULL;

    for (bool first = true; !failure && !error_is_set(package->error); first = false) {
        zip_int64_t size = zip_fread(file, chunk, CHUNK_BYTES);

        if (size < 0) {
            damaged(package, zip_file_strerror(file));
        } else if (size == 0) {
            g_markup_parse_context_end_parse(markup, &failure);
            break;
        } else if (fits(package, (zip_uint64_t)size)) {
            int skip = first && size >= 3 && memcmp(chunk, mark, 3) == 0 ? 3 : 0;

            package->unpacked += (zip_uint64_t)size;
            g_markup_parse_context_parse(markup, chunk + skip, size - skip, &failure);
        }
    }
    if (failure)
        damaged(package, failure->message);
}

bool package_read(struct package *package, const char *part, const struct part_reader *reader,
                  void *context)
{
    static const GMarkupParser parser = {
        .start_element = on_open, .end_element = on_close, .text = on_text};
    zip_stat_t entry;

    if (zip_stat(package->zip, part, ZIP_FL_NOCASE, &entry) != 0)
        return damaged(package, "a part of it is missing");
    if (error_is_set(package->error) || !fits(package, entry.size))
        return false;
    zip_file_t *file = zip_fopen_index(package->zip, entry.index, 0);
    if (!file)
        return damaged(package, zip_strerror(package->zip));

    g_autoptr(GString) text = g_string_new(NULL);
    struct parse parse = {reader, context, text, 0, package->error};
    g_autoptr(GMarkupParseContext) markup =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &parse, NULL);
    feed(package, file, markup);
    zip_fclose(file);
    return !error_is_set(package->error);
}
