/* A run on a rig with an analyser, whose probes here tap a simulated module's pins. */
#include "bench/app/hardware/hardware.h"
#include "bench/app/job/job.h"
#include "hw/sigrok/analyser.h"
#include "tests/support/harness.h"

#define SAMPLE_PERIOD (2 * NANOSECOND)

static struct {
    struct analyser base;
    struct sim_module *module;
    struct trace pins;
} tap;

/* The linker sends the program's calls to these. */
// NOLINTBEGIN(bugprone-reserved-identifier)
__typeof__(sim_module_drive) __real_sim_module_drive, __wrap_sim_module_drive;
__typeof__(hardware_open) __wrap_hardware_open;
__typeof__(sigrok_analyser_open) __wrap_sigrok_analyser_open;
// NOLINTEND(bugprone-reserved-identifier)

void __wrap_sim_module_drive(struct sim_module *module, picos now, lines levels, lines driven)
{
    picos time = now - now % SAMPLE_PERIOD;

    if (tap.pins.count > 0 && tap.pins.events[tap.pins.count - 1].time == time)
        tap.pins.count--;
    trace_append(&tap.pins, &(struct trace_event){time, time, time, SAMPLE_PERIOD,
                                                  .levels = levels | (lines)~driven});
    __real_sim_module_drive(module, now, levels, driven);
}

struct hardware *__wrap_hardware_open(const struct rig *rig, bool wait,
                                      const struct observer *observer, struct error *error)
{
    (void)wait;
    (void)observer;
    return hardware_simulate(rig, tap.module, -1, error);
}

static bool arm(struct analyser *self, const struct bus_spec *bus, picos duration,
                struct error *error)
{
    (void)self;
    (void)bus;
    (void)duration;
    (void)error;
    tap.pins.events[0] = tap.pins.events[tap.pins.count - 1];
    tap.pins.count = 1;
    return true;
}

static bool collect(struct analyser *self, struct trace *captured, struct error *error)
{
    (void)self;
    (void)error;
    trace_free(captured);
    *captured = trace_excerpt(&tap.pins, -UNBOUNDED, UNBOUNDED);
    return true;
}

static void release(struct analyser *self)
{
    (void)self;
    trace_free(&tap.pins);
}

struct analyser *__wrap_sigrok_analyser_open(const struct rig *rig, struct error *error)
{
    static const struct analyser_ops ops = {arm, collect, release};

    (void)rig;
    (void)error;
    tap.base = (struct analyser){&ops, (lines)~LINES_STRAPS};
    return &tap.base;
}

static struct record *run_timing(const char *rig_extra)
{
    static const char *const only[] = {"timing", NULL};
    g_autofree char *shipped = NULL;
    struct job job = {0};
    struct error error = {0};

    g_file_get_contents("fixtures/rigs/ft2232h.yaml", &shipped, NULL, NULL);
    g_autofree char *rig = g_strconcat(shipped, rig_extra, NULL);
    ck_assert_msg(job_load(&job, "bg12864c", scratch_file("rig.yaml", rig), "regression", &error),
                  "%s", error.message);
    job.only = only;
    tap.module = sim_module_new(job.profile, NULL, &job.simulated, &error);

    struct record *record = job_run(&job, &error);
    sim_module_free(tap.module);
    job_unload(&job);
    return record;
}

static enum provenance provenance_of(const struct record *record, const struct check *check)
{
    for (guint i = 0; i < record->waveforms->len; i++) {
        const struct waveform *waveform = record->waveforms->pdata[i];

        if (strcmp(waveform->name, check->waveform) == 0)
            return waveform->provenance;
    }
    ck_abort_msg("%s has no waveform", check->id);
}

START_TEST(captured_intervals_replace_the_nominal_ones)
{
    struct record *without = run_timing("");
    struct record *with =
        run_timing("analyser: {driver: demo, rate: 500 MHz, channels: {E: D0}}\n");
    const struct check *nominal = record_find(without, "timing.8bit.twhE");
    const struct check *measured = record_find(with, "timing.8bit.twhE");

    ck_assert_int_eq(with->verdict, VERDICT_PASS);
    ck_assert_int_ne(provenance_of(without, nominal), PROVENANCE_CAPTURED);
    ck_assert_int_eq(provenance_of(with, measured), PROVENANCE_CAPTURED);
    ck_assert_double_lt(measured->uncertainty, nominal->uncertainty);
    /* The simulated unit needs half of the datasheet's 450 ns. */
    ck_assert(measured->low <= 225 && measured->high >= 225);
    record_free(with);
    record_free(without);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, captured_intervals_replace_the_nominal_ones);
}
