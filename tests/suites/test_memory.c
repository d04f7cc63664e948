/* The memory suite, at both depths, and the time that the line plan takes. */
#include "tests/support/harness.h"
#include "tests/support/trial_run.h"

static const struct {
    const char *module, *fault, *id, *words;
} stuck[] = {
    {"bthq21603", "ram=0:0:0:1", "memory.8bit.chip0.ram", "address 0 (0x00), bit 0 is stuck at 1"},
    {"bthq22008", "ram=0:0x67:7:0", "memory.8bit.chip0.ram", "(0x67), bit 7 is stuck at 0"},
    {"bthq21603", "cgram=0:63:4:1", "memory.8bit.chip0.cgram", "(0x3F), bit 4 is stuck at 1"},
    {"bthq21603", "cgram=0:29:6:0", "memory.8bit.chip0.cgram", "(0x1D), bit 6 is stuck at 0"},
    {"bg12864c", "ram=1:511:3:0", "memory.8bit.chip1.ram", "chip 1, address 511 (0x1FF), bit 3"},
    {"bthq128064avd", "ram=0:131:5:1", "memory.8080.chip0.ram", "address 131 (0x83), bit 5"},
    {"bthq128064avd", "ram=0:1187:0:0", "memory.8080.chip0.ram", "address 1187 (0x4A3), bit 0"},
};

START_TEST(a_stuck_bit_is_named_by_both_plans)
{
    size_t i = _i / 2;
    struct outcome outcome = trial_run((struct trial_run){
        stuck[i].module, "ft2232h", stuck[i].fault, .plan = _i % 2 ? "line" : "incoming"});

    ck_assert_int_eq(record_tally(outcome.record).by_status[STATUS_FAIL], 1);
    ck_assert_str_eq(outcome.cause->id, stuck[i].id);
    assert_contains(outcome.cause->reason, stuck[i].words);
    ck_assert_ptr_nonnull(outcome.cause->waveform);
    record_free(outcome.record);
}
END_TEST

START_TEST(an_addressing_fault_is_not_called_a_stuck_bit)
{
    struct outcome outcome =
        trial_run((struct trial_run){"bg12864c", "ft2232h", "ignore=BB", .plan = "line"});

    assert_contains(outcome.cause->reason, "an addressing instruction");
    record_free(outcome.record);
}
END_TEST

START_TEST(ram_that_cannot_be_read_is_untested)
{
    struct outcome outcome =
        trial_run((struct trial_run){"bt45231", "ft2232h", "ram=1:5:0:1", .plan = "line"});

    ck_assert_int_eq(status_of(&outcome, "memory.serial.chip1.ram"), STATUS_UNTESTED);
    record_free(outcome.record);
}
END_TEST

static const struct trial_run good[] = {
    {"bthq21603", .seed = 1},
    {"bthq22008", .seed = 2},
    {"bg12864c", .seed = 3, .variant = "green-array"},
    {"bthq128064avd", .seed = 4},
    {"bt45231", .seed = 5},
    {"bthq21603", .faults = "clock=0.2"},
    {"bg12864c", .faults = "clock=0.25"},
};

START_TEST(good_and_slow_units_pass_the_line_plan)
{
    struct trial_run run = good[_i];

    run.rig = "ft2232h";
    run.plan = "line";
    struct outcome outcome = trial_run(run);

    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
    record_free(outcome.record);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_stuck_bit_is_named_by_both_plans, 0, 2 * G_N_ELEMENTS(stuck));
    tcase_add_test(tests, an_addressing_fault_is_not_called_a_stuck_bit);
    tcase_add_test(tests, ram_that_cannot_be_read_is_untested);
    tcase_add_loop_test(tests, good_and_slow_units_pass_the_line_plan, 0, G_N_ELEMENTS(good));
}
