#include "bench/rig/calibration.h"
#include "tests/support/harness.h"
#include "tests/support/test_board.h"

static const char RIG[] = "tests/formats/rig-1.yaml";

/* Stores the format 1 sample as the rig's calibration, with `from` replaced, and loads the rig. */
static struct rig *load_with_sample(const char *from, const char *to)
{
    g_autofree char *folder = g_build_filename(scratch_folder(), "lcdbench/calibration", NULL);
    g_autofree char *sample = NULL;

    ck_assert(g_file_get_contents("tests/formats/calibration-1.yaml", &sample, NULL, NULL));
    g_autoptr(GString) text = g_string_new(sample);
    ck_assert(g_string_replace(text, from, to, 1) == 1);
    g_mkdir_with_parents(folder, 0700);
    scratch_file("lcdbench/calibration/rig-1.yaml", text->str);
    return rig_load(RIG, &(struct error){0});
}

START_TEST(format_1_still_opens_and_is_applied)
{
    struct rig *rig = load_with_sample("format", "format");
    const struct rig *designed = rig_as_designed(rig);

    ck_assert_pstr_eq(rig->calibration_problem, NULL);
    ck_assert_str_eq(rig->calibrated, "2026-11-02");
    ck_assert_double_eq(rig->meters[METER_VDD].ranges[0].calibration_gain, 0.9852);
    ck_assert_double_eq_tol(rig->meters[METER_LED_CURRENT].ranges[1].calibration_offset, 3e-7,
                            1e-15);
    ck_assert_int_eq(rig->step, 231 * NANOSECOND);
    ck_assert_int_eq(rig->step_min, designed->step_min);
    ck_assert_int_eq(rig->step_max, 286 * NANOSECOND);

    ck_assert_ptr_null(designed->calibrated);
    ck_assert_double_eq(designed->meters[METER_VDD].ranges[0].calibration_gain, 1);
    rig_free(rig);
}
END_TEST

static const char *const spoilt[][3] = {
    {"FT123456", "FT999999", ":3: the adapter was calibrated as 'ft2232h FT999999'"},
    {"0x45", "0x40", ":10: VDD was calibrated as"},
    {"0.985200", "9.852", "too large to be true"},
    {"2026-11-02", "2026-02-31", ":7: '2026-02-31' is no date"},
    {"format: 1", "format: 2", "newer"},
    {"231 ns", "0 ns", "no time"},
};

START_TEST(an_unusable_calibration_stops_a_real_run_only)
{
    struct rig *rig = load_with_sample(spoilt[_i][0], spoilt[_i][1]);
    struct error error = {0};
    struct profile *profile = profile_load("bthq21603", &error);

    ck_assert(rig_suits(rig_as_designed(rig), profile, &error));
    ck_assert(!rig_suits(rig, profile, &error));
    assert_contains(error.message, spoilt[_i][2]);
    assert_contains(error.message, "--forget");
    ck_assert_ptr_null(rig->calibrated);
    profile_free(profile);
    rig_free(rig);
}
END_TEST

static struct test_board *board_that_reads_high(void)
{
    struct test_board *bench = test_board_open("ft2232h", "bthq21603", NULL, 4);

    sim_board_spoil(bench->board, test_board_chip(bench, METER_VDD), SIM_CHIP_READS_HIGH);
    return bench;
}

START_TEST(a_monitor_that_reads_high_is_put_right)
{
    struct test_board *bench = board_that_reads_high();
    struct calibration calibration = {0};
    struct calibration_point points[2];

    /* As `calibrate` does, since the meter would fail its control. */
    bench->rig->meters[METER_VDD].ranges[0].standard.chip = NULL;
    bench->rig->meters[METER_IDD].ranges[0].standard.chip = NULL;
    for (int i = 0; i < 2; i++) {
        test_board_supply(bench, 3 + 2 * i);
        points[i] = (struct calibration_point){test_board_read(bench, METER_VDD).value,
                                               test_board_truth(bench, METER_VDD)};
    }
    ck_assert_double_lt(points[1].reference, 4.95);
    ck_assert(calibration_fit(bench->rig->meters[METER_VDD].ranges, DIMENSION_VOLTAGE, points, 2,
                              calibration.meters[METER_VDD], &bench->error));
    /* The same chip reads IDD. */
    ck_assert(calibration_fit(bench->rig->meters[METER_IDD].ranges, DIMENSION_CURRENT,
                              &(struct calibration_point){10.15e-3, 10e-3}, 1,
                              calibration.meters[METER_IDD], &bench->error));
    ck_assert(calibration_save(bench->rig, &calibration, &bench->error));
    test_board_free(bench);

    bench = board_that_reads_high();
    ck_assert_str_eq(bench->rig->calibrated, date_today().text);
    test_board_supply(bench, 5);
    ck_assert_double_eq_tol(test_board_truth(bench, METER_VDD), 5, rig_supply_error(bench->rig, 5));
    test_board_free(bench);
}
END_TEST

static const struct {
    size_t count;
    struct calibration_point points[3];
    double gain, offset;
    const char *refusal;
} fits[] = {
    {2, {{3, 3.01}, {5, 5.03}}, 1.01, -0.02, NULL},
    {1, {{5, 5.05}}, 1.01, 0, NULL},
    {2, {{5, 5.05}, {5.001, 5.05101}}, 1.01, 0, NULL},
    {1, {{0.004, 0}}, 1, -0.004, NULL},
    {2, {{3, 3.01}, {5, 50.3}}, 0, 0, "a fault and no drift"},
    {1, {{5, -5}}, 0, 0, "their signs"},
    {3, {{3, 3}, {4, 4.1}, {5, 5}}, 0, 0, "do not lie on a line"},
};

START_TEST(points_give_a_line_or_a_reason)
{
    struct error error = {0};
    struct rig *rig = rig_load(RIG, &error);
    struct correction correction = {0};

    ck_assert(calibration_fit(rig->meters[METER_VDD].ranges, DIMENSION_VOLTAGE, fits[_i].points,
                              fits[_i].count, &correction, &error) == !fits[_i].refusal);
    assert_contains(error.message, fits[_i].refusal ? fits[_i].refusal : "");
    ck_assert_double_eq_tol(correction.gain, fits[_i].gain, 1e-9);
    ck_assert_double_eq_tol(correction.offset, fits[_i].offset, 1e-9);
    rig_free(rig);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, format_1_still_opens_and_is_applied);
    tcase_add_loop_test(tests, an_unusable_calibration_stops_a_real_run_only, 0,
                        G_N_ELEMENTS(spoilt));
    tcase_add_test(tests, a_monitor_that_reads_high_is_put_right);
    tcase_add_loop_test(tests, points_give_a_line_or_a_reason, 0, G_N_ELEMENTS(fits));
}
