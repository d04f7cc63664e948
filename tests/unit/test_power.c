/* The order in which a unit is powered up and down, its discharge, and the over-current trip. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/tap.h"

#include <math.h>

static struct unit *powered(const char *module)
{
    struct unit *unit = tap_open((struct trial_run){.module = module});

    unit_ready(unit);
    unit_drive_lcd(unit);
    tap_clear();
    tap.script_from = unit_now(unit);
    return unit;
}

static double taken(struct unit *unit)
{
    return picos_to_seconds(unit_now(unit) - tap.script_from);
}

static enum meter forced_meter;
static struct reading forced;

static void give_forced(enum meter meter, double seconds G_GNUC_UNUSED, struct reading *reading)
{
    if (meter == forced_meter)
        *reading = forced;
}

static void force(enum meter meter, struct reading reading)
{
    forced_meter = meter;
    forced = reading;
    tap.script = give_forced;
}

START_TEST(the_supply_comes_first_and_goes_last)
{
    const char *profile = edited_file("fixtures/modules/bthq21603.yaml", "contrast_delay: 50 ms",
                                      "contrast_delay: 80 ms");
    struct unit *unit = tap_open((struct trial_run){.module = profile});

    unit_drive_lcd(unit);
    unit_power_off(unit);
    for (int twice = 0; twice < 2; twice++)
        unit_power_on(unit);
    ck_assert_int_eq(unit_now(unit) - tap_last("supply").time, 50 * MILLISECOND);
    for (int twice = 0; twice < 2; twice++)
        unit_drive_lcd(unit);
    ck_assert_int_eq(tap_last("contrast").time - tap_last("supply").time, 80 * MILLISECOND);
    unit_power_off(unit);
    ck_assert_str_eq(tap_story("supply read attach contrast release off"),
                     "supply=5 read=IDD read=VDD attach contrast=0.8 contrast release off");
    ck_assert(!unit->powered && !unit->driving_lcd && !sim_module_energised(tap_module()));
}
END_TEST

START_TEST(a_power_cycle_stays_off_for_20_ms_and_needs_a_new_init)
{
    struct unit *unit = powered("bthq21603");

    unit_ready(unit);
    ck_assert_int_eq(tap_count("run"), 0);
    unit_power_cycle(unit);
    ck_assert_int_eq(tap_last("supply").time - tap_last("off").time, 20 * MILLISECOND);
    ck_assert(unit->powered && !unit->initialised);
}
END_TEST

START_TEST(vdd_stays_in_its_range_and_the_lcd_drive_follows_it)
{
    struct unit *unit = powered("bthq21603");

    unit_set_vdd(unit, 7);
    unit_set_vdd(unit, 3);
    ck_assert_str_eq(tap_story("supply contrast"),
                     "supply=5.25 contrast=1.05 supply=4.75 contrast=0.55");
}
END_TEST

START_TEST(after_a_stop_nothing_is_switched_on)
{
    struct unit *unit = tap_open((struct trial_run){.module = "bthq21603"});

    unit_power_on(unit);
    tap_clear();
    tap.stop_at = 1;
    unit_drive_lcd(unit);
    unit_power_cycle(unit);
    ck_assert_str_eq(tap_story("supply contrast off"), "off");
    ck_assert_int_eq(unit->error.kind, ERROR_STOPPED);
}
END_TEST

START_TEST(a_supply_a_tenth_off_its_setting_is_the_rigs_fault)
{
    static const double volts[] = {4.55, 5.5, 4.45, 5.55};
    struct unit *unit = tap_open((struct trial_run){.module = "bthq21603"});

    force(METER_VDD, (struct reading){.value = volts[_i]});
    unit_power_on(unit);
    ck_assert(error_is_set(&unit->error) == (_i >= 2));
    if (_i == 2)
        assert_contains(unit->error.message, "gives 4.45 V where 5 V is wanted");
}
END_TEST

static double decay_seconds;

static void decay(enum meter meter, double seconds, struct reading *reading)
{
    if (meter == METER_VLCD)
        reading->value = 8 * exp(-seconds / decay_seconds);
}

START_TEST(a_discharge_is_watched_while_vlcd_keeps_halving)
{
    static const double time_constants[] = {0.005, 0.04, 0.2, 0.3};
    struct unit *unit = powered("bt45231");
    bool falls = _i < 3;

    decay_seconds = time_constants[_i];
    tap.script = decay;
    unit_read_vlcd(unit);

    double due = falls ? decay_seconds * log(8 / 0.3) : 0.15;
    ck_assert(unit_discharge(unit) == falls);
    ck_assert(taken(unit) >= due && taken(unit) < due * 7 / 6 + 0.002);
    ck_assert(!unit->initialised && !(bus_levels(unit->bus) & LINE_BIT(LINE_RESET)));
}
END_TEST

START_TEST(a_probe_that_never_showed_the_supply_running_is_not_believed)
{
    struct unit *unit = powered("bt45231");

    force(METER_VLCD, (struct reading){.value = _i ? 3.6 : 3.5});
    unit_read_vlcd(unit);
    forced.value = 0.3;
    ck_assert(unit_discharge(unit));
    ck_assert_double_eq_tol(taken(unit), _i ? 0 : 0.15, 0.002);
}
END_TEST

START_TEST(the_lcd_supply_is_discharged_whatever_has_gone_wrong)
{
    struct unit *unit = powered("bt45231");

    unit_wait(unit, 200 * MILLISECOND);
    unit_read_vlcd(unit);
    if (_i == 0)
        error_set(&unit->error, ERROR_RIG, "the first failed");
    else
        tap.failing = "read";
    unit_power_off(unit);
    ck_assert_str_eq(unit->error.message, _i == 0 ? "the first failed" : "read failed");
    ck_assert_uint_eq(sim_module_hazards(tap_module()).left_charged, 0);
    ck_assert_uint_eq(unit->record->warnings->len, 0);
    ck_assert(!sim_module_energised(tap_module()));
}
END_TEST

START_TEST(what_was_queued_before_an_error_is_never_sent)
{
    struct unit *unit = powered("bg12864c");

    lcd_data(unit->lcd, 1, 0x5A);
    error_set(&unit->error, ERROR_RIG, "unplugged");
    unit_power_off(unit);
    for (guint i = 0; i < tap.cycles->len; i++)
        ck_assert(!g_array_index(tap.cycles, struct bus_cycle, i).rs);
}
END_TEST

/* The BTHQ 21603 may draw 1.7 mA and trips at 25 mA; the BG12864C has no limit but its 40 mA. */
static const struct {
    const char *module;
    struct reading current;
    const char *failure, *error;
} currents[] = {
    {"bthq21603", {25e-3, 1e-3, false}, NULL, NULL},
    {"bthq21603", {26e-3, 1e-3, false}, "IDD reached 26 mA, so the power was cut", NULL},
    {"bthq21603", {1.8e-3, 1e-3, true}, "IDD reached at least 1.8 mA", NULL},
    {"bthq21603", {-1.8e-3, 1e-3, true}, "IDD reached at least -1.8 mA", NULL},
    {"bthq21603", {1.6e-3, 1e-3, true}, NULL, "ends at 1.6 mA, which a good bthq21603 may draw"},
    {"bg12864c", {40e-3, 1e-3, true}, NULL, "ends at 40 mA"},
    {"bg12864c", {41e-3, 1e-3, true}, "at least 41 mA", NULL},
};

START_TEST(too_much_current_cuts_the_power_at_once)
{
    static const enum meter meters[] = {METER_VDD, METER_IDD};
    struct unit *unit = powered(currents[_i].module);
    struct reading readings[G_N_ELEMENTS(meters)];
    bool cut = currents[_i].failure || currents[_i].error;

    force(METER_IDD, currents[_i].current);
    unit_read_unwatched(unit, meters, G_N_ELEMENTS(meters), readings);
    ck_assert(unit->powered);
    unit_read_many(unit, meters, G_N_ELEMENTS(meters), readings);
    ck_assert_str_eq(tap_story("run sleep contrast release off"), cut ? "release off" : "");
    ck_assert(unit_ok(unit) == !cut && unit->tripped == (currents[_i].failure != NULL));

    const struct check *check = record_find(unit->record, "supply.over-current");
    ck_assert((check != NULL) == unit->tripped);
    if (currents[_i].error)
        assert_contains(unit->error.message, currents[_i].error);
    if (!check)
        return;
    assert_contains(check->reason, currents[_i].failure);
    ck_assert(check->status == STATUS_FAIL && check->observed);
    ck_assert_double_eq_tol(check->value, 1e3 * forced.value, 1e-9);
    ck_assert_double_eq_tol(check->uncertainty, 1, 1e-9);
    ck_assert_double_eq_tol(check->max, 1e3 * unit->profile->trip_current, 1e-9);
}
END_TEST

START_TEST(a_cut_that_fails_is_warned_of)
{
    struct unit *unit = powered("bthq21603");

    force(METER_IDD, (struct reading){.value = 1});
    tap.failing = "off";
    unit_read(unit, METER_IDD);
    ck_assert_str_eq(unit->record->warnings->pdata[0], "The supply may still be on: off failed");
}
END_TEST

START_TEST(a_stop_cuts_a_long_wait_short)
{
    struct unit *unit = powered("bthq21603");

    unit_wait(unit, 250 * MILLISECOND);
    ck_assert_str_eq(tap_story("sleep"), "sleep=0.1 sleep=0.1 sleep=0.05");
    tap.stop_at = unit_now(unit) + MILLISECOND;
    unit_wait(unit, 10 * SECOND);
    ck_assert_double_eq_tol(taken(unit), 0.35, 1e-6);
}
END_TEST

START_TEST(vlcd_of_a_negative_supply_is_taken_from_vdd_with_both_doubts)
{
    struct unit *unit = powered("bthq128064avd");

    force(METER_VLCD, (struct reading){-3.5, 0.25, _i});

    struct reading vlcd = unit_read_vlcd(unit);
    ck_assert(vlcd.value == unit->vdd + 3.5 && vlcd.uncertainty == 0.25 && vlcd.clipped == _i);
    force(METER_VDD, (struct reading){5, 0.5, _i});
    vlcd = unit_read_vlcd(unit);
    ck_assert(vlcd.uncertainty == 0.5 && vlcd.clipped == _i);
}
END_TEST

START_TEST(a_meter_with_no_pin_is_left_out_and_the_others_keep_their_places)
{
    static const enum meter meters[] = {METER_V1, METER_VDD, METER_VLCD, METER_V0, METER_V4};
    struct reading readings[G_N_ELEMENTS(meters)];

    unit_read_many(powered("bthq21603"), meters, G_N_ELEMENTS(meters), readings);
    ck_assert_str_eq(tap_story("read"), "read=VDD read=V0");
    ck_assert(isnan(readings[0].value) && isnan(readings[2].value) && isnan(readings[4].value));
    ck_assert_double_eq_tol(readings[1].value, 5, 1e-6);
    ck_assert_double_eq_tol(readings[3].value, 0.8, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tap_close);
    tcase_add_test(tests, the_supply_comes_first_and_goes_last);
    tcase_add_test(tests, a_power_cycle_stays_off_for_20_ms_and_needs_a_new_init);
    tcase_add_test(tests, vdd_stays_in_its_range_and_the_lcd_drive_follows_it);
    tcase_add_test(tests, after_a_stop_nothing_is_switched_on);
    tcase_add_loop_test(tests, a_supply_a_tenth_off_its_setting_is_the_rigs_fault, 0, 4);
    tcase_add_loop_test(tests, a_discharge_is_watched_while_vlcd_keeps_halving, 0, 4);
    tcase_add_loop_test(tests, a_probe_that_never_showed_the_supply_running_is_not_believed, 0, 2);
    tcase_add_loop_test(tests, the_lcd_supply_is_discharged_whatever_has_gone_wrong, 0, 2);
    tcase_add_test(tests, what_was_queued_before_an_error_is_never_sent);
    tcase_add_loop_test(tests, too_much_current_cuts_the_power_at_once, 0, G_N_ELEMENTS(currents));
    tcase_add_test(tests, a_cut_that_fails_is_warned_of);
    tcase_add_test(tests, a_stop_cuts_a_long_wait_short);
    tcase_add_loop_test(tests, vlcd_of_a_negative_supply_is_taken_from_vdd_with_both_doubts, 0, 2);
    tcase_add_test(tests, a_meter_with_no_pin_is_left_out_and_the_others_keep_their_places);
}
