/* The timing search against a scripted part, and the checks that its brackets become. */
#include "suites/timing/judge.h"
#include "tests/support/harness.h"
#include "tests/support/tap.h"

#include <math.h>

enum { PER_ROUND = 12 };

static struct part {
    picos need;
    double band;      /* the share of `need` below it in which a transfer may work by luck */
    picos grain;      /* the rig rounds each request up to this */
    picos doubt;      /* and knows what it gave to within this; an analyser knows exactly */
    int stalls;       /* rounds still to come that USB stretches */
    int rounds, seen; /* so far, and of those on the analyser */
} part;

static struct unit *unit;
static GRand *luck;

static bool trial(struct probe *probe, picos request)
{
    picos given = part.grain ? (request + part.grain - 1) / part.grain * part.grain : request;
    picos doubt = probe->capture ? 0 : part.doubt;
    picos high = part.stalls-- > 0 ? UNBOUNDED : given + doubt;
    bool worked = true;

    part.rounds++;
    part.seen += probe->capture;
    probe->attempt->low = given - doubt;
    for (int i = 0; i < PER_ROUND; i++) {
        g_array_append_val(probe->highs, high);
        worked &= (double)given >= (double)part.need * (1 - part.band * g_rand_double(luck));
    }
    return worked;
}

static struct probe probe_of(struct part scripted)
{
    struct probe probe = probe_new(unit, INTERVAL_ACTIVE, DIRECTION_WRITE, trial, NULL);

    part = scripted;
    probe.top = 2000 * NANOSECOND;
    return probe;
}

static void open_unit(void)
{
    unit = tap_open((struct trial_run){.module = "bthq21603"});
    luck = g_rand_new_with_seed(1);
}

static void close_unit(void)
{
    g_rand_free(luck);
    tap_close();
}

START_TEST(a_sharp_threshold_is_found_to_the_nanosecond)
{
    for (picos need = 2 * NANOSECOND; need <= 2000 * NANOSECOND; need += 37 * NANOSECOND) {
        struct probe probe = probe_of((struct part){.need = need});

        probe.sharp = true;

        struct bracket bracket = search_run(&probe, -1);
        ck_assert(bracket.usable && bracket.low == need - NANOSECOND && bracket.high == need);
        ck_assert(bracket.failed.request == bracket.low && bracket.worked.request == need);
        ck_assert_int_le(part.rounds, 2 + 11);
    }
}
END_TEST

START_TEST(luck_inside_the_soft_band_never_passes_for_the_need)
{
    for (picos need = 100 * NANOSECOND; need < 1500 * NANOSECOND; need += 7 * NANOSECOND) {
        struct probe probe = probe_of((struct part){.need = need, .band = 0.3});

        probe.costly = _i;

        struct bracket bracket = search_run(&probe, 450 * NANOSECOND);
        ck_assert(bracket.low < need && need <= bracket.high);
        ck_assert_int_le(bracket.high, need * (probe.costly ? 130 : 104) / 100);
    }
}
END_TEST

/* Nine lucky transfers of 200 are 1.35 % of a 30 % band, and of 2,000 a tenth of that. */
START_TEST(a_close_call_gets_as_many_transfers_as_can_prove_it)
{
    static const struct {
        int need;
        bool costly, proven;
        int fewest, most;
    } calls[] = {
        {500, false, true, 200, 212},    {995, false, true, 540, 552},
        {999, false, false, 2000, 2012}, {500, true, true, 12, 12},
        {900, true, true, 27, 36},       {995, true, false, 200, 212},
        {1000, false, false, 200, 212},  {1100, true, false, 12, 12},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++) {
        struct probe probe = probe_of((struct part){.need = calls[i].need * NANOSECOND});

        probe.costly = calls[i].costly;

        struct bracket bracket = search_run(&probe, 1000 * NANOSECOND);
        int transfers = bracket.worked.instances;
        ck_assert_msg((bracket.high <= 1000 * NANOSECOND) == calls[i].proven &&
                          transfers >= calls[i].fewest && transfers <= calls[i].most,
                      "%d ns took %d transfers", calls[i].need, transfers);
        ck_assert_double_eq_tol(bracket.luck, 1 / (1 - 0.3 * 9 / transfers), 1e-6);
    }
}
END_TEST

START_TEST(a_coarse_rig_is_judged_by_what_it_gave)
{
    struct probe probe =
        probe_of((struct part){.need = 700 * NANOSECOND, .grain = 500 * NANOSECOND});

    probe.sharp = true;

    struct bracket bracket = search_run(&probe, -1);
    ck_assert(bracket.low == 500 * NANOSECOND && bracket.high == 1000 * NANOSECOND);

    probe = probe_of((struct part){.need = 100 * NANOSECOND, .grain = 500 * NANOSECOND});
    bracket = search_run(&probe, 1000 * NANOSECOND);
    ck_assert(bracket.low == -UNBOUNDED && part.rounds == 1);
}
END_TEST

START_TEST(a_stretched_burst_is_tried_three_times_and_proves_nothing)
{
    struct probe probe = probe_of((struct part){.stalls = 2 + _i});
    struct bracket bracket = search_run(&probe, -1);

    ck_assert_int_eq(part.rounds, 3);
    ck_assert(bracket.usable && (bracket.high == UNBOUNDED) == _i);
}
END_TEST

START_TEST(a_probe_that_never_works_is_unusable)
{
    struct probe probe = probe_of((struct part){.need = SECOND});

    ck_assert(!search_run(&probe, -1).usable && part.rounds == 2);
}
END_TEST

START_TEST(an_analysers_measurement_of_the_ends_stands)
{
    struct probe probe =
        probe_of((struct part){.need = _i ? 0 : 300 * NANOSECOND, .doubt = _i ? 0 : 20});

    probe.sharp = true;
    unit->analyser = &(struct analyser){.probed = bus_spec_lines(unit->spec)};

    struct bracket bracket = search_run(&probe, -1);
    ck_assert_int_eq(bracket.low, _i ? -UNBOUNDED : 299 * NANOSECOND);
    ck_assert_int_eq(bracket.high, (_i ? 1 : 300) * NANOSECOND);
    ck_assert(bracket.worked.high == bracket.high && (_i || bracket.failed.low == bracket.low));
    ck_assert_int_eq(part.seen, _i ? 1 : 2);

    probe.interval = INTERVAL_ACCESS;
    search_run(&probe, -1);
    ck_assert_int_eq(part.seen, _i ? 1 : 2);
}
END_TEST

static struct bracket bracket_of(picos low, picos high, unsigned suspects)
{
    return (struct bracket){.usable = true,
                            .low = low,
                            .high = high,
                            .suspects = suspects,
                            .failed.request = low,
                            .worked.request = high};
}

START_TEST(two_brackets_of_one_time_narrow_and_of_two_times_give_the_longer)
{
    struct bracket one = bracket_of(10, 50, 1), other = bracket_of(20, 40, 2);

    bracket_narrow(&one, &other);
    other = (struct bracket){.low = 30, .high = 35};
    bracket_narrow(&one, &other);
    ck_assert(one.low == 20 && one.high == 40 && one.suspects == 3);
    ck_assert(one.failed.request == 20 && one.worked.request == 40);
    ck_assert(bracket_decides(&one, 20) && !bracket_decides(&one, 30) && bracket_decides(&one, 40));

    other = bracket_of(5, 60, 0);
    bracket_take_longer(&one, &other);
    ck_assert(one.usable && one.low == 20 && one.high == 60 && one.worked.request == 60);
    other = (struct bracket){0};
    bracket_take_longer(&one, &other);
    other = bracket_of(5, 60, 0);
    bracket_take_longer(&one, &other);
    ck_assert(!one.usable);
}
END_TEST

/* In nanoseconds; 0 leaves that end open. */
static const struct {
    double min, max;
    enum interval measures;
    int low, high;
    enum status status;
    const char *reason;
} brackets[] = {
    {300, NAN, INTERVAL_ACTIVE, 290, 300, STATUS_PASS, NULL},
    {300, NAN, INTERVAL_ACTIVE, 300, 310, STATUS_FAIL,
     "t: the module needs between 300 ns and 310 ns, where the datasheet says 300 ns is enough"},
    {300, NAN, INTERVAL_ACTIVE, 400, 200, STATUS_FAIL,
     "t: the module needs more than 400 ns, where the datasheet says 300 ns is enough"},
    {300, NAN, INTERVAL_ACTIVE, 290, 310, STATUS_INCONCLUSIVE,
     "t: the module needs between 290 ns and 310 ns, too close to 300 ns for this rig to decide"},
    {300, NAN, INTERVAL_ACTIVE, 0, 400, STATUS_UNTESTED,
     "the module needs at most 400 ns; deciding 300 ns needs a rig with finer steps"},
    {300, NAN, INTERVAL_ACTIVE, 0, 0, STATUS_UNTESTED,
     "the rig could not bound the interval that it applied; deciding 300 ns needs a rig with finer "
     "steps"},
    {300, 900, INTERVAL_ACTIVE, 200, 200, STATUS_UNTESTED,
     "the minimum is proven, but the bench does not try a stimulus's maximum"},
    {10, 100, INTERVAL_OUTPUT_HOLD, 4, 5, STATUS_FAIL,
     "t: the module takes between 4 ns and 5 ns, where the datasheet says 10 ns at least"},
    {10, 100, INTERVAL_OUTPUT_HOLD, 120, 0, STATUS_FAIL,
     "t: the module takes more than 120 ns, where the datasheet says 100 ns at most"},
    {0, 100, INTERVAL_ACCESS, 0, 90, STATUS_PASS, NULL},
};

START_TEST(a_bracket_is_put_into_words_and_figures)
{
    const struct row row = {TABLE_TIMING,
                            .id = "timing.t",
                            .symbol = "t",
                            .name = "A time",
                            .dimension = DIMENSION_TIME,
                            .unit = "ns",
                            .min = brackets[_i].min / 1e9,
                            .typ = NAN,
                            .max = brackets[_i].max / 1e9,
                            .measures = brackets[_i].measures};
    int low = brackets[_i].low, high = brackets[_i].high;
    struct bracket bracket =
        bracket_of(low ? low * NANOSECOND : -UNBOUNDED, high ? high * NANOSECOND : UNBOUNDED, 0);
    const struct check *check = judge_row(unit, &row, &bracket);

    ck_assert_pstr_eq(check->reason, brackets[_i].reason);
    ck_assert_int_eq(check->status, brackets[_i].status);
    ck_assert_pstr_eq(check->needs, check->status != STATUS_UNTESTED ? NULL
                                    : isnan(row.max)                 ? NEEDS_FINER_TIMING
                                                                     : NEEDS_NOTHING);
    ck_assert_double_eq_tol(check->low, low, 1e-6);
    ck_assert(high < MAX(low, 1) ? isnan(check->high) : fabs(check->high - high) < 1e-6);
    ck_assert_int_eq(judge_limit(&row), (row.min > 0 ? brackets[_i].min : 100) * NANOSECOND);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_unit, close_unit);
    tcase_add_test(tests, a_sharp_threshold_is_found_to_the_nanosecond);
    tcase_add_loop_test(tests, luck_inside_the_soft_band_never_passes_for_the_need, 0, 2);
    tcase_add_test(tests, a_close_call_gets_as_many_transfers_as_can_prove_it);
    tcase_add_test(tests, a_coarse_rig_is_judged_by_what_it_gave);
    tcase_add_loop_test(tests, a_stretched_burst_is_tried_three_times_and_proves_nothing, 0, 2);
    tcase_add_test(tests, a_probe_that_never_works_is_unusable);
    tcase_add_loop_test(tests, an_analysers_measurement_of_the_ends_stands, 0, 2);
    tcase_add_test(tests, two_brackets_of_one_time_narrow_and_of_two_times_give_the_longer);
    tcase_add_loop_test(tests, a_bracket_is_put_into_words_and_figures, 0, G_N_ELEMENTS(brackets));
}
