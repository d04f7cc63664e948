/* Modules with two strobes or three selects: every chip is reached, judged and named. */
#include "tests/support/harness.h"
#include "tests/support/trial_run.h"

static const struct {
    const char *module, *rig, *plan;
} pairings[] = {
    {"char4004", "ideal", "regression"},     {"char4004", "ft2232h", "line"},
    {"char4004", "ft232h", "line"},          {"char4004", "rpi-gpio", "line"},
    {"graphic19264", "ft2232h", "line"},     {"graphic19264", "ideal", "regression"},
    {"graphic19264-3cs", "ft232h", "line"},  {"graphic19264-3cs", "rpi-gpio", "line"},
    {"char1602-i2c", "ideal", "regression"}, {"char1602-i2c", "rpi-i2c", "line"},
};

START_TEST(a_good_unit_passes_unharmed)
{
    struct outcome outcome = trial_run((struct trial_run){.module = pairings[_i].module,
                                                          .rig = pairings[_i].rig,
                                                          .plan = pairings[_i].plan,
                                                          .seed = _i + 1});

    ck_assert_msg(outcome.record->verdict == VERDICT_PASS, "%s",
                  outcome.cause ? outcome.cause->reason : outcome.record->error);
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
    record_free(outcome.record);
}
END_TEST

static const struct {
    const char *module, *rig, *fault, *only, *cause;
} faults[] = {
    {"char4004", "ft2232h", "open=E2", "contact", "contact.8bit.E2"},
    {"char4004", "ideal", "stuck=E1:0", "contact", "contact.8bit.E1"},
    {"char4004", "ideal", "ram=1:0x45:3:1", "memory", "memory.8bit.chip1.ram"},
    {"char4004", "ideal", "cgram=1:9:2:0", "memory", "memory.8bit.chip1.cgram"},
    {"char4004", "ideal", "PWEH@1=300ns", "timing", "timing.8bit.PWEH"},
    {"char4004", "ideal", "tAS@0=70ns", "timing", "timing.8bit.tAS"},
    {"graphic19264", "ft2232h", "open=CSA", "contact", "contact.8bit.CSA"},
    {"graphic19264", "ideal", "open=CSB", "contact", "contact.8bit.CSB"},
    {"graphic19264", "ideal", "ram=2:511:7:0", "memory", "memory.8bit.chip2.ram"},
    {"graphic19264", "ideal", "tASU@2=200ns", "timing", "timing.8bit.tASU"},
    {"graphic19264-3cs", "ideal", "open=CS3", "contact", "contact.8bit.CS3"},
    {"graphic19264-3cs", "ideal", "short=CS2+CS3", "contact", "contact.8bit.CS2"},
    {"graphic19264-3cs", "rpi-gpio", "ram=2:0:0:1", "memory", "memory.8bit.chip2.ram"},
    {"char1602-i2c", "rpi-i2c", "open=E", "contact", "contact.4bit.lines"},
    {"char1602-i2c", "rpi-i2c", "stuck=RW:0", "contact", "contact.4bit.RW"},
};

START_TEST(a_fault_is_named)
{
    struct outcome outcome = trial_run((struct trial_run){.module = faults[_i].module,
                                                          .rig = faults[_i].rig,
                                                          .faults = faults[_i].fault,
                                                          .only = faults[_i].only});

    ck_assert_int_eq(outcome.record->verdict, VERDICT_FAIL);
    ck_assert_str_eq(outcome.cause->id, faults[_i].cause);
    record_free(outcome.record);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_good_unit_passes_unharmed, 0, G_N_ELEMENTS(pairings));
    tcase_add_loop_test(tests, a_fault_is_named, 0, G_N_ELEMENTS(faults));
}
