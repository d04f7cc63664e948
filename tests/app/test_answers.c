/* What an operator may type at a question, and what a scanner must not get away with. */
#include "bench/app/job/terminal_operator.h"
#include "tests/support/harness.h"

enum { REFUSED = -1 };

static const struct {
    const char *unit, *line;
    int kind;
    double number;
} typed[] = {
    {"cd/m2", "1042", REFUSED, 0},
    {"cd/m2", "10.42", REFUSED, 0},
    {"cd/m2", "1042 A", REFUSED, 0},
    {"cd/m2", "S 1042", REFUSED, 0},
    {"cd/m2", "=1042A", REFUSED, 0},
    {"cd/m2", "=1,042", REFUSED, 0},
    {"cd/m2", "=", REFUSED, 0},
    {"cd/m2", "/yes 5", REFUSED, 0},
    {"cd/m2", "=104,5 at the centre", ANSWER_NUMBER, 104.5},
    {"cd/m2", "104 cd/m2", ANSWER_NUMBER, 104},
    {"cd/m2", "/reading 104", ANSWER_NUMBER, 104},
    {"cd/m2", "s", ANSWER_SKIPPED, 0},
    {NULL, "Y123", REFUSED, 0},
    {NULL, "Y 1042", REFUSED, 0},
    {NULL, "NO 24-a7", REFUSED, 0},
    {NULL, "/reading 5", REFUSED, 0},
    {NULL, "", REFUSED, 0},
    {NULL, "Y", ANSWER_YES, 0},
    {NULL, "n 3 dots are dead", ANSWER_NO, 0},
    {NULL, "N DEAD ROW", ANSWER_NO, 0},
    {NULL, "/no ROW 3", ANSWER_NO, 0},
};

START_TEST(a_scan_is_never_an_answer)
{
    const struct question question = {.unit = typed[_i].unit};
    struct answer answer;
    bool taken = terminal_operator_parse(&question, typed[_i].line, &answer, &(struct error){0});

    ck_assert_int_eq(taken ? (int)answer.kind : REFUSED, typed[_i].kind);
    ck_assert(!taken || answer.number == typed[_i].number);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_scan_is_never_an_answer, 0, G_N_ELEMENTS(typed));
}
