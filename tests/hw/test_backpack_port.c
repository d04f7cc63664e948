/* The backpack's port: what reaches the module behind the simulated expander, and when. */
#include "bench/app/hardware/hardware.h"
#include "bench/pins/backpack.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"

enum { PULSES = 40, SEED_THAT_TAKES_ONE_BYTE = 3 };

/* When E really moved, and how often another line moved at that same time. */
static picos edges[2 * PULSES], others_moved_at;
static size_t edge_count, moved_together;
static lines pulled_low;

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's names for a wrapped function
__typeof__(sim_module_drive) __real_sim_module_drive, __wrap_sim_module_drive;

void __wrap_sim_module_drive(struct sim_module *module, picos now, lines levels, lines driven)
{
    lines changed = driven ^ pulled_low;

    if (changed & ~LINE_BIT(LINE_E))
        others_moved_at = now;
    if ((changed & LINE_BIT(LINE_E)) && edge_count < G_N_ELEMENTS(edges))
        edges[edge_count++] = now;
    moved_together += changed && edge_count > 0 && edges[edge_count - 1] == others_moved_at;
    pulled_low = driven;
    __real_sim_module_drive(module, now, levels, driven);
}

struct bench {
    struct rig *rig;
    struct profile *profile;
    struct sim_module *module;
    struct hardware *hardware;
    struct port *port;
    struct error error;
};

/* `true_rate` is what the bus really runs at, if not the rig file's. */
static void attach(struct bench *bench, const char *rig, const char *module, int seed,
                   double true_rate)
{
    *bench = (struct bench){.profile = loaded_profile(module)};
    bench->rig = rig_load(rig, &bench->error);
    bench->module = sim_module_new(bench->profile, NULL, &(struct sim_unit){.seed = -1}, NULL);
    bench->hardware = hardware_simulate(bench->rig, bench->module, seed, &bench->error);
    bench->port = bench->hardware->port;
    if (true_rate > 0)
        bench->rig->i2c_rate = true_rate;
    ck_assert_msg(bench->port->ops->attach(bench->port, bench->profile->buses, 0, &bench->error),
                  "%s", bench->error.message);
    edge_count = moved_together = 0;
}

static void finish(struct bench *bench)
{
    hardware_close(bench->hardware);
    ck_assert_uint_eq(sim_hazards_total(sim_module_hazards(bench->module)), 0);
    sim_module_free(bench->module);
    profile_free(bench->profile);
    rig_free(bench->rig);
}

static const struct {
    const char *rig;
    int seed;
    double true_rate;
} cases[] = {{"ft232h-i2c", 1, 0},
             {"ft232h-i2c", SEED_THAT_TAKES_ONE_BYTE, 0},
             {"rpi-i2c", 2, 0},
             {"rpi-i2c", SEED_THAT_TAKES_ONE_BYTE, 0},
             {"rpi-i2c", 4, 400e3}};

START_TEST(holds_are_kept_and_the_trace_claims_no_more)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    struct program program = {0};
    struct trace trace = {0};
    const struct trace_event *before = NULL;
    size_t edge = 0;
    struct bench bench;

    attach(&bench, cases[_i].rig, "char1602-i2c", cases[_i].seed, cases[_i].true_rate);
    for (int i = 0; i < 2 * PULSES; i++)
        program_set(&program,
                    lines_with(g_rand_int(random) & ~LINE_BIT(LINE_RW), LINE_E, i % 2 == 0), true,
                    MICROSECOND << g_rand_int_range(random, 0, 12));
    ck_assert(bench.port->ops->run(bench.port, &program, NULL, &trace, &bench.error));
    ck_assert_uint_eq(edge_count, G_N_ELEMENTS(edges));
    ck_assert_uint_eq(moved_together, 0);

    for (const struct trace_event *event = trace.events + 1; event < trace.events + trace.count;
         event++) {
        if (!((event->levels ^ event[-1].levels) & LINE_BIT(LINE_E)))
            continue;
        if (before) {
            ck_assert_int_ge(edges[edge] - edges[edge - 1], trace_span(before, event).low);
            ck_assert_int_ge(edges[edge] - edges[edge - 1], program.steps[edge - 1].hold);
            ck_assert_int_eq(trace_span(before, event).high, UNBOUNDED);
        }
        before = event;
        edge++;
    }
    ck_assert_uint_eq(edge, edge_count);
    program_free(&program);
    trace_free(&trace);
    finish(&bench);
}
END_TEST

static uint8_t pins_of(struct bench *bench)
{
    uint8_t pins = 0;
    struct i2c_transfer read = {profile_backpack(bench->profile)->addresses[0], NULL, 0, &pins, 1};

    ck_assert(bench->port->ops->i2c(bench->port, &read, 1, &bench->error));
    return pins;
}

/* A PNP transistor, as its pin can be read. */
START_TEST(the_backlight_is_on_while_attached_and_the_strobe_is_left_low)
{
    const uint8_t strobe = 1U << 2, backlight = 1U << 3;
    struct bench bench;

    attach(&bench, "rpi-i2c",
           edited_file("fixtures/modules/char1602-i2c.yaml", "backlight: P3", "backlight: /P3"), 0,
           0);
    ck_assert_uint_eq(pins_of(&bench) & (strobe | backlight), 0);
    ck_assert(bench.port->ops->release(bench.port, &bench.error));
    ck_assert_uint_eq(pins_of(&bench), (uint8_t)~strobe);
    finish(&bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, holds_are_kept_and_the_trace_claims_no_more, 0, G_N_ELEMENTS(cases));
    tcase_add_test(tests, the_backlight_is_on_while_attached_and_the_strobe_is_left_low);
}
