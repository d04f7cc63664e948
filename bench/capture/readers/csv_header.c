/* The top of a CSV export: titles, sigrok's comments, the separator and the column names. */
#include "bench/capture/readers/csv.h"

#include "bench/base/text.h"
#include "bench/capture/readers/timestamp.h"

#include <string.h>

enum { MOST_HEADER_LINES = 200 };

struct heading {
    GStrv names;        /* the last row before the samples */
    GStrv from_comment; /* sigrok's list of channels */
};

static bool matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* A comma may be a decimal mark, so the other two take precedence. */
static char separator_of(const char *line)
{
    if (strchr(line, '\t') != NULL)
        return '\t';
    return strchr(line, ';') != NULL ? ';' : ',';
}

/* A spreadsheet may have split the comment into cells, and quoted them. */
static GStrv split_names(const char *list)
{
    GStrv names = g_strsplit_set(list, ",;\t", -1);
    char **kept = names;

    for (char **name = names; *name != NULL; name++) {
        if (*g_strstrip(g_strdelimit(*name, "\"", ' ')) != '\0')
            *kept++ = *name;
        else
            g_free(*name);
    }
    *kept = NULL;
    return names;
}

static void read_comment(struct reader *reader, struct heading *heading, const char *line)
{
    struct csv *csv = reader->state;
    const char *colon = strchr(line, ':');
    const char *value = colon != NULL ? colon + 1 + strspn(colon + 1, " ") : "";

    csv->from_sigrok |= matches("by libsigrok", line);
    csv->period_truncated |= matches("by libsigrok 0\\.[0-5]\\.", line);
    if (matches("^\\W*sample ?rate:", line))
        reader->sample_rate = reader_parse_rate(value);
    if (matches("^\\W*channels \\(", line) && *value != '\0') {
        g_strfreev(heading->from_comment);
        heading->from_comment = split_names(value);
    }
}

static bool is_decoder_export(const char *line)
{
    return matches("Analyzer Name|Decoded Protocol|Packet ID|\\bstart_time\\b|Parity Error", line);
}

static bool counts_samples(const char *name)
{
    static const char *const counts[] = {"sample", "samples", "samplenum", "sample number", NULL};

    return text_index(name, counts) >= 0;
}

static bool is_time_name(const char *name)
{
    return counts_samples(name) ||
           (g_ascii_isalpha(name[0]) &&
            matches("^(time(stamp)?($|[ _(\\[])|t *[(\\[]|[a-z]*seconds$)", name));
}

static int time_column_of(char **names, guint count)
{
    for (guint column = 0; column < count; column++) {
        if (is_time_name(names[column]))
            return (int)column;
    }
    return NO_COLUMN;
}

/* One bad cell must not make a row of samples pass for the header; channels may be named 0, 1... */
static bool holds_samples(const struct csv *csv)
{
    struct timestamp number;
    guint numbers = 0, words = 0;

    for (guint i = 0; i < csv->cells->len; i++) {
        const char *cell = csv->cells->pdata[i];

        if (timestamp_parse(cell, &number))
            numbers++;
        else
            words += strlen(cell) > 1;
    }
    return numbers >= 2 && numbers > words &&
           time_column_of((char **)csv->cells->pdata, csv->cells->len) == NO_COLUMN;
}

/* The unit in "Time [ms]", "Time(us)", "time_ns" or "nanoseconds"; 0 if there is none. */
static picos unit_of(const char *name)
{
    static const struct {
        const char *pattern;
        picos unit;
    } units[] = {
        {"ps|picosec(ond)?s?", 1},
        {"ns|nanosec(ond)?s?", NANOSECOND},
        {"(u|\xC2\xB5|\xCE\xBC|\xB5)s|microsec(ond)?s?", MICROSECOND},
        {"ms|millisec(ond)?s?", MILLISECOND},
        {"s|sec(ond)?s?", SECOND},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        g_autofree char *pattern = g_strdup_printf("(^|[ _(\\[])(%s)[)\\]]?$", units[i].pattern);

        if (matches(pattern, name))
            return units[i].unit;
    }
    return 0;
}

static bool read_time_column(struct csv *csv, char **names, struct error *error)
{
    csv->time_column = names != NULL ? time_column_of(names, g_strv_length(names)) : NO_COLUMN;
    if (csv->time_column == NO_COLUMN)
        return true;

    const char *name = names[csv->time_column];
    csv->time_unit = unit_of(name);
    csv->time_kind = csv->time_unit != 0 ? TIME_IN_UNITS : TIME_UNLABELLED;
    if (counts_samples(name))
        csv->time_kind = TIME_IN_SAMPLES;
    return !g_strv_contains((const char *const *)names + csv->time_column + 1, name) ||
           line_reader_fail(csv->text, error,
                            "has a time column for each channel; export again with one time "
                            "column for all");
}

/* sigrok heads a column "logic", or nothing, and lists the names, in its order, in a comment. */
static bool add_columns(struct reader *reader, const struct heading *heading, struct error *error)
{
    struct csv *csv = reader->state;
    guint named = heading->names != NULL ? g_strv_length(heading->names) : 0;
    char **listed = csv->time_column <= 0 ? heading->from_comment : NULL;
    long line = line_reader_number(csv->text);

    if (named == 0 && listed != NULL && csv->cells->len == g_strv_length(listed) + 1) {
        csv->time_column = 0;
        csv->time_kind = TIME_UNLABELLED;
    }
    csv->columns = named > 0 ? named : csv->cells->len;
    for (int column = 0; column < (int)csv->columns; column++) {
        if (column == csv->time_column)
            continue;

        g_autofree char *numbered = g_strdup_printf("Channel %u", reader->channels->len);
        const char *name = named > 0 ? heading->names[column] : "logic";
        if (g_ascii_strcasecmp(name, "logic") == 0 || *name == '\0')
            name = listed != NULL && *listed != NULL ? *listed++ : numbered;
        if (!reader_add_channel(reader, (struct logic_channel){name, NULL, column, 0}, line, error))
            return false;
    }
    return true;
}

/* A row of units may stand under the names. */
static bool take_units(const struct csv *csv, char **names)
{
    int column = names != NULL ? time_column_of(names, g_strv_length(names)) : NO_COLUMN;

    if (column == NO_COLUMN || time_column_of((char **)csv->cells->pdata, csv->cells->len) >= 0)
        return false;
    if ((guint)column < csv->cells->len && unit_of(names[column]) == 0) {
        g_autofree char *bare = names[column];

        names[column] = g_strconcat(bare, " ", csv->cells->pdata[column], NULL);
    }
    return true;
}

static void keep_names(const struct csv *csv, struct heading *heading)
{
    guint count = csv->cells->len;

    while (count > 0 && *(const char *)csv->cells->pdata[count - 1] == '\0')
        count--;
    if (take_units(csv, heading->names) || count < 2)
        return;
    g_strfreev(heading->names);

    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (guint i = 0; i < count; i++)
        g_strv_builder_add(names, csv->cells->pdata[i]);
    heading->names = g_strv_builder_end(names);
}

static bool find_samples(struct reader *reader, struct heading *heading, struct error *error)
{
    struct csv *csv = reader->state;
    char *line;

    while (line_reader_number(csv->text) < MOST_HEADER_LINES &&
           (line = line_reader_next(csv->text, error)) != NULL) {
        if (is_decoder_export(line))
            return line_reader_fail(csv->text, error,
                                    "holds a protocol analyser's decoded results, not pin levels; "
                                    "export the raw digital data instead");
        csv->separator = separator_of(line);
        if (csv_is_comment(line))
            read_comment(reader, heading, line);
        if (!csv_split(csv, line))
            continue;
        if (holds_samples(csv))
            return true;
        keep_names(csv, heading);
    }
    return line_reader_fail(csv->text, error,
                            "has no rows of samples up to here; it is truncated, or not a sigrok "
                            ".sr, VCD or CSV capture");
}

bool csv_read_header(struct reader *reader, struct error *error)
{
    struct heading heading = {0};
    bool ok = find_samples(reader, &heading, error) &&
              read_time_column(reader->state, heading.names, error) &&
              add_columns(reader, &heading, error);

    g_strfreev(heading.names);
    g_strfreev(heading.from_comment);
    return ok;
}
