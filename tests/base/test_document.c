/* Quantities, text files and YAML documents, as people type and save them. */
#include "bench/base/document.h"
#include "bench/base/text.h"
#include "tests/support/harness.h"

static const struct {
    const char *text;
    enum dimension dimension;
    double value;
} spellings[] = {
    {"3.3V", DIMENSION_VOLTAGE, 3.3},
    {" 3.3 v ", DIMENSION_VOLTAGE, 3.3},
    {"\u22120.3\u00A0V", DIMENSION_VOLTAGE, -0.3},
    {"450 ns", DIMENSION_TIME, 450e-9},
    {"2us", DIMENSION_TIME, 2e-6},
    {"2 \u00B5s", DIMENSION_TIME, 2e-6},
    {"2 \u03BCsec", DIMENSION_TIME, 2e-6},
    {"4.7 k\u03A9", DIMENSION_RESISTANCE, 4700},
    {"1 Mohm", DIMENSION_RESISTANCE, 1e6},
    {"100 mohm", DIMENSION_RESISTANCE, 0.1},
    {"25 \u00B0C", DIMENSION_TEMPERATURE, 25},
    {"0.5 %", DIMENSION_NONE, 0.005},
};

START_TEST(quantities_are_read_however_they_are_spelt)
{
    struct error error = {0};
    double value = 0;

    ck_assert_msg(quantity_parse_as(spellings[_i].text, spellings[_i].dimension, &value, &error),
                  "%s", error.message);
    ck_assert_double_eq_tol(value, spellings[_i].value, fabs(spellings[_i].value) * 1e-12);
}
END_TEST

START_TEST(quantities_are_shown_with_the_prefix_that_suits)
{
    ck_assert_str_eq(picos_text(233333).text, "233.3 ns");
    ck_assert_str_eq(picos_text(999999).text, "1 us");
    ck_assert_str_eq(picos_text(0).text, "0 ns");
    ck_assert_str_eq(quantity_text(-0.00045, DIMENSION_CURRENT).text, "-450 uA");
}
END_TEST

static const char *const encodings[][2] = {
    {"UTF-8", ""},    {"UTF-8", "\uFEFF"},    {"UTF-16LE", "\uFEFF"}, {"UTF-16BE", "\uFEFF"},
    {"UTF-16LE", ""}, {"UTF-32LE", "\uFEFF"}, {"WINDOWS-1252", ""},
};

START_TEST(a_file_reads_and_hashes_the_same_however_it_was_saved)
{
    g_autofree char *text = g_strconcat(encodings[_i][1], "format: 1\r\nwait: 2 \u00B5s\r\n", NULL);
    gsize size = 0;
    g_autofree char *saved = g_convert(text, -1, encodings[_i][0], "UTF-8", NULL, &size, NULL);
    struct error error = {0};
    struct document *document =
        document_load(scratch_bytes("a.yaml", saved, size), "plan", 1, &error);
    struct document *clean =
        document_load(scratch_file("b.yaml", "format: 1\nwait: 2 \u00B5s\n"), "plan", 1, &error);

    ck_assert_msg(document != NULL, "%s", error.message);
    ck_assert_int_eq(node_time(node_find(document_root(document), "wait"), 0), 2 * MICROSECOND);
    ck_assert_str_eq(document_hash(document), document_hash(clean));
    document_free(document);
    document_free(clean);
}
END_TEST

static const char *const mistakes[][2] = {
    {"", "a.yaml:1: is empty"},
    {"row: {}\n", "a.yaml:1: no format is given"},
    {"```yaml\nformat: 1\n```\n", "remove the Markdown fence"},
    {"format: 2\n", "a.yaml:1: format 2 is newer"},
    {"format: 1\nrow:\n\tmin: 1 ns\n",
     "a.yaml:3: not YAML: found character that cannot start any token; indent with spaces"},
    {"format: 1\nrow: {}\nrow: {}\n", "a.yaml:3: 'row' is already given on line 2"},
    {"format: 1\nrwo: {}\n", "a.yaml:2: unknown key 'rwo'; did you mean row?"},
    {"format: 1\nrow:\n  min: 450\n", "a.yaml:3: '450' has no unit; write a time, like 450 ns"},
    {"format: 1\nrow:\n  min: 4 V\n", "a.yaml:3: '4 V' has the wrong unit"},
    {"format: 1\nrow:\n  min: 4,5 ns\n", "a.yaml:3: '4,5 ns' has a comma"},
    {"format: 1\nrow: {min: 4,5 ns}\n", "a.yaml:2: a comma cuts the value of 'min' short"},
    {"format: 1\nrow:\n  min: nan ns\n", "a.yaml:3: 'nan ns' is not a number"},
    {"format: 1\nrow:\n  min: -1 ns\n", "a.yaml:3: min cannot be -1 ns"},
    {"format: 1\nrow:\n\u00A0\u00A0min:\u00A0450\n", "a.yaml:3: '450' has no unit"},
    {"format: 1\nrow: [1]\n", "a.yaml:2: row must be a set of keys"},
    {"format: 1\nrow: {}\n", "a.yaml:2: row has no 'min'"},
    {"format: 1\nrow: *other\n", "a.yaml:2: *other names no anchor"},
    {"format: 1\n---\nformat: 1\n", "a.yaml:3: a second document"},
    {"format: 1\nrow: [[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]\n", "a.yaml:2: nested more than 16"},
};

START_TEST(a_mistake_is_given_with_its_line_and_cure)
{
    struct error error = {0};
    struct document *document =
        document_load(scratch_file("a.yaml", mistakes[_i][0]), "plan", 1, &error);

    if (document != NULL) {
        const struct node *row = node_find(document_root(document), "row");

        NODE_ALLOW(document_root(document), "format", "row");
        NODE_ALLOW(row, "min");
        node_time(node_require(row, "min"), 0);
    }
    ck_assert_int_eq(error.kind, ERROR_INPUT);
    assert_contains(error.message, mistakes[_i][1]);
    document_free(document);
}
END_TEST

START_TEST(endless_and_binary_files_are_refused)
{
    struct error endless = {0}, binary = {0};

    ck_assert_ptr_null(text_read_file("/dev/zero", DOCUMENT_MAX_BYTES, &endless));
    assert_contains(endless.message, "over the limit of 1024 KiB");
    ck_assert_ptr_null(text_read_file(scratch_bytes("a.zip", "PK\3\4\0\0\0", 7), 100, &binary));
    assert_contains(binary.message, "is not text");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, quantities_are_read_however_they_are_spelt, 0,
                        G_N_ELEMENTS(spellings));
    tcase_add_test(tests, quantities_are_shown_with_the_prefix_that_suits);
    tcase_add_loop_test(tests, a_file_reads_and_hashes_the_same_however_it_was_saved, 0,
                        G_N_ELEMENTS(encodings));
    tcase_add_loop_test(tests, a_mistake_is_given_with_its_line_and_cure, 0,
                        G_N_ELEMENTS(mistakes));
    tcase_add_test(tests, endless_and_binary_files_are_refused);
}
