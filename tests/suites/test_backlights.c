/* Backlights with a resistor of their own, and with several colours. */
#include "bench/lot/attempt.h"
#include "bench/record/aspect.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/trial_run.h"

#define BY_VOLTAGE "docs/examples/char1602-resistor.yaml"
#define RGB "docs/examples/char1602-rgb.yaml"

static const char *const rigs[] = {"ideal", "ft2232h", "starter"};

static struct outcome run(struct trial_run trial)
{
    if (!trial.plan)
        trial.plan = scratch_file("plan.yaml", "{format: 1, suites: [backlight: quick]}");
    struct outcome outcome = trial_run(trial);

    ck_assert_msg(!outcome.record->error, "%s", outcome.record->error);
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
    return outcome;
}

static bool is_seen(const struct outcome *outcome)
{
    return record_seen(outcome->record) & ASPECT_BIT(ASPECT_BACKLIGHT);
}

static struct answer agree(void *module G_GNUC_UNUSED, const struct question *question)
{
    return (struct answer){.kind = question->unit ? ANSWER_NUMBER : ANSWER_YES, .number = 50};
}

static const char *common_cathode(void)
{
    g_autofree char *text = NULL;

    ck_assert(g_file_get_contents(RGB, &text, NULL, NULL));
    for (char *role = text; (role = strstr(role, "role: LED")); role++)
        role[strlen("role: LED")] ^= '+' ^ '-';
    return scratch_file("cathode.yaml", text);
}

START_TEST(good_units_pass_however_soft_and_warm)
{
    static const char *const traits[] = {NULL, "led-heating=2% led-softness=3%",
                                         "led-heating=2% led-softness=6%"};
    const char *modules[] = {BY_VOLTAGE, RGB, common_cathode()};

    for (int i = 0; i < 9; i++) {
        struct outcome outcome = run((struct trial_run){.module = modules[i / 3],
                                                        .rig = rigs[_i],
                                                        .seed = 3 * i + _i,
                                                        .traits = traits[i % 3],
                                                        .ask = agree});

        ck_assert_msg(outcome.record->verdict == VERDICT_PASS, "%d: %s", i, outcome.cause->reason);
        ck_assert_int_eq(status_of(&outcome, i < 3 ? "backlight.If" : "backlight.blue.Vf"),
                         STATUS_PASS);
        ck_assert(is_seen(&outcome));
        ck_assert_uint_eq(outcome.record->plots->len, i < 3 ? 1 : 3);
        record_free(outcome.record);
    }
}
END_TEST

static const struct {
    const char *module, *fault, *id, *says, *pins;
} faults[] = {
    {BY_VOLTAGE, "If=46mA", "backlight.If", "too small", "A,K"},
    {BY_VOLTAGE, "If=8mA", "backlight.If", "too large", "A,K"},
    {BY_VOLTAGE, "led=no-resistor", "backlight.If", "bridged", "A,K"},
    {BY_VOLTAGE, "led=short", "backlight.conducts", "shorted", "A,K"},
    {BY_VOLTAGE, "short=A+K", "backlight.conducts", "shorted", "A,K"},
    {BY_VOLTAGE, "open=K", "backlight.conducts", "resistor is open", "A,K"},
    {BY_VOLTAGE, "led=reversed", "backlight.conducts", "reversed", "A,K"},
    {BY_VOLTAGE, "led=leaky:1kohm", "backlight.low-current", "static damage", "A,K"},
    {RGB, "led@green=open", "backlight.green.conducts", "green LED is open", "KG,A"},
    {RGB, "open=KB", "backlight.blue.conducts", "blue LED is open", "KB,A"},
    {RGB, "open=A", "backlight.red.conducts", "red LED is open", "KR,A"},
    {RGB, "short=KG+A", "backlight.green.conducts", "green LED is shorted", "KG,A"},
    {RGB, "short=KR+KB", "backlight.blue.low-current", "joined", "KB,A"},
    {RGB, "Vf@red=2.5V", "backlight.red.Vf", "above", "KR,A"},
    {RGB, "led@blue=leaky:1kohm", "backlight.blue.low-current", "blue LED drops", "KB,A"},
    {NULL, "open=KG", "backlight.green.conducts", "green LED is open", "KG,A"},
    {NULL, "short=KR+KG", "backlight.green.low-current", "joined", "KG,A"},
};

START_TEST(a_fault_is_named_on_every_rig)
{
    for (size_t i = 0; i < G_N_ELEMENTS(rigs); i++) {
        struct outcome outcome = run(
            (struct trial_run){.module = faults[_i].module ? faults[_i].module : common_cathode(),
                               .rig = rigs[i],
                               .faults = faults[_i].fault,
                               .ask = agree});

        ck_assert_msg(outcome.record->verdict == VERDICT_FAIL, "not on %s", rigs[i]);
        ck_assert_str_eq(outcome.cause->id, faults[_i].id);
        assert_contains(outcome.cause->reason, faults[_i].says);
        ck_assert_str_eq(outcome.cause->pins, faults[_i].pins);
        record_free(outcome.record);
    }
}
END_TEST

START_TEST(a_small_leak_is_found_behind_a_resistor)
{
    struct outcome outcome =
        run((struct trial_run){.module = BY_VOLTAGE, .rig = "ft2232h", .faults = "led=leaky"});

    ck_assert_int_eq(status_of(&outcome, "backlight.leak"), STATUS_FAIL);
    record_free(outcome.record);
}
END_TEST

START_TEST(other_supplies_and_currents_are_judged_within_the_rigs_reach)
{
    static const struct {
        const char *from, *to, *rig;
        enum status status;
    } cases[] = {
        {"test_voltage: 5 V", "test_voltage: 3.3 V", "starter", STATUS_PASS},
        {"test_voltage: 5 V", "test_voltage: 12 V", "ideal", STATUS_PASS},
        {"test_voltage: 5 V", "test_voltage: 12 V", "ft2232h", STATUS_UNTESTED},
        {"min: 10 mA, typ: 20 mA, max: 40 mA", "typ: 2 mA, max: 4 mA", "ft2232h", STATUS_PASS},
        {"min: 10 mA, typ: 20 mA, max: 40 mA", "typ: 130 mA, max: 260 mA", "starter", STATUS_PASS},
        {"min: 10 mA, typ: 20 mA, max: 40 mA", "max: 40 mA", "ft2232h", STATUS_PASS},
        {"min: 10 mA, typ: 20 mA, max: 40 mA", "typ: 20 mA", "ft2232h", STATUS_INFO},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct outcome outcome = run((struct trial_run){
            .module = edited_file(BY_VOLTAGE, cases[i].from, cases[i].to),
            .rig = cases[i].rig,
            .seed = _i + 1,
            .plan = scratch_file("plan.yaml", "{format: 1, suites: [backlight]}")});

        ck_assert_msg(!outcome.cause, "%s: %s", cases[i].to,
                      outcome.cause ? outcome.cause->reason : "");
        ck_assert_int_eq(status_of(&outcome, "backlight.If"), cases[i].status);
        record_free(outcome.record);
    }
}
END_TEST

START_TEST(a_rig_with_an_led_resistor_still_tells_a_diode_from_a_short)
{
    g_autofree char *text = NULL;

    ck_assert(g_file_get_contents("fixtures/rigs/ft2232h.yaml", &text, NULL, NULL));
    *strstr(text, "\nsources:") = '\0';
    g_autofree char *yaml =
        g_strconcat(text, "\nsources:\n  VDD: {fixed: 5 V, tolerance: 1 %, switch: /BD5}\n",
                    "  LED: {fixed: 5 V, resistor: 220 ohm, switch: /BD6}\n", NULL);
    struct outcome outcome = run((struct trial_run){.module = BY_VOLTAGE,
                                                    .rig = scratch_file("less.yaml", yaml),
                                                    .faults = _i ? "led=short" : NULL});

    ck_assert_int_eq(status_of(&outcome, "backlight.conducts"), _i ? STATUS_FAIL : STATUS_PASS);
    ck_assert_int_eq(status_of(&outcome, "backlight.If"), STATUS_UNTESTED);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_dim_backlight_with_no_minimum_is_warned_of)
{
    struct outcome outcome = run((struct trial_run){
        .module = edited_file(BY_VOLTAGE, "min: 10 mA, ", ""), .rig = "ideal", .faults = "If=4mA"});
    GPtrArray *warnings = outcome.record->warnings;

    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_uint_gt(warnings->len, 0);
    assert_contains(warnings->pdata[0], "will be dim");
    record_free(outcome.record);
}
END_TEST

START_TEST(with_nobody_to_move_the_lead_no_colour_is_tested)
{
    struct outcome real = run((struct trial_run){.module = RGB, .rig = "ft2232h"});
    struct outcome ideal = run((struct trial_run){.module = RGB, .rig = "ideal"});

    assert_contains(record_find(real.record, "backlight.green.Vf")->reason, "LED- lead to pin 17");
    assert_contains(record_find(real.record, EVERY_COLOUR_ID)->reason, "red, green, blue");
    ck_assert(!is_seen(&real) && is_seen(&ideal));
    ck_assert(!record_lacks_variant(real.record));
    record_free(real.record);
    record_free(ideal.record);
}
END_TEST

static struct answer skip_green(void *module, const struct question *question)
{
    return strstr(question->id, "green") ? (struct answer){.kind = ANSWER_SKIPPED}
                                         : agree(module, question);
}

START_TEST(two_good_colours_do_not_hide_a_third)
{
    struct outcome outcome = run((struct trial_run){
        .module = RGB, .rig = "ft2232h", .faults = "led@green=open", .ask = skip_green});

    ck_assert_int_eq(status_of(&outcome, "backlight.red.Vf"), STATUS_PASS);
    ck_assert_int_eq(status_of(&outcome, "backlight.green.Vf"), STATUS_UNTESTED);
    ck_assert_int_eq(status_of(&outcome, "backlight.blue.Vf"), STATUS_PASS);
    ck_assert_str_eq(record_find(outcome.record, EVERY_COLOUR_ID)->reason, "not tested: green");
    ck_assert(!is_seen(&outcome));
    record_free(outcome.record);
}
END_TEST

/* Sees another colour than blue, until asked to check the lead. */
static struct answer forget_blue(void *module, const struct question *question)
{
    static bool reminded;

    reminded |= g_str_has_prefix(question->text, "There was no blue light");
    if (!reminded && g_str_equal(question->id, "backlight.blue.colour"))
        return (struct answer){.kind = ANSWER_NO};
    return agree(module, question);
}

static struct answer never_blue(void *module, const struct question *question)
{
    return g_str_equal(question->id, "backlight.blue.colour") ? (struct answer){.kind = ANSWER_NO}
                                                              : agree(module, question);
}

START_TEST(a_wrong_colour_counts_only_once_the_lead_is_checked)
{
    struct outcome slip =
        run((struct trial_run){.module = RGB, .rig = "ft2232h", .ask = forget_blue});
    struct outcome wrong =
        run((struct trial_run){.module = RGB, .rig = "ft2232h", .ask = never_blue});

    ck_assert_int_eq(slip.record->verdict, VERDICT_PASS);
    ck_assert_str_eq(wrong.cause->id, "backlight.blue.colour");
    ck_assert_int_eq(status_of(&wrong, "backlight.blue.Vf"), STATUS_UNTESTED);
    record_free(slip.record);
    record_free(wrong.record);
}
END_TEST

START_TEST(luminance_is_asked_at_each_leds_own_condition)
{
    const char *row = "Lv: {name: Luminance, min: 30 cd/m2}";
    g_autofree char *edit = g_strdup_printf(_i ? "%s\n          Ifm:" : "%s\n      If:", row);
    struct outcome outcome = run(
        (struct trial_run){.module = edited_file(_i ? RGB : BY_VOLTAGE, _i ? "Ifm:" : "If:", edit),
                           .rig = "ft2232h",
                           .plan = scratch_file("plan.yaml", "{format: 1, suites: [visual]}"),
                           .ask = agree});

    ck_assert_int_eq(status_of(&outcome, _i ? "backlight.red.Lv" : "backlight.Lv"), STATUS_PASS);
    ck_assert(is_seen(&outcome) == !_i);
    record_free(outcome.record);
}
END_TEST

static const struct {
    const char *file, *from, *to, *says;
} mistakes[] = {
    {BY_VOLTAGE, "If: {", "Iled: {", "add an If row"},
    {BY_VOLTAGE, ", typ: 20 mA, max: 40 mA", "", "a typ or a max"},
    {BY_VOLTAGE, "test_voltage: 5 V", "test_current: 20 mA", "its own resistor"},
    {BY_VOLTAGE, "name: K, role: LED-", "name: K, role: LED+", "both have the role LED+"},
    {RGB, "pin: KG", "pin: 16", "red and green are on one pin"},
    {RGB, "pin: KG", "pin: DB0", "no pin with the role"},
    {RGB, "pin: KG", "pin: A", "both have the role LED-"},
    {RGB, "name: A, role: LED+", "name: A, role: none", "no common pin"},
    {RGB, "green:", "Green.1:", "lower-case"},
};

START_TEST(a_mistake_in_the_profile_is_named)
{
    struct error error = {0};

    ck_assert_ptr_null(
        profile_load(edited_file(mistakes[_i].file, mistakes[_i].from, mistakes[_i].to), &error));
    assert_contains(error.message, mistakes[_i].says);
}
END_TEST

static const struct {
    const char *file, *fault, *says;
} nonsense[] = {
    {RGB, "led@gren=open", "did you mean green?"},
    {RGB, "led=no-resistor", "no resistor of its own"},
    {BY_VOLTAGE, "Vf=3V", "try If"},
    {BY_VOLTAGE, "If@red=3mA", "one colour"},
};

START_TEST(a_fault_that_the_backlight_cannot_have_is_refused)
{
    struct error error = {0};
    struct profile *profile = profile_load(nonsense[_i].file, &error);
    const char *given[] = {nonsense[_i].fault, NULL};

    ck_assert_ptr_null(sim_module_new(profile, NULL, &(struct sim_unit){.faults = given}, &error));
    assert_contains(error.message, nonsense[_i].says);
    profile_free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, good_units_pass_however_soft_and_warm, 0, G_N_ELEMENTS(rigs));
    tcase_add_loop_test(tests, a_fault_is_named_on_every_rig, 0, G_N_ELEMENTS(faults));
    tcase_add_test(tests, a_small_leak_is_found_behind_a_resistor);
    tcase_add_loop_test(tests, other_supplies_and_currents_are_judged_within_the_rigs_reach, 0, 3);
    tcase_add_loop_test(tests, a_rig_with_an_led_resistor_still_tells_a_diode_from_a_short, 0, 2);
    tcase_add_test(tests, a_dim_backlight_with_no_minimum_is_warned_of);
    tcase_add_test(tests, with_nobody_to_move_the_lead_no_colour_is_tested);
    tcase_add_test(tests, two_good_colours_do_not_hide_a_third);
    tcase_add_test(tests, a_wrong_colour_counts_only_once_the_lead_is_checked);
    tcase_add_loop_test(tests, luminance_is_asked_at_each_leds_own_condition, 0, 2);
    tcase_add_loop_test(tests, a_mistake_in_the_profile_is_named, 0, G_N_ELEMENTS(mistakes));
    tcase_add_loop_test(tests, a_fault_that_the_backlight_cannot_have_is_refused, 0,
                        G_N_ELEMENTS(nonsense));
}
