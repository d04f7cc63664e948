/* Converters read through Linux IIO, on a sysfs tree of the test's own. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/test_board.h"

#include <stdio.h>

static const char METER[] =
    "chips:\n"
    "  adc: {type: iio, device: ads1015}\n"
    "meters:\n"
    "  VDD: {chip: adc, input: voltage1, scale: 3, conversion: 1 ms,\n"
    "        range: {min: -1 V, max: 6 V}, accuracy: {gain: 1 %, offset: 10 mV}}\n"
    "sources:\n"
    "  VDD: {fixed: 5 V, switch: /AD0, settle: 0 s}\n";

/* A kernel driver that converts all the time: its file changes only when enough time has passed. */
static struct {
    picos now, fresh_at;
    const char *fresh;
} kernel;

static void let_time_pass(struct port *port G_GNUC_UNUSED, picos time)
{
    kernel.now += time;
    if (kernel.fresh != NULL && kernel.now >= kernel.fresh_at)
        scratch_file("iio:device3/in_voltage1_raw", kernel.fresh);
}

static const char *iio_rig(void)
{
    return edited_rig("ft232h",
                      "sources:\n  VDD: {fixed: typical, tolerance: 2 %, AC7-pull-up: 10 kohm}\n",
                      METER);
}

static void add_device(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(scratch_folder(), folder, NULL);
    g_autofree char *name_file = g_build_filename(folder, "name", NULL);

    g_mkdir_with_parents(path, 0700);
    scratch_file(name_file, name);
}

static struct reading read_vdd(struct error *error)
{
    static const struct port_ops ops = {.sleep = let_time_pass};
    struct port port = {.ops = &ops};
    struct rig *rig = rig_load(iio_rig(), error);
    struct instruments *instruments =
        instruments_open_over(rig, &port, iio_sysfs(scratch_folder()), error);
    struct reading reading = {.value = NAN};

    if (instruments != NULL) {
        instruments->ops->read(instruments, &(enum meter){METER_VDD}, 1, &reading, error);
        instruments->ops->free(instruments);
    }
    rig_free(rig);
    return reading;
}

static void add_converter(void)
{
    add_device("iio:device0", "cpu_thermal\n");
    add_device("iio:device3", "ads1015\n");
    scratch_file("iio:device3/in_voltage1_raw", "800\n");
    scratch_file("iio:device3/in_voltage_scale", "2.000000\n");
}

START_TEST(the_scale_and_offset_are_the_devices_own)
{
    struct error error = {0};

    add_converter();
    ck_assert_double_eq_tol(read_vdd(&error).value, 4.8, 1e-9);
    ck_assert_double_eq_tol(read_vdd(&error).uncertainty, 0.058, 1e-9);
    scratch_file("iio:device3/in_voltage1_scale", "1\n");
    scratch_file("iio:device3/in_voltage1_offset", "-100\n");
    ck_assert_double_eq_tol(read_vdd(&error).value, 2.1, 1e-9);
    ck_assert(!read_vdd(&error).clipped);
    scratch_file("iio:device3/in_voltage1_raw", "2147\n");
    ck_assert(read_vdd(&error).clipped);
}
END_TEST

START_TEST(a_result_from_before_the_stimulus_is_never_returned)
{
    const picos periods[] = {MILLISECOND, 125 * MILLISECOND};

    add_converter();
    if (_i == 1)
        scratch_file("iio:device3/in_voltage1_sampling_frequency", "8\n");
    kernel.fresh = "500\n";
    kernel.fresh_at = 2 * periods[_i] * 109 / 100;
    ck_assert_double_eq_tol(read_vdd(&(struct error){0}).value, 3, 1e-9);
    ck_assert_int_lt(kernel.now, 3 * periods[_i]);
}
END_TEST

static const char *const breakages[][3] = {
    {"iio:device3/name", "mcp3208", "no IIO device is called ads1015 (there is: "},
    {"iio:device0/name", "ads1015", "two IIO devices are called ads1015"},
    {"iio:device3/in_voltage1_raw", "", "in_voltage1_raw holds no number"},
    {"iio:device3/in_voltage1_raw", "12 or so", "holds no number"},
    {"iio:device3/sampling_frequency", "0.1", "less than once a second"},
};

START_TEST(a_broken_device_is_an_error_of_the_rig)
{
    struct error error = {0};

    add_converter();
    remove(scratch_file(breakages[_i][0], ""));
    scratch_file(breakages[_i][0], breakages[_i][1]);
    ck_assert(isnan(read_vdd(&error).value));
    ck_assert_int_eq(error.kind, ERROR_RIG);
    assert_contains(error.message, breakages[_i][2]);
}
END_TEST

START_TEST(a_missing_scale_is_not_guessed)
{
    struct error error = {0};

    add_device("iio:device3", "ads1015\n");
    scratch_file("iio:device3/in_voltage1_raw", "800\n");
    ck_assert(isnan(read_vdd(&error).value));
    assert_contains(error.message, "adc has no file in_voltage1_scale");
}
END_TEST

START_TEST(a_simulated_converter_is_stale_too_and_is_waited_for)
{
    struct test_board *bench = test_board_open(iio_rig(), "bthq21603", NULL, -1);
    struct iio_files files = sim_board_iio(bench->board);
    double raw;

    ck_assert_double_eq(test_board_read(bench, METER_VDD).value, 0);
    test_board_supply(bench, 5);
    ck_assert(files.read(files.context, bench->rig->chips, "in_voltage1_raw", &raw, NULL));
    ck_assert_double_eq(raw, 0);
    ck_assert_double_eq_tol(test_board_read(bench, METER_VDD).value, 5, 1e-4);
    test_board_free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_scale_and_offset_are_the_devices_own);
    tcase_add_loop_test(tests, a_result_from_before_the_stimulus_is_never_returned, 0, 2);
    tcase_add_loop_test(tests, a_broken_device_is_an_error_of_the_rig, 0, G_N_ELEMENTS(breakages));
    tcase_add_test(tests, a_missing_scale_is_not_guessed);
    tcase_add_test(tests, a_simulated_converter_is_stale_too_and_is_waited_for);
}
