#include "bench/lot/inspection.h"
#include "tests/support/harness.h"

/*
 * Each word is an attempt: a serial's letter, then Pass, Fail, Inconclusive, Error, a pass (L) or a
 * Doubt on another test plan, a Simulated failure, or a failure that Came earlier on another host.
 * N made no contact, and X dismisses that. The lot has 6 units, and a plan of 4 that allows 1.
 */
static struct inspection *inspect(const char *attempts)
{
    static const enum verdict verdicts[] = {
        VERDICT_PASS, VERDICT_FAIL, VERDICT_INCONCLUSIVE, VERDICT_ERROR, VERDICT_PASS,
        VERDICT_FAIL, VERDICT_FAIL, VERDICT_INCONCLUSIVE, VERDICT_ERROR, VERDICT_ERROR};
    static const char kinds[] = "PFIELSCDNX";
    g_auto(GStrv) words = g_strsplit(attempts, " ", -1);
    struct lot *lot = lot_new();

    *lot = (struct lot){.module = "m", .size = 6, .plan = {4, 1}, .strings = lot->strings};
    struct inspection *inspection = inspection_new(lot);
    for (char **word = words; *word; word++) {
        char kind = (*word)[1];

        inspection_add(inspection,
                       &(struct attempt){.serial = (char[]){**word, '\0'},
                                         .module = "m",
                                         .started = kind == 'C' ? "1" : "2",
                                         .plan = kind == 'L' || kind == 'D' ? "line" : "incoming",
                                         .detailed = true,
                                         .kind = kind == 'X' ? ATTEMPT_DISMISSAL : ATTEMPT_RUN,
                                         .cause = kind == 'N' ? "nothing makes contact" : NULL,
                                         .simulated = kind == 'S',
                                         .verdict = verdicts[strchr(kinds, kind) - kinds]});
    }
    inspection_decide(inspection);
    return inspection;
}

static const struct {
    const char *attempts;
    enum decision decision;
    int untested, units, first_pass, final_pass;
} cases[] = {
    {"aP bP", DECISION_PENDING, 2, 2, 2, 2},
    {"aP bP cP", DECISION_ACCEPTED, 1, 3, 3, 3}, /* the last unit cannot matter */
    {"aF bF", DECISION_REJECTED, 2, 2, 0, 0},
    {"aF bP cP", DECISION_PENDING, 1, 3, 2, 2},
    {"aP aP AP aP", DECISION_PENDING, 3, 1, 1, 1},
    {"aF aF", DECISION_PENDING, 3, 1, 0, 0},
    {"aF aP bF bP", DECISION_REJECTED, 2, 2, 0, 2}, /* retests do not buy the lot back */
    {"aP aF bP bF", DECISION_REJECTED, 2, 2, 2, 0},
    {"aP aC", DECISION_PENDING, 3, 1, 0, 1},
    {"aE bE cE aP", DECISION_PENDING, 3, 1, 1, 1},
    {"aS bS", DECISION_PENDING, 4, 0, 0, 0},
    {"aF bI cP dP eP", DECISION_PENDING, 0, 5, 3, 3}, /* no spare stands in for a doubtful unit */
    {"aF bI cP dP bP", DECISION_ACCEPTED, 0, 4, 2, 3},
    {"aF bI cP dP bL", DECISION_PENDING, 0, 4, 2, 2},
    {"aF bD cP dP bL bI", DECISION_PENDING, 0, 4, 2, 2}, /* each plan's doubt needs its own pass */
    {"aF bD cP dP bL bI bP", DECISION_ACCEPTED, 0, 4, 2, 3},
    {"aF bI cP dP bF", DECISION_REJECTED, 0, 4, 2, 2},
    {"aP bI cP dP", DECISION_PENDING, 0, 4, 3, 3},    /* though the plan would allow it to be bad */
    {"aN bP cP dP eP", DECISION_PENDING, 1, 4, 4, 4}, /* no contact keeps its place */
    {"aN bP cP dP eP aX", DECISION_ACCEPTED, 0, 4, 4, 4},
    {"aN bP cP dP aX aN", DECISION_PENDING, 1, 3, 3, 3},
    {"aN bF cP dP eP aF", DECISION_REJECTED, 0, 5, 3, 3},
    {"aP bP cP aN", DECISION_PENDING, 1, 3, 3, 3},
    {"aP bP cP aN aP", DECISION_ACCEPTED, 1, 3, 3, 3},
    {"aP bP cP dP eF fF gF", DECISION_ACCEPTED, 0, 6, 4, 4}, /* beyond the sample, and the lot */
};

START_TEST(attempts_decide_the_lot)
{
    struct inspection *inspection = inspect(cases[_i].attempts);

    ck_assert_str_eq(decision_names[inspection->decision], decision_names[cases[_i].decision]);
    ck_assert_int_eq(inspection->untested, cases[_i].untested);
    ck_assert_int_eq(inspection->units->len, cases[_i].units);
    ck_assert_int_eq(inspection->first_pass, cases[_i].first_pass);
    ck_assert_int_eq(inspection->final_pass, cases[_i].final_pass);
    inspection_free(inspection);
}
END_TEST

START_TEST(no_further_attempt_undoes_a_rejection)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    int rejections = 0;

    for (int round = 0; round < 200; round++) {
        g_autoptr(GString) attempts = g_string_new("aE");
        bool rejected = false;

        for (int step = 0; step < 12; step++) {
            g_string_append_printf(attempts, " %c%c", g_rand_int_range(random, 'a', 'h'),
                                   "PPPFIELC"[g_rand_int_range(random, 0, 8)]);
            struct inspection *inspection = inspect(attempts->str);
            ck_assert_msg(!rejected || inspection->decision == DECISION_REJECTED, "%s",
                          attempts->str);
            rejected = inspection->decision == DECISION_REJECTED;
            inspection_free(inspection);
        }
        rejections += rejected;
    }
    ck_assert_int_gt(rejections, 20);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, attempts_decide_the_lot, 0, G_N_ELEMENTS(cases));
    tcase_add_test(tests, no_further_attempt_undoes_a_rejection);
}
