/* Levels, against signals whose true value, ripple and pace are scripted. */
#include "bench/unit/level.h"
#include "tests/support/harness.h"
#include "tests/support/tap.h"

#include <math.h>

static struct course {
    double from, to, time_constant; /* it goes from one to the other */
    double slope, until;            /* and creeps, up to that time */
    double ripple, frame;
    double uncertainty;
    double clipped_from, clipped_to;
} course;

static void play(enum meter meter G_GNUC_UNUSED, double seconds, struct reading *reading)
{
    double left = course.time_constant > 0 ? exp(-seconds / course.time_constant) : 0;
    double scan = course.frame > 0 ? sin(2 * G_PI * seconds / course.frame + 1) : 0;

    *reading = (struct reading){
        course.to + (course.from - course.to) * left + course.slope * fmin(seconds, course.until) +
            course.ripple * scan,
        course.uncertainty, seconds >= course.clipped_from && seconds < course.clipped_to};
}

static struct unit *unit;

static void start(struct course next)
{
    course = next;
    tap.script = play;
    tap.script_from = unit_now(unit);
    tap_clear();
}

static double taken(void)
{
    return picos_to_seconds(unit_now(unit) - tap.script_from);
}

static void open_unit(void)
{
    unit = tap_open((struct trial_run){.module = "bt45231"});
}

/* A controller's frame takes 9 to 20 ms. */
START_TEST(a_mean_takes_out_the_ripple_of_any_frame)
{
    start((struct course){.to = 8, .ripple = 0.1, .frame = _i * 1e-3, .uncertainty = 0.02});

    struct level level = level_mean(unit, LEVEL_VLCD);
    ck_assert_double_eq_tol(level.reading.value, 8, 0.004);
    ck_assert(level.noise > 0.03 && level.noise < 0.04);
    ck_assert_double_eq_tol(level.reading.uncertainty, 0.02 + level.noise, 1e-9);
    ck_assert_double_eq_tol(taken(), 0.040, 0.001);
}
END_TEST

START_TEST(even_a_perfect_meter_leaves_some_noise)
{
    start((struct course){.to = 0});
    ck_assert_double_eq_tol(level_mean(unit, METER_V1).noise, 1e-3, 1e-9);
    ck_assert_double_eq_tol(level_mean(unit, METER_IDD).noise, 20e-9, 1e-12);
    start((struct course){.to = -20});
    ck_assert_double_eq_tol(level_mean(unit, METER_V1).noise, 2e-3, 1e-9);
}
END_TEST

START_TEST(one_clipped_reading_marks_the_whole_level)
{
    const struct course once = {.to = 8, .clipped_from = 0.010, .clipped_to = 0.012};

    start(once);
    ck_assert(level_mean(unit, METER_V1).reading.clipped);
    ck_assert(!level_mean(unit, METER_V1).reading.clipped);
    start(once);
    ck_assert(level_refined(unit, METER_V1).reading.clipped);
}
END_TEST

START_TEST(a_meter_with_no_pin_is_not_waited_for)
{
    start((struct course){.to = 1});
    ck_assert(isnan(level_mean(unit, METER_I0).reading.value));
    ck_assert(isnan(level_settled(unit, METER_I0, 0).reading.value));
    ck_assert_double_eq(taken(), 0);
    ck_assert_int_eq(tap_count("read"), 0);
}
END_TEST

START_TEST(a_settled_level_holds_the_true_value_however_slow_its_tail)
{
    static const double time_constants[] = {0.02, 0.045, 0.08, 0.2};
    double time_constant = time_constants[_i / 2], from = _i % 2 ? 9 : 4, to = 13 - from;

    start((struct course){.from = from, .to = to, .time_constant = time_constant});

    struct level level = level_settled(unit, LEVEL_VLCD, 0);
    ck_assert_double_le(fabs(level.reading.value - to), level.noise);
    ck_assert_double_lt(level.noise, 0.01);
    ck_assert_double_eq_tol(picos_to_seconds(level.time_constant), time_constant,
                            time_constant / 5);
    ck_assert_double_lt(taken(), 0.1 + 16 * time_constant);
}
END_TEST

START_TEST(a_steady_level_takes_two_looks_and_has_no_pace)
{
    start((struct course){.to = 8});
    ck_assert_int_eq(level_settled(unit, METER_V1, 0).time_constant, 0);
    ck_assert_double_eq_tol(taken(), 0.080, 0.001);
}
END_TEST

START_TEST(a_level_that_never_stops_is_given_up_with_its_movement_as_noise)
{
    start((struct course){.to = 2, .slope = 1, .until = INFINITY});

    struct level level = level_settled(unit, METER_V1, 0);
    ck_assert(taken() > 5 && taken() < 8);
    ck_assert_double_gt(level.noise, taken() / 4);
}
END_TEST

START_TEST(single_readings_do_once_the_running_supplys_ripple_is_known_to_be_small)
{
    const struct course running = {.to = 8, .ripple = 0.02, .frame = 0.013};

    start((struct course){.to = 1.4});
    level_settled(unit, LEVEL_VLCD, 0);
    start(running);
    level_settled(unit, METER_V1, 0);
    ck_assert(!unit->lcd_supply.ripple_known);
    level_settled(unit, LEVEL_VLCD, 0);
    ck_assert_double_eq_tol(unit->lcd_supply.ripple, 0.02, 0.001);

    start(running);
    ck_assert_double_ge(level_settled(unit, LEVEL_VLCD, 0.045).noise, 0.019);
    ck_assert_int_eq(tap_count("read"), 3);
    start(running);
    level_settled(unit, LEVEL_VLCD, 0.035);
    ck_assert_int_gt(tap_count("read"), 40);
}
END_TEST

START_TEST(a_stop_ends_the_wait_with_no_value)
{
    start((struct course){.to = 2, .slope = 1, .until = INFINITY});
    tap.stop_at = 100 * MILLISECOND;
    ck_assert(isnan(level_settled(unit, METER_V1, 0).reading.value));
    ck_assert(!level_lcd_supply_rises(unit));
    ck_assert_double_lt(taken(), 0.11);
}
END_TEST

START_TEST(refining_takes_a_third_of_a_second_and_most_of_the_noise)
{
    start((struct course){.to = 8, .ripple = 0.1, .frame = 0.013, .uncertainty = 0.02});

    struct level level = level_refined(unit, METER_V1);
    ck_assert_double_le(fabs(level.reading.value - 8), level.noise);
    ck_assert(level.noise > 0.0028 && level.noise < 0.005);
    ck_assert_double_eq_tol(level.reading.uncertainty, 0.02 + level.noise, 1e-9);
    ck_assert_double_eq_tol(taken(), 0.32, 0.001);
}
END_TEST

START_TEST(refining_starts_again_while_the_level_drifts)
{
    double slope = _i ? 0.1 : -0.1;

    start((struct course){.to = 8, .slope = slope, .until = 0.3});
    ck_assert_double_eq_tol(level_refined(unit, METER_V1).reading.value, 8 + 0.3 * slope, 1e-6);
    ck_assert_double_eq_tol(taken(), 2 * 0.32, 0.001);

    /* Half of the 28 mV between the first mean and the last, and the 16 mV between the halves. */
    start((struct course){.to = 8, .slope = slope, .until = INFINITY});
    ck_assert_double_eq_tol(level_refined(unit, METER_V1).noise, 0.014 + 0.016 + 0.001, 2e-4);
    ck_assert_double_eq_tol(taken(), 4 * 0.32, 0.001);
}
END_TEST

START_TEST(a_supply_is_given_a_second_or_several_times_what_it_has_taken)
{
    start((struct course){.to = 1.4});
    ck_assert(!level_lcd_supply_rises(unit));
    ck_assert(taken() >= 1 && taken() <= 1.25);

    start((struct course){.slope = 30, .until = INFINITY});
    ck_assert(level_lcd_supply_rises(unit));
    ck_assert(taken() > 0.050 && taken() < 0.063);

    double slowest = taken();
    start((struct course){.to = 8});
    ck_assert(level_lcd_supply_rises(unit));
    start((struct course){.to = 0});
    ck_assert(!level_lcd_supply_rises(unit));
    ck_assert(taken() >= 4 * slowest && taken() < 5 * slowest);
}
END_TEST

static double step_amperes;

static void add_current(struct unit *same G_GNUC_UNUSED, unsigned chips, bool on)
{
    ck_assert_uint_eq(chips, 2);
    course.to = 1e-3 + on * step_amperes;
}

START_TEST(a_step_is_refined_only_if_the_first_look_cannot_tell)
{
    static const double steps[] = {200e-6, 20e-6, 0};

    step_amperes = steps[_i];
    start((struct course){.ripple = 100e-6, .frame = 0.013});

    struct level_step step = level_current_step(unit, add_current, 2);
    ck_assert_double_le(fabs(step.size - step_amperes), step.noise);
    ck_assert(step_is_seen(step) == (step_amperes > 0));
    ck_assert_double_eq_tol(taken(), _i == 0 ? 0.16 : 0.96, 0.01);
    ck_assert_double_eq(course.to, 1e-3 + step_amperes);
}
END_TEST

START_TEST(a_step_is_absent_only_beside_a_control_that_was_seen)
{
    static const struct {
        struct level_step step, control;
        enum sighting sighting;
    } steps[] = {
        {{3, 2}, {0, 2}, SIGHTING_SEEN},    {{2, 2}, {2, 2}, SIGHTING_NO_CONTROL},
        {{1, 2}, {9, 2}, SIGHTING_ABSENT},  {{1, 2}, {8, 2}, SIGHTING_UNSURE},
        {{-1, 2}, {5, 2}, SIGHTING_ABSENT}, {{2, 2}, {9, 2}, SIGHTING_UNSURE},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++)
        ck_assert_int_eq(step_judge(steps[i].step, steps[i].control, 0.5), steps[i].sighting);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_unit, tap_close);
    tcase_add_loop_test(tests, a_mean_takes_out_the_ripple_of_any_frame, 9, 21);
    tcase_add_test(tests, even_a_perfect_meter_leaves_some_noise);
    tcase_add_test(tests, one_clipped_reading_marks_the_whole_level);
    tcase_add_test(tests, a_meter_with_no_pin_is_not_waited_for);
    tcase_add_loop_test(tests, a_settled_level_holds_the_true_value_however_slow_its_tail, 0, 8);
    tcase_add_test(tests, a_steady_level_takes_two_looks_and_has_no_pace);
    tcase_add_test(tests, a_level_that_never_stops_is_given_up_with_its_movement_as_noise);
    tcase_add_test(tests, single_readings_do_once_the_running_supplys_ripple_is_known_to_be_small);
    tcase_add_test(tests, a_stop_ends_the_wait_with_no_value);
    tcase_add_test(tests, refining_takes_a_third_of_a_second_and_most_of_the_noise);
    tcase_add_loop_test(tests, refining_starts_again_while_the_level_drifts, 0, 2);
    tcase_add_test(tests, a_supply_is_given_a_second_or_several_times_what_it_has_taken);
    tcase_add_loop_test(tests, a_step_is_refined_only_if_the_first_look_cannot_tell, 0, 3);
    tcase_add_test(tests, a_step_is_absent_only_beside_a_control_that_was_seen);
}
