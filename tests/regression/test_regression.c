#include "bench/record/json.h"
#include "bench/regression/comparison.h"
#include "bench/regression/soak.h"
#include "tests/support/harness.h"
#include "tests/support/sample_record.h"

enum { ABSENT = -1 };

/* A forward voltage against 3.8 to 4.2 V, known to 0.01 V. */
struct outcome {
    int status;
    double value;
};

static struct record *record_of(struct outcome outcome)
{
    struct record *record = record_new();
    struct check contact = check_blank("contact.present", "Present");
    struct check vf = check_blank("backlight.Vf", "Forward voltage");

    record->module.name = "m";
    contact.status = STATUS_PASS;
    contact.observed = true;
    record_add(record, &contact);
    vf.value = outcome.value;
    vf.uncertainty = 0.01;
    vf.min = 3.8;
    vf.max = 4.2;
    if (outcome.status != ABSENT) {
        vf.status = outcome.status;
        record_add(record, &vf);
    }
    record_finish(record);
    return record;
}

/* Frees both records. */
static void assert_comparison(struct record *before, struct record *after,
                              struct comparison_options options, enum change_kind kind,
                              enum verdict verdict)
{
    struct comparison *comparison = comparison_new(before, after, options);

    for (enum change_kind other = 0; other < CHANGE_NONE; other++)
        ck_assert_int_eq(comparison->by_kind[other], other == kind);
    ck_assert_int_eq(comparison_verdict(comparison), verdict);
    comparison_free(comparison);
    record_free(before);
    record_free(after);
}

static const struct {
    struct outcome before, after;
    enum change_kind kind;
    bool regression;
} CHANGES[] = {
    {{STATUS_PASS, 4.1}, {STATUS_PASS, 4.119}, CHANGE_NONE, false},
    {{STATUS_PASS, 4.1}, {STATUS_PASS, 4.121}, CHANGE_SHRANK, true},
    {{STATUS_PASS, 3.9}, {STATUS_PASS, 3.85}, CHANGE_SHRANK, true},
    {{STATUS_PASS, 4.1}, {STATUS_PASS, 4.0}, CHANGE_MOVED, false},
    {{STATUS_PASS, 4.1}, {STATUS_FAIL, 4.3}, CHANGE_WORSE, true},
    {{STATUS_PASS, 4.1}, {STATUS_INCONCLUSIVE, 4.2}, CHANGE_WORSE, true},
    {{STATUS_PASS, 4.1}, {STATUS_UNTESTED, NAN}, CHANGE_UNPROVEN, true},
    {{STATUS_PASS, 4.1}, {ABSENT, NAN}, CHANGE_UNPROVEN, true},
    {{STATUS_FAIL, 4.3}, {STATUS_FAIL, 4.3}, CHANGE_NONE, false},
    {{STATUS_FAIL, 4.3}, {STATUS_PASS, 4.1}, CHANGE_BETTER, false},
    {{STATUS_FAIL, 4.3}, {STATUS_UNTESTED, NAN}, CHANGE_OTHER, false},
    {{STATUS_FAIL, 4.3}, {STATUS_INCONCLUSIVE, 4.2}, CHANGE_OTHER, false},
    {{ABSENT, NAN}, {STATUS_FAIL, 4.3}, CHANGE_WORSE, true},
    {{ABSENT, NAN}, {STATUS_PASS, 4.0}, CHANGE_OTHER, false},
};

START_TEST(each_change_is_named_and_only_bad_news_regresses)
{
    for (int strict = 0; strict <= 1; strict++) {
        bool regression = strict ? CHANGES[_i].kind != CHANGE_NONE : CHANGES[_i].regression;

        assert_comparison(record_of(CHANGES[_i].before), record_of(CHANGES[_i].after),
                          (struct comparison_options){.strict = strict}, CHANGES[_i].kind,
                          regression ? VERDICT_FAIL : VERDICT_PASS);
    }
}
END_TEST

static const struct outcome GOOD = {STATUS_PASS, 4.0};
static const struct comparison_options USUAL = {0};

START_TEST(a_run_of_chosen_checks_is_not_blamed_for_the_rest)
{
    assert_comparison(record_of(GOOD), record_of((struct outcome){ABSENT, NAN}),
                      (struct comparison_options){.partial = true}, CHANGE_NONE, VERDICT_PASS);
}
END_TEST

START_TEST(a_rig_error_is_no_regression_and_no_baseline)
{
    struct record *good = record_of(GOOD);
    struct record *broken = record_of((struct outcome){STATUS_UNTESTED, NAN});
    struct error error = {0};

    broken->verdict = VERDICT_ERROR;
    ck_assert(!comparison_possible(broken, "old", good, &error));
    assert_contains(error.message, "old: this run ended in an error");
    assert_comparison(good, broken, USUAL, CHANGE_NONE, VERDICT_ERROR);
}
END_TEST

START_TEST(a_worse_verdict_regresses_even_if_no_check_changed)
{
    struct record *after = record_of(GOOD);

    after->verdict = VERDICT_INCONCLUSIVE;
    assert_comparison(record_of(GOOD), after, USUAL, CHANGE_NONE, VERDICT_FAIL);
}
END_TEST

START_TEST(an_edited_limit_is_not_taken_for_drift)
{
    struct record *after = record_of(GOOD);

    record_find(after, "backlight.Vf")->max = 4.1;
    assert_comparison(record_of(GOOD), after, USUAL, CHANGE_LIMIT, VERDICT_PASS);
}
END_TEST

START_TEST(brackets_must_come_apart_and_a_greater_need_is_less_margin)
{
    for (int apart = 0; apart <= 1; apart++) {
        struct record *after = sample_record("x");
        struct check *need = record_find(after, "timing.8bit.twhE");

        need->low = need->high + apart;
        need->high += 17;
        assert_comparison(sample_record("x"), after, USUAL, apart ? CHANGE_SHRANK : CHANGE_NONE,
                          apart ? VERDICT_FAIL : VERDICT_PASS);
    }
}
END_TEST

static const struct {
    const char *rules[3];
    struct outcome before, after;
    bool regression;
} TOLERATED[] = {
    {{"1%"}, {STATUS_PASS, 4.0}, {STATUS_PASS, 4.06}, false},
    {{"1 %"}, {STATUS_PASS, 4.0}, {STATUS_PASS, 4.061}, true},
    {{"1%"}, {STATUS_PASS, 4.0}, {STATUS_PASS, 3.941}, false},
    {{"1%"}, {STATUS_PASS, 4.0}, {STATUS_PASS, 3.939}, true},
    {{"50%"}, {STATUS_PASS, 4.1}, {STATUS_FAIL, 4.3}, true},
    {{"50%"}, {STATUS_PASS, 4.1}, {STATUS_INCONCLUSIVE, 4.2}, true},
    {{"50%"}, {STATUS_PASS, 4.1}, {STATUS_UNTESTED, NAN}, true},
    {{"info=5%"}, {STATUS_INFO, 4.0}, {STATUS_INFO, 4.2}, false},
    {{"info=5%"}, {STATUS_PASS, 4.0}, {STATUS_PASS, 4.1}, true},
    {{"contact=5%"}, {STATUS_PASS, 4.0}, {STATUS_PASS, 4.1}, true},
    {{"backlight=5%", "0%"}, {STATUS_PASS, 4.0}, {STATUS_PASS, 4.1}, false},
    {{"backlight.Vf=1%", "backlight=5%"}, {STATUS_PASS, 4.0}, {STATUS_PASS, 4.1}, true},
};

START_TEST(a_tolerance_excuses_a_small_move_and_never_a_change_of_status)
{
    struct record *before = record_of(TOLERATED[_i].before);
    struct record *after = record_of(TOLERATED[_i].after);
    struct comparison_options options = {0};
    struct error error = {0};

    ck_assert(tolerance_parse(TOLERATED[_i].rules, before, &options.tolerance, &error));
    for (int strict = 0; strict <= 1; strict++) {
        options.strict = strict;
        struct comparison *comparison = comparison_new(before, after, options);

        ck_assert_int_eq(comparison->regressions, TOLERATED[_i].regression);
        ck_assert_int_eq(comparison->tolerated, !TOLERATED[_i].regression);
        comparison_free(comparison);
    }
    record_free(before);
    record_free(after);
}
END_TEST

static const struct {
    const char *rule, *message;
} BAD_TOLERANCES[] = {
    {"5", "not a percentage"},
    {"-1%", "not a percentage"},
    {"5mV", "not a percentage"},
    {"=5%", "not a percentage"},
    {"backlight.Vg=5%", "did you mean backlight.Vf?"},
    {"back=5%", "no check or group 'back'"},
};

START_TEST(a_mistyped_tolerance_is_refused)
{
    struct record *baseline = record_of(GOOD);
    struct tolerance tolerance;
    struct error error = {0};

    ck_assert(!tolerance_parse((const char *[]){BAD_TOLERANCES[_i].rule, NULL}, baseline,
                               &tolerance, &error));
    assert_contains(error.message, BAD_TOLERANCES[_i].message);
    record_free(baseline);
}
END_TEST

START_TEST(rounding_in_the_file_is_no_change)
{
    struct record *exact = sample_record("x");
    struct error error = {0};

    record_find(exact, "backlight.Vf")->uncertainty = 0;
    json_t *json = record_to_json(exact);
    assert_comparison(record_from_json(json, "json", &error), exact,
                      (struct comparison_options){.strict = true}, CHANGE_NONE, VERDICT_PASS);
    json_decref(json);
}
END_TEST

/* Each run's waveform has the run's number for its title. */
static struct record *soak_of(const struct outcome *outcomes, size_t count)
{
    struct soak *soak = soak_new();

    for (size_t i = 0; i < count; i++) {
        struct record *run = record_of(outcomes[i]);

        g_ptr_array_add(run->waveforms, sample_waveform((char[]){(char)('1' + i), '\0'}));
        record_find(run, "backlight.Vf")->waveform = "timing.8bit.twhE";
        run->rig_time_s = 1;
        soak_add(soak, run);
    }
    return soak_finish(soak);
}

START_TEST(one_bad_run_fails_a_soak_and_is_named)
{
    static const struct outcome runs[] = {
        {STATUS_PASS, 4.0}, {STATUS_PASS, 4.1},     {STATUS_FAIL, 4.3},
        {STATUS_PASS, 4.0}, {STATUS_UNTESTED, NAN},
    };
    struct record *summary = soak_of(runs, G_N_ELEMENTS(runs));
    const struct check *vf = record_find(summary, "backlight.Vf");
    const struct waveform *waveform = summary->waveforms->pdata[0];

    ck_assert_int_eq(summary->verdict, VERDICT_FAIL);
    ck_assert_int_eq(summary->runs_by_verdict[VERDICT_PASS], 4);
    ck_assert_double_eq(summary->rig_time_s, 5);
    ck_assert_double_eq(vf->value, 4.3);
    ck_assert_int_eq(vf->repeat.values, 4);
    ck_assert_double_eq_tol(vf->repeat.mean, 4.1, 1e-9);
    ck_assert_double_eq_tol(vf->repeat.deviation, sqrt(0.06 / 3), 1e-9);
    ck_assert_double_eq(vf->repeat.lowest, 4.0);
    ck_assert_double_eq(vf->repeat.highest, 4.3);
    ck_assert_uint_eq(summary->warnings->len, 1);
    assert_contains(summary->warnings->pdata[0],
                    "backlight.Vf is intermittent: fail in 1 of 5 runs, first in run 3");
    ck_assert_uint_eq(summary->waveforms->len, 1);
    ck_assert_str_eq(waveform->title, "3");
    ck_assert_str_eq(waveform->name, vf->waveform);
    record_free(summary);
}
END_TEST

START_TEST(a_soak_that_passes_shows_its_least_margin)
{
    static const struct outcome runs[] = {
        {STATUS_PASS, 4.0}, {STATUS_PASS, 3.85}, {STATUS_PASS, 4.1}};
    struct record *summary = soak_of(runs, G_N_ELEMENTS(runs));
    json_t *json = record_to_json(summary);
    struct error error = {0};
    struct record *loaded = record_from_json(json, "json", &error);

    ck_assert_int_eq(loaded->verdict, VERDICT_PASS);
    ck_assert_int_eq(loaded->runs_by_verdict[VERDICT_PASS], 3);
    ck_assert_double_eq(record_find(loaded, "backlight.Vf")->value, 3.85);
    ck_assert_double_eq(record_find(loaded, "backlight.Vf")->repeat.highest, 4.1);
    ck_assert_uint_eq(loaded->warnings->len, 0);
    json_decref(json);
    record_free(loaded);
    record_free(summary);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_change_is_named_and_only_bad_news_regresses, 0,
                        G_N_ELEMENTS(CHANGES));
    tcase_add_test(tests, a_run_of_chosen_checks_is_not_blamed_for_the_rest);
    tcase_add_loop_test(tests, a_tolerance_excuses_a_small_move_and_never_a_change_of_status, 0,
                        G_N_ELEMENTS(TOLERATED));
    tcase_add_loop_test(tests, a_mistyped_tolerance_is_refused, 0, G_N_ELEMENTS(BAD_TOLERANCES));
    tcase_add_test(tests, a_rig_error_is_no_regression_and_no_baseline);
    tcase_add_test(tests, a_worse_verdict_regresses_even_if_no_check_changed);
    tcase_add_test(tests, an_edited_limit_is_not_taken_for_drift);
    tcase_add_test(tests, brackets_must_come_apart_and_a_greater_need_is_less_margin);
    tcase_add_test(tests, rounding_in_the_file_is_no_change);
    tcase_add_test(tests, one_bad_run_fails_a_soak_and_is_named);
    tcase_add_test(tests, a_soak_that_passes_shows_its_least_margin);
}
