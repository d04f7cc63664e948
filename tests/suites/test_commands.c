/* The commands suite: an ignored instruction is named, and the coverage table claims no more. */
#include "tests/support/harness.h"
#include "tests/support/trial_run.h"

#include <stdlib.h>

static struct outcome run_commands(const char *module, const char *bus, const char *faults)
{
    return trial_run((struct trial_run){module, "ideal", faults, "commands", .bus = bus});
}

/* A byte of every instruction that a pin shows, and each byte that a trial leans on. */
static const struct {
    const char *module, *bus, *bytes;
} visible[] = {
    {"bthq21603", "8bit", "01 02 03 04 05 06 10 17 20 2F 30 33 38 40 7F 80 A5 A7 B0 C0 E7"},
    {"bthq22008", "4bit", "01 06 14 38 55 96"},
    {"bg12864c", "8bit", "3E 3F 40 41 7F B8 B9 BF"},
    {"bthq128064avd", "8080",
     "00 0F 10 11 18 20 24 27 28 29 2B 2F 81 A0 A1 A2 A3 A4 A5 AD AE AF B0 B8 E0 E2 EE"},
    {"bt45231", "serial", "20 21 2B 2F 81 A2 A3 A4 A5 AE AF E2 F8"},
};

START_TEST(an_ignored_byte_is_the_first_failure)
{
    g_auto(GStrv) bytes = g_strsplit(visible[_i].bytes, " ", 0);

    for (char **byte = bytes; *byte; byte++) {
        g_autofree char *fault = g_strdup_printf("ignore=%s", *byte);
        g_autofree char *named = g_strdup_printf("(0x%s)", *byte);
        struct outcome outcome = run_commands(visible[_i].module, visible[_i].bus, fault);

        ck_assert_msg(outcome.record->verdict == VERDICT_FAIL, "%s passes", fault);
        assert_contains(outcome.cause->reason, named);
        ck_assert_ptr_nonnull(outcome.cause->waveform);
        ck_assert_int_le(record_tally(outcome.record).by_status[STATUS_FAIL], MAX_CHIPS);
        ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
        record_free(outcome.record);
    }
}
END_TEST

static enum coverage coverage_of(const struct record *record, int chip, int byte)
{
    for (guint i = 0; i < record->instructions->len; i++) {
        const struct instruction_result *row =
            &g_array_index(record->instructions, struct instruction_result, i);
        char *end;
        long first = strtol(row->opcodes, &end, 16);
        long last = *end == '-' ? strtol(end + 1, &end, 16) : first;

        if (!*end && row->chip == chip && byte >= first && byte <= last)
            return row->coverage;
    }
    ck_abort_msg("0x%02X is not in the coverage table", byte);
    return COVERAGE_FAILED;
}

static const struct {
    const char *module, *bus, *rig;
    int chip, byte;
    enum coverage coverage;
} claims[] = {
    {"bthq21603", "4bit", "ft2232h", 0, 0x01, COVERAGE_VERIFIED},
    {"bthq21603", "8bit", "ideal", 0, 0x0C, COVERAGE_SENT},
    {"bg12864c", "8bit", "ideal", 1, 0xB9, COVERAGE_VERIFIED},
    {"bg12864c", "8bit", "ideal", 1, 0xC1, COVERAGE_SENT},
    {"bthq128064avd", "6800", "ideal", 0, 0xF8, COVERAGE_NEVER_SENT},
    {"bthq128064avd", "8080", "ft232h", 0, 0x81, COVERAGE_SENT},
    {"bthq128064avd", "serial", "ft2232h", 0, 0xB1, COVERAGE_SENT},
    {"bt45231", "serial", "ft2232h", 0, 0xF8, COVERAGE_VERIFIED},
    {"bt45231", "serial", "ideal", 0, 0xF9, COVERAGE_NEVER_SENT},
    {"bt45231", "serial", "ideal", 1, 0x81, COVERAGE_SENT},
    {"bt45231", "serial", "ft232h", 0, 0xAF, COVERAGE_SENT},
};

START_TEST(sending_is_not_verifying)
{
    struct outcome outcome = trial_run((struct trial_run){claims[_i].module, claims[_i].rig, NULL,
                                                          "commands", .bus = claims[_i].bus});

    ck_assert_int_eq(coverage_of(outcome.record, claims[_i].chip, claims[_i].byte),
                     claims[_i].coverage);
    ck_assert_int_eq(record_tally(outcome.record).by_status[STATUS_FAIL], 0);
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
    record_free(outcome.record);
}
END_TEST

static const struct {
    const char *module, *fault;
} not_instructions[] = {
    {"bthq21603", "ram=0:0x25:6:0"}, {"bthq21603", "ram=0:2:1:0"},     {"bthq21603", "clock=0.2"},
    {"bg12864c", "ram=1:0:0:0"},     {"bthq128064avd", "ram=0:0:0:0"}, {"bthq128064avd", "open=V5"},
    {"bthq128064avd", "open=V2"},    {"bthq128064avd", "short=V2+V3"}, {"bt45231", "VLCD=9.1V"},
    {"bt45231", "VLCD=11V"},
};

START_TEST(other_faults_fail_no_instruction)
{
    struct outcome outcome =
        run_commands(not_instructions[_i].module, NULL, not_instructions[_i].fault);

    ck_assert_msg(outcome.record->verdict == VERDICT_PASS, "%s",
                  outcome.cause ? outcome.cause->reason : "");
    record_free(outcome.record);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_ignored_byte_is_the_first_failure, 0, G_N_ELEMENTS(visible));
    tcase_add_loop_test(tests, sending_is_not_verifying, 0, G_N_ELEMENTS(claims));
    tcase_add_loop_test(tests, other_faults_fail_no_instruction, 0, G_N_ELEMENTS(not_instructions));
}
