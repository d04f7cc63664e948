/* Plans, and the order in which their suites run. */
#include "bench/unit/runner.h"
#include "tests/support/harness.h"
#include "tests/support/tap.h"

static const char *const suite_list[] = {"contact", "memory", "supply", NULL};

static struct plan *plan_of(const char *text, struct error *error)
{
    return plan_load(scratch_file("mine.yaml", text), suite_list, error);
}

START_TEST(a_plan_has_its_steps_in_order_and_by_default_every_bus)
{
    struct plan *plain =
        plan_of("{format: 1, suites: [supply, contact: quick, memory: full]}", &(struct error){0});
    struct plan *brief =
        plan_of("{format: 1, title: Brief, buses: first, stop_on_failure: true, suites: [contact]}",
                &(struct error){0});

    ck_assert(plain->every_bus && !plain->stop_on_failure && plain->step_count == 3);
    ck_assert(!plain->steps[0].quick && plain->steps[1].quick && !plain->steps[2].quick);
    ck_assert_str_eq(plain->steps[0].suite, "supply");
    ck_assert_str_eq(plain->steps[1].suite, "contact");
    ck_assert_str_eq(plain->title, "mine");
    assert_contains(plain->path, "/mine.yaml");
    ck_assert(!brief->every_bus && brief->stop_on_failure);
    ck_assert_str_eq(brief->steps[0].suite, "contact");
    ck_assert_str_eq(brief->title, "Brief");
    ck_assert_str_ne(plain->hash, brief->hash);
    plan_free(plain);
    plan_free(brief);
}
END_TEST

static const struct {
    const char *text, *says;
} mistakes[] = {
    {"{format: 2, suites: [memory]}", "format"},
    {"{format: 1}", "suites"},
    {"{format: 1, suites: []}", "the plan runs nothing"},
    {"{format: 1, suites: [memry]}", "memry"},
    {"{format: 1, suites: [memry: quick]}", "memry"},
    {"{format: 1, suites: [memory: fast]}", "fast"},
    {"{format: 1, suites: [[memory]]}", "this is not a suite"},
    {"{format: 1, suites: [{memory: quick, supply: quick}]}", "this is not a suite"},
    {"{format: 1, suites: [memory], colour: red}", "colour"},
    {"format: 1\nsuites:\n- memory\n- supply\n- memory: quick\n", ":5: memory is also on line 3"},
};

START_TEST(a_mistake_in_a_plan_is_named)
{
    struct error error = {0};

    ck_assert_ptr_null(plan_of(mistakes[_i].text, &error));
    assert_contains(error.message, mistakes[_i].says);
}
END_TEST

static GString *story;
static const char *failing_suite;

static void tell_progress(void *context G_GNUC_UNUSED, const char *suite, const char *bus,
                          double fraction)
{
    g_string_append_printf(story, " %s/%s@%.0f", suite, bus, 100 * fraction);
}

static void run_suite(struct unit *unit)
{
    g_string_append(story, unit->powered ? "" : "(cold)");
    g_string_append(story, unit->quick ? "(quick)" : "");
    unit_power_on(unit);
    unit_expect(unit, unit->suite, "A check", g_strcmp0(unit->suite, failing_suite) != 0, "no");
}

static const struct {
    size_t full_bus_count;
    const char *failing;
    bool stop_on_failure;
    const char *story;
} orders[] = {
    {2, "a", false, " a/8bit@0(cold) b/8bit@20(quick) c/8bit@40 a/4bit@60(cold) c/4bit@80"},
    {1, NULL, true, " a/8bit@0(cold) b/8bit@25(quick) c/8bit@50 a/4bit@75(cold)"},
    {2, "b", true, " a/8bit@0(cold) b/8bit@20(quick)"},
};

START_TEST(each_bus_starts_cold_and_gets_the_suites_that_are_its_due)
{
    static const struct suite suites[] = {
        {"a", .per_bus = true, .every_strapping = true, .run = run_suite},
        {"b", .run = run_suite},
        {"c", .per_bus = true, .run = run_suite}};
    const struct run_step steps[] = {{&suites[0], false}, {&suites[1], true}, {&suites[2], false}};
    struct unit *unit = tap_open((struct trial_run){.module = "bthq21603"});
    const struct bus_spec *buses[] = {&unit->profile->buses[0], &unit->profile->buses[1]};

    g_clear_pointer(&unit->lcd, lcd_free);
    g_clear_pointer(&unit->bus, bus_free);
    unit->observer = &(struct observer){.progress = tell_progress};
    unit->port->ops->sleep(unit->port, SECOND);
    story = g_string_new(NULL);
    failing_suite = orders[_i].failing;
    runner_run(unit,
               &(struct run_order){steps, G_N_ELEMENTS(steps), buses, G_N_ELEMENTS(buses),
                                   orders[_i].full_bus_count, orders[_i].stop_on_failure, false});
    ck_assert_str_eq(story->str, orders[_i].story);
    ck_assert(!sim_module_energised(tap_module()));
    /* 50 ms after each power-on, and 20 ms off between. */
    ck_assert_double_eq_tol(unit->record->rig_time_s, _i < 2 ? 0.12 : 0.05, 0.002);
    g_string_free(story, TRUE);
    tap_close();
}
END_TEST

START_TEST(progress_stays_inside_the_suites_share)
{
    struct unit *unit = tap_open((struct trial_run){.module = "bthq21603"});

    unit->observer = &(struct observer){.progress = tell_progress};
    unit->suite = "a";
    unit->progress_from = 0.5;
    unit->progress_span = 0.2;
    story = g_string_new(NULL);
    unit_progress(unit, -1);
    unit_progress(unit, 0.5);
    unit_progress(unit, 2);
    ck_assert_str_eq(story->str, " a/8bit@50 a/8bit@60 a/8bit@70");
    g_string_free(story, TRUE);
    tap_close();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_plan_has_its_steps_in_order_and_by_default_every_bus);
    tcase_add_loop_test(tests, a_mistake_in_a_plan_is_named, 0, G_N_ELEMENTS(mistakes));
    tcase_add_loop_test(tests, each_bus_starts_cold_and_gets_the_suites_that_are_its_due, 0,
                        G_N_ELEMENTS(orders));
    tcase_add_test(tests, progress_stays_inside_the_suites_share);
}
