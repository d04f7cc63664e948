/* The converter drivers, against the ways in which real chips have misled other programs. */
#include "hw/instruments/ads1115.h"
#include "hw/instruments/ina226.h"
#include "hw/instruments/mcp4728.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/test_board.h"

static void write_register(struct test_board *bench, const struct rig_chip *chip, uint8_t first,
                           uint16_t word)
{
    struct i2c_batch batch = {.count = 0};

    i2c_batch_write(&batch, chip->address, first, word);
    ck_assert(i2c_batch_run(&batch, &bench->port, &bench->error));
}

static uint16_t read_register(struct test_board *bench, const struct rig_chip *chip,
                              uint8_t pointer)
{
    struct i2c_batch batch = {.count = 0};
    const uint8_t *reply = i2c_batch_read(&batch, chip->address, pointer);

    ck_assert(i2c_batch_run(&batch, &bench->port, &bench->error));
    return i2c_word(reply);
}

/* A module's current may ripple, so a reading need only be true of some moment while it was taken.
 */
static void assert_true_reading(struct test_board *bench, enum meter meter)
{
    bench->watched = (struct watched_meter){true, meter, INFINITY, -INFINITY};
    struct reading reading = test_board_read(bench, meter);
    struct watched_meter truth = bench->watched;

    bench->watched.on = false;
    ck_assert(!reading.clipped);
    ck_assert_msg(reading.value + reading.uncertainty >= truth.least &&
                      reading.value - reading.uncertainty <= truth.most,
                  "%s reads %g +- %g and is %g to %g", meter_names[meter], reading.value,
                  reading.uncertainty, truth.least, truth.most);
}

static bool try_read(struct test_board *bench, enum meter meter)
{
    struct reading reading;

    return bench->instruments->ops->read(bench->instruments, &meter, 1, &reading, &bench->error);
}

START_TEST(every_reading_holds_the_truth)
{
    struct test_board *bench = test_board_open("ft2232h", "bthq22008", NULL, _i);

    test_board_supply(bench, 5);
    test_board_contrast(bench, 0.6);
    test_board_led(bench, (struct led_drive){0.025, 5, false});
    for (int meter = 0; meter < METER_COUNT; meter++)
        if (meter < METER_VLCD || meter > METER_V4)
            assert_true_reading(bench, meter);
    test_board_free(bench);
}
END_TEST

START_TEST(a_change_of_input_never_returns_the_one_before)
{
    const enum meter one_chip[] = {METER_I0, METER_VLCD, METER_I0};
    struct test_board *bench = test_board_open("ft2232h", "bthq22008", NULL, -1);
    struct reading readings[3];

    test_board_supply(bench, 5);
    test_board_contrast(bench, 0.6);
    ck_assert(bench->instruments->ops->read(bench->instruments, one_chip, 3, readings, NULL));
    ck_assert_double_eq_tol(readings[0].value, test_board_truth(bench, METER_I0), 1e-6);
    ck_assert_double_gt(readings[0].value, 0.5e-3);
    ck_assert_double_eq_tol(readings[1].value, 0, 1e-3);
    ck_assert_double_eq(readings[2].value, readings[0].value);
    test_board_free(bench);
}
END_TEST

/* The simulated chip must itself have the habit, or the next test shows nothing. */
START_TEST(a_running_ads1115_ignores_a_start)
{
    struct test_board *bench = test_board_new("ft2232h", "bthq22008", NULL, -1);
    const struct rig_chip *adc = test_board_chip(bench, METER_VLCD);
    const uint16_t single = ADS1115_START | ADS1115_SINGLE_SHOT | 2 << ADS1115_RANGE_SHIFT;

    write_register(bench, adc, ADS1115_CONFIG, single);
    write_register(bench, adc, ADS1115_CONFIG, single | 1 << ADS1115_INPUT_SHIFT);
    ck_assert(!(read_register(bench, adc, ADS1115_CONFIG) & ADS1115_IDLE));
    bench->port.ops->sleep(&bench->port, SECOND);
    ck_assert_int_eq(read_register(bench, adc, ADS1115_RESULT), 0);
    write_register(bench, adc, ADS1115_CONFIG, single | 1 << ADS1115_INPUT_SHIFT);
    bench->port.ops->sleep(&bench->port, SECOND);
    ck_assert_int_eq((int16_t)read_register(bench, adc, ADS1115_RESULT), -4106);
    test_board_free(bench);
}
END_TEST

START_TEST(chips_that_another_program_left_converting_give_fresh_readings)
{
    struct test_board *bench = test_board_new("ft2232h", "bthq22008", NULL, 3);
    const uint16_t slowest_continuous_ina226 = 0x4FFF;

    write_register(bench, test_board_chip(bench, METER_V0), ADS1115_CONFIG, ADS1115_COMPARATOR_OFF);
    write_register(bench, test_board_chip(bench, METER_VDD), INA226_CONFIG,
                   slowest_continuous_ina226);
    ck_assert_msg(test_board_try_open(bench), "%s", bench->error.message);
    test_board_supply(bench, 5);
    test_board_contrast(bench, 0.6);
    assert_true_reading(bench, METER_V0);
    assert_true_reading(bench, METER_IDD);
    test_board_free(bench);
}
END_TEST

static const struct {
    int chip;
    enum sim_chip_fault fault;
    const char *message;
} unfit_chips[] = {
    {0, SIM_CHIP_MISSING, "dac (mcp4728): no answer from I2C address 0x60"},
    {0, SIM_CHIP_LOOKALIKE, "dac at 0x60 does not list four outputs"},
    {1, SIM_CHIP_LOOKALIKE, "supply-monitor at 0x40 is no INA226"},
    {4, SIM_CHIP_LOOKALIKE, "it is the 12-bit ADS1015"},
    {4, SIM_CHIP_DEAF, "adc1 at 0x48 does not keep its settings"},
    {6, SIM_CHIP_MISSING, "adc3 (ads1115): no answer from I2C address 0x4A"},
    {7, SIM_CHIP_MISSING, "For a fixture built without it, copy the rig file"},
    {7, SIM_CHIP_LOOKALIKE, "self-check at 0x20 does not keep its settings"},
};

START_TEST(an_unfit_chip_is_named)
{
    struct test_board *bench = test_board_new("ft2232h", "bthq22008", NULL, _i);

    sim_board_spoil(bench->board, &bench->rig->chips[unfit_chips[_i].chip], unfit_chips[_i].fault);
    ck_assert(!test_board_try_open(bench));
    ck_assert_int_eq(bench->error.kind, ERROR_RIG);
    assert_contains(bench->error.message, unfit_chips[_i].message);
    test_board_free(bench);
}
END_TEST

START_TEST(the_other_variant_of_the_dac_is_used_if_the_file_allows_and_else_named)
{
    const char *rigs[] = {"ft2232h", edited_rig("ft2232h", ", or-address: 0x64", "")};
    struct test_board *bench = test_board_new(rigs[_i], "bthq22008", NULL, 4);

    sim_board_spoil(bench->board, &bench->rig->chips[0], SIM_CHIP_OTHER_VARIANT);
    ck_assert_int_eq(test_board_try_open(bench), _i == 0);
    if (_i == 0) {
        test_board_supply(bench, 5);
        ck_assert_double_eq_tol(test_board_truth(bench, METER_VDD), 5, 0.03);
    } else {
        assert_contains(bench->error.message, "write 'address: 0x64'");
    }
    test_board_free(bench);
}
END_TEST

START_TEST(a_slow_host_does_not_take_an_ads1115_for_an_ads1015)
{
    struct test_board *bench = test_board_new("ft2232h", "bthq22008", NULL, 1);

    bench->latency = 16 * MILLISECOND;
    ck_assert_msg(test_board_try_open(bench), "%s", bench->error.message);
    /* The last chip to be opened is still at the slow conversion that proved it. */
    assert_true_reading(bench, METER_V2);
    test_board_free(bench);
}
END_TEST

START_TEST(a_chip_that_stops_working_is_an_error_and_not_a_reading)
{
    const enum sim_chip_fault faults[] = {SIM_CHIP_HUNG, SIM_CHIP_DEAF, SIM_CHIP_MISSING};
    enum meter meter = _i % 2 == 0 ? METER_V0 : METER_IDD;
    struct test_board *bench = test_board_open("ft2232h", "bthq22008", NULL, -1);

    test_board_read(bench, meter == METER_V0 ? METER_V2 : METER_IDD);
    sim_board_spoil(bench->board, test_board_chip(bench, meter), faults[_i / 2]);
    ck_assert(!try_read(bench, meter));
    ck_assert_int_eq(bench->error.kind, ERROR_RIG);
    ck_assert_int_lt(sim_board_now(bench->board), 100 * MILLISECOND);
    test_board_free(bench);
}
END_TEST

START_TEST(current_does_not_rest_on_the_calibration_register)
{
    struct test_board *bench = test_board_open("ft2232h", "bg12864c", NULL, -1);
    const struct rig_chip *monitor = test_board_chip(bench, METER_IDD);

    write_register(bench, monitor, INA226_CALIBRATION, 0x8000);
    test_board_supply(bench, 5);
    assert_true_reading(bench, METER_IDD);
    ck_assert_double_gt(test_board_truth(bench, METER_IDD), 1e-3);
    ck_assert_int_eq(read_register(bench, monitor, INA226_CURRENT), 0);
    test_board_free(bench);
}
END_TEST

START_TEST(a_negative_shunt_voltage_is_read_as_one)
{
    const char *swapped = edited_rig("ft2232h", "shunt: 1.8 ohm", "shunt: 1.8 ohm\n    scale: -1");
    struct test_board *bench = test_board_open(swapped, "bg12864c", NULL, -1);

    test_board_supply(bench, 5);
    assert_true_reading(bench, METER_IDD);
    ck_assert_int_lt((int16_t)read_register(bench, test_board_chip(bench, METER_IDD), INA226_SHUNT),
                     0);
    test_board_free(bench);
}
END_TEST

START_TEST(saturation_is_flagged)
{
    struct test_board *bench = test_board_open("ft2232h", "bg12864c", "IDD=500mA", -1);

    test_board_supply(bench, 5);
    struct reading current = test_board_read(bench, METER_IDD);
    ck_assert(current.clipped);
    ck_assert_double_eq_tol(current.value, 45.5e-3, 0.1e-3);
    test_board_free(bench);
}
END_TEST

START_TEST(a_dac_that_powers_up_at_full_scale_is_zeroed_before_any_switch_closes)
{
    struct test_board *bench = test_board_new("ft2232h", "bt45231", NULL, -1);
    const struct rig_source *supply = &bench->rig->sources[SOURCE_VDD];

    write_register(bench, supply->control.chip, MCP4728_WRITE, CONTROL_CODES - 1);
    ck_assert(test_board_try_open(bench));
    bench->port.ops->set_switch(&bench->port, supply->enable, true, NULL);
    ck_assert(!sim_module_energised(bench->module));
    test_board_free(bench);
}
END_TEST

START_TEST(meters_on_different_chips_convert_side_by_side)
{
    const enum meter five[] = {METER_VDD, METER_IDD, METER_VLCD, METER_V1, METER_V2};
    struct test_board *bench = test_board_open("ft2232h", "bt45231", NULL, 5);
    struct reading readings[5];

    ck_assert(bench->instruments->ops->read(bench->instruments, five, 5, readings, NULL));
    picos began = sim_board_now(bench->board);
    bench->port.round_trips = 0;
    ck_assert(bench->instruments->ops->read(bench->instruments, five, 5, readings, NULL));
    ck_assert_uint_eq(bench->port.round_trips, 2);
    ck_assert_int_lt(sim_board_now(bench->board) - began, 3100 * MICROSECOND);
    test_board_free(bench);
}
END_TEST

START_TEST(a_difference_is_finer_than_its_two_readings)
{
    struct test_board *bench = test_board_open("ft2232h", "bg12864c", NULL, _i);
    double read[2], truth[2];

    test_board_supply(bench, 5);
    for (int i = 0; i < 2; i++) {
        test_board_contrast(bench, -4 - 0.06 * i);
        read[i] = test_board_read(bench, METER_V0).value;
        truth[i] = test_board_truth(bench, METER_V0);
    }
    double uncertainty = rig_difference_uncertainty(bench->rig, METER_V0, read[0], read[1]);
    ck_assert_double_lt(uncertainty, 3e-3);
    ck_assert_double_eq_tol(read[1] - read[0], truth[1] - truth[0], uncertainty);
    test_board_free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_reading_holds_the_truth, 0, 20);
    tcase_add_test(tests, a_change_of_input_never_returns_the_one_before);
    tcase_add_test(tests, a_running_ads1115_ignores_a_start);
    tcase_add_test(tests, chips_that_another_program_left_converting_give_fresh_readings);
    tcase_add_loop_test(tests, an_unfit_chip_is_named, 0, G_N_ELEMENTS(unfit_chips));
    tcase_add_loop_test(
        tests, the_other_variant_of_the_dac_is_used_if_the_file_allows_and_else_named, 0, 2);
    tcase_add_test(tests, a_slow_host_does_not_take_an_ads1115_for_an_ads1015);
    tcase_add_loop_test(tests, a_chip_that_stops_working_is_an_error_and_not_a_reading, 0, 6);
    tcase_add_test(tests, current_does_not_rest_on_the_calibration_register);
    tcase_add_test(tests, a_negative_shunt_voltage_is_read_as_one);
    tcase_add_test(tests, saturation_is_flagged);
    tcase_add_test(tests, a_dac_that_powers_up_at_full_scale_is_zeroed_before_any_switch_closes);
    tcase_add_test(tests, meters_on_different_chips_convert_side_by_side);
    tcase_add_loop_test(tests, a_difference_is_finer_than_its_two_readings, 0, 5);
}
