/* The supply and backlight suites, on good units, faulty ones and rigs with less. */
#include "bench/record/aspect.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/trial_run.h"

static const char *plan_of(bool quick)
{
    return scratch_file("plan.yaml", quick
                                         ? "{format: 1, suites: [backlight: quick, supply: quick]}"
                                         : "{format: 1, suites: [backlight, supply]}");
}

static struct outcome run_on(const char *rig, const char *module, const char *variant,
                             const char *fault)
{
    return trial_run((struct trial_run){
        .module = module, .rig = rig, .variant = variant, .faults = fault, .plan = plan_of(false)});
}

static void expect(const struct outcome *outcome, const char *id, enum status status,
                   const char *says)
{
    const struct check *check = record_find(outcome->record, id);

    ck_assert_msg(status_of(outcome, id) == status, "%s is %s: %s", id, status_names[check->status],
                  check->reason);
    if (says)
        assert_contains(check->reason, says);
}

static const struct {
    const char *module, *variant, *proven;
} good[] = {
    {"bthq128064avd", NULL, "supply.VLCD supply.V3 supply.IDD.checkerboard backlight.Ir"},
    {"bt45231", NULL, "supply.VLCD supply.bias-order supply.IDD.character backlight.Vf"},
    {"bthq21603", NULL, "supply.I0.character supply.lcd-load backlight.Vf backlight.Ir"},
    {"bthq22008", NULL, "supply.I0.checkerboard supply.IDD.checkerboard backlight.Vf"},
    {"bg12864c", "green-array", "backlight.green-array.If backlight.green-array.Vf"},
    {"bg12864c", "green-edge", "backlight.green-edge.If backlight.low-current"},
    {"bg12864c", "white-edge", "backlight.white-edge.If backlight.white-edge.Vf"},
};

START_TEST(good_units_pass_unharmed)
{
    g_auto(GStrv) proven = g_strsplit(good[_i].proven, " ", 0);

    for (int seed = 1; seed <= 4; seed++) {
        struct outcome outcome = trial_run((struct trial_run){.module = good[_i].module,
                                                              .variant = good[_i].variant,
                                                              .rig = "ft2232h",
                                                              .seed = seed,
                                                              .plan = plan_of(seed > 1)});

        ck_assert_msg(outcome.record->verdict == VERDICT_PASS, "seed %d", seed);
        for (char **id = proven; *id; id++)
            expect(&outcome, *id, STATUS_PASS, NULL);
        ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
        ck_assert_uint_eq(outcome.record->plots->len, 1);
        record_free(outcome.record);
    }
}
END_TEST

/* `truth`, where it is not 0, must lie inside the recorded uncertainty. */
static const struct {
    const char *module, *variant, *fault, *id, *says, *pin;
    double truth;
} faults[] = {
    {"bthq128064avd", NULL, "IDD=0.5mA", "supply.IDD.character", "above", "VDD", 0.5},
    {"bt45231", NULL, "IDD.checkerboard=1.5mA", "supply.IDD.checkerboard", "above", "VDD", 1.5},
    {"bt45231", NULL, "VLCD=9.1V", "supply.VLCD", "in tolerance gives 7.85 to 8.09", "V0", 9.1},
    {"bthq128064avd", NULL, "VLCD=8.3V", "supply.VLCD", "below", "V5", 8.3},
    {"bt45231", NULL, "open=CAP2P", "supply.VLCD", "does not start", "CAP2P", 0},
    {"bthq128064avd", NULL, "open=V3", "supply.V3", "should be 71.4 %", "V3", 0},
    {"bt45231", NULL, "ignore=A3", "supply.V1", "not 1/7", "V1", 0},
    {"bthq21603", NULL, "I0=0.33mA", "supply.I0.character", "above", "V0", 0.33},
    {"bthq21603", NULL, "open=V0", "supply.lcd-load", "open", "V0", 0},
    {"bthq22008", NULL, "stuck=V0:0", "supply.lcd-load", "shorted", "V0", 0},
    {"bg12864c", NULL, "stuck=V0:0", "supply.lcd-load", "shorted", "V0", 0},
    {"bthq22008", NULL, "Vf=4.4V", "backlight.Vf", "above", "LED(+)", 4.4},
    {"bthq21603", NULL, "Vf=3.05V", "backlight.Vf", "below", "LED(-)", 3.05},
    {"bthq21603", NULL, "Ir=20uA", "backlight.Ir", "above", "LED(+)", 20},
    {"bthq128064avd", NULL, "Ir=2mA", "backlight.Ir", "already", "A", 0},
    {"bg12864c", "green-array", "If=720mA", "backlight.green-array.If", "above", "A", 720},
    {"bg12864c", "green-edge", "If=1A", "backlight.green-edge.If", "slope", "A", 0},
    {"bg12864c", "white-edge", "Vf=3.7V", "backlight.white-edge.Vf", "above", "A", 3.7},
    {"bthq21603", NULL, "led=open", "backlight.conducts", "is open, or its Vf", "LED(+)", 0},
    {"bthq21603", NULL, "led=reversed", "backlight.conducts", "is reversed", "LED(+)", 0},
    {"bthq22008", NULL, "led=open", "backlight.conducts", "open, or reversed", "LED(+)", 0},
    {"bt45231", NULL, "led=short", "backlight.conducts", "shorted", "ANODE", 0},
    {"bt45231", NULL, "led=leaky", "backlight.low-current", "static damage", "ANODE", 0},
};

START_TEST(a_fault_is_the_cause_at_either_depth)
{
    size_t index = _i / 2;
    struct outcome outcome = trial_run((struct trial_run){.module = faults[index].module,
                                                          .variant = faults[index].variant,
                                                          .faults = faults[index].fault,
                                                          .rig = "ft2232h",
                                                          .plan = plan_of(_i % 2)});

    ck_assert_int_eq(outcome.record->verdict, VERDICT_FAIL);
    ck_assert_str_eq(outcome.cause->id, faults[index].id);
    assert_contains(outcome.cause->reason, faults[index].says);
    assert_contains(outcome.cause->pins, faults[index].pin);
    if (faults[index].truth != 0)
        ck_assert_double_le(fabs(outcome.cause->value - faults[index].truth),
                            outcome.cause->uncertainty);
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_value_on_its_limit_is_inconclusive)
{
    struct outcome outcome = run_on("ft2232h", "bt45231", NULL, "Vf=4.2V VLCD=8.2V IDD=0.8mA");

    expect(&outcome, "backlight.Vf", STATUS_INCONCLUSIVE, NULL);
    expect(&outcome, "supply.VLCD", STATUS_INCONCLUSIVE, NULL);
    expect(&outcome, "supply.IDD.character", STATUS_INCONCLUSIVE, NULL);
    record_free(outcome.record);
}
END_TEST

START_TEST(the_current_of_a_warming_led_is_bracketed)
{
    static const char *const traits[] = {
        "led-heating=2% led-softness=3%", "led-heating=2% led-softness=6%",
        "led-heating=0% led-softness=3%", "led-heating=0% led-softness=6%"};
    static const int milliamperes[] = {330, 600, 659, 700, 720};

    for (size_t i = 0; i < G_N_ELEMENTS(milliamperes); i++) {
        g_autofree char *fault = g_strdup_printf("If=%dmA", milliamperes[i]);
        struct outcome outcome = trial_run((struct trial_run){
            .module = "bg12864c",
            .variant = "green-array",
            .rig = "ft2232h",
            .faults = fault,
            .traits = traits[_i],
            .seed = _i + 1,
            .plan = scratch_file("plan.yaml", "{format: 1, suites: [backlight: quick]}")});
        const struct check *check = record_find(outcome.record, "backlight.green-array.If");

        ck_assert_int_ne(check->status, STATUS_UNTESTED);
        ck_assert_msg(check->low <= milliamperes[i] ||
                          fabs(check->value - milliamperes[i]) <= check->uncertainty,
                      "%s reads %g +- %g", fault, check->value, check->uncertainty);
        ck_assert(check->status != (milliamperes[i] < 660 ? STATUS_FAIL : STATUS_PASS));
        record_free(outcome.record);
    }
}
END_TEST

START_TEST(a_value_beyond_the_rigs_reach_is_recorded_as_a_bound)
{
    static const char *const ids[] = {"backlight.Vf", "supply.I0.character"};
    struct outcome outcome = run_on("ft2232h", "bthq22008", NULL, "Vf=5.5V I0=5.5mA");

    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        const struct check *check = record_find(outcome.record, ids[i]);

        expect(&outcome, ids[i], STATUS_FAIL, "already");
        ck_assert(check->low > 4.9 && check->low < 5.5);
        ck_assert(isnan(check->high) && isnan(check->uncertainty));
    }
    record_free(outcome.record);
}
END_TEST

START_TEST(a_chip_that_stays_awake_fails_power_save)
{
    struct outcome outcome = run_on("ft2232h", "bthq128064avd", NULL, "ignore=A5");

    expect(&outcome, "supply.power-save", STATUS_FAIL, "does not enter power save");
    record_free(outcome.record);
}
END_TEST

START_TEST(an_unknown_or_el_backlight_is_never_lit)
{
    /* A shorted LED would fail if it were driven. */
    struct outcome unknown = run_on("ft2232h", "bg12864c", NULL, "led=short");
    struct outcome lamp = run_on("ft2232h", "bg12864c", "el", NULL);

    expect(&unknown, "backlight.white-edge.If", STATUS_UNTESTED, "--variant");
    ck_assert_int_eq(unknown.record->verdict, VERDICT_PASS);
    expect(&lamp, "backlight.el.Vmax", STATUS_UNTESTED, "never applies");
    ck_assert_uint_eq(lamp.hazards.led_overstress, 0);
    record_free(unknown.record);
    record_free(lamp.record);
}
END_TEST

START_TEST(a_voltage_that_the_rig_sets_proves_nothing)
{
    struct outcome outcome = run_on("ft2232h", "bthq22008", NULL, NULL);

    expect(&outcome, "supply.VLCD", STATUS_UNTESTED, "set by the rig, here 4.40 V");
    record_free(outcome.record);
}
END_TEST

START_TEST(a_hot_rig_derates_and_judges_no_row)
{
    const char *rig = edited_file("fixtures/rigs/ft2232h.yaml", "i2c:", "ambient: 60 C\ni2c:");
    struct outcome outcome = run_on(rig, "bthq21603", NULL, "Vf=3.8V IDD=2mA");
    const struct plot *curve = outcome.record->plots->pdata[0];
    double highest = g_array_index(curve->points, struct plot_point, curve->points->len - 1).y;

    expect(&outcome, "backlight.Vf", STATUS_UNTESTED, "at an ambient of 60 C");
    expect(&outcome, "supply.IDD.character", STATUS_UNTESTED, "at an ambient of 60 C");
    ck_assert(highest > 17 && highest <= 30 - 35 * 0.36);
    record_free(outcome.record);
}
END_TEST

/* The reference fixture's meters with other sources. */
static const char *rig_with_sources(const char *sources)
{
    g_autofree char *text = NULL;

    ck_assert(g_file_get_contents("fixtures/rigs/ft2232h.yaml", &text, NULL, NULL));
    *strstr(text, "\nsources:") = '\0';
    g_autofree char *rig = g_strdup_printf(
        "%s\nsources:\n  VDD: {fixed: 5 V, tolerance: 1 %%, switch: /BD5}\n%s\n", text, sources);

    return scratch_file("less.yaml", rig);
}

START_TEST(with_no_dac_and_an_led_resistor_readings_are_only_bounds)
{
    const char *rig = rig_with_sources("  LED: {fixed: 5 V, resistor: 220 ohm, switch: /BD6}");
    struct outcome sound = run_on(rig, "bthq21603", NULL, NULL);
    struct outcome greedy = run_on(rig, "bthq21603", NULL, "IDD=3mA led=open");

    expect(&sound, "backlight.conducts", STATUS_PASS, NULL);
    expect(&sound, "backlight.Vf", STATUS_UNTESTED, "not the datasheet's test condition");
    expect(&sound, "backlight.Ir", STATUS_UNTESTED, "adjustable LED source");
    expect(&sound, "supply.IDD.character", STATUS_UNTESTED, "with no LCD drive");
    expect(&sound, "supply.I0.character", STATUS_UNTESTED, "with no LCD drive");
    expect(&greedy, "supply.IDD.character", STATUS_FAIL, "already");
    expect(&greedy, "backlight.conducts", STATUS_FAIL, "open");
    record_free(sound.record);
    record_free(greedy.record);
}
END_TEST

START_TEST(with_no_meters_nothing_is_judged)
{
    struct outcome outcome = run_on("ft232h", "bthq128064avd", NULL, "VLCD=9.1V led=open");
    struct tally tally = record_tally(outcome.record);

    expect(&outcome, "supply.VLCD", STATUS_UNTESTED, "needs a rig that measures VLCD");
    expect(&outcome, "backlight.Vf", STATUS_UNTESTED, "needs a rig that powers the backlight");
    ck_assert_uint_eq(record_seen(outcome.record), ASPECT_BIT(ASPECT_LOGIC));
    ck_assert_int_eq(tally.by_status[STATUS_FAIL], 0);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_meter_that_ends_below_a_good_units_current_is_the_rigs_error)
{
    struct outcome outcome =
        run_on(edited_rig("ft2232h", "shunt: 1.8 ohm", "shunt: 10 ohm"), "bg12864c", NULL, NULL);

    ck_assert_int_eq(outcome.record->verdict, VERDICT_ERROR);
    ck_assert_int_eq(record_tally(outcome.record).by_status[STATUS_FAIL], 0);
    record_free(outcome.record);
}
END_TEST

START_TEST(meters_too_coarse_to_order_the_bias_levels_blame_nothing)
{
    struct outcome outcome =
        run_on(edited_rig("ft2232h", "offset: 6.2 mV", "offset: 600 mV"), "bt45231", NULL, NULL);

    expect(&outcome, "supply.bias-order", STATUS_UNTESTED, NULL);
    record_free(outcome.record);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, good_units_pass_unharmed, 0, G_N_ELEMENTS(good));
    tcase_add_loop_test(tests, a_fault_is_the_cause_at_either_depth, 0, 2 * G_N_ELEMENTS(faults));
    tcase_add_test(tests, a_value_on_its_limit_is_inconclusive);
    tcase_add_loop_test(tests, the_current_of_a_warming_led_is_bracketed, 0, 4);
    tcase_add_test(tests, a_value_beyond_the_rigs_reach_is_recorded_as_a_bound);
    tcase_add_test(tests, a_chip_that_stays_awake_fails_power_save);
    tcase_add_test(tests, an_unknown_or_el_backlight_is_never_lit);
    tcase_add_test(tests, a_voltage_that_the_rig_sets_proves_nothing);
    tcase_add_test(tests, a_hot_rig_derates_and_judges_no_row);
    tcase_add_test(tests, with_no_dac_and_an_led_resistor_readings_are_only_bounds);
    tcase_add_test(tests, with_no_meters_nothing_is_judged);
    tcase_add_test(tests, a_meter_that_ends_below_a_good_units_current_is_the_rigs_error);
    tcase_add_test(tests, meters_too_coarse_to_order_the_bias_levels_blame_nothing);
}
