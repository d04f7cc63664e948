/* The verdict rule, for one measurement and for a whole unit. */
#include "bench/record/verdict.h"
#include "tests/support/harness.h"

START_TEST(a_range_passes_or_fails_only_after_its_uncertainty)
{
    ck_assert_int_eq(verdict_of_range(3.8, 4.2, 3.8, 4.2), STATUS_PASS);
    ck_assert_int_eq(verdict_of_range(4.19, 4.21, 3.8, 4.2), STATUS_INCONCLUSIVE);
    ck_assert_int_eq(verdict_of_range(3.7, 3.8, 3.8, 4.2), STATUS_INCONCLUSIVE);
    ck_assert_int_eq(verdict_of_range(4.21, INFINITY, 3.8, 4.2), STATUS_FAIL);
    ck_assert_int_eq(verdict_of_range(3.7, 3.79, 3.8, NAN), STATUS_FAIL);
    ck_assert_int_eq(verdict_of_range(1, 2, NAN, NAN), STATUS_INFO);
    ck_assert_int_eq(verdict_of_range(NAN, NAN, 3.8, 4.2), STATUS_UNTESTED);
}
END_TEST

START_TEST(a_wide_bracket_is_the_rigs_doing_and_a_narrow_one_a_close_call)
{
    ck_assert_int_eq(verdict_of_bracket(-INFINITY, 400, NAN, 400), STATUS_PASS);
    ck_assert_int_eq(verdict_of_bracket(400, 401, NAN, 400), STATUS_FAIL);
    ck_assert_int_eq(verdict_of_bracket(350, 449, NAN, 400), STATUS_INCONCLUSIVE);
    ck_assert_int_eq(verdict_of_bracket(350, 450, NAN, 400), STATUS_UNTESTED);
    ck_assert_int_eq(verdict_of_bracket(-INFINITY, 401, NAN, 400), STATUS_UNTESTED);
    ck_assert_int_eq(verdict_of_bracket(-INFINITY, 0, NAN, 0), STATUS_PASS);
    ck_assert_int_eq(verdict_of_bracket(9, 11, 10, 100), STATUS_INCONCLUSIVE);
    ck_assert_int_eq(verdict_of_bracket(9, 20, 10, 100), STATUS_UNTESTED);
}
END_TEST

static struct check *add(struct record *record, const char *id, enum status status, bool observed)
{
    struct check check = check_blank(id, id);

    check.status = status;
    check.observed = observed;
    check.datasheet_row = true;
    return record_add(record, &check);
}

START_TEST(a_unit_passes_only_on_something_observed)
{
    struct record *record = record_new();

    add(record, "wired", STATUS_PASS, false);
    add(record, "typical", STATUS_INFO, true);
    ck_assert_int_eq(verdict_of_record(record), VERDICT_INCONCLUSIVE);
    add(record, "answers", STATUS_PASS, true);
    add(record, "optical", STATUS_UNTESTED, false);
    ck_assert_int_eq(verdict_of_record(record), VERDICT_PASS);
    ck_assert_int_eq(record_tally(record).rows, 3);
    ck_assert_int_eq(record_tally(record).proven, 2);

    record->strict = true;
    ck_assert_int_eq(verdict_of_record(record), VERDICT_INCONCLUSIVE);
    add(record, "Vf", STATUS_FAIL, true);
    ck_assert_int_eq(verdict_of_record(record), VERDICT_FAIL);
    record->error = "unplugged";
    ck_assert_int_eq(verdict_of_record(record), VERDICT_ERROR);
    record_free(record);
}
END_TEST

START_TEST(strict_ignores_only_what_no_bench_can_decide)
{
    for (const struct need *need = needs_in_order; need->name != NULL; need++) {
        bool ignored = g_str_equal(need->name, "nothing") || g_str_equal(need->name, "type-test") ||
                       g_str_equal(need->name, "levels");
        struct record *record = record_new();

        record->strict = true;
        add(record, "answers", STATUS_PASS, true);
        add(record, "rating", STATUS_UNTESTED, false)->needs = NEEDS_NOTHING;
        add(record, "row", STATUS_UNTESTED, false)->needs = need->name;
        record_finish(record);
        ck_assert_int_eq(record->verdict, ignored ? VERDICT_PASS : VERDICT_INCONCLUSIVE);
        ck_assert_ptr_eq(record_cause(record), ignored ? NULL : record_find(record, "row"));
        ck_assert_int_eq(record_tally(record).decidable, ignored ? 1 : 2);
        ck_assert_int_eq(record_tally(record).rows, 3);
        record_free(record);
    }
}
END_TEST

START_TEST(only_untested_checks_have_a_need_and_each_has_one)
{
    struct record *record = record_new();
    struct check *silent = add(record, "silent", STATUS_UNTESTED, false);
    struct check *decided = add(record, "decided", STATUS_PASS, true);

    decided->needs = NEEDS_CAMERA;
    record->capture.name = _i ? "boot.sr" : NULL;
    record_finish(record);
    ck_assert_pstr_eq(silent->needs, _i ? NEEDS_CAPTURE : NEEDS_OTHER);
    ck_assert_ptr_null(decided->needs);
    record_free(record);
}
END_TEST

START_TEST(a_later_pass_does_not_hide_a_failure)
{
    struct record *record = record_new();

    add(record, "VDD", STATUS_UNTESTED, false);
    ck_assert_int_eq(add(record, "VDD", STATUS_PASS, true)->status, STATUS_PASS);
    ck_assert_int_eq(add(record, "VDD", STATUS_FAIL, true)->status, STATUS_FAIL);
    ck_assert_int_eq(add(record, "VDD", STATUS_PASS, true)->status, STATUS_FAIL);
    ck_assert_uint_eq(record->checks->len, 1);
    record_free(record);
}
END_TEST

START_TEST(the_margin_is_what_is_left_after_the_uncertainty)
{
    struct check vf = check_blank("Vf", ""), width = check_blank("twhE", "");

    vf.value = 4.1, vf.uncertainty = 0.02, vf.min = 3.8, vf.max = 4.2;
    ck_assert_double_eq_tol(check_margin(&vf), 0.08, 1e-9);
    width.is_need = true, width.low = 216, width.high = 250, width.min = 450;
    ck_assert_double_eq(check_margin(&width), 200);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_range_passes_or_fails_only_after_its_uncertainty);
    tcase_add_test(tests, a_wide_bracket_is_the_rigs_doing_and_a_narrow_one_a_close_call);
    tcase_add_test(tests, a_unit_passes_only_on_something_observed);
    tcase_add_test(tests, strict_ignores_only_what_no_bench_can_decide);
    tcase_add_loop_test(tests, only_untested_checks_have_a_need_and_each_has_one, 0, 2);
    tcase_add_test(tests, a_later_pass_does_not_hide_a_failure);
    tcase_add_test(tests, the_margin_is_what_is_left_after_the_uncertainty);
}
