#include "bench/record/aspect.h"
#include "bench/record/json.h"
#include "tests/support/harness.h"
#include "tests/support/sample_record.h"

#include <unistd.h>

#define HEAD "{\"format\": 1, \"module\": \"m\", \"verdict\": \"pass\", \"simulated\": false"

static struct record *through_a_file(struct record *record)
{
    g_autofree char *text = record_to_text(record);
    struct error error = {0};

    record_free(record);
    scratch_file(RECORD_FILE, text);
    record = record_load(scratch_folder(), &error);
    ck_assert_msg(record != NULL, "%s", error.message);
    return record;
}

START_TEST(a_record_comes_back_as_it_went)
{
    struct record *record = sample_record("Prüfer \"7\"\n");

    record_find(record, "backlight.Vf")->value = 4.01;
    g_autofree char *before = record_to_text(record);
    record = through_a_file(record);
    g_autofree char *after = record_to_text(record);

    ck_assert_str_eq(before, after);
    ck_assert_str_eq(record->serial, "Prüfer \"7\"\n");
    ck_assert_double_eq(check_margin(record_find(record, "timing.8bit.twhE")), 450 - 617);
    ck_assert_double_nan(record_find(record, "timing.8bit.twhE")->max);
    record_free(record);
}
END_TEST

START_TEST(numbers_are_tidy_and_absent_limits_null)
{
    struct record *record = sample_record("x");

    record_find(record, "supply.I0")->value = 41234567.8;
    g_autofree char *text = record_to_text(record);
    assert_contains(text, "\"value\": 4.01235,");
    assert_contains(text, "\"value\": 41234568,");
    assert_contains(text, "\"min\": 450,");
    assert_contains(text, "\"max\": null,");
    assert_contains(text, "\"rig_time_s\": 0.84,");
    assert_contains(text, "\"rows_proven\": 1,");
    assert_contains(text, "\"rows_total\": 3,");
    assert_contains(text, "\"cause\": \"timing.8bit.twhE\",");
    assert_contains(text, "\"vcd\": \"waves/timing.8bit.twhE.vcd\"");
    record_free(record);
}
END_TEST

START_TEST(text_that_is_not_utf8_does_not_lose_the_record)
{
    struct record *record = through_a_file(sample_record("A\xFF\x1B"));

    ck_assert_str_eq(record->serial, "A\uFFFD\x1B");
    record_free(record);
}
END_TEST

START_TEST(what_a_file_leaves_out_is_not_invented)
{
    struct error error = {0};
    const char *path = scratch_file("r.json", HEAD ", \"checks\": [], \"later\": 1}");
    struct record *record = record_load(path, &error);

    ck_assert_ptr_nonnull(record);
    ck_assert_ptr_null(record->run_id);
    ck_assert_ptr_null(record->host);
    ck_assert_ptr_null(record->started);
    ck_assert_int_eq(record->seed, -1);
    record_free(record);
}
END_TEST

START_TEST(an_unseen_backlight_survives_with_no_row_to_show_for_it)
{
    struct record *record = record_new();

    record->module.name = "m";
    record->has_backlight = _i;
    record = through_a_file(record);
    g_autofree char *unseen = aspects_text(record_unseen(record));
    ck_assert_str_eq(unseen, _i ? "logic, memory, supply, backlight, timing, glass"
                                : "logic, memory, supply, timing, glass");
    record_free(record);
}
END_TEST

/* Whether `whole` has all that `part` has; it may have gained fields since. */
static bool holds(json_t *whole, json_t *part)
{
    bool all = json_array_size(whole) == json_array_size(part);
    const char *key;
    json_t *value;

    if (whole == NULL || (!json_is_object(part) && !json_is_array(part)))
        return json_equal(whole, part);
    json_object_foreach(part, key, value)
        ck_assert_msg(holds(json_object_get(whole, key), value), "\"%s\" is lost or changed", key);
    for (size_t i = 0; all && i < json_array_size(part); i++)
        all = holds(json_array_get(whole, i), json_array_get(part, i));
    return all;
}

/* The file stands for the records that users keep. It is never written again. */
START_TEST(a_record_of_format_1_opens_whole)
{
    const char *path = "tests/formats/result-1.json";
    struct error error = {0};
    struct record *record = record_load(path, &error);

    ck_assert_msg(record != NULL, "%s", error.message);
    json_t *stored = json_load_file(path, 0, NULL);
    json_t *opened = record_to_json(record);
    ck_assert(holds(opened, stored));
    json_decref(opened);
    json_decref(stored);
    record_free(record);
}
END_TEST

static const struct {
    const char *text, *message;
} MISTAKES[] = {
    {"{\"format\": 2}", "has format 2"},
    {"[1]", "not an lcdbench record"},
    {HEAD ",\n\"checks\": [", "r.json:2: this is cut short"},
    {HEAD "}", "\"checks\" is missing"},
    {HEAD ", \"checks\": [], \"unseen\": [3]}", "unseen[0]: it must be text"},
    {HEAD ", \"checks\": 3}", "\"checks\" must be a list"},
    {HEAD ", \"checks\": [7]}", "checks[0]: it must be an object"},
    {HEAD ", \"checks\": [{\"id\": \"a\"}]}", "checks[0]: \"status\" is missing"},
    {HEAD ", \"checks\": [{\"id\": \"a\", \"status\": \"ok\"}]}", "must be one of: pass, fail"},
    {HEAD ", \"checks\": [{\"id\": \"a\", \"status\": \"pass\", \"min\": \"4\"}]}",
     "\"min\" must be a number"},
    {HEAD ", \"checks\": [{\"id\": \"a\", \"status\": \"pass\"}, {\"id\": \"a\", \"status\": "
          "\"fail\"}]}",
     "checks[1]: the id \"a\" is used twice"},
    {HEAD ", \"checks\": [], \"rig\": {\"name\": 5}}", "rig: \"name\" must be text"},
    {"{\"format\": 1, \"module\": \"m\", \"verdict\": \"pass\", \"checks\": []}",
     "\"simulated\" is missing"},
};

START_TEST(a_bad_file_is_refused_with_its_place)
{
    struct error error = {0};

    ck_assert_ptr_null(record_load(scratch_file("r.json", MISTAKES[_i].text), &error));
    ck_assert_int_eq(error.kind, ERROR_INPUT);
    assert_contains(error.message, MISTAKES[_i].message);
}
END_TEST

START_TEST(a_huge_file_is_refused)
{
    struct error error = {0};
    const char *path = scratch_file("r.json", HEAD);

    ck_assert_int_eq(truncate(path, RECORD_MAX_BYTES + 1), 0);
    ck_assert_ptr_null(record_load(path, &error));
    assert_contains(error.message, "over the limit");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_record_comes_back_as_it_went);
    tcase_add_test(tests, numbers_are_tidy_and_absent_limits_null);
    tcase_add_test(tests, text_that_is_not_utf8_does_not_lose_the_record);
    tcase_add_test(tests, what_a_file_leaves_out_is_not_invented);
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_its_place, 0, G_N_ELEMENTS(MISTAKES));
    tcase_add_test(tests, a_record_of_format_1_opens_whole);
    tcase_add_loop_test(tests, an_unseen_backlight_survives_with_no_row_to_show_for_it, 0, 2);
    tcase_add_test(tests, a_huge_file_is_refused);
}
