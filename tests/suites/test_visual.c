/* The visual suite, with an operator who looks at the simulated glass. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/trial_run.h"

static bool look_alike(const struct screen *a, const struct screen *b)
{
    for (int i = 0; i < a->width * a->height; i++) {
        if (a->cells[i] != b->cells[i])
            return false;
        for (int row = 0; a->text && row < GLYPH_HEIGHT; row++)
            if (screen_glyph_row(a, a->cells[i], row) != screen_glyph_row(b, b->cells[i], row))
                return false;
    }
    return true;
}

/* Says yes if the glass is as expected. Its photometer reads 5 cd/m2 for each milliampere. */
static struct answer look(void *module, const struct question *question)
{
    const double luminance_per_ampere = 5000;

    if (question->unit)
        return (struct answer){.kind = ANSWER_NUMBER,
                               .number = luminance_per_ampere *
                                         sim_module_probe(module, 0, METER_LED_CURRENT)};
    struct screen *glass = sim_module_glass(module, 0);
    bool same = look_alike(glass, question->expected);

    screen_free(glass);
    return same ? (struct answer){.kind = ANSWER_YES}
                : (struct answer){.kind = ANSWER_NO, .note = "a line is missing"};
}

static struct answer skip(void *module G_GNUC_UNUSED, const struct question *question G_GNUC_UNUSED)
{
    return (struct answer){.kind = ANSWER_SKIPPED};
}

/* Finds the text clear only near the top of BTHQ 21603's range of VLCD. */
static struct answer squint(void *module, const struct question *question)
{
    double vlcd = sim_module_probe(module, 0, METER_VDD) - sim_module_probe(module, 0, METER_V0);

    if (strcmp(question->id, "visual.contrast") != 0)
        return skip(module, question);
    return (struct answer){.kind = vlcd > 4.5 && vlcd < 4.65 ? ANSWER_YES : ANSWER_NO};
}

static struct outcome inspect(const char *module, const char *fault,
                              struct answer (*ask)(void *, const struct question *))
{
    return trial_run((struct trial_run){
        .module = module,
        .rig = "ft2232h",
        .faults = fault,
        .ask = ask,
        .plan = scratch_file("plan.yaml", "{format: 1, buses: first, suites: [visual]}")});
}

START_TEST(a_good_glass_shows_every_picture)
{
    struct outcome outcome = inspect(shipped_modules[_i], NULL, look);
    const struct check *border = record_find(outcome.record, "visual.border");

    ck_assert_int_eq(record_tally(outcome.record).by_status[STATUS_FAIL], 0);
    ck_assert(border->status == STATUS_PASS && border->by_operator);
    ck_assert_int_eq(status_of(&outcome, "visual.text.1"), STATUS_PASS);
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_dead_line_fails_with_the_operators_note)
{
    struct outcome outcome = inspect(shipped_modules[_i], _i % 2 ? "column=13" : "row=1", look);

    ck_assert_str_eq(outcome.cause->id, "visual.all-on");
    ck_assert(outcome.cause->status == STATUS_FAIL && outcome.cause->by_operator);
    assert_contains(outcome.cause->reason, "a line is missing");
    record_free(outcome.record);
}
END_TEST

START_TEST(cosmetic_rows_and_each_chip_are_asked_about)
{
    struct outcome outcome = inspect("bg12864c", NULL, look);

    ck_assert_int_eq(status_of(&outcome, "cosmetic.bubbles"), STATUS_PASS);
    ck_assert_int_eq(status_of(&outcome, "visual.chips"), STATUS_PASS);
    record_free(outcome.record);
}
END_TEST

/* Both LEDs are lit below their test current: 18 mA gives 90 of 100 cd/m2, 30 mA 150 of 36. */
START_TEST(luminance_below_the_test_current_is_a_lower_bound)
{
    struct outcome dim = inspect("bthq21603", NULL, look);
    struct outcome bright = inspect("bthq22008", NULL, look);
    const struct check *check = record_find(bright.record, "backlight.Lv");

    ck_assert_int_eq(status_of(&dim, "backlight.Lv"), STATUS_UNTESTED);
    ck_assert(check->status == STATUS_PASS && check->by_operator);
    ck_assert(check->value > 145 && check->value <= 150);
    record_free(dim.record);
    record_free(bright.record);
}
END_TEST

START_TEST(contrast_is_tried_across_the_range)
{
    struct outcome inside = inspect("bthq21603", NULL, squint);
    struct outcome outside = inspect("bthq22008", NULL, squint);

    ck_assert_int_eq(status_of(&inside, "visual.contrast"), STATUS_PASS);
    ck_assert_str_eq(record_find(inside.record, "visual.contrast")->condition, "VLCD = 4.60 V");
    ck_assert_int_eq(status_of(&outside, "visual.contrast"), STATUS_FAIL);
    record_free(inside.record);
    record_free(outside.record);
}
END_TEST

START_TEST(without_answers_nothing_is_decided)
{
    struct outcome outcome = inspect("bg12864c", "row=5", _i ? skip : NULL);
    const struct check *check = record_find(outcome.record, "cosmetic.scratches");

    ck_assert_int_eq(outcome.record->verdict, VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(status_of(&outcome, "visual.all-on"), STATUS_UNTESTED);
    ck_assert(check->status == STATUS_UNTESTED && !check->by_operator);
    assert_contains(check->reason, _i ? "skipped" : "needs an operator");
    ck_assert_str_eq(check->needs, NEEDS_CAMERA);
    ck_assert((outcome.record->rig_time_s > 0) == _i);
    ck_assert((record_find(outcome.record, "seen.glass") != NULL) == _i);
    record_free(outcome.record);
}
END_TEST

static struct question last_question;

static struct answer count_along(void *module, const struct question *question)
{
    ck_assert_int_eq(question->place, last_question.place + 1);
    last_question = *question;
    return look(module, question);
}

START_TEST(the_last_question_is_the_one_that_was_announced)
{
    last_question = (struct question){0};
    record_free(inspect(shipped_modules[_i], NULL, count_along).record);
    ck_assert_int_gt(last_question.count, 5);
    ck_assert_int_eq(last_question.place, last_question.count);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_good_glass_shows_every_picture, 0, SHIPPED_MODULES);
    tcase_add_loop_test(tests, a_dead_line_fails_with_the_operators_note, 0, SHIPPED_MODULES);
    tcase_add_loop_test(tests, the_last_question_is_the_one_that_was_announced, 0, SHIPPED_MODULES);
    tcase_add_test(tests, cosmetic_rows_and_each_chip_are_asked_about);
    tcase_add_test(tests, luminance_below_the_test_current_is_a_lower_bound);
    tcase_add_test(tests, contrast_is_tried_across_the_range);
    tcase_add_loop_test(tests, without_answers_nothing_is_decided, 0, 2);
}
