/* The shipped profiles hold what the datasheets say. */
#include "bench/controller/st7565/opcodes.h"
#include "bench/profile/profile.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"

START_TEST(every_row_has_a_source_and_every_bus_a_sequence)
{
    struct profile *profile = loaded_profile(shipped_modules[_i]);

    ck_assert_str_eq(profile->name, shipped_modules[_i]);
    for (size_t i = 0; i < profile->row_count; i++)
        ck_assert_msg(profile->rows[i].source[0], "%s", profile->rows[i].id);
    for (size_t i = 0; i < profile->bus_count; i++)
        ck_assert(g_str_has_prefix(profile_init(profile, &profile->buses[i])->name, "bench"));
    ck_assert_uint_gt(profile->erratum_count, 0);
    profile_free(profile);
}
END_TEST

/* Counted in the datasheets: pins, and timing rows on each bus with edge and reset rows. */
START_TEST(pins_and_timing_rows_are_all_there)
{
    static const size_t pins[] = {30, 24, 20, 16, 16};
    static const int timing[][3] = {{16, 16, 13}, {13}, {12}, {16, 16}, {17, 17}};
    struct profile *profile = loaded_profile(shipped_modules[_i]);
    int counts[3] = {0};

    for (size_t i = 0; i < profile->row_count; i++)
        if (profile->rows[i].table == TABLE_TIMING)
            counts[profile->rows[i].bus - profile->buses]++;
    ck_assert_uint_eq(profile->pin_count, pins[_i]);
    ck_assert_mem_eq(counts, timing[_i], sizeof counts);
    profile_free(profile);
}
END_TEST

START_TEST(a_limit_may_differ_by_bus)
{
    struct profile *profile = loaded_profile("BTHQ 21603");
    const struct row *wide = profile_timing(profile, profile_bus(profile, "8bit", NULL),
                                            INTERVAL_ADDRESS_SETUP, DIRECTION_READ);
    const struct row *narrow = profile_timing(profile, profile_bus(profile, "4BIT", NULL),
                                              INTERVAL_ADDRESS_SETUP, DIRECTION_READ);

    ck_assert_str_eq(narrow->id, "timing.4bit.tAS.read");
    ck_assert_str_eq(narrow->symbol, "tAS");
    ck_assert_double_eq(wide->min, 60e-9);
    ck_assert_double_eq(narrow->min, 100e-9);
    ck_assert(!narrow->applies[DIRECTION_WRITE]);
    profile_free(profile);
}
END_TEST

START_TEST(limits_in_terms_of_vdd_are_worked_out)
{
    struct profile *profile = loaded_profile("bt45231");
    const struct row *high = profile_row(profile, TABLE_ELECTRICAL, "VIHC");

    ck_assert_double_eq_tol(high->min, 2.4, 1e-9);
    ck_assert_double_eq_tol(high->max, 3.0, 1e-9);
    ck_assert_str_eq(high->condition, "min is 0.8 VDD; max is VDD");
    ck_assert_double_eq_tol(profile_row(profile, TABLE_ABSOLUTE, "Vin")->max, 3.3, 1e-9);
    profile_free(profile);
}
END_TEST

START_TEST(the_lcd_supply_follows_the_errata)
{
    struct profile *negative = loaded_profile("bthq128064avd");
    struct profile *positive = loaded_profile("bt45231");

    ck_assert(negative->lcd.internal && negative->lcd.negative &&
              !st7565_has_booster_ratio(negative));
    ck_assert_double_eq(negative->vdd_absolute, 4.0);
    ck_assert_double_eq(negative->lcd.absolute_max, 18.0);
    ck_assert_int_eq(negative->lcd.volume, 0x22);
    ck_assert_int_eq(positive->lcd.ratio, 4);
    ck_assert_int_eq(positive->lcd.volume, 0x18);
    assert_contains(positive->inits[1].erratum, "9.01 V");
    profile_free(negative);
    profile_free(positive);
}
END_TEST

START_TEST(pins_answer_to_all_their_names)
{
    struct profile *profile = loaded_profile("bthq128064avd");

    ck_assert_int_eq(profile_pin(profile, "/res")->line, LINE_RESET);
    ck_assert_str_eq(profile_pin(profile, "A0")->name, "D/C");
    ck_assert_str_eq(profile_pin(profile, "SCL")->number, "17");
    ck_assert_ptr_null(profile_pin(profile, "CS2"));
    ck_assert_str_eq(profile_line_name(profile, &profile->buses[0], LINE_WR), "WR");
    ck_assert_str_eq(profile_line_name(profile, &profile->buses[1], LINE_RW), "R/W");
    ck_assert_str_eq(profile_line_name(profile, &profile->buses[2], LINE_SI), "SI");
    profile_free(profile);
}
END_TEST

START_TEST(one_of_several_backlights_must_be_named)
{
    struct profile *profile = loaded_profile("bg12864c");
    struct error error = {0};
    const struct backlight *white = profile_backlight(profile, "White-Edge", &error);

    ck_assert_ptr_null(profile_backlight(profile, NULL, &error));
    ck_assert(!error_is_set(&error));
    ck_assert_str_eq(profile_backlight_row(profile, white, "If")->id, "backlight.white-edge.If");
    ck_assert_double_eq(white->max_current, 0.125);
    ck_assert(profile_backlight(profile, "el", &error)->electroluminescent);
    ck_assert_ptr_null(profile_backlight(profile, "green-aray", &error));
    assert_contains(error.message, "green-array");
    profile_free(profile);
}
END_TEST

START_TEST(the_working_current_is_sixty_per_cent_of_the_derated_rating)
{
    static const struct {
        const char *module;
        double at_25, at_50;
    } caps[] = {{"bthq128064avd", 0.030, 0.0192},
                {"bthq21603", 0.018, 0.0126},
                {"bthq22008", 0.030, 0.0192}};
    struct profile *profile = loaded_profile(caps[_i].module);

    ck_assert_double_eq_tol(backlight_working_current(profile->backlights, 10), caps[_i].at_25,
                            1e-9);
    ck_assert_double_eq_tol(backlight_working_current(profile->backlights, 50), caps[_i].at_50,
                            1e-9);
    profile_free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_row_has_a_source_and_every_bus_a_sequence, 0, SHIPPED_MODULES);
    tcase_add_loop_test(tests, pins_and_timing_rows_are_all_there, 0, SHIPPED_MODULES);
    tcase_add_test(tests, a_limit_may_differ_by_bus);
    tcase_add_test(tests, limits_in_terms_of_vdd_are_worked_out);
    tcase_add_test(tests, the_lcd_supply_follows_the_errata);
    tcase_add_test(tests, pins_answer_to_all_their_names);
    tcase_add_test(tests, one_of_several_backlights_must_be_named);
    tcase_add_loop_test(tests, the_working_current_is_sixty_per_cent_of_the_derated_rating, 0, 3);
}
