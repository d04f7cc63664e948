/* The simulated module really has each trait, so that the suites are tried against it. */
#include "tests/support/harness.h"
#include "tests/support/pin_host.h"

static double probe_after(struct pin_host *host, picos time, enum meter meter)
{
    host->now += time;
    return sim_module_probe(host->module, host->now, meter);
}

static struct pin_host started(const char *module, const char *traits)
{
    struct pin_host host = pin_host_untidy(module, traits);

    pin_host_start(&host);
    host.now += 2 * SECOND;
    return host;
}

START_TEST(each_low_line_draws_its_pull_up_current)
{
    struct pin_host host = started("bthq21603", "pull-up=200uA");

    sim_module_drive(host.module, host.now, LINES_DATA | LINE_BIT(LINE_RS) | LINE_BIT(LINE_RW),
                     UINT16_MAX);
    double high = probe_after(&host, SECOND, METER_IDD);
    sim_module_drive(host.module, host.now, 0, UINT16_MAX);
    ck_assert_double_eq_tol(probe_after(&host, SECOND, METER_IDD) - high, 10 * 200e-6, 1e-9);
    pin_host_free(&host);
}
END_TEST

START_TEST(only_the_reset_line_discharges_vlcd)
{
    struct pin_host host = started("bt45231", "vlcd-decay=1s vlcd-reset=10ms");
    double full = probe_after(&host, 0, METER_VLCD);

    pin_host_write(&host, false, 0x28);
    ck_assert_double_eq_tol(probe_after(&host, SECOND, METER_VLCD), full / G_E, 0.01);
    sim_module_drive(host.module, host.now, lines_with(bus_spec_idle(host.bus), LINE_RESET, false),
                     UINT16_MAX);
    ck_assert_double_eq_tol(probe_after(&host, 10 * MILLISECOND, METER_VLCD), full / G_E / G_E,
                            0.01);
    sim_module_set_supply(host.module, host.now, 0);
    ck_assert_uint_eq(sim_module_hazards(host.module).left_charged, 1);
    pin_host_free(&host);
}
END_TEST

START_TEST(levels_ripple_about_their_means)
{
    struct pin_host steady = started("bt45231", ""),
                    host = started("bt45231", "idd-ripple=30% vlcd-ripple=50mV frame=10ms");
    double idd = probe_after(&steady, 0, METER_IDD), vlcd = probe_after(&steady, 0, METER_VLCD);
    double sum = 0, most_idd = 0, most_vlcd = 0;

    for (int i = 0; i < 1000; i++) {
        double now = probe_after(&host, 10 * MICROSECOND, METER_IDD);

        sum += now;
        most_idd = fmax(most_idd, now);
        most_vlcd = fmax(most_vlcd, probe_after(&host, 0, METER_VLCD));
    }
    ck_assert_double_eq_tol(sum / 1000 / idd, 1, 1e-3);
    ck_assert_double_eq_tol(most_idd / idd, 1.3, 0.01);
    ck_assert_double_eq_tol(most_vlcd - vlcd, 0.05, 0.002);
    pin_host_free(&host);
    pin_host_free(&steady);
}
END_TEST

START_TEST(a_released_line_takes_time_to_rise)
{
    struct pin_host host = started("bg12864c", "line-rise=3us");
    lines idle = bus_spec_idle(host.bus) & ~LINES_DATA;

    sim_module_use_real_wires(host.module);
    sim_module_drive(host.module, host.now, idle | 0x0F, UINT16_MAX);
    sim_module_drive(host.module, host.now, idle, (lines)~LINES_DATA);
    ck_assert_uint_eq(sim_module_sense(host.module, host.now + 3 * MICROSECOND - 1) & LINES_DATA,
                      0x0F);
    ck_assert_uint_eq(sim_module_sense(host.module, host.now + 3 * MICROSECOND) & LINES_DATA, 0xFF);
    pin_host_free(&host);
}
END_TEST

START_TEST(seeds_cover_each_range)
{
    struct traits nominal = traits_draw(-1), least = traits_draw(0), most = least;

    for (int seed = 1; seed < 500; seed++) {
        struct traits drawn = traits_draw(seed);

        for (enum trait trait = 0; trait < TRAIT_COUNT; trait++) {
            least.of[trait] = fmin(least.of[trait], drawn.of[trait]);
            most.of[trait] = fmax(most.of[trait], drawn.of[trait]);
        }
    }
    ck_assert_double_eq(nominal.of[TRAIT_VLCD_DECAY], 1.4);
    ck_assert(least.of[TRAIT_PULL_UP] < 55e-6 && most.of[TRAIT_PULL_UP] > 245e-6);
    ck_assert(least.of[TRAIT_OPEN_LEVEL] == OPEN_HIGH &&
              most.of[TRAIT_OPEN_LEVEL] == OPEN_NEIGHBOUR);
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        ck_assert_double_lt(least.of[trait], most.of[trait]);
}
END_TEST

static const struct {
    const char *typed, *says;
} slips[] = {
    {"vlcd-decai=1s", "did you mean vlcd-decay?"},
    {"vlcd-decay", "write vlcd-decay=VALUE"},
    {"vlcd-decay=1V", "--trait vlcd-decay=1V: "},
    {"idd-ripple=15", "real parts lie from 0 % to 30 %"},
    {"frame=0", "give a value from"},
    {"open-level=hihg", "did you mean high?"},
};

START_TEST(a_slip_is_refused_with_its_cure)
{
    struct traits traits = traits_draw(-1);
    struct error error = {0};

    ck_assert(!traits_set(&traits, slips[_i].typed, &error));
    assert_contains(error.message, slips[_i].says);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_low_line_draws_its_pull_up_current);
    tcase_add_test(tests, only_the_reset_line_discharges_vlcd);
    tcase_add_test(tests, levels_ripple_about_their_means);
    tcase_add_test(tests, a_released_line_takes_time_to_rise);
    tcase_add_test(tests, seeds_cover_each_range);
    tcase_add_loop_test(tests, a_slip_is_refused_with_its_cure, 0, G_N_ELEMENTS(slips));
}
