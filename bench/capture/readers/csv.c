/* The rows of a CSV export from Saleae Logic 1 or 2, sigrok, or a spreadsheet that saved one. */
#include "bench/capture/readers/csv.h"

#include "bench/capture/readers/timestamp.h"

#include <string.h>

/* Turns the time column into picoseconds. */
struct clock {
    double scale; /* picoseconds in a trillionth of the column's unit */
    __int128_t origin;
    uint64_t rows;
    int places;
    picos time;
};

static bool open_csv(struct reader *reader, struct error *error)
{
    struct csv *csv = reader->state = g_new0(struct csv, 1);

    csv->cells = g_ptr_array_new();
    csv->time_column = NO_COLUMN;
    csv->text = line_reader_open(reader->path, error);
    return csv->text != NULL && csv_read_header(reader, error);
}

/* sigrok counts in the largest of s, ms, us, ns and ps that is no longer than a sample. */
static double sigrok_unit(const struct csv *csv, double period)
{
    double unit = (double)SECOND;

    while (unit > period)
        unit /= 1000;
    return csv->period_truncated ? period / floor(period / unit) : unit;
}

/* The picoseconds in one unit of the time column, or in one row if there is none; 0 if unknown. */
static double column_unit(const struct reader *reader)
{
    const struct csv *csv = reader->state;
    double period = reader->sample_rate > 0 ? (double)SECOND / reader->sample_rate : 0;

    if (csv->time_column == NO_COLUMN || csv->time_kind == TIME_IN_SAMPLES)
        return period;
    if (period > 0 && csv->from_sigrok &&
        (csv->period_truncated || csv->time_kind == TIME_UNLABELLED))
        return sigrok_unit(csv, period);
    return (double)(csv->time_kind == TIME_UNLABELLED ? SECOND : csv->time_unit);
}

/* sigrok's own times, in anything but seconds, are whole numbers. */
static bool may_have_thousands(const struct csv *csv, const char *cell,
                               const struct timestamp *stamp)
{
    return stamp->places == 3 && ((csv->from_sigrok && csv->time_unit != SECOND) ||
                                  (csv->separator == ',' && strchr(cell, ',') != NULL));
}

static bool read_time(const struct csv *csv, struct clock *clock, struct error *error)
{
    const char *cell = csv->time_column != NO_COLUMN ? csv->cells->pdata[csv->time_column] : NULL;
    struct timestamp stamp = {.trillionths = (__int128_t)clock->rows * SECOND};

    if (cell != NULL && !timestamp_parse(cell, &stamp))
        return line_reader_fail(csv->text, error,
                                "'%.40s' is not a time such as 0.000125; mend or remove the row",
                                cell);
    if (cell != NULL && may_have_thousands(csv, cell, &stamp))
        return line_reader_fail(csv->text, error,
                                "'%.40s' may have a thousands separator; save the times with a "
                                "decimal point and no separators",
                                cell);
    /* Times of day are counted from the first row; others are kept as the analyser shows them. */
    if (clock->rows == 0 &&
        (stamp.is_date || fabs((double)stamp.trillionths * clock->scale) > CAPTURE_MAX_TIME / 2.0))
        clock->origin = stamp.trillionths;

    long double time = (long double)(stamp.trillionths - clock->origin) * clock->scale;
    if (fabsl(time) > CAPTURE_MAX_TIME)
        return line_reader_fail(csv->text, error, "the time is over the limit of 11 days");
    if (clock->rows > 0 && llroundl(time) < clock->time)
        return line_reader_fail(csv->text, error,
                                "time runs backwards at '%.40s'; the rows must be in order of time",
                                cell != NULL ? cell : "");
    clock->time = llroundl(time);
    clock->places = MAX(clock->places, stamp.places);
    clock->rows++;
    return true;
}

/* A spreadsheet may have added decimal zeros. */
static bool read_level(const char *cell, enum line line, struct change *change)
{
    if (cell[0] != '0' && cell[0] != '1') {
        change->unknown |= LINE_BIT(line);
        return cell[0] != '\0' && cell[1] == '\0' && strchr("xXzZ", cell[0]) != NULL;
    }
    change->levels |= (cell[0] - '0') << line;
    return cell[1] == '\0' ||
           ((cell[1] == '.' || cell[1] == ',') && cell[2 + strspn(cell + 2, "0")] == '\0');
}

static bool row_is_whole(const struct csv *csv)
{
    for (guint i = csv->columns; i < csv->cells->len; i++) {
        if (*(const char *)csv->cells->pdata[i] != '\0')
            return false;
    }
    return csv->cells->len >= csv->columns;
}

static bool read_row(struct reader *reader, const int channel_of[LINE_COUNT], struct clock *clock,
                     struct error *error)
{
    const struct csv *csv = reader->state;
    struct change change = {0};

    if (!row_is_whole(csv))
        return line_reader_fail(csv->text, error, "has %u cells where the header has %u; %s",
                                csv->cells->len, csv->columns,
                                csv->cells->len < csv->columns
                                    ? "the file is truncated or the row damaged"
                                    : "with decimal commas, separate the cells with ';'");
    if (!read_time(csv, clock, error))
        return false;
    for (enum line line = 0; line < LINE_COUNT; line++) {
        if (channel_of[line] == NO_CHANNEL)
            continue;

        const struct logic_channel *channel = reader_channel(reader, channel_of[line]);
        const char *cell = csv->cells->pdata[channel->source];
        if (!read_level(cell, line, &change))
            return line_reader_fail(csv->text, error,
                                    "%s is '%.40s', not 0 or 1; export digital levels, a column "
                                    "for each channel",
                                    channel->name, cell);
    }
    reader_put(reader, clock->time, change.levels, change.unknown);
    return true;
}

static bool read_csv(struct reader *reader, const int channel_of[LINE_COUNT], struct error *error)
{
    struct csv *csv = reader->state;
    double unit = column_unit(reader);
    struct clock clock = {.scale = unit / (double)SECOND};
    char *line;

    if (unit == 0)
        return error_at(error, reader->path, 0,
                        "has neither a column such as 'Time [s]' nor a sample rate; export it "
                        "with times, or give the rate, as --rate 24MHz");
    read_row(reader, channel_of, &clock, error);
    while (!error_is_set(error) && (line = line_reader_next(csv->text, error)) != NULL) {
        if (csv_split(csv, line))
            read_row(reader, channel_of, &clock, error);
    }
    if (csv->time_kind == TIME_UNLABELLED && !csv->from_sigrok && clock.places == 0)
        error_at(error, reader->path, 0,
                 "has whole numbers in a time column with no unit; head it 'Time [ns]', 'Time "
                 "[us]' or as fits");
    reader->resolution = MAX(llround(unit / pow(10, clock.places)), 1);
    return !error_is_set(error);
}

static void free_csv(void *state)
{
    struct csv *csv = state;

    line_reader_free(csv->text);
    g_ptr_array_unref(csv->cells);
    g_free(csv);
}

const struct reader_ops csv_format = {"CSV", open_csv, read_csv, free_csv};
