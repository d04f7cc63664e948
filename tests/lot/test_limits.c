#include "bench/app/job/job.h"
#include "bench/lot/limits.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"

/* Else a unit tested with a copy of the lot's profile would never count. */
START_TEST(a_record_carries_its_profiles_limits)
{
    struct error error = {0};
    struct job job = {.simulate = true};

    ck_assert(job_load(&job, shipped_modules[_i], "ideal", "incoming", &error));
    job.variant = job.profile->backlights[0].variant;
    struct record *record = job_run(&job, &error);
    g_autofree char *wanted = limits_of_profile(job.profile), *used = limits_of_record(record);

    assert_contains(wanted, "supply.VDD");
    ck_assert_pstr_eq(limits_loosened(wanted, used, 9), NULL);
    record_free(record);
    job_unload(&job);
}
END_TEST

static const struct {
    const char *before, *after, *change;
    bool looser;
} changes[] = {
    {"i\t\t1.5\tmA\n", "i\t\t3\tmA\n", "i: max 1.5 mA, now max 3 mA", true},
    {"i\t\t1.5\tmA\n", "i\t\t1\tmA\n", "i: max 1.5 mA, now max 1 mA", false},
    {"v\t3\t4\tV\n", "v\t\t4\tV\n", "v: 3 to 4 V, now max 4 V", true},
    {"v\t3\t4\tV\n", "", "v: 3 to 4 V, now no limit", true},
    {"", "v\t3\t\tV\n", "v: no limit, now min 3 V", false},
    {"timing.t\t450\t\tns\n", "timing.t\t600\t\tns\n", "timing.t: min 450 ns, now min 600 ns",
     true},
};

START_TEST(a_change_is_named_and_a_looser_one_is_told_apart)
{
    g_autofree char *change = limits_changes(changes[_i].before, changes[_i].after, 1);
    g_autofree char *looser = limits_loosened(changes[_i].before, changes[_i].after, 1);

    ck_assert_str_eq(change, changes[_i].change);
    ck_assert((looser != NULL) == changes[_i].looser);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_record_carries_its_profiles_limits, 0, SHIPPED_MODULES);
    tcase_add_loop_test(tests, a_change_is_named_and_a_looser_one_is_told_apart, 0,
                        G_N_ELEMENTS(changes));
}
