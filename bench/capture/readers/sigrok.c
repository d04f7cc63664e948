/* A sigrok session: a zip of an INI file, "metadata", and raw samples in numbered chunks. */
#include "bench/capture/readers/format.h"

#include <inttypes.h>
#include <string.h>
#include <zip.h>

enum {
    MAX_METADATA = 1 << 16,
    MAX_UNIT_SIZE = 128,
    BLOCK_SIZE = 1 << 16,
    BYTE_VALUES = 256,
};

static const char device[] = "device 1";

struct session {
    zip_t *zip;
    GArray *chunks; /* zip_uint64_t: their indexes in the zip, in order of time */
    size_t unit_size;
};

/* The lines that one byte of a sample sets, for each of its values. */
struct sample_byte {
    size_t offset;
    lines levels[BYTE_VALUES];
};

struct scan {
    struct reader *reader;
    size_t unit_size, samples_in_word;
    uint8_t sample_of_byte[sizeof(uint64_t)]; /* within a word; spares a division */
    double period;
    uint64_t samples;
    lines levels;
    int byte_count;
    struct sample_byte bytes[LINE_COUNT];
};

static bool has_entry(const struct session *session, const char *name)
{
    return zip_name_locate(session->zip, name, 0) >= 0;
}

static const char *foreign_zip(const struct session *session)
{
    if (has_entry(session, "meta.json"))
        return "a Saleae Logic 2 session; use File > Export Data and choose CSV";
    if (has_entry(session, "header"))
        return "a DSView session; export it as VCD, CSV or srzip";
    if (has_entry(session, "[Content_Types].xml") || has_entry(session, "mimetype"))
        return "a spreadsheet or document; save it as CSV";
    return "a zip file with no 'metadata' in it, so not a sigrok session; unpack it first";
}

static bool load_metadata(struct reader *reader, GKeyFile *metadata, struct error *error)
{
    const struct session *session = reader->state;

    if (!has_entry(session, "metadata"))
        return error_at(error, reader->path, 0, "is %s", foreign_zip(session));

    g_autoptr(GString) buffer = g_string_sized_new(MAX_METADATA);
    char *text = buffer->str;
    zip_file_t *file = zip_fopen(session->zip, "metadata", 0);
    zip_int64_t size = file != NULL ? zip_fread(file, text, MAX_METADATA) : -1;
    if (file != NULL)
        zip_fclose(file);
    if (size == MAX_METADATA)
        return error_at(error, reader->path, 0, "has metadata over the limit of 64 KiB");
    if (size <= 0 || !g_utf8_validate_len(text, (gsize)size, NULL) ||
        !g_key_file_load_from_data(metadata, text, (gsize)size, G_KEY_FILE_NONE, NULL) ||
        !g_key_file_has_group(metadata, device))
        return error_at(error, reader->path, 0,
                        "has damaged metadata, with no [%s] section; save the capture again",
                        device);
    return true;
}

static bool add_probes(struct reader *reader, GKeyFile *metadata, struct error *error)
{
    const struct session *session = reader->state;

    for (int bit = 0; bit < 8 * (int)session->unit_size; bit++) {
        g_autofree char *key = g_strdup_printf("probe%d", bit + 1);
        g_autofree char *name = g_key_file_get_value(metadata, device, key, NULL);

        if (name != NULL &&
            !reader_add_channel(
                reader, (struct logic_channel){g_strstrip(name), NULL, bit / 8, bit % 8}, 0, error))
            return false;
    }
    return true;
}

static guint count_chunks(const struct session *session, const char *prefix)
{
    guint count = 0;

    for (zip_int64_t i = 0; i < zip_get_num_entries(session->zip, 0); i++) {
        const char *name = zip_get_name(session->zip, (zip_uint64_t)i, 0);

        count += name != NULL && g_str_has_prefix(name, prefix);
    }
    return count;
}

/* The first version of the format has one entry, named `stem`; the second has stem-1, stem-2... */
static bool find_chunks(struct reader *reader, const char *stem, struct error *error)
{
    struct session *session = reader->state;
    g_autofree char *prefix = g_strconcat(stem, "-", NULL);
    guint count = count_chunks(session, prefix);
    uint64_t total = 0;

    for (guint number = 1; number <= MAX(count, 1); number++) {
        g_autofree char *name =
            count > 0 ? g_strdup_printf("%s%u", prefix, number) : g_strdup(stem);
        zip_stat_t entry;

        if (zip_stat(session->zip, name, 0, &entry) != 0)
            return error_at(error, reader->path, 0,
                            "lacks its samples, '%.40s'; save the capture again", name);
        if (entry.size > CAPTURE_MAX_BYTES - total)
            return error_at(error, reader->path, 0,
                            "expands to over the limit of %d GiB; save a shorter capture",
                            (int)(CAPTURE_MAX_BYTES >> 30));
        total += entry.size;
        g_array_append_val(session->chunks, entry.index);
    }
    return true;
}

static bool open_zip(struct reader *reader, struct error *error)
{
    struct session *session = reader->state;
    int code = 0;

    session->zip = zip_open(reader->path, ZIP_RDONLY, &code);
    if (session->zip != NULL)
        return true;

    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    error_at(error, reader->path, 0,
             "starts as a zip file at offset 0 but its index, at the end, cannot be read (%s); "
             "it is truncated or damaged, so save or copy it again",
             zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return false;
}

static bool open_session(struct reader *reader, struct error *error)
{
    struct session *session = reader->state = g_new0(struct session, 1);
    g_autoptr(GKeyFile) metadata = g_key_file_new();

    session->chunks = g_array_new(FALSE, FALSE, sizeof(zip_uint64_t));
    if (!open_zip(reader, error) || !load_metadata(reader, metadata, error))
        return false;

    g_autofree char *stem = g_key_file_get_value(metadata, device, "capturefile", NULL);
    g_autofree char *rate = g_key_file_get_value(metadata, device, "samplerate", NULL);
    int unit_size = g_key_file_get_integer(metadata, device, "unitsize", NULL);
    if (stem == NULL)
        return true; /* analogue channels only */
    if (unit_size < 1 || unit_size > MAX_UNIT_SIZE)
        return error_at(error, reader->path, 0,
                        "has unitsize %d in its metadata; the limit is 1 to %d (%d channels)",
                        unit_size, MAX_UNIT_SIZE, 8 * MAX_UNIT_SIZE);
    session->unit_size = (size_t)unit_size;
    reader->sample_rate = rate != NULL ? reader_parse_rate(rate) : 0;
    return add_probes(reader, metadata, error) && find_chunks(reader, g_strstrip(stem), error);
}

static void scan_add_line(struct scan *scan, enum line line, const struct logic_channel *channel)
{
    int index = 0;

    while (index < scan->byte_count && scan->bytes[index].offset != (size_t)channel->source)
        index++;
    scan->byte_count = MAX(scan->byte_count, index + 1);
    scan->bytes[index].offset = (size_t)channel->source;
    for (int value = 0; value < BYTE_VALUES; value++) {
        if (value >> channel->bit & 1)
            scan->bytes[index].levels[value] |= LINE_BIT(line);
    }
}

static picos scan_time(const struct scan *scan, uint64_t sample)
{
    return (picos)((double)sample * scan->period + 0.5);
}

static uint64_t word_at(const uint8_t *bytes)
{
    uint64_t word;

    memcpy(&word, bytes, sizeof word);
    return GUINT64_FROM_LE(word);
}

/* The first sample from `next` on that may differ from the one before it, or `count`. */
static size_t skip_repeats(const struct scan *scan, const uint8_t *block, size_t next, size_t count)
{
    size_t unit_size = scan->unit_size, step = scan->samples_in_word;

    while (step > 0 && next < count) {
        const uint8_t *sample = block + next * unit_size;
        uint64_t moved = word_at(sample) ^ word_at(sample - unit_size);

        if (moved != 0)
            return MIN(next + scan->sample_of_byte[__builtin_ctzll(moved) / 8], count);
        next += step;
    }
    return MIN(next, count);
}

static void scan_block(struct scan *scan, const uint8_t *block, size_t count)
{
    for (size_t at = 0; at < count; at = skip_repeats(scan, block, at + 1, count)) {
        const uint8_t *sample = block + at * scan->unit_size;
        lines levels = 0;

        for (int i = 0; i < scan->byte_count; i++)
            levels |= scan->bytes[i].levels[sample[scan->bytes[i].offset]];
        if (levels != scan->levels || scan->samples + at == 0)
            reader_put(scan->reader, scan_time(scan, scan->samples + at), levels, 0);
        scan->levels = levels;
    }
    scan->samples += count;
}

/* `held` counts the bytes of a split sample that wait at the start of `block`. */
static bool scan_chunk(struct scan *scan, zip_uint64_t index, uint8_t *block, size_t *held,
                       struct error *error)
{
    const struct session *session = scan->reader->state;
    zip_file_t *file = zip_fopen_index(session->zip, index, 0);
    zip_stat_t entry;
    zip_int64_t count = 0;
    uint64_t offset = 0;

    if (file == NULL)
        return error_at(error, scan->reader->path, 0, "has samples that cannot be unpacked: %s",
                        zip_strerror(session->zip));
    zip_stat_index(session->zip, index, 0, &entry);
    while (!error_is_set(error) && offset <= entry.size &&
           (count = zip_fread(file, block + *held, BLOCK_SIZE - *held)) > 0) {
        size_t size = *held + (size_t)count;

        offset += (uint64_t)count;
        *held = size % scan->unit_size;
        if ((double)(scan->samples + size) * scan->period > (double)CAPTURE_MAX_TIME)
            error_at(error, scan->reader->path, 0, "lasts over the limit of 11 days");
        else
            scan_block(scan, block, size / scan->unit_size);
        memmove(block, block + size - *held, *held);
    }
    if (count < 0 || offset != entry.size)
        error_at(error, scan->reader->path, 0,
                 "is damaged at offset %" PRIu64 " of '%.40s': %s; save or copy it again", offset,
                 entry.name, count < 0 ? zip_file_strerror(file) : "its size is not as stated");
    zip_fclose(file);
    return !error_is_set(error);
}

static bool read_session(struct reader *reader, const int channel_of[LINE_COUNT],
                         struct error *error)
{
    const struct session *session = reader->state;

    if (reader->sample_rate == 0)
        return error_at(error, reader->path, 0, "states no sample rate; give it, as --rate 24MHz");

    g_autofree uint8_t *block = g_malloc0(BLOCK_SIZE + sizeof(uint64_t)); /* a word may overhang */
    struct scan scan = {.reader = reader,
                        .unit_size = session->unit_size,
                        .samples_in_word = sizeof(uint64_t) / session->unit_size,
                        .period = (double)SECOND / reader->sample_rate};
    size_t held = 0;

    for (size_t byte = 0; byte < sizeof(uint64_t); byte++)
        scan.sample_of_byte[byte] = (uint8_t)(byte / scan.unit_size);
    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (channel_of[line] != NO_CHANNEL)
            scan_add_line(&scan, line, reader_channel(reader, channel_of[line]));
    }
    for (guint i = 0; i < session->chunks->len; i++) {
        if (!scan_chunk(&scan, g_array_index(session->chunks, zip_uint64_t, i), block, &held,
                        error))
            return false;
    }
    reader->end = scan_time(&scan, scan.samples);
    return true;
}

static void free_session(void *state)
{
    struct session *session = state;

    if (session->zip != NULL)
        zip_discard(session->zip);
    g_array_unref(session->chunks);
    g_free(session);
}

const struct reader_ops sigrok_format = {"sigrok session", open_session, read_session,
                                         free_session};
