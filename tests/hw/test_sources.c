/* The supply, the LCD drive and the LED source, on boards with seeded errors. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/test_board.h"

enum { BOARDS = 40 };

/* What the module is given at any moment is seen at the next wait, and every change has one. */
static struct {
    const struct port_ops *ops;
    double most[METER_COUNT], least_vdd;
} watch;

static void watched_sleep(struct port *port, picos time)
{
    struct test_board *bench = (struct test_board *)port;

    for (int meter = 0; meter < METER_COUNT; meter++)
        watch.most[meter] = fmax(watch.most[meter], test_board_truth(bench, meter));
    watch.least_vdd = fmin(watch.least_vdd, test_board_truth(bench, METER_VDD));
    watch.ops->sleep(port, time);
}

static void start_watching(struct test_board *bench)
{
    static struct port_ops ops;

    if (bench->port.ops != &ops)
        watch.ops = bench->port.ops;
    ops = *watch.ops;
    ops.sleep = watched_sleep;
    bench->port.ops = &ops;
    memset(watch.most, 0, sizeof watch.most);
    watch.least_vdd = INFINITY;
}

static void assert_unharmed_and_free(struct test_board *bench)
{
    ck_assert(bench->instruments->ops->all_off(bench->instruments, &bench->error));
    ck_assert(!sim_module_energised(bench->module));

    struct sim_hazards hazards = sim_module_hazards(bench->module);
    ck_assert_uint_eq(hazards.over_voltage + hazards.led_overstress + hazards.sequencing, 0);
    test_board_free(bench);
}

START_TEST(the_supply_is_trimmed_and_neither_overshoots_nor_dips)
{
    const double settings[] = {5, 4.5, 5.45, 2.85, 3.15};

    for (int seed = 0; seed < BOARDS; seed++) {
        struct test_board *bench = test_board_open("ft2232h", "bg12864c", NULL, seed);

        for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
            double volts = settings[i], before = test_board_truth(bench, METER_VDD);
            double error = rig_supply_error(bench->rig, volts);

            start_watching(bench);
            test_board_supply(bench, volts);
            ck_assert_double_lt(error, 0.026);
            ck_assert_double_eq_tol(test_board_truth(bench, METER_VDD), volts, error);
            ck_assert_double_le(watch.most[METER_VDD], volts + error);
            ck_assert_double_ge(watch.least_vdd,
                                fmin(before, volts) - 0.09 - 0.085 * fabs(volts - before));
        }
        assert_unharmed_and_free(bench);
    }
}
END_TEST

START_TEST(v0_is_trimmed_and_stays_when_the_supply_moves)
{
    for (int seed = 0; seed < BOARDS; seed++) {
        struct test_board *bench = test_board_open("ft2232h", "bg12864c", NULL, seed);

        test_board_supply(bench, 5);
        test_board_contrast(bench, 5);
        test_board_contrast(bench, -4.5);
        ck_assert_double_eq_tol(test_board_truth(bench, METER_V0), -4.5, 0.04);
        test_board_supply(bench, 4.5);
        ck_assert_double_eq_tol(test_board_truth(bench, METER_V0), -4.5, 0.04);
        test_board_contrast(bench, NAN);
        ck_assert_double_eq_tol(test_board_read(bench, METER_V0).value, 4.5, 0.04);
        assert_unharmed_and_free(bench);
    }
}
END_TEST

START_TEST(led_current_comes_near_its_setting_from_below)
{
    const double currents[] = {0.5e-3, 0.9e-3, 2e-3, 30e-3, 47e-3, 49e-3, 330e-3, 20e-3, 660e-3};

    for (int seed = 0; seed < BOARDS; seed++) {
        struct test_board *bench = test_board_open("ft2232h", "bg12864c", NULL, seed);

        for (size_t i = 0; i < G_N_ELEMENTS(currents); i++) {
            double before = test_board_truth(bench, METER_LED_CURRENT);

            start_watching(bench);
            test_board_led(bench, (struct led_drive){currents[i], 5.5, false});

            double current = test_board_truth(bench, METER_LED_CURRENT);
            ck_assert_double_le(current, currents[i]);
            ck_assert_double_ge(current, currents[i] * 0.975 - 0.3e-3);
            ck_assert_double_le(watch.most[METER_LED_CURRENT],
                                fmax(fmax(currents[i], before), 2.5e-3));
        }
        test_board_free(bench);
    }
}
END_TEST

/* At its test point a backlight is at both limits at once, and either may be the one in force. */
START_TEST(whichever_led_limit_is_in_force_is_trimmed)
{
    const struct {
        double current, first_voltage;
    } knees[] = {{30e-3, 3.7}, {2.5e-3, 3.0}};

    for (int seed = 0; seed < 5 * BOARDS; seed++) {
        struct test_board *bench = test_board_open("ft2232h", "bt45231", NULL, seed);
        struct led_drive drive = {knees[_i].current, knees[_i].first_voltage + 0.003 * seed, false};

        start_watching(bench);
        test_board_led(bench, drive);

        double voltage = test_board_truth(bench, METER_LED_VOLTAGE);
        ck_assert_double_le(watch.most[METER_LED_CURRENT], drive.current);
        ck_assert_double_le(watch.most[METER_LED_VOLTAGE], drive.voltage + 0.023);
        ck_assert(voltage > drive.voltage - 0.023 ||
                  test_board_truth(bench, METER_LED_CURRENT) > 0.985 * drive.current - 0.12e-3);
        assert_unharmed_and_free(bench);
    }
}
END_TEST

START_TEST(a_trims_read_back_serves_one_prompt_read_only)
{
    const enum meter both[] = {METER_LED_VOLTAGE, METER_LED_CURRENT};
    struct test_board *bench = test_board_open("ft2232h", "bt45231", NULL, 1);
    struct reading seen[2];

    test_board_led(bench, (struct led_drive){20e-3, 5, false});
    if (_i == 1)
        bench->port.ops->sleep(&bench->port, MILLISECOND);
    if (_i == 2)
        test_board_led(bench, (struct led_drive){0});
    bench->port.round_trips = 0;
    ck_assert(bench->instruments->ops->read(bench->instruments, both, 2, seen, NULL));
    ck_assert_double_eq_tol(seen[1].value, test_board_truth(bench, both[1]), seen[1].uncertainty);
    ck_assert(bench->instruments->ops->read(bench->instruments, both, 2, seen, NULL));
    ck_assert_uint_eq(bench->port.round_trips, _i == 0 ? 2 : 4);
    test_board_free(bench);
}
END_TEST

START_TEST(a_faulty_backlight_is_no_error_of_the_rig)
{
    const char *const faults[] = {"led=open", "led=short", "led=reversed", "led=leaky", "absent"};

    for (int seed = 0; seed < BOARDS / 4; seed++) {
        struct test_board *bench = test_board_open("ft2232h", "bthq21603", faults[_i], seed);

        test_board_led(bench, (struct led_drive){0.5e-3, 4, false});
        test_board_led(bench, (struct led_drive){15e-3, 4, false});
        test_board_led(bench, (struct led_drive){1e-3, 3, true});
        test_board_free(bench);
    }
}
END_TEST

START_TEST(reverse_leakage_is_read_to_two_microamperes)
{
    struct test_board *bench = test_board_open("ft2232h", "bthq21603", "Ir=15uA", _i);

    test_board_led(bench, (struct led_drive){15e-3, 4, false});
    test_board_led(bench, (struct led_drive){1e-3, 3, true});

    struct reading leakage = test_board_read(bench, METER_LED_CURRENT);
    ck_assert_double_eq_tol(test_board_truth(bench, METER_LED_VOLTAGE), -3, 0.035);
    ck_assert_double_lt(leakage.uncertainty, 2e-6);
    ck_assert_double_eq_tol(leakage.value, -15e-6, leakage.uncertainty);
    assert_unharmed_and_free(bench);
}
END_TEST

START_TEST(an_overload_is_left_for_the_caller_to_find)
{
    struct test_board *bench = test_board_open("ft2232h", "bt45231", "short=VDD+VSS", _i);

    start_watching(bench);
    test_board_supply(bench, 3);
    ck_assert(test_board_read(bench, METER_IDD).clipped);
    ck_assert_double_le(watch.most[METER_VDD], 3.15);
    assert_unharmed_and_free(bench);
}
END_TEST

START_TEST(a_source_that_does_not_follow_is_the_rigs_fault)
{
    struct test_board *bench = test_board_open("ft2232h", "bt45231", NULL, 2);
    struct instruments *instruments = bench->instruments;
    struct error led = {0}, supply = {0};

    sim_board_spoil(bench->board, &bench->rig->chips[0], SIM_CHIP_UNPOWERED);
    ck_assert(!instruments->ops->set_supply(instruments, 3, &supply));
    ck_assert(!instruments->ops->set_led(instruments, (struct led_drive){0.02, 5, false}, &led));
    ck_assert(supply.kind == ERROR_RIG && led.kind == ERROR_RIG);
    assert_contains(supply.message, "the rig's VDD source gives");
    assert_contains(led.message, "the rig's LED source gives");
    test_board_free(bench);
}
END_TEST

START_TEST(the_switches_cut_power_when_the_dac_is_lost)
{
    struct test_board *bench = test_board_open("ft2232h", "bg12864c", NULL, 2);

    test_board_supply(bench, 5);
    test_board_contrast(bench, -4);
    test_board_led(bench, (struct led_drive){0.3, 4.6, false});
    sim_board_spoil(bench->board, &bench->rig->chips[0], SIM_CHIP_MISSING);
    ck_assert(!bench->instruments->ops->all_off(bench->instruments, &bench->error));
    ck_assert(!sim_module_energised(bench->module));
    ck_assert_uint_eq(sim_module_hazards(bench->module).sequencing, 0);
    test_board_free(bench);
}
END_TEST

START_TEST(fixed_sources_are_only_switched)
{
    const char *rig =
        edited_rig("ft232h", "  VDD: {fixed: typical, tolerance: 2 %, AC7-pull-up: 10 kohm}",
                   "  VDD: {fixed: 5 V}\n"
                   "  LED: {fixed: 5 V, resistor: 150 ohm, switch: /AD0}");
    struct test_board *bench = test_board_open(rig, "bthq21603", NULL, -1);

    ck_assert_double_eq(test_board_truth(bench, METER_VDD), 5);
    ck_assert_double_eq_tol(test_board_truth(bench, METER_V0), 0.8, 1e-9);
    ck_assert_double_eq(test_board_truth(bench, METER_LED_CURRENT), 0);
    ck_assert(isnan(test_board_read(bench, METER_VDD).value));

    test_board_led(bench, (struct led_drive){1, 1, false});
    /* The load line is met as the LED comes on; its voltage may then fall as it warms. */
    ck_assert_double_eq_tol(test_board_truth(bench, METER_LED_CURRENT),
                            (5 - test_board_truth(bench, METER_LED_VOLTAGE)) / 150, 1e-4);
    test_board_led(bench, (struct led_drive){0});
    ck_assert_double_eq(test_board_truth(bench, METER_LED_CURRENT), 0);
    ck_assert_uint_eq(sim_module_hazards(bench->module).led_overstress, 0);
    test_board_free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_supply_is_trimmed_and_neither_overshoots_nor_dips);
    tcase_add_test(tests, v0_is_trimmed_and_stays_when_the_supply_moves);
    tcase_add_test(tests, led_current_comes_near_its_setting_from_below);
    tcase_add_loop_test(tests, whichever_led_limit_is_in_force_is_trimmed, 0, 2);
    tcase_add_loop_test(tests, a_trims_read_back_serves_one_prompt_read_only, 0, 3);
    tcase_add_loop_test(tests, a_faulty_backlight_is_no_error_of_the_rig, 0, 5);
    tcase_add_loop_test(tests, reverse_leakage_is_read_to_two_microamperes, 0, 5);
    tcase_add_loop_test(tests, an_overload_is_left_for_the_caller_to_find, 0, 5);
    tcase_add_test(tests, a_source_that_does_not_follow_is_the_rigs_fault);
    tcase_add_test(tests, the_switches_cut_power_when_the_dac_is_lost);
    tcase_add_test(tests, fixed_sources_are_only_switched);
}
