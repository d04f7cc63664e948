/* The rig's analyser over sigrok-cli: a stand-in for it, and the real one with its demo device. */
#include "hw/sigrok/analyser.h"
#include "hw/sigrok/session.h"
#include "tests/support/harness.h"
#include "tests/support/session_file.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { SAMPLES = 30000, BURST_AT = 500 };

#define STARTS "echo 'cli: Received SR_DF_HEADER.' >&2\n"
#define SAVES                                                                                      \
    "for word; do echo \"$word\"; done >\"${0%/*}/arguments\"\n"                                   \
    "cp \"${0%/*}/staged.sr\" \"${word#--output-file=}\"\n"

static const struct bus_spec serial = {.protocol = PROTOCOL_SERIAL, .width = 1};

static struct rig rig_with(const char *driver)
{
    return (struct rig){
        .path = "mine.yaml",
        .analyser_driver = driver,
        .analyser_rate = 100e3,
        .analyser_channel =
            {[LINE_SCL] = "D0", [LINE_SI] = "D1", [LINE_RS] = "D2", [LINE_E] = "D3"},
    };
}

static const char *stand_in(const char *commands)
{
    g_autofree char *script = g_strconcat("#!/bin/sh\n", commands, NULL);
    g_autofree char *path = g_strconcat(scratch_folder(), ":/usr/bin:/bin", NULL);
    const char *program = scratch_file("sigrok-cli", script);

    chmod(program, 0700);
    g_setenv("PATH", path, TRUE);
    return program;
}

/* One clock, three samples wide, starting at that sample. */
static void stage_recording(int pulse_at)
{
    static uint8_t samples[SAMPLES];

    if (pulse_at > 0)
        memset(samples + pulse_at, 1, 3);
    session_file_write(scratch_file("staged.sr", ""),
                       "[device 1]\ncapturefile=logic-1\nsamplerate=100 kHz\nunitsize=1\n"
                       "probe1=D0\nprobe2=D1\nprobe3=D2\n",
                       samples, SAMPLES, SAMPLES);
}

static void record_burst(const struct rig *rig, struct trace *trace, struct error *error)
{
    struct analyser *analyser = sigrok_analyser_open(rig, error);

    if (analyser == NULL)
        return;
    if (analyser->ops->arm(analyser, &serial, MILLISECOND, error))
        analyser->ops->collect(analyser, trace, error);
    analyser->ops->free(analyser);
}

START_TEST(a_burst_comes_back_with_the_sample_period_as_its_window)
{
    struct rig rig = rig_with("fx2lafw:conn=$(x); y");
    struct trace trace = {0};
    struct error error = {0};
    g_autofree char *log = g_build_filename(scratch_folder(), "arguments", NULL);
    g_autofree char *arguments = NULL;

    stand_in(STARTS SAVES);
    stage_recording(BURST_AT);
    record_burst(&rig, &trace, &error);
    ck_assert_str_eq(error.message, "");
    ck_assert_uint_eq(trace.count, 3);
    ck_assert_uint_eq(trace.events[1].levels, LINE_BIT(LINE_SCL));

    struct span width = trace_span(&trace.events[1], &trace.events[2]);
    ck_assert(width.low == 20 * MICROSECOND && width.high == 40 * MICROSECOND);
    g_file_get_contents(log, &arguments, NULL, NULL);
    assert_contains(arguments, "--driver=fx2lafw:conn=$(x); y\n--config=samplerate=100000\n"
                               "--channels=D0,D1,D2\n--samples=25200\n");
    trace_free(&trace);
}
END_TEST

static const struct {
    const char *commands;
    int pulse_at;
    const char *message;
} failures[] = {
    {"echo 'No devices found.' >&2; exit 1", 0, "could not start recording: No devices found."},
    {STARTS "echo 'Device gone.' >&2; exit 1", 0, "sigrok-cli failed: Device gone."},
    {STARTS, 0, "cannot be opened"},
    {STARTS SAVES, 0, "no line moved"},
    {STARTS SAVES, SAMPLES - 10, "ends before the burst does"},
};

START_TEST(a_failure_is_the_rigs)
{
    struct rig rig = rig_with("fx2lafw");
    struct trace trace = {0};
    struct error error = {0};

    stand_in(failures[_i].commands);
    stage_recording(failures[_i].pulse_at);
    record_burst(&rig, &trace, &error);
    ck_assert_int_eq(error.kind, ERROR_RIG);
    assert_contains(error.message, failures[_i].message);
    ck_assert_uint_eq(trace.count, 0);
    trace_free(&trace);
}
END_TEST

START_TEST(a_hung_program_is_timed_out_and_killed)
{
    char *argv[] = {(char *)stand_in("echo $$ >\"${0%/*}/pid\"\n" STARTS "exec sleep 60"), NULL};
    struct error error = {0};
    struct sigrok_session *session = sigrok_session_start(argv, 10 * SECOND, &error);
    g_autofree char *path = g_build_filename(scratch_folder(), "pid", NULL);
    g_autofree char *pid = NULL;

    ck_assert(!sigrok_session_finish(session, 20 * MILLISECOND, &error));
    sigrok_session_free(session);
    assert_contains(error.message, "did not finish recording in time");
    g_file_get_contents(path, &pid, NULL, NULL);
    ck_assert_int_eq(kill((pid_t)strtol(pid, NULL, 10), 0), -1);
}
END_TEST

START_TEST(a_missing_program_says_what_to_install)
{
    struct rig rig = rig_with("fx2lafw");
    struct error error = {0};

    g_setenv("PATH", scratch_folder(), TRUE);
    ck_assert_ptr_null(sigrok_analyser_open(&rig, &error));
    assert_contains(error.message, "apt-get install sigrok-cli");
}
END_TEST

/* The demo device's pattern never stops, so its recording is read and then found unfinished. */
START_TEST(the_real_program_takes_our_arguments)
{
    struct rig rig = rig_with("demo");
    struct trace trace = {0};
    struct error error = {0};

    record_burst(&rig, &trace, &error);
    assert_contains(error.message, "ends before the burst does");
    trace_free(&trace);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_burst_comes_back_with_the_sample_period_as_its_window);
    tcase_add_loop_test(tests, a_failure_is_the_rigs, 0, G_N_ELEMENTS(failures));
    tcase_add_test(tests, a_hung_program_is_timed_out_and_killed);
    tcase_add_test(tests, a_missing_program_says_what_to_install);
    tcase_add_test(tests, the_real_program_takes_our_arguments);
}
