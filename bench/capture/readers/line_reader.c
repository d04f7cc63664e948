#include "bench/capture/readers/line_reader.h"

#include "bench/base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

enum { BLOCK_SIZE = 1 << 14, DOS_END_OF_FILE = 0x1A };

struct line_reader {
    const char *path;
    FILE *file;
    bool converts, at_end, after_return;
    iconv_t converter;
    long number;

    char raw[BLOCK_SIZE];
    size_t raw_size;
    GString *text; /* decoded; what lies before `next` has been returned */
    size_t next;
};

static bool read_block(struct line_reader *reader, struct error *error)
{
    size_t count =
        fread(reader->raw + reader->raw_size, 1, BLOCK_SIZE - reader->raw_size, reader->file);

    reader->raw_size += count;
    if (ferror(reader->file))
        return error_at(error, reader->path, 0, "cannot be read: %s", g_strerror(errno));
    return true;
}

struct line_reader *line_reader_open(const char *path, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        error_at(error, path, 0, "cannot be opened: %s", g_strerror(errno));
        return NULL;
    }

    struct line_reader *reader = g_new0(struct line_reader, 1);
    reader->path = path;
    reader->file = file;
    reader->text = g_string_new(NULL);
    if (!read_block(reader, error)) {
        line_reader_free(reader);
        return NULL;
    }

    size_t mark_length;
    const char *encoding = text_encoding(reader->raw, reader->raw_size, &mark_length);
    reader->raw_size -= mark_length;
    memmove(reader->raw, reader->raw + mark_length, reader->raw_size);
    reader->converts = g_str_has_prefix(encoding, "UTF-16") || g_str_has_prefix(encoding, "UTF-32");
    if (reader->converts)
        reader->converter = iconv_open("UTF-8", encoding);
    return reader;
}

void line_reader_free(struct line_reader *reader)
{
    if (reader == NULL)
        return;
    if (reader->converts)
        iconv_close(reader->converter);
    fclose(reader->file);
    g_string_free(reader->text, TRUE);
    g_free(reader);
}

/* Leaves in `raw` a character that the block's end cut in two. */
static bool convert_block(struct line_reader *reader, struct error *error)
{
    char converted[2 * BLOCK_SIZE];
    char *from = reader->raw, *to = converted;
    size_t room = sizeof converted, size = reader->raw_size;

    iconv(reader->converter, &from, &reader->raw_size, &to, &room);
    if (reader->raw_size == size)
        return error_at(
            error, reader->path, reader->number + 1,
            "has a broken UTF-16 or UTF-32 character; the file is truncated or damaged");
    g_string_append_len(reader->text, converted, to - converted);
    memmove(reader->raw, from, reader->raw_size);
    return true;
}

static bool refill(struct line_reader *reader, struct error *error)
{
    g_string_erase(reader->text, 0, (gssize)reader->next);
    reader->next = 0;
    if (reader->text->len > LINE_READER_MAX_LINE)
        return error_at(error, reader->path, reader->number + 1,
                        "has a line over the limit of 1 MiB; check that it is a VCD or CSV file");
    if (!read_block(reader, error))
        return false;
    reader->at_end = reader->raw_size == 0;
    if (reader->converts && !reader->at_end)
        return convert_block(reader, error);
    g_string_append_len(reader->text, reader->raw, (gssize)reader->raw_size);
    reader->raw_size = 0;
    return true;
}

static char *take_line(struct line_reader *reader, size_t length)
{
    char *line = reader->text->str + reader->next;

    reader->after_return = line[length] == '\r';
    reader->next = MIN(reader->next + length + 1, reader->text->len);
    reader->number++;
    if (length > 0 && line[length - 1] == DOS_END_OF_FILE)
        length--;
    line[length] = '\0';
    return line;
}

char *line_reader_next(struct line_reader *reader, struct error *error)
{
    for (;;) {
        const char *start = reader->text->str + reader->next;
        size_t left = reader->text->len - reader->next;

        if (reader->after_return && left > 0) {
            reader->after_return = false;
            reader->next += start[0] == '\n';
            continue;
        }
        size_t length = strcspn(start, "\r\n");
        if (length < left && start[length] == '\0') {
            error_at(error, reader->path, reader->number + 1,
                     "holds binary data where text should be; it is damaged, or not a sigrok .sr, "
                     "VCD or CSV file");
            return NULL;
        }
        if (length < left || (reader->at_end && left > 0))
            return take_line(reader, length);
        if (reader->at_end || !refill(reader, error))
            return NULL;
    }
}

long line_reader_number(const struct line_reader *reader)
{
    return reader->number;
}

bool line_reader_fail(const struct line_reader *reader, struct error *error, const char *format,
                      ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    return error_at(error, reader->path, reader->number, "%s", valid);
}
