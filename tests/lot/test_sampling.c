#include "bench/lot/switching.h"
#include "tests/support/harness.h"

static struct sampling_plan look_up(int64_t size, const char *level_name, const char *aql_name,
                                    bool tightened)
{
    struct error error = {0};
    enum level level = LEVEL_II;
    int aql = 0;

    ck_assert(sampling_parse_level(level_name, &level, &error));
    ck_assert(sampling_parse_aql(aql_name, &aql, &error));
    return sampling_lookup(size, level, aql, tightened);
}

static const struct {
    int64_t size;
    const char *level, *aql;
    struct sampling_plan normal, tightened;
} plans[] = {
    {1000, "II", "1.0", {80, 2}, {80, 1}},
    {1200, "2", "1", {80, 2}, {80, 1}},
    {1201, "ii", "1.0 %", {125, 3}, {125, 2}},
    {500, "II", "0,65", {80, 1}, {125, 1}},        /* arrows down */
    {500, "II", "0.40", {32, 0}, {50, 0}},         /* an arrow up */
    {20, "II", "0.65", {20, 0}, {20, 0}},          /* the whole lot */
    {8, "II", "10", {5, 1}, {8, 1}},               /* the top right corner */
    {600000, "III", "0.015", {800, 0}, {1250, 0}}, /* the bottom left corner */
    {600000, "III", "0.025", {2000, 1}, {3150, 1}},
    {600000, "III", "10", {125, 21}, {125, 18}},
    {5000, "S3", "4.0", {20, 2}, {20, 1}},
    {5000, "I", "6.5", {80, 10}, {80, 8}},
};

START_TEST(plans_are_the_standards)
{
    for (int tightened = 0; tightened <= 1; tightened++) {
        struct sampling_plan found =
            look_up(plans[_i].size, plans[_i].level, plans[_i].aql, tightened);
        struct sampling_plan expected = tightened ? plans[_i].tightened : plans[_i].normal;

        ck_assert_int_eq(found.sample, expected.sample);
        ck_assert_int_eq(found.accept, expected.accept);
    }
}
END_TEST

START_TEST(tightened_is_never_more_lenient)
{
    for (int64_t size = 2; size < LOT_MAX_SIZE; size += size / 2) {
        for (int aql = 0; aql_names[aql]; aql++) {
            struct sampling_plan normal = sampling_lookup(size, _i, aql, false);
            struct sampling_plan tightened = sampling_lookup(size, _i, aql, true);

            ck_assert(normal.accept < normal.sample && tightened.sample <= size);
            ck_assert(tightened.sample >= normal.sample && tightened.accept <= normal.accept);
        }
    }
}
END_TEST

START_TEST(acceptance_is_hypergeometric)
{
    /* 5 of 20 drawn, 4 bad: (C(16,5) + 4 C(16,4)) / C(20,5). */
    ck_assert_double_eq_tol(sampling_acceptance((struct sampling_plan){5, 1}, 20, 4),
                            (4368 + 4 * 1820) / 15504.0, 1e-12);
    ck_assert_double_eq(sampling_acceptance((struct sampling_plan){5, 1}, 20, 17), 0);
    /* With 10 bad it is accepted 15 % of the time, with 11 bad 9.8 %. */
    ck_assert_int_eq(sampling_limiting_quality((struct sampling_plan){5, 1}, 20, 0.1), 11);
}
END_TEST

/* A lot each: Accepted, Rejected, rejected as a reSubmission, accepted on resuming (+), or open. */
static const struct {
    const char *lots;
    enum severity next;
} histories[] = {
    {"", SEVERITY_NORMAL},
    {"RAAAR", SEVERITY_TIGHTENED},
    {"RAAAAR", SEVERITY_NORMAL},
    {"RAAAARR", SEVERITY_TIGHTENED},
    {"RS?", SEVERITY_NORMAL},
    {"RRAAAA", SEVERITY_TIGHTENED},
    {"RRAAAAA", SEVERITY_NORMAL},
    {"RRAAAAAR", SEVERITY_NORMAL},
    {"RRAAAARA", SEVERITY_TIGHTENED},
    {"RRRARARAR", SEVERITY_TIGHTENED},
    {"RRRARARARAR", SEVERITY_STOPPED},
    {"RRRRRRAAAAARRR", SEVERITY_TIGHTENED},
    {"RRRRRRR+R", SEVERITY_TIGHTENED},
    {"RRRRRRR+AAAA", SEVERITY_NORMAL},
};

START_TEST(history_switches_the_severity)
{
    struct switching switching = {0};

    for (const char *at = histories[_i].lots; *at; at++) {
        struct lot lot = {.tightened = switching.severity != SEVERITY_NORMAL,
                          .resubmits = *at == 'S' ? "earlier" : NULL,
                          .resumed = *at == '+'};

        switching_add(&switching, &lot,
                      *at == '?'          ? DECISION_PENDING
                      : strchr("A+", *at) ? DECISION_ACCEPTED
                                          : DECISION_REJECTED);
    }
    ck_assert_int_eq(switching.severity, histories[_i].next);
}
END_TEST

/* Lot size, the two AQLs, then the sample and the two acceptance numbers, at level II. */
static const struct {
    int64_t size;
    const char *major, *minor;
    int64_t sample, accept, minor_accept;
} pairs[] = {
    {1000, "1.0", "4.0", 80, 2, 7},
    {100, "0.40", "4.0", 32, 0, 3}, /* the major class's arrow takes both from 20 to 32 */
    {100, "0.65", "1.0", 20, 0, 0}, /* at 20, AQL 1.0 is an arrow up to 0 in 13 */
    {20, "0.40", "6.5", 20, 0, 3},  /* all 20, by the row for 20 and not that for 32 */
};

START_TEST(two_classes_share_the_larger_sample)
{
    struct lot lot = {.size = pairs[_i].size, .level = LEVEL_II, .two_classes = true};

    ck_assert(sampling_parse_aql(pairs[_i].major, &lot.aql, &(struct error){0}));
    ck_assert(sampling_parse_aql(pairs[_i].minor, &lot.minor_aql, &(struct error){0}));
    lot_look_up_plan(&lot);
    ck_assert_int_eq(lot.plan.sample, pairs[_i].sample);
    ck_assert_int_eq(lot.plan.accept, pairs[_i].accept);
    ck_assert_int_eq(lot.minor_accept, pairs[_i].minor_accept);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, two_classes_share_the_larger_sample, 0, G_N_ELEMENTS(pairs));
    tcase_add_loop_test(tests, plans_are_the_standards, 0, G_N_ELEMENTS(plans));
    tcase_add_loop_test(tests, tightened_is_never_more_lenient, 0, LEVEL_COUNT);
    tcase_add_test(tests, acceptance_is_hypergeometric);
    tcase_add_loop_test(tests, history_switches_the_severity, 0, G_N_ELEMENTS(histories));
}
