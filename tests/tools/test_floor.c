/* The speed floor, which a slower bench must not be able to raise. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tools/bench/floor.h"

static const struct physics physics = {
    .vlcd_rise = 0.020, .vlcd_fall = 0.045, .vlcd_reset = 0.017, .frame = 0.015};

static struct job loaded(const char *module, const char *plan)
{
    struct error error = {0};
    struct job job = {0};

    ck_assert_msg(job_load(&job, module, "ft2232h", plan, &error), "%s", error.message);
    return job;
}

static void choose_to_dawdle(struct job *job)
{
    struct profile *profile = job->profile;

    profile->power_on_wait = profile->contrast_delay = profile->lcd.settle = SECOND;
    for (size_t i = 0; i < profile->init_count; i++)
        for (size_t k = 0; k < profile->inits[i].step_count; k++)
            ((struct init_step *)&profile->inits[i].steps[k])->time = SECOND;
    job->rig->step = MILLISECOND;
    job->rig->i2c_rate /= 10;
    for (size_t i = 0; i < G_N_ELEMENTS(job->rig->sources); i++)
        job->rig->sources[i].settle = SECOND;
    for (size_t i = 0; i < G_N_ELEMENTS(job->rig->meters); i++)
        job->rig->meters[i].ranges[0].conversion = SECOND;
}

START_TEST(no_wait_that_the_bench_chose_moves_the_floor)
{
    struct job job = loaded(shipped_modules[_i / 2], _i % 2 ? "line" : "incoming");
    double before = floor_total(floor_of(&job, physics));

    choose_to_dawdle(&job);
    ck_assert_double_gt(before, 0.01);
    ck_assert_double_eq(floor_total(floor_of(&job, physics)), before);
    job_unload(&job);
}
END_TEST

START_TEST(the_datasheets_times_move_it)
{
    struct job job = loaded("bthq21603", "line");
    double before = floor_total(floor_of(&job, physics));

    ((struct row *)profile_row(job.profile, TABLE_BUSY, "power-on"))->typ += 0.005;
    ck_assert_double_eq_tol(floor_total(floor_of(&job, physics)) - before, 0.005, 1e-9);
    job_unload(&job);
}
END_TEST

/* Two currents over a frame each; and a built-in supply rises once and is discharged once. */
START_TEST(the_units_physics_moves_it)
{
    struct job job = loaded(_i ? "bt45231" : "bthq21603", "line");
    double expected = 2 * physics.frame + (_i ? physics.vlcd_rise + physics.vlcd_reset : 0);

    ck_assert_double_eq_tol(floor_of(&job, physics).settling, expected, 1e-9);
    job_unload(&job);
}
END_TEST

static const struct {
    const char *module, *plan;
    double seconds;
} targets[] = {{"bt45231", "line", 1}, {"bt45231", "incoming", 60}, {"bg12864c", "incoming", 15}};

START_TEST(a_built_in_supply_is_allowed_longer_at_incoming_alone)
{
    struct job job = loaded(targets[_i].module, targets[_i].plan);

    ck_assert_double_eq(speed_target(&job), targets[_i].seconds);
    job_unload(&job);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, no_wait_that_the_bench_chose_moves_the_floor, 0,
                        2 * SHIPPED_MODULES);
    tcase_add_test(tests, the_datasheets_times_move_it);
    tcase_add_loop_test(tests, the_units_physics_moves_it, 0, 2);
    tcase_add_loop_test(tests, a_built_in_supply_is_allowed_longer_at_incoming_alone, 0,
                        G_N_ELEMENTS(targets));
}
