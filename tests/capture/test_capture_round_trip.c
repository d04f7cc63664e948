/* Seeded random captures, written in each format and spelling, are read back unchanged. */
#include "bench/capture/period.h"
#include "bench/capture/readers/reader.h"
#include "tests/support/harness.h"
#include "tests/support/session_file.h"

#include <inttypes.h>

enum { CHANGES = 1500, CHANNELS = 12, SEEDS = 12 };

#define PERIOD (40 * NANOSECOND)
#define USED ((lines)((1U << CHANNELS) - 1))

/* Every change moves some line, and falls on a sample. */
static void invent(GRand *random, struct change changes[CHANGES], bool with_unknowns)
{
    struct change change = {0};

    for (int i = 0; i < CHANGES; i++) {
        changes[i] = change;
        change.time += PERIOD * g_rand_int_range(random, 1, 40);
        change.unknown = with_unknowns && i % 2 ? g_rand_int(random) & USED & ~1 : 0;
        change.levels = ((g_rand_int(random) & USED & ~1) | (~change.levels & 1)) & ~change.unknown;
    }
}

static void keep(void *context, const struct change *change)
{
    g_array_append_vals(context, change, 1);
}

static void expect_read_back(const char *path, const struct change written[CHANGES], picos offset)
{
    struct error error = {0};
    struct reader *reader = reader_open(path, &error);
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(struct change));
    int channel_of[LINE_COUNT], same = 0;

    ck_assert_msg(reader != NULL, "%s", error.message);
    ck_assert_uint_eq(reader->channels->len, CHANNELS);
    for (int line = 0; line < LINE_COUNT; line++)
        channel_of[line] = line < CHANNELS ? line : NO_CHANNEL;
    ck_assert_msg(reader_read(reader, channel_of, keep, changes, &error), "%s", error.message);
    ck_assert_uint_eq(changes->len, CHANGES);
    for (int i = 0; i < CHANGES; i++) {
        const struct change *change = &g_array_index(changes, struct change, i);

        same += change->time == written[i].time + offset && change->levels == written[i].levels &&
                change->unknown == written[i].unknown;
    }
    ck_assert_int_eq(same, CHANGES);
    reader_free(reader);
}

/* In one of the ways that editors and spreadsheets save text. */
static const char *save_text(const GString *text, int seed)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"};
    g_auto(GStrv) rows = g_strsplit(text->str, "\n", -1);
    g_autofree char *joined = g_strjoinv(line_ends[seed % 3], rows);
    g_autofree char *marked = g_strconcat(seed % 8 > 2 ? "\xEF\xBB\xBF" : "", joined, NULL);
    gsize size;
    g_autofree char *bytes = g_convert(marked, -1, encodings[seed % 4], "UTF-8", NULL, &size, NULL);

    return scratch_bytes("capture", bytes, size);
}

static char digit(const struct change *change, int line)
{
    return (char)(change->unknown >> line & 1 ? "xz"[line % 2]
                                              : '0' + (change->levels >> line & 1));
}

START_TEST(vcd_of_a_vector_and_scalars)
{
    static const struct {
        const char *text;
        picos femtos;
    } scales[] = {{"10 ns", 10000000}, {"1ns", 1000000}, {"\n100\nps\n", 100000}, {"1 fs", 1}};
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(GString) text = g_string_new(NULL);
    int scale = g_rand_int_range(random, 0, G_N_ELEMENTS(scales));
    const char *gap = _i % 2 ? " " : "\n";
    struct change changes[CHANGES];

    invent(random, changes, true);
    g_string_printf(text, "$timescale %s $end $scope module top $end\n", scales[scale].text);
    g_string_append(text, "$var wire 8 #$ db [7:0] $end $var real 64 r volts $end\n");
    for (int line = 8; line < CHANNELS; line++)
        g_string_append_printf(text, "$var reg 1 %d c%d $end\n", line, line);
    g_string_append(text, "$upscope $end $enddefinitions $end\n");
    for (const struct change *change = changes; change < changes + CHANGES; change++) {
        g_string_append_printf(text, "#%" PRId64 "%sr3.3 r%sb",
                               change->time * 1000 / scales[scale].femtos, gap, gap);
        for (int line = 7; line >= 0; line--)
            g_string_append_c(text, digit(change, line));
        g_string_append(text, " #$");
        for (int line = 8; line < CHANNELS; line++)
            g_string_append_printf(text, "%s%c%d", gap, digit(change, line), line);
        g_string_append_c(text, '\n');
    }
    expect_read_back(save_text(text, _i), changes, 0);
}
END_TEST

static const struct {
    const char *time_name, *separator;
    char point, notation;
    int places;
    double unit;
    picos offset;
} dialects[] = {
    {"Time[s]", ", ", '.', 'f', 15, 1e12, -300 * PERIOD},
    {"Time [s]", ",", '.', 'f', 9, 1e12, 0},
    {"Time [s]", ";", ',', 'f', 9, 1e12, 7 * SECOND},
    {"\"time (\xC2\xB5s)\"", "\t", ',', 'f', 2, 1e6, 0},
    {"Time [s]", ";", ',', 'E', 8, 1e12, 0},
};

START_TEST(csv_in_each_dialect)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    const __typeof__(dialects[0]) *dialect = &dialects[_i % G_N_ELEMENTS(dialects)];
    g_autoptr(GString) text = g_string_new(dialect->time_name);
    struct change changes[CHANGES];

    invent(random, changes, false);
    for (int line = 0; line < CHANNELS; line++)
        g_string_append_printf(text, "%sChannel %d", dialect->separator, line);
    for (const struct change *change = changes; change < changes + CHANGES; change++) {
        double time = (double)(change->time + dialect->offset) / dialect->unit;
        g_autofree char *cell =
            g_strdup_printf(dialect->notation == 'f' ? "%.*f" : "%.*E", dialect->places, time);

        g_string_append_printf(text, "\n%s", g_strdelimit(cell, ".", dialect->point));
        for (int line = 0; line < CHANNELS; line++)
            g_string_append_c(g_string_append(text, dialect->separator), digit(change, line));
    }
    expect_read_back(save_text(text, _i), changes, dialect->offset);
}
END_TEST

/* Chunks split samples, and the unnamed channels below ours are noise. */
START_TEST(sigrok_session_of_any_unit_size)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(GString) metadata = g_string_new(NULL);
    g_autoptr(GByteArray) samples = g_byte_array_new();
    int unit_size = 2 + _i % 7,
        first_bit = g_rand_int_range(random, 0, 8 * unit_size - CHANNELS + 1);
    struct change changes[CHANGES];

    invent(random, changes, false);
    g_string_printf(metadata,
                    "[device 1]\ncapturefile=logic-1\nsamplerate=25 MHz\nunitsize=%d\n"
                    "total analog=1\nanalog99=A0\n",
                    unit_size);
    for (int line = 0; line < CHANNELS; line++)
        g_string_append_printf(metadata, "probe%d=c%d\n", first_bit + line + 1, line);
    for (picos time = 0, i = 0; time <= changes[CHANGES - 1].time; time += PERIOD) {
        i += i + 1 < CHANGES && changes[i + 1].time == time;
        uint64_t noise = (uint64_t)(time / PERIOD / 50) & ((1ULL << first_bit) - 1);
        uint64_t sample = GUINT64_TO_LE((uint64_t)changes[i].levels << first_bit | noise);

        g_byte_array_append(samples, (const guint8 *)&sample, unit_size);
    }

    const char *path = scratch_file("capture.sr", "");
    session_file_write(path, metadata->str, samples->data, samples->len,
                       g_rand_int_range(random, 4000, 100000));
    expect_read_back(path, changes, 0);
}
END_TEST

static const struct {
    double rate;
    picos rounded_to, resolution;
} clocks[] = {
    {1e6, 1, NANOSECOND},
    {24e6, NANOSECOND, NANOSECOND},
    {24e6, 1, 1},
    {24e6, NANOSECOND, 1},
    {16e6, NANOSECOND, NANOSECOND},
    {12e6, 100, 100},
    {500e6, 1, NANOSECOND},
    {781250, 1, 1},
    {3e6, 10 * NANOSECOND, 10 * NANOSECOND},
};

START_TEST(the_sample_period_is_recovered_from_rounded_times)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    struct period_finder finder = {0};
    double period = (double)SECOND / clocks[_i].rate;
    picos step = clocks[_i].rounded_to, last = 0, rounding;

    for (int i = 0, sample = 0; i < 300; i++) {
        sample += g_rand_int_range(random, 5, 400);
        picos time = llround(sample * period / (double)step) * step;

        period_finder_add(&finder, time - last);
        last = time;
    }
    ck_assert_double_eq_tol(period_finder_result(&finder, clocks[_i].resolution, &rounding), period,
                            period / 1000);
    ck_assert_int_le(rounding, step);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, vcd_of_a_vector_and_scalars, 0, SEEDS);
    tcase_add_loop_test(tests, csv_in_each_dialect, 0, SEEDS);
    tcase_add_loop_test(tests, sigrok_session_of_any_unit_size, 0, SEEDS);
    tcase_add_loop_test(tests, the_sample_period_is_recovered_from_rounded_times, 0,
                        G_N_ELEMENTS(clocks));
}
