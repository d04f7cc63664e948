/* A rig's checks of itself: they catch a wrong meter, and no module can make them accuse one. */
#include "bench/rig/pull_down.h"
#include "hw/instruments/pca9555.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/test_board.h"

enum { BOARDS = 12 };

static bool check_meter(struct test_board *bench, enum meter meter, bool *checked)
{
    return bench->instruments->ops->check_meter(bench->instruments, meter, checked, &bench->error);
}

static void assert_sound(struct test_board *bench, enum meter meter)
{
    bool checked = false;

    ck_assert_msg(check_meter(bench, meter, &checked), "%s", bench->error.message);
    ck_assert(checked);
}

static struct test_board *with_meter_off(const char *rig, enum meter meter, double gain, int seed)
{
    g_autofree char *fault = g_strdup_printf("rig:meter=%s:%g", meter_names[meter], gain);

    return test_board_open(rig, "bthq21603", fault, seed);
}

static void assert_blames(struct test_board *bench, enum meter meter)
{
    g_autofree char *blame = g_strdup_printf("the rig's %s meter reads", meter_names[meter]);

    ck_assert_int_eq(bench->error.kind, ERROR_RIG);
    assert_contains(bench->error.message, blame);
}

START_TEST(a_meter_that_is_out_is_named_and_no_other)
{
    const double gains[] = {0.9, 1.1, 0.96, 1.04};

    for (int seed = 0; seed < BOARDS; seed++) {
        struct test_board *bench = with_meter_off("ft2232h", _i, gains[seed % 4], seed);
        bool checked;

        assert_sound(bench, (_i + 1) % METER_COUNT);
        ck_assert(!check_meter(bench, _i, &checked));
        assert_blames(bench, _i);
        test_board_free(bench);
    }
}
END_TEST

START_TEST(no_module_makes_a_sound_rig_look_faulty)
{
    const char *const faults[] = {NULL,       "absent",    "short=VDD+VSS", "short=V0+VSS",
                                  "IDD=40mA", "IDD=500mA", "led=short"};

    for (int seed = 0; seed < BOARDS; seed++) {
        struct test_board *bench =
            test_board_open("ft2232h", "bthq21603", faults[_i], 100 * _i + seed);

        test_board_supply(bench, 5);
        if (!test_board_read(bench, METER_IDD).clipped)
            test_board_contrast(bench, 0.8);

        double vdd = test_board_truth(bench, METER_VDD), v0 = test_board_truth(bench, METER_V0);
        for (int meter = 0; meter < METER_COUNT; meter++)
            assert_sound(bench, meter);
        ck_assert_double_eq(test_board_truth(bench, METER_VDD), vdd);
        ck_assert_double_eq(test_board_truth(bench, METER_V0), v0);
        ck_assert_double_eq(test_board_truth(bench, METER_LED_CURRENT), 0);
        /* The meters are back on the module. */
        ck_assert_double_eq_tol(test_board_read(bench, METER_VLCD).value, 0, 0.02);
        ck_assert_double_eq_tol(test_board_read(bench, METER_LED_CURRENT).value, 0, 30e-6);
        test_board_free(bench);
    }
}
END_TEST

START_TEST(no_source_is_trimmed_by_a_meter_that_is_out)
{
    const enum meter meters[] = {METER_VDD, METER_V0, METER_LED_VOLTAGE, METER_LED_CURRENT};
    enum meter meter = meters[_i / 2];
    struct test_board *bench = with_meter_off("ft2232h", meter, _i % 2 ? 1.1 : 0.9, _i);
    const struct instruments_ops *ops = bench->instruments->ops;

    ck_assert(
        !(ops->set_supply(bench->instruments, 5, &bench->error) &&
          ops->set_contrast(bench->instruments, 0.8, &bench->error) &&
          ops->set_led(bench->instruments, (struct led_drive){0.015, 4, false}, &bench->error)));
    assert_blames(bench, meter);
    /* The source never came on: without LCD drive, V0 is at VDD. */
    ck_assert_double_eq(test_board_truth(bench, meter),
                        meter == METER_V0 ? test_board_truth(bench, METER_VDD) : 0);
    test_board_free(bench);
}
END_TEST

START_TEST(a_meter_that_goes_wrong_later_is_caught_within_a_minute)
{
    struct test_board *bench = test_board_open("ft2232h", "bthq21603", NULL, 1);

    test_board_supply(bench, 5);
    test_board_supply(bench, 0);
    sim_board_spoil(bench->board, test_board_chip(bench, METER_VDD), SIM_CHIP_READS_HIGH);
    bench->port.ops->sleep(&bench->port, 60 * SECOND);
    ck_assert(!bench->instruments->ops->set_supply(bench->instruments, 5, &bench->error));
    assert_blames(bench, METER_VDD);
    test_board_free(bench);
}
END_TEST

START_TEST(each_range_of_a_meter_is_checked)
{
    const char *rig = edited_rig("ft2232h", "tolerance: 0.3 %}", "tolerance: 0.1 %}");
    struct test_board *bench = test_board_open(rig, "bthq21603", NULL, -1);
    bool checked;

    sim_board_spoil(bench->board, bench->rig->meters[METER_LED_CURRENT].ranges[2].chip,
                    SIM_CHIP_READS_HIGH);
    ck_assert(!check_meter(bench, METER_LED_CURRENT, &checked));
    assert_contains(bench->error.message, "LED-current.3 meter");
    test_board_free(bench);
}
END_TEST

START_TEST(a_lit_led_is_left_alone)
{
    struct test_board *bench = test_board_open("ft2232h", "bthq21603", NULL, 1);
    bool checked = true;

    test_board_led(bench, (struct led_drive){0.01, 4, false});
    ck_assert(check_meter(bench, METER_LED_CURRENT, &checked) && !checked);
    test_board_free(bench);
}
END_TEST

START_TEST(a_standard_that_a_dead_run_left_on_is_taken_off)
{
    struct test_board *bench = test_board_open("ft2232h", "bthq21603", NULL, 1);
    const struct standard *standard = &bench->rig->meters[METER_IDD].ranges[0].standard;
    uint16_t levels;

    ck_assert(pca9555_pull(standard->chip, &bench->port, 1U << standard->pin, &levels, NULL));
    ck_assert_uint_eq(levels >> BYTE_BITS, 0xFD);
    ck_assert_double_gt(test_board_read(bench, METER_IDD).value, 9e-3);
    bench->instruments->ops->free(bench->instruments);
    ck_assert(test_board_try_open(bench));
    ck_assert_double_lt(test_board_read(bench, METER_IDD).value, 30e-6);
    test_board_free(bench);
}
END_TEST

START_TEST(a_switch_that_does_not_move_is_named)
{
    struct test_board *bench = test_board_open("ft2232h", "bthq21603", NULL, 1);
    bool checked;

    sim_board_spoil(bench->board, bench->rig->meters[METER_IDD].ranges[0].standard.chip,
                    SIM_CHIP_DEAF);
    ck_assert(!check_meter(bench, METER_IDD, &checked));
    assert_contains(bench->error.message, "P11 of self-check stays high");
    test_board_free(bench);
}
END_TEST

START_TEST(a_load_beside_the_module_never_accuses_a_sound_meter)
{
    const char *const faults[] = {NULL,       "absent",   "IDD=6mA",
                                  "IDD=22mA", "IDD=40mA", "short=VDD+VSS"};

    for (int seed = 0; seed < BOARDS; seed++) {
        struct test_board *bench = test_board_open("starter", "bthq21603", faults[_i], seed);
        bool checked;

        ck_assert(check_meter(bench, METER_IDD, &checked) && !checked);
        test_board_supply(bench, 5);
        ck_assert_msg(check_meter(bench, METER_IDD, &checked), "%s", bench->error.message);
        if (_i > 0)
            ck_assert_int_eq(checked, _i == 1);
        test_board_free(bench);
    }
}
END_TEST

START_TEST(a_load_finds_a_meter_that_is_out)
{
    struct test_board *bench = with_meter_off("starter", METER_IDD, _i % 2 ? 1.15 : 0.85, _i);

    ck_assert(!bench->instruments->ops->set_supply(bench->instruments, 5, &bench->error));
    assert_blames(bench, METER_IDD);
    test_board_free(bench);
}
END_TEST

START_TEST(data_lines_are_read_on_the_fixtures_side_of_an_open_pin)
{
    struct test_board *bench = test_board_open("rpi-gpio", "bthq21603", "open=DB3 stuck=DB6:0", 1);
    lines levels, known;

    test_board_supply(bench, 5);
    for (int line = LINE_D0; line <= LINE_D7; line++) {
        lines driven = LINES_DATA & ~LINE_BIT(line);

        sim_board_drive(bench->board, driven, LINES_DATA | LINE_BIT(LINE_RW) | LINE_BIT(LINE_E));
        ck_assert(
            bench->instruments->ops->read_data_lines(bench->instruments, &levels, &known, NULL));
        ck_assert_uint_eq(known, LINES_DATA | LINES_STRAPS);
        ck_assert_uint_eq(levels & LINES_DATA, driven & ~LINE_BIT(LINE_D6));
    }
    test_board_free(bench);
}
END_TEST

START_TEST(a_rig_with_no_expander_says_that_it_checked_nothing)
{
    g_autofree char *whole = file_text("fixtures/rigs/ft2232h.yaml");
    g_autoptr(GRegex) chip = g_regex_new("  self-check:\n(    .*\n)*", 0, 0, NULL);
    g_autofree char *text = g_regex_replace_literal(chip, whole, -1, 0, "", 0, NULL);
    struct test_board *bench =
        test_board_open(scratch_file("mine.yaml", text), "bthq21603", NULL, 1);
    lines levels, known = LINES_DATA;

    test_board_supply(bench, 5);
    ck_assert(bench->instruments->ops->read_data_lines(bench->instruments, &levels, &known, NULL));
    ck_assert_uint_eq(known, 0);
    for (int meter = 0; meter < METER_COUNT; meter++) {
        bool checked = true;

        ck_assert(check_meter(bench, meter, &checked) && !checked);
    }
    test_board_free(bench);
}
END_TEST

START_TEST(a_data_line_on_the_pull_down_is_refused_where_it_would_fail_a_good_module)
{
    const char *bare = edited_rig("ft232h", ", AC7-pull-up: 10 kohm", "");
    struct rig *rig = rig_load(_i == 0 ? "ft232h" : bare, &(struct error){0});
    struct profile *profile = loaded_profile(_i == 1 ? "bthq21603" : "bg12864c");
    struct error error = {0};

    ck_assert_int_eq(rig_pull_down_suits(rig, profile, &error), _i < 2);
    if (_i == 2)
        assert_contains(error.message, "D7 is on AC7, which an FT232H pulls down");
    profile_free(profile);
    rig_free(rig);
}
END_TEST

static const struct {
    const char *rig, *from, *to, *message;
} mistakes[] = {
    {"ft2232h", "address: 0x20", "address: 0x28", "give 0x20 to 0x27"},
    {"ft2232h", "D1: P01", "D1: P08", "has no pin 'P08'"},
    {"ft2232h", "D1: P01", "D1: p00", "already reads D0 back"},
    {"ft2232h", "switch: /P11", "switch: /P03", "already reads D3 back"},
    {"ft2232h", "switch: /P11", "switch: P11", "write /P11"},
    {"ft2232h", "V4: *five-volts", "V5: {switch: /P10}", "unknown key 'V5'"},
    {"ft2232h", "value: 9.905 mA", "value: 9.905 V", "9.905 V"},
    {"ft2232h", "value: 9.905 mA", "value: 10 uA", "would check nothing"},
    {"ft2232h", "value: 9.905 mA", "load: 1 kohm, value: 5 mA", "give one"},
    {"ft2232h", "value: 1.992 mA", "load: 2 kohm", "only IDD"},
    {"ft2232h", "tolerance: 0.4 %", "tolerance: 0.4 ", "add the % sign"},
    {"ft232h", "up: 10 kohm", "up: 47 kohm", "fit 10 kohm"},
};

START_TEST(a_mistake_is_reported_at_its_line)
{
    const char *path = edited_rig(mistakes[_i].rig, mistakes[_i].from, mistakes[_i].to);
    g_autofree char *place = place_of(path, mistakes[_i].to);
    struct error error = {0};

    ck_assert_ptr_null(rig_load(path, &error));
    assert_contains(error.message, mistakes[_i].message);
    assert_contains(error.message, place);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_meter_that_is_out_is_named_and_no_other, 0, METER_COUNT);
    tcase_add_loop_test(tests, no_module_makes_a_sound_rig_look_faulty, 0, 7);
    tcase_add_loop_test(tests, no_source_is_trimmed_by_a_meter_that_is_out, 0, 8);
    tcase_add_test(tests, a_meter_that_goes_wrong_later_is_caught_within_a_minute);
    tcase_add_test(tests, each_range_of_a_meter_is_checked);
    tcase_add_test(tests, a_lit_led_is_left_alone);
    tcase_add_test(tests, a_standard_that_a_dead_run_left_on_is_taken_off);
    tcase_add_test(tests, a_switch_that_does_not_move_is_named);
    tcase_add_loop_test(tests, a_load_beside_the_module_never_accuses_a_sound_meter, 0, 6);
    tcase_add_loop_test(tests, a_load_finds_a_meter_that_is_out, 0, 6);
    tcase_add_test(tests, data_lines_are_read_on_the_fixtures_side_of_an_open_pin);
    tcase_add_test(tests, a_rig_with_no_expander_says_that_it_checked_nothing);
    tcase_add_loop_test(
        tests, a_data_line_on_the_pull_down_is_refused_where_it_would_fail_a_good_module, 0, 3);
    tcase_add_loop_test(tests, a_mistake_is_reported_at_its_line, 0, G_N_ELEMENTS(mistakes));
}
