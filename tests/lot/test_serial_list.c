#include "bench/lot/serial_list.h"
#include "tests/support/harness.h"

static const struct {
    const char *text, *column;
} same_three[] = {
    {"007\n008\nA-9\n", NULL},
    {"\xEF\xBB\xBFSerial\r\n007\r\n\r\n008\r\nA-9", NULL},
    {"Delivery 4711 from Acme\n\nUnit\n007\n008\nA-9\n", NULL},
    {"Serial numbers;;\n;;\nPos;S/N;Weight, g\n1;007;1,5\n2;008;1,5\n;;\n3;A-9;1,5\nTotal;3;4,5\n",
     NULL},
    {"sep=;\nNum\xE9ro de s\xE9rie;Note\n=\"007\";\"a;\nb\"\n'008;\n\"A-9\";\"\"\"\"\n", NULL},
    {"Note\tSerial No.\nx\t 007\xC2\xA0\ny\t008\nNote\tSerial No.\nz\tA-9\n", NULL},
    {",007,\n,008,\n,A-9,\n", NULL},
    {"Box,Code\n1,007\n1,008\n2,A-9\n", "code"},
    {"Box,Code\n1,007\n1,008\n2,A-9\n", "2"},
};

START_TEST(spreadsheets_read_alike)
{
    struct error error = {0};
    g_auto(GStrv) serials = serial_list_read(scratch_file("list.csv", same_three[_i].text),
                                             same_three[_i].column, &error);

    ck_assert_str_eq(error.message, "");
    g_autofree char *joined = g_strjoinv(" ", serials);
    ck_assert_str_eq(joined, "007 008 A-9");
}
END_TEST

static const struct {
    const char *name, *text, *message;
} refused[] = {
    {"a.csv", "", "holds no serials"},
    {"a.csv", "Serial\n", "holds no serials"},
    {"a.csv", "Serial\nA1\n\na1\n", "a.csv:4: a1 is also on line 2"},
    {"a.csv", "Serial\n1.23457E+11\n2\n", "rounded"},
    {"a.csv", "Serial\n1,23457E+11\n2\n", "a.csv:2: this row has more cells"},
    {"a.csv", "Box,Code\n1,007\n1,008\n", "--column"},
    {"a.csv", "Serial,SN\n1,007\n", "both"},
    {"a.csv", "Box,Serial\n1,007\n2,\n", "a.csv:3: the serial is blank"},
    {"a.csv", "Serial\n\"007\n008\n", "a.csv:2: a quote is never closed"},
    {"a.csv", "Serial\n0\x1B[2J\n", "control character"},
    {"a.csv", "Serial\n\xC4\xF3-1\n", "save it as CSV UTF-8"},
    {"a.xlsx", "PK", "save the sheet as CSV"},
};

START_TEST(doubtful_lists_are_refused_with_their_cause)
{
    struct error error = {0};

    ck_assert_ptr_null(
        serial_list_read(scratch_file(refused[_i].name, refused[_i].text), NULL, &error));
    assert_contains(error.message, refused[_i].message);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, spreadsheets_read_alike, 0, G_N_ELEMENTS(same_three));
    tcase_add_loop_test(tests, doubtful_lists_are_refused_with_their_cause, 0,
                        G_N_ELEMENTS(refused));
}
