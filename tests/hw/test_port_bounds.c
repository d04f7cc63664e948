/* Random programs: what a simulated adapter really did lies inside the bounds that it reported. */
#include "tests/support/harness.h"
#include "tests/support/port_bench.h"
#include "tests/support/shipped.h"

enum { PROGRAMS = 12, STEPS = 400, NEIGHBOURS = 12, SAMPLES = LINE_COUNT };

/* When each line really changed, and when samples were really taken. */
static GArray *truth[LINE_COUNT + 1];
static lines true_levels, true_driven;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names for a wrapped function
__typeof__(sim_board_drive) __real_sim_board_drive, __wrap_sim_board_drive;
__typeof__(sim_board_sense) __real_sim_board_sense, __wrap_sim_board_sense;
// NOLINTEND(bugprone-reserved-identifier)

static void note(int what, const struct sim_board *board)
{
    picos now = sim_board_now(board);

    if (truth[what] != NULL)
        g_array_append_val(truth[what], now);
}

void __wrap_sim_board_drive(struct sim_board *board, lines levels, lines driven)
{
    for (int line = 0; line < LINE_COUNT; line++)
        if (((levels ^ true_levels) | (driven ^ true_driven)) & LINE_BIT(line))
            note(line, board);
    true_levels = levels;
    true_driven = driven;
    __real_sim_board_drive(board, levels, driven);
}

lines __wrap_sim_board_sense(struct sim_board *board)
{
    note(SAMPLES, board);
    return __real_sim_board_sense(board);
}

static picos random_hold(GRand *random)
{
    static const int longest_ns[] = {1, 60, 60, 400, 400, 400, 3000, 30000};

    if (g_rand_int_range(random, 0, 300) == 0)
        return g_rand_int_range(random, 0, 70000) * MICROSECOND;
    int longest = longest_ns[g_rand_int_range(random, 0, G_N_ELEMENTS(longest_ns))];
    return g_rand_int_range(random, 0, longest * (int)NANOSECOND);
}

/* Trains of pulses, with or without serial data, among arbitrary steps and samples. */
static void make_program(struct port_bench *bench, GRand *random, lines *levels)
{
    lines movable = bus_spec_lines(bench->bus) & ~LINES_STRAPS;
    lines strobe = LINE_BIT(bus_spec_strobe(bench->bus, DIRECTION_WRITE));
    bool serial = bench->bus->protocol == PROTOCOL_SERIAL, drive = true;

    program_set(&bench->program, *levels, drive, 0);
    while (bench->program.count < STEPS) {
        int kind = g_rand_int_range(random, 0, 8);
        picos hold = random_hold(random);

        if (kind == 0 && !serial) {
            program_sample(&bench->program, hold);
        } else if (kind <= 2) {
            for (int edge = g_rand_int_range(random, 1, 24); edge > 0; edge--) {
                *levels ^= strobe;
                if (serial && !(*levels & strobe) && g_rand_boolean(random))
                    *levels ^= LINE_BIT(LINE_SI);
                program_set(&bench->program, *levels, drive,
                            kind == 1 ? hold : random_hold(random));
            }
        } else {
            lines half = g_rand_int(random) & movable;

            *levels ^= g_rand_int(random) & half;
            drive ^= kind == 3 && !serial;
            program_set(&bench->program, *levels, drive, hold);
        }
    }
}

struct moment {
    picos first, last;
};

struct reader {
    size_t next[LINE_COUNT + 1];
};

/* The real times of the next change of each of these lines; bit SAMPLES stands for a sample. */
static struct moment take(struct reader *reader, uint32_t changed)
{
    struct moment moment = {UNBOUNDED, 0};

    for (int what = 0; what <= SAMPLES; what++) {
        if (!(changed >> what & 1))
            continue;
        if (reader->next[what] >= truth[what]->len)
            ck_abort_msg("a change of signal %d never happened", what);
        picos time = g_array_index(truth[what], picos, reader->next[what]++);
        moment = (struct moment){MIN(moment.first, time), MAX(moment.last, time)};
    }
    return moment;
}

/* Returns how many intervals were stretched past what they would be without USB. */
static int check_bounds(const struct trace *trace)
{
    g_autofree struct moment *moments = g_new(struct moment, trace->count);
    const struct trace_event *before = trace->events;
    struct reader reader = {0};
    int stretched = 0;

    for (size_t i = 1; i < trace->count; i++) {
        const struct trace_event *event = &trace->events[i];
        lines changed = (event->levels ^ before->levels) | (event->unknown ^ before->unknown);

        moments[i] = take(&reader, event->sample ? 1U << SAMPLES : changed);
        before = event->sample ? before : event;
        for (size_t from = i > NEIGHBOURS ? i - NEIGHBOURS : 1; from < i; from++) {
            struct span span = trace_span(&trace->events[from], event);
            picos least = moments[i].first - moments[from].last;
            picos most = moments[i].last - moments[from].first;

            if (least < span.low || most > span.high)
                ck_abort_msg("events %zu to %zu took %.0f ps, outside %.0f to %.0f", from, i,
                             (double)most, (double)span.low, (double)span.high);
            stretched += least > event->slowest - trace->events[from].slowest + event->window;
        }
    }
    for (int what = 0; what <= SAMPLES; what++)
        ck_assert_uint_eq(reader.next[what], truth[what]->len);
    return stretched;
}

/* Between the steps that move control lines, the holds asked for have really passed. */
static void check_holds(const struct port_bench *bench, const struct step *steps, size_t count)
{
    lines watched = bench->bus->protocol == PROTOCOL_SERIAL ? UINT16_MAX : ~LINES_DATA;
    struct reader reader = {0};
    picos due = 0;

    for (size_t i = 1; i < count; i++) {
        uint32_t changed = (steps[i].levels ^ steps[i - 1].levels) & watched;

        if (steps[i].sample || changed != 0) {
            struct moment moment = take(&reader, steps[i].sample ? 1U << SAMPLES : changed);

            if (moment.first + bench->rig->skew < due)
                ck_abort_msg("step %zu came %.0f ps early", i, (double)(due - moment.first));
            due = moment.last;
        }
        due += steps[i].hold;
    }
}

static int run_programs(struct port_bench *bench, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    lines levels = bench->idle;
    int stretched = 0;

    for (int i = 0; i < PROGRAMS; i++) {
        make_program(bench, random, &levels);
        size_t count = bench->program.count;
        for (int what = 0; what <= SAMPLES; what++)
            truth[what] = g_array_new(FALSE, FALSE, sizeof(picos));
        port_bench_run(bench);
        stretched += check_bounds(&bench->trace);
        check_holds(bench, bench->program.steps, count);
        for (int what = 0; what <= SAMPLES; what++)
            g_clear_pointer(&truth[what], g_array_unref);
    }
    return stretched;
}

static const struct {
    const char *rig, *from, *to;
    size_t packet_size;
    picos real_step; /* the chip's, where it is not the rig's typical one */
} cases[] = {
    {.rig = "ft2232h", .packet_size = 512},
    {.rig = "ft2232h", .packet_size = 64},
    {.rig = "ft2232h", .packet_size = 512, .real_step = 150 * NANOSECOND},
    {.rig = "ft2232h", .packet_size = 512, .real_step = 250 * NANOSECOND},
    {"ft2232h", "clock-keeper: true", "clock-keeper: false", .packet_size = 512},
    {"ft2232h", "RS: AD2", "RS: /AD2", .packet_size = 512},
    {.rig = "ft232h", .packet_size = 512},
    {.rig = "rpi-gpio"},
};

START_TEST(true_times_lie_inside_the_reported_bounds)
{
    static const char *const buses[] = {"8080", "6800", "serial"};
    const char *rig = cases[_i].rig;
    int stretched = 0;

    if (cases[_i].from != NULL)
        rig = edited_rig(rig, cases[_i].from, cases[_i].to);
    struct port_bench *bench = port_bench_new(rig, "absent", _i);
    picos typical = bench->rig->step;
    if (cases[_i].real_step != 0)
        bench->rig->step = cases[_i].real_step;
    port_bench_simulate(bench, cases[_i].packet_size, _i == 0 ? -1 : _i);
    bench->rig->step = typical;

    for (size_t i = 0; i < G_N_ELEMENTS(buses); i++)
        if (port_bench_attach(bench, buses[i]))
            stretched += run_programs(bench, _i * 10 + i);
    if (bench->rig->adapter != ADAPTER_GPIO)
        ck_assert_int_gt(stretched, 0);
    port_bench_free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, true_times_lie_inside_the_reported_bounds, 0, G_N_ELEMENTS(cases));
}
