/* The init suite: shipped sequences, a user's own, and units that do not take them up. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/trial_run.h"

static struct outcome run_init(const char *module, const char *faults)
{
    return trial_run((struct trial_run){module, "ft2232h", faults, .only = "init"});
}

static const struct {
    const char *module, *faults, *id;
    enum status status;
} cases[] = {
    {"bthq21603", NULL, "init.8bit.bench-8bit.from-half-byte", STATUS_PASS},
    {"bthq22008", "clock=0.2", "init.4bit.bench-4bit.from-half-byte", STATUS_PASS},
    {"bthq22008", "clock=0.1", "init.4bit.bench-4bit", STATUS_PASS},
    {"bthq21603", "ignore=01", "init.8bit.bench-8bit.from-4bit", STATUS_FAIL},
    {"bthq21603", "ignore=38", "init.8bit.bench-8bit", STATUS_FAIL},
    {"bg12864c", NULL, "init.8bit.bench", STATUS_PASS},
    {"bg12864c", "ignore=3F", "init.8bit.bench", STATUS_FAIL},
    {"bthq128064avd", NULL, "init.serial.bench", STATUS_PASS},
    {"bthq128064avd", "ignore=A1", "init.6800.bench", STATUS_FAIL},
    {"bt45231", "ignore=2F", "init.serial.bench", STATUS_UNTESTED},
};

START_TEST(the_state_after_a_sequence_is_judged)
{
    struct outcome outcome = run_init(cases[_i].module, cases[_i].faults);

    ck_assert_int_eq(status_of(&outcome, cases[_i].id), cases[_i].status);
    ck_assert((record_tally(outcome.record).by_status[STATUS_FAIL] > 0) ==
              (cases[_i].status == STATUS_FAIL));
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_sequence_with_an_erratum_is_reported_and_fails_nothing)
{
    struct outcome outcome = run_init("bt45231", NULL);
    const struct check *voltage = record_find(outcome.record, "init.serial.datasheet.voltage");

    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_int_eq(status_of(&outcome, "init.serial.datasheet"), STATUS_INFO);
    ck_assert_ptr_nonnull(record_find(outcome.record, "init.serial.datasheet")->waveform);
    ck_assert_double_eq_tol(voltage->value, 9.01, 0.1);
    assert_contains(voltage->reason, "9.01 V");
    record_free(outcome.record);
}
END_TEST

START_TEST(firmware_that_misses_4bit_mode_fails)
{
    struct outcome outcome =
        run_init(edited_file("fixtures/modules/bthq21603.yaml", "\nerrata:",
                             "  firmware:\n    buses: [4bit]\n    steps: [nibble: 0x3]\n\nerrata:"),
                 NULL);

    ck_assert_str_eq(outcome.cause->id, "init.4bit.firmware");
    assert_contains(outcome.cause->reason, "4-bit transfers");
    record_free(outcome.record);
}
END_TEST

START_TEST(firmware_that_sets_vlcd_too_high_is_warned_of)
{
    struct outcome outcome = run_init(
        edited_file("fixtures/modules/bthq128064avd.yaml", "\nerrata:",
                    "  firmware:\n    steps: [0xA3, 0x27, 0x81, 0x20, 0x2F, 0xAF]\n\nerrata:"),
        NULL);

    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_uint_eq(outcome.record->warnings->len, 1);
    assert_contains(outcome.record->warnings->pdata[0], "11.04 V");
    record_free(outcome.record);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_state_after_a_sequence_is_judged, 0, G_N_ELEMENTS(cases));
    tcase_add_test(tests, a_sequence_with_an_erratum_is_reported_and_fails_nothing);
    tcase_add_test(tests, firmware_that_misses_4bit_mode_fails);
    tcase_add_test(tests, firmware_that_sets_vlcd_too_high_is_warned_of);
}
