/* The top of a CSV export: titles, sigrok's comments, the separator and the column names. */
#include "bench/trace/readers/csv.h"

#include "bench/core/text.h"
#include "bench/trace/readers/timestamp.h"

#include <string.h>

enum { MOST_HEADER_LINES = 200 };

struct heading {
    GStrv names;        /* the last row before the samples */
    GStrv from_comment; /* sigrok's list of channels */
};

/* A comma may be a decimal mark, so the other two take precedence. */
static char separator_of(const char *line)
{
    if (strchr(line, '\t') != NULL)
        return '\t';
    return strchr(line, ';') != NULL && !g_str_has_prefix(line, "; ") ? ';' : ',';
}

static void read_comment(struct reader *reader, struct heading *heading, const char *line)
{
    struct csv *csv = reader->state;
    const char *colon = strchr(line, ':');
    const char *value = colon != NULL ? colon + 1 + strspn(colon + 1, " ") : "";

    csv->from_sigrok |= strstr(line, "by libsigrok") != NULL;
    csv->period_truncated |=
        g_regex_match_simple("by libsigrok 0\\.[0-5]\\.", line, G_REGEX_RAW, 0);
    if (g_regex_match_simple("^[;#] *sample ?rate:", line, G_REGEX_CASELESS | G_REGEX_RAW, 0))
        reader->sample_rate = reader_parse_rate(value);
    if (g_str_has_prefix(line, "; Channels (") && *value != '\0') {
        g_strfreev(heading->from_comment);
        heading->from_comment = g_strsplit(value, ", ", -1);
    }
}

static bool is_decoder_export(const char *line)
{
    return g_regex_match_simple("Analyzer Name|Decoded Protocol|Packet ID|\\bstart_time\\b|"
                                "Parity Error",
                                line, G_REGEX_RAW, 0);
}

static bool holds_samples(const struct csv *csv)
{
    struct timestamp number;
    guint numbers = 0;

    for (guint i = 0; i < csv->cells->len; i++) {
        const char *cell = csv->cells->pdata[i];

        if (timestamp_parse(cell, &number))
            numbers++;
        else if (strlen(cell) > 1 && (i == 0 || numbers == 0))
            return false;
    }
    return numbers >= 2;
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

        if (g_regex_match_simple(pattern, name, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            return units[i].unit;
    }
    return 0;
}

static bool read_time_name(struct csv *csv, const char *name)
{
    static const char *const counts[] = {"sample", "samples", "samplenum", "sample number", NULL};

    if (text_index(name, counts) >= 0) {
        csv->time_kind = TIME_IN_SAMPLES;
        return true;
    }
    if (!g_regex_match_simple("^(time(stamp)?($|[ _(\\[])|t *[(\\[]|[a-z]*seconds$)", name,
                              G_REGEX_CASELESS | G_REGEX_RAW, 0))
        return false;
    csv->time_unit = unit_of(name);
    csv->time_kind = csv->time_unit != 0 ? TIME_IN_UNITS : TIME_UNLABELLED;
    return true;
}

static bool find_time_column(struct csv *csv, char **names, struct error *error)
{
    for (int column = 0; names != NULL && names[column] != NULL; column++) {
        if (csv->time_column != NO_COLUMN && strcmp(names[column], names[csv->time_column]) == 0)
            return line_reader_fail(csv->text, error,
                                    "has a time column for each channel; export again with one "
                                    "time column for all");
        if (csv->time_column == NO_COLUMN && read_time_name(csv, names[column]))
            csv->time_column = column;
    }
    return true;
}

/* sigrok heads a column "logic", or nothing, and lists the names in a comment. */
static bool add_columns(struct reader *reader, const struct heading *heading, struct error *error)
{
    struct csv *csv = reader->state;
    guint named = heading->names != NULL ? g_strv_length(heading->names) : 0;
    char **listed = heading->from_comment;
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
        if (strcmp(name, "logic") == 0 || *name == '\0')
            name = listed != NULL && *listed != NULL ? *listed++ : numbered;
        if (!reader_add_channel(reader, (struct logic_channel){name, NULL, column, 0}, line, error))
            return false;
    }
    return true;
}

static void keep_names(const struct csv *csv, struct heading *heading)
{
    guint count = csv->cells->len;

    while (count > 0 && *(const char *)csv->cells->pdata[count - 1] == '\0')
        count--;
    if (count < 2)
        return;
    g_strfreev(heading->names);
    heading->names = g_new0(char *, count + 1);
    for (guint i = 0; i < count; i++)
        heading->names[i] = g_strdup(csv->cells->pdata[i]);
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
        if (line[0] == ';' || line[0] == '#')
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
              find_time_column(reader->state, heading.names, error) &&
              add_columns(reader, &heading, error);

    g_strfreev(heading.names);
    g_strfreev(heading.from_comment);
    return ok;
}
