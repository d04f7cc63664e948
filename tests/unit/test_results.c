/* What a unit records: readings against rows, withdrawn checks, and evidence bursts. */
#include "bench/record/evidence.h"
#include "suites/analogue/conditions.h"
#include "tests/support/harness.h"
#include "tests/support/tap.h"

#include <math.h>

static struct unit *unit;

static void open_unit(void)
{
    unit = tap_open((struct trial_run){.module = "bthq21603"});
}

static struct row row_of(double min, double max)
{
    return (struct row){.id = "supply.X",
                        .symbol = "X",
                        .name = "X",
                        .dimension = DIMENSION_VOLTAGE,
                        .unit = "V",
                        .min = min,
                        .typ = NAN,
                        .max = max};
}

static bool same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static const struct {
    double min, max;
    struct reading reading;
    enum status status;
    const char *reason;
} readings[] = {
    {2, 4, {3, 1, false}, STATUS_PASS, NULL},
    {2, 4, {5, 0.5, false}, STATUS_FAIL, "X is 5 V, above the maximum of 4 V"},
    {2, 4, {1, 0.5, false}, STATUS_FAIL, "X is 1 V, below the minimum of 2 V"},
    {2, NAN, {1, 0.5, false}, STATUS_FAIL, "X is 1 V, below the minimum of 2 V"},
    {2,
     4,
     {3.25, 1, false},
     STATUS_INCONCLUSIVE,
     "X is 3.25 V, too close to the maximum of 4 V for this rig to decide"},
    {2,
     4,
     {2.75, 1, false},
     STATUS_INCONCLUSIVE,
     "X is 2.75 V, too close to the minimum of 2 V for this rig to decide"},
    {NAN, 0.25, {0.5, 0.125, true}, STATUS_FAIL, "X is beyond 500 mV, above the maximum of 250 mV"},
    {-4, NAN, {-5, 0.5, true}, STATUS_FAIL, "X is beyond -5 V, below the minimum of -4 V"},
    {2, 4, {3, 0.5, true}, STATUS_UNTESTED, "X is beyond the rig's range, which ends at 3 V"},
    {-1, 1, {0, 0.5, true}, STATUS_UNTESTED, "X is beyond the rig's range, which ends at 0 V"},
    {2, NAN, {3, 0.5, true}, STATUS_PASS, "X is beyond the rig's range, which ends at 3 V"},
};

START_TEST(a_reading_is_judged_with_its_uncertainty_and_a_clipped_one_as_a_bound)
{
    struct row row = row_of(readings[_i].min, readings[_i].max);
    struct reading reading = readings[_i].reading;
    const struct check *check = unit_judge(unit, &row, reading);
    bool at_least = reading.clipped && reading.value > 0, at_most = reading.clipped && !at_least;

    ck_assert_int_eq(check->status, readings[_i].status);
    ck_assert_pstr_eq(check->reason, readings[_i].reason);
    ck_assert_pstr_eq(check->needs, check->status == STATUS_UNTESTED ? NEEDS_METER : NULL);
    ck_assert(check->observed && check->value == reading.value);
    ck_assert(same(check->uncertainty, reading.clipped ? NAN : reading.uncertainty));
    ck_assert(same(check->low, at_least ? reading.value - reading.uncertainty : NAN));
    ck_assert(same(check->high, at_most ? reading.value + reading.uncertainty : NAN));
}
END_TEST

static const struct {
    double min, max;
    struct standing standing;
    bool unverified;
    enum status status;
    const char *reason;
} bounds[] = {
    {NAN,
     2,
     {AT_LEAST, "dim", NULL},
     false,
     STATUS_FAIL,
     "already 3 V dim, above the maximum of 2"},
    {2,
     NAN,
     {AT_LEAST, "dim", NULL},
     false,
     STATUS_PASS,
     "already 3 V dim, above the minimum of 2"},
    {NAN, 2.75, {AT_LEAST, "dim", NULL}, false, STATUS_UNTESTED, "not the datasheet's test"},
    {2, 4, {AT_LEAST, "dim", NULL}, false, STATUS_UNTESTED, "not the datasheet's test"},
    {NAN, 2, {AT_LEAST, "dim", NULL}, true, STATUS_UNTESTED, "not the datasheet's test"},
    {NAN, 2, {OFF_CONDITION, "hot", NULL}, false, STATUS_UNTESTED, "X is 3 V hot, which is not"},
    {NAN, NAN, {OFF_CONDITION, "hot", NULL}, false, STATUS_INFO, "X is 3 V hot, which is not"},
    {NAN, 2, {ON_CONDITION, NULL, NULL}, true, STATUS_INFO, NULL},
};

START_TEST(a_reading_off_its_condition_proves_only_what_a_bound_can)
{
    struct row row = row_of(bounds[_i].min, bounds[_i].max);

    row.unverified = bounds[_i].unverified;

    const struct check *check =
        condition_judge(unit, &row, (struct reading){3, 0.5, false}, bounds[_i].standing, "V0");
    ck_assert_int_eq(check->status, bounds[_i].status);
    ck_assert_pstr_eq(check->pins, check->status == STATUS_FAIL ? "V0" : NULL);
    ck_assert(same(check->low, _i < 2 ? 2.5 : NAN));
    if (bounds[_i].reason)
        assert_contains(check->reason, bounds[_i].reason);
}
END_TEST

START_TEST(the_datasheets_ambient_is_20_to_30_degrees)
{
    static const double ambients[] = {20, 30, 19.5, 30.5};
    struct row row = row_of(2, 4);

    ((struct rig *)unit->rig)->ambient = ambients[_i];
    ck_assert_int_eq(
        condition_judge(unit, &row, (struct reading){.value = 3}, (struct standing){0}, NULL)
            ->status,
        _i < 2 ? STATUS_PASS : STATUS_UNTESTED);
}
END_TEST

START_TEST(nothing_is_recorded_after_an_error)
{
    unit_no_contact(unit, "empty");
    unit_abandon(unit, "faulty");
    ck_assert_int_eq(unit_expect(unit, "a", "A", false, "no")->status, STATUS_FAIL);
    unit_add_instruction(unit, &(struct instruction_result){.name = "Clear"});
    ck_assert(unit->record->checks->len == 0 && unit->record->instructions->len == 0);
    ck_assert_ptr_null(unit->abandoned);
}
END_TEST

START_TEST(the_first_reason_to_abandon_a_unit_stands)
{
    unit_abandon(unit, "first");
    unit_abandon(unit, "second");
    ck_assert_str_eq(unit->abandoned, "first");
    ck_assert(unit_rig_ok(unit) && !unit_ok(unit));
}
END_TEST

START_TEST(each_meter_that_was_read_has_its_control_once)
{
    unit_vouch_for_meters(unit, 0);
    unit_read(unit, METER_LED_CURRENT);
    unit_read(unit, METER_VDD);
    unit_vouch_for_meters(unit, 0);
    unit_read(unit, METER_V0);
    unit_vouch_for_meters(unit, 0);
    unit_read(unit, METER_VDD);
    unit_vouch_for_meters(unit, 0);
    ck_assert_str_eq(tap_story("control"), "control=VDD control=LED-current control=V0");
}
END_TEST

START_TEST(a_failed_control_withdraws_what_the_suite_observed)
{
    struct row row = row_of(2, 4);
    const struct check *earlier = unit_expect(unit, "a", "A", true, "%s", "");
    struct check *judged = unit_judge(unit, &row, unit_read(unit, METER_VDD));
    const struct check *unseen = unit_untested(unit, NEEDS_CAMERA, "b", "B", "dark");

    judged->pins = "VDD";
    unit_read(unit, METER_V0);
    tap.failing = "control";
    unit_vouch_for_meters(unit, 1);
    ck_assert_str_eq(tap_story("control"), "control=VDD");
    ck_assert_int_eq(earlier->status, STATUS_PASS);
    ck_assert_str_eq(unseen->reason, "dark");
    ck_assert(judged->status == STATUS_UNTESTED && !judged->observed && !judged->pins);
    ck_assert(isnan(judged->value) && isnan(judged->uncertainty));
    ck_assert_str_eq(judged->needs, NEEDS_METER);
    assert_contains(judged->reason, "withdrawn");
}
END_TEST

static const struct waveform *burst(const char *name, int writes, bool reads)
{
    GPtrArray *kept = unit->record->waveforms;

    unit_ready(unit);
    if (reads)
        lcd_status(unit->lcd, 0, NULL);
    for (int i = 0; i < writes; i++)
        lcd_data(unit->lcd, 1, (uint8_t)i);
    return unit_flush_waveform(unit, name, "A burst") ? kept->pdata[kept->len - 1] : NULL;
}

START_TEST(a_waveform_says_where_it_came_from)
{
    ck_assert_int_eq(burst("a", 1, true)->provenance, PROVENANCE_SIMULATED);
    ck_assert_int_eq(unit_reading_provenance(unit), PROVENANCE_SIMULATED);
    unit->record->simulated = false;
    ck_assert_int_eq(burst("b", 1, true)->provenance, PROVENANCE_READ_BACK);
    ck_assert_int_eq(burst("c", 1, false)->provenance, PROVENANCE_COMMANDED);
    ck_assert_int_eq(unit_reading_provenance(unit), PROVENANCE_CAPTURED);
}
END_TEST

START_TEST(a_waveform_replaces_its_namesake_and_a_long_one_is_cut)
{
    burst("a", 1, false);
    burst("b", 1, false);
    ck_assert_uint_eq(burst("a", 500, false)->trace.count, 400);
    ck_assert_uint_eq(unit->record->waveforms->len, 2);
    ck_assert_ptr_null(burst("c", 0, false));
    tap.failing = "run";
    ck_assert_ptr_null(burst("d", 1, false));
    ck_assert_uint_eq(unit->record->waveforms->len, 2);
}
END_TEST

static int runs_when_armed, runs_when_collected;

static bool arm(struct analyser *self G_GNUC_UNUSED, const struct bus_spec *bus G_GNUC_UNUSED,
                picos duration, struct error *error G_GNUC_UNUSED)
{
    runs_when_armed = tap_count("run");
    return duration > 0;
}

static bool collect(struct analyser *self G_GNUC_UNUSED, struct trace *trace G_GNUC_UNUSED,
                    struct error *error G_GNUC_UNUSED)
{
    runs_when_collected = tap_count("run");
    return true;
}

START_TEST(an_analyser_is_used_only_if_it_sees_every_line)
{
    static const struct analyser_ops ops = {.arm = arm, .collect = collect};
    struct analyser analyser = {&ops, bus_spec_lines(unit->spec)};

    unit->analyser = &analyser;
    ck_assert_int_eq(burst("a", 1, false)->provenance, PROVENANCE_CAPTURED);
    ck_assert(runs_when_armed > 0 && runs_when_collected == runs_when_armed + 1);
    ck_assert_uint_eq(unit->record->notes->len, 0);

    analyser.probed &= ~LINE_BIT(LINE_D0);
    ck_assert_int_eq(burst("b", 1, false)->provenance, PROVENANCE_SIMULATED);
    assert_contains(unit->record->notes->pdata[0], "lacks a channel for some line of bus 8bit");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_unit, tap_close);
    tcase_add_loop_test(tests,
                        a_reading_is_judged_with_its_uncertainty_and_a_clipped_one_as_a_bound, 0,
                        G_N_ELEMENTS(readings));
    tcase_add_loop_test(tests, a_reading_off_its_condition_proves_only_what_a_bound_can, 0,
                        G_N_ELEMENTS(bounds));
    tcase_add_loop_test(tests, the_datasheets_ambient_is_20_to_30_degrees, 0, 4);
    tcase_add_test(tests, nothing_is_recorded_after_an_error);
    tcase_add_test(tests, the_first_reason_to_abandon_a_unit_stands);
    tcase_add_test(tests, each_meter_that_was_read_has_its_control_once);
    tcase_add_test(tests, a_failed_control_withdraws_what_the_suite_observed);
    tcase_add_test(tests, a_waveform_says_where_it_came_from);
    tcase_add_test(tests, a_waveform_replaces_its_namesake_and_a_long_one_is_cut);
    tcase_add_test(tests, an_analyser_is_used_only_if_it_sees_every_line);
}
