#include "bench/capture/readers/format.h"

#include "bench/capture/readers/line_reader.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { SIGNATURE_SIZE = 16, LINES_TO_SNIFF = 20 };

static const char formats_read[] = "check reads sigrok .sr, VCD and CSV files of pin levels";

static const struct foreign_format {
    const char *signature;
    const char *what;
} foreign_formats[] = {
    {"<SALEAE>", "a Saleae binary export; export the raw data as CSV instead"},
    {"\x1F\x8B", "compressed with gzip; unpack it first"},
    {"\xFD"
     "7zXZ",
     "compressed with xz; unpack it first"},
    {"7z\xBC\xAF", "a 7-Zip archive; unpack it first"},
    {"\xD0\xCF\x11\xE0", "an Excel or Word document; save it as CSV"},
    {"\x89PNG", "a PNG picture"},
    {"%PDF", "a PDF document"},
    {"\x7F"
     "ELF",
     "a program"},
};

static bool read_signature(const char *path, char signature[SIGNATURE_SIZE], struct error *error)
{
    struct stat status;

    if (stat(path, &status) != 0)
        return error_at(error, path, 0, "cannot be opened: %s; check the path", g_strerror(errno));
    if (!S_ISREG(status.st_mode))
        return error_at(error, path, 0,
                        "is not a regular file; save the capture and give its path");
    if (status.st_size == 0)
        return error_at(error, path, 0, "is empty; save the capture again");
    if ((uint64_t)status.st_size > CAPTURE_MAX_BYTES)
        return error_at(error, path, 0, "is over the limit of %d GiB; save a shorter capture",
                        (int)(CAPTURE_MAX_BYTES >> 30));

    FILE *file = fopen(path, "rbe");
    if (file == NULL)
        return error_at(error, path, 0, "cannot be opened: %s; check its permissions",
                        g_strerror(errno));
    signature[fread(signature, 1, SIGNATURE_SIZE - 1, file)] = '\0';
    fclose(file);
    return true;
}

/* A VCD starts with a $keyword, though some tools print a line or two before it. */
static const struct reader_ops *text_format(const char *path, struct error *error)
{
    struct line_reader *text = line_reader_open(path, error);
    const struct reader_ops *format = &csv_format;
    char *line;

    if (text == NULL)
        return NULL;
    for (int i = 0; i < LINES_TO_SNIFF && (line = line_reader_next(text, error)) != NULL; i++) {
        if (g_strchug(line)[0] == '$')
            format = &vcd_format;
    }
    line_reader_free(text);
    return error_is_set(error) ? NULL : format;
}

static const struct reader_ops *find_format(const char *path, struct error *error)
{
    char signature[SIGNATURE_SIZE] = "";

    if (!read_signature(path, signature, error))
        return NULL;
    if (g_str_has_prefix(signature, "PK\x03\x04") || g_str_has_prefix(signature, "PK\x05\x06"))
        return &sigrok_format;
    for (size_t i = 0; i < G_N_ELEMENTS(foreign_formats); i++) {
        if (g_str_has_prefix(signature, foreign_formats[i].signature)) {
            error_at(error, path, 0, "is %s (%s)", foreign_formats[i].what, formats_read);
            return NULL;
        }
    }
    return text_format(path, error);
}

struct reader *reader_open(const char *path, struct error *error)
{
    const struct reader_ops *ops = find_format(path, error);
    if (ops == NULL)
        return NULL;

    struct reader *reader = g_new0(struct reader, 1);
    reader->ops = ops;
    reader->format = ops->name;
    reader->strings = g_string_chunk_new(4096);
    reader->path = g_string_chunk_insert(reader->strings, path);
    reader->channels = g_array_new(FALSE, FALSE, sizeof(struct logic_channel));
    reader->resolution = 1;
    reader->provenance = PROVENANCE_CAPTURED;
    if (ops->open(reader, error) && reader->channels->len == 0)
        error_at(error, path, 0, "has no logic channels; record the module's pins as digital ones");
    if (!error_is_set(error))
        return reader;
    reader_free(reader);
    return NULL;
}

void reader_free(struct reader *reader)
{
    if (reader == NULL)
        return;
    reader->ops->free(reader->state);
    g_array_unref(reader->channels);
    g_string_chunk_free(reader->strings);
    g_free(reader);
}

bool reader_read(struct reader *reader, const int channel_of[LINE_COUNT], change_sink *sink,
                 void *context, struct error *error)
{
    reader->sink = sink;
    reader->context = context;
    if (!reader->ops->read(reader, channel_of, error))
        return false;
    if (!reader->holding)
        return error_at(error, reader->path, 0,
                        "names its channels but holds no samples; save the capture again");
    reader_send_held(reader);
    return !error_is_set(error);
}
