/* The contact suite: every logic pin's faults are named, and nothing else is blamed on a pin. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/trial_run.h"

static const char *const modules[] = {"bthq21603", "bg12864c", "bthq128064avd", "bt45231"};
static const char *const rigs[] = {"ft2232h", "rpi-gpio", "ft232h", "ideal"};

static struct outcome run_contact(const char *module, const char *rig, const char *faults)
{
    return trial_run(
        (struct trial_run){module, rig, faults, .only = "contact", .ask = empty_the_socket});
}

static bool names_pin(const struct profile *profile, const struct check *check,
                      const struct pin *pin)
{
    g_auto(GStrv) names = g_strsplit(check->pins ? check->pins : "", ",", 0);

    for (char **name = names; *name; name++) {
        if (profile_pin(profile, *name) == pin && strstr(check->reason, *name))
            return true;
    }
    return false;
}

static void assert_named(const struct profile *profile, const char *rig, const char *fault,
                         const struct pin *pin, const struct pin *other)
{
    struct outcome outcome = run_contact(profile->name, rig, fault);
    /* An open SI makes every byte 0xFF, and no read-back at the socket can see an open. */
    bool unavoidable = profile->bus_count == 1 && profile->buses->protocol == PROTOCOL_SERIAL &&
                       pin->line == LINE_SI;

    /* The Raspberry Pi has no pins left to read the control lines back. */
    bool unsure = g_str_equal(rig, "rpi-gpio") && strstr(outcome.cause->reason, "cannot read");

    ck_assert_msg(outcome.record->verdict == (unsure ? VERDICT_INCONCLUSIVE : VERDICT_FAIL),
                  "%s with %s: %s", profile->name, fault, outcome.cause->reason);
    ck_assert_msg(names_pin(profile, outcome.cause, pin) &&
                      (!other || names_pin(profile, outcome.cause, other)),
                  "%s, %s: %s", profile->name, fault, outcome.cause->reason);
    ck_assert_ptr_nonnull(outcome.cause->waveform);
    ck_assert_msg(unavoidable || sim_hazards_total(outcome.hazards) == 0, "%s is hazardous", fault);
    record_free(outcome.record);
}

START_TEST(every_open_and_stuck_line_is_named)
{
    struct profile *profile = profile_load(modules[_i / 2], &(struct error){0});

    for (const struct pin *pin = profile->pins; pin < profile->pins + profile->pin_count; pin++) {
        for (int kind = 0; kind < 3 && pin->line >= 0; kind++) {
            g_autofree char *fault = kind == 2 ? g_strdup_printf("open=%s", pin->name)
                                               : g_strdup_printf("stuck=%s:%d", pin->name, kind);

            assert_named(profile, rigs[_i % 2], fault, pin, NULL);
        }
    }
    profile_free(profile);
}
END_TEST

START_TEST(every_short_between_neighbours_is_named)
{
    struct profile *profile = profile_load(modules[_i], &(struct error){0});

    for (const struct pin *pin = profile->pins; pin + 1 < profile->pins + profile->pin_count;
         pin++) {
        g_autofree char *fault = g_strdup_printf("short=%s+%s", pin[0].name, pin[1].name);

        if (pin[0].line >= 0 && pin[1].line >= 0)
            assert_named(profile, "ft2232h", fault, pin, pin->line == LINE_PS ? NULL : pin + 1);
    }
    profile_free(profile);
}
END_TEST

static const struct {
    struct trial_run run;
    const char *id, *pins, *words;
} findings[] = {
    {{"bthq21603", "ft2232h", .faults = "open=DB3"},
     "contact.8bit.DB3",
     "DB3",
     "DB3 is open or stuck high"},
    {{"bthq22008", "ft2232h", "open=DB5", .bus = "4bit"},
     "contact.4bit.DB5",
     "DB5",
     "open or stuck high"},
    {{"bthq22008", "ft2232h", "short=DB4+DB5", .bus = "4bit"},
     "contact.4bit.DB4",
     "DB4,DB5",
     "shorted together"},
    {{"bthq21603", "ft232h", .faults = "open=DB5"},
     "contact.8bit.DB5",
     "DB5",
     "open or stuck high"},
    {{"bthq21603", "ft2232h", .faults = "open=VDD"},
     "contact.8bit.lines",
     "VDD,VSS",
     "a module is there"},
    {{"bg12864c", "ft2232h", .faults = "stuck=CS2:0"},
     "contact.8bit.CS2",
     "CS2",
     "CS2 is stuck low"},
    {{"bg12864c", "rpi-gpio", .faults = "stuck=CS2:0"},
     "contact.8bit.lines",
     "CS1,CS2",
     "unselected"},
    {{"bg12864c", "rpi-gpio", .faults = "short=CS1+CS2"},
     "contact.8bit.CS1",
     "CS1,CS2",
     "the same RAM"},
    {{"bg12864c", "rpi-gpio", .faults = "short=D/I+RST"},
     "contact.8bit.RST",
     "RST",
     "cannot read RST back"},
    {{"bthq128064avd", "ft2232h", "open=P/S", .plan = "line"},
     "contact.serial.PS",
     "P/S",
     "does not respond"},
    {{"bthq128064avd", "ft232h", .faults = "stuck=P/S:1"},
     "contact.8080.PS",
     "P/S",
     "strapped for serial"},
    {{"bthq128064avd", "ft2232h", "open=C86", .plan = "line"},
     "contact.8080.C86",
     "C86",
     "other kind"},
    {{"bthq128064avd", "ft2232h", "stuck=C86:0", .plan = "line"},
     "contact.6800.C86",
     "C86",
     "The empty socket is clean"},
    {{"bthq128064avd", "ft2232h", .faults = "stuck=D2:1"},
     "contact.8080.D2",
     "D2",
     "stuck high, or shorted to P/S"},
    {{"bt45231", "ft2232h", .faults = "open=CSB"}, "contact.serial.CSB", "CSB", "adds no current"},
    {{"bt45231", "rpi-gpio", .faults = "short=CSA+CSB"},
     "contact.serial.CSA",
     "CSA,CSB",
     "both reach the master"},
};

START_TEST(a_finding_says_as_much_as_can_be_known)
{
    struct trial_run run = findings[_i].run;

    run.only = run.plan ? NULL : "contact";
    run.ask = empty_the_socket;
    struct outcome outcome = trial_run(run);

    /* Only the reference fixture reads its control lines back at the socket. */
    ck_assert_int_eq(outcome.record->verdict,
                     g_str_equal(run.rig, "ft2232h") || g_str_equal(run.rig, "ideal")
                         ? VERDICT_FAIL
                         : VERDICT_INCONCLUSIVE);
    ck_assert_str_eq(outcome.cause->id, findings[_i].id);
    ck_assert_str_eq(outcome.cause->pins, findings[_i].pins);
    assert_contains(outcome.cause->reason, findings[_i].words);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_wiring_fault_fails_nothing_else)
{
    struct outcome outcome =
        trial_run((struct trial_run){"bg12864c", "ft2232h", .faults = "open=DB0"});

    ck_assert_int_eq(record_tally(outcome.record).by_status[STATUS_FAIL], 1);
    record_free(outcome.record);
}
END_TEST

START_TEST(good_units_pass_and_empty_sockets_are_errors)
{
    const char *module = modules[_i / 4], *rig = rigs[_i % 4];
    bool unobservable = strcmp(module, "bt45231") == 0 && strcmp(rig, "ft232h") == 0;
    struct outcome good = run_contact(module, rig, NULL),
                   empty = run_contact(module, rig, "absent");

    ck_assert_int_eq(good.record->verdict, unobservable ? VERDICT_INCONCLUSIVE : VERDICT_PASS);
    ck_assert_int_eq(empty.record->verdict, unobservable ? VERDICT_INCONCLUSIVE : VERDICT_ERROR);
    ck_assert_int_eq(record_tally(empty.record).by_status[STATUS_PASS], 0);
    ck_assert_int_eq(record_tally(empty.record).by_status[STATUS_FAIL], 0);
    ck_assert_uint_eq(sim_hazards_total(good.hazards), 0);
    record_free(good.record);
    record_free(empty.record);
}
END_TEST

static const struct {
    const char *module, *fault;
    enum verdict verdict;
} not_wiring[] = {
    {"bthq21603", "ram=0:0:0:0", VERDICT_PASS},      {"bthq21603", "ignore=80", VERDICT_PASS},
    {"bthq21603", "clock=0.2", VERDICT_PASS},        {"bg12864c", "ignore=40", VERDICT_PASS},
    {"bthq128064avd", "ram=0:1:1:0", VERDICT_PASS},  {"bthq128064avd", "ignore=00", VERDICT_PASS},
    {"bt45231", "ignore=2F", VERDICT_PASS},          {"bt45231", "open=V0", VERDICT_PASS},
    {"bg12864c", "twhE=2us", VERDICT_INCONCLUSIVE},  {"bg12864c", "tcyc=5us", VERDICT_INCONCLUSIVE},
    {"bt45231", "tSHW=500ns", VERDICT_INCONCLUSIVE},
};

START_TEST(other_faults_are_left_to_their_own_suites)
{
    struct outcome outcome = run_contact(not_wiring[_i].module, "ideal", not_wiring[_i].fault);

    ck_assert_int_eq(outcome.record->verdict, not_wiring[_i].verdict);
    ck_assert(!outcome.cause || g_str_has_suffix(outcome.cause->id, ".speed"));
    record_free(outcome.record);
}
END_TEST

START_TEST(a_rig_that_cannot_read_proves_only_the_supply)
{
    const char *rig = edited_file("fixtures/rigs/rpi-gpio.yaml", "RW: GPIO25", "RW: low");
    struct outcome outcome =
        trial_run((struct trial_run){"bthq21603", rig, .only = "contact commands memory init"});

    ck_assert_int_eq(status_of(&outcome, "contact.8bit.VDD"), STATUS_PASS);
    ck_assert_int_eq(status_of(&outcome, "contact.8bit.DB0"), STATUS_UNTESTED);
    ck_assert_int_eq(status_of(&outcome, "commands.8bit.chip0.clear"), STATUS_UNTESTED);
    ck_assert_int_eq(status_of(&outcome, "memory.4bit.chip0.ram"), STATUS_UNTESTED);
    ck_assert_int_eq(status_of(&outcome, "init.4bit.bench-4bit"), STATUS_UNTESTED);
    ck_assert_ptr_null(outcome.record->error);
    record_free(outcome.record);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_open_and_stuck_line_is_named, 0, 2 * G_N_ELEMENTS(modules));
    tcase_add_loop_test(tests, every_short_between_neighbours_is_named, 0, G_N_ELEMENTS(modules));
    tcase_add_loop_test(tests, a_finding_says_as_much_as_can_be_known, 0, G_N_ELEMENTS(findings));
    tcase_add_test(tests, a_wiring_fault_fails_nothing_else);
    tcase_add_loop_test(tests, good_units_pass_and_empty_sockets_are_errors, 0,
                        G_N_ELEMENTS(modules) * G_N_ELEMENTS(rigs));
    tcase_add_loop_test(tests, other_faults_are_left_to_their_own_suites, 0,
                        G_N_ELEMENTS(not_wiring));
    tcase_add_test(tests, a_rig_that_cannot_read_proves_only_the_supply);
}
