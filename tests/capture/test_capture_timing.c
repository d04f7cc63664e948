/* A capture's timing rows under its uncertainty, and what real recordings do to a decode. */
#include "tests/support/harness.h"
#include "tests/support/recording.h"

static const struct {
    const char *module, *bus, *instructions, *bytes;
} legal_hosts[] = {
    {"bthq128064avd", "8080", "AF B0 10 04", "AF B0 10 04 48 69"},
    {"bthq128064avd", "6800", "AF B0 10 04", "AF B0 10 04 48 69"},
    {"bthq128064avd", "serial", "AF B0 10 04", "AF B0 10 04 48 69"},
    {"bt45231", "serial", "AF B0 10 04", "AF B0 10 04 48 69"},
    {"bg12864c", "8bit", "3F B8 40", "3F B8 40 48 69"},
    {"bthq21603", "8bit", "38 0C 80", "38 0C 80 48 69"},
    {"bthq22008", "4bit", "28 0C 80", "28 0C 80 48 69"},
};

START_TEST(a_legal_host_passes_on_every_bus)
{
    RECORDING(host, legal_hosts[_i].module, legal_hosts[_i].bus);

    recording_send(host, legal_hosts[_i].instructions);
    recording_print(host, "Hi");
    recording_check(host);
    ck_assert_str_eq(recording_bytes(host), legal_hosts[_i].bytes);
    ck_assert_str_eq(recording_warnings(host), "");
    assert_verdict(host, "pass");
    ck_assert_int_ge(record_tally(host->record).proven, 4);
}
END_TEST

START_TEST(a_broken_row_has_its_worst_case_count_and_first_time)
{
    RECORDING(host, "bg12864c", NULL);

    recording_send(host, "3F B8");
    picos first = host->now + host->setup;
    host->width = 400 * NANOSECOND;
    recording_send(host, "40");
    host->width = 300 * NANOSECOND;
    recording_print(host, "A");
    recording_check(host);

    const struct check *check = recording_result(host, "timing.8bit.twhE");
    assert_status(host, "timing.8bit.twhE", "fail");
    assert_status(host, "timing.8bit.tas", "pass");
    ck_assert_double_eq_tol(check->value, 300, 1e-6);
    ck_assert_double_eq(check->occurrences, 4);
    ck_assert_double_eq(check->violations, 2);
    ck_assert_double_eq(check->first_violation_ns, (double)first / NANOSECOND);
    ck_assert_str_eq(check->waveform, "timing.8bit.twhE");
}
END_TEST

/* twhE is at least 450 ns. */
static const struct {
    int width_ns;
    double rate;
    const char *status;
} brackets[] = {
    {460, 100e6, "pass"},   {450, 100e6, "inconclusive"}, {430, 100e6, "fail"},
    {500, 4e6, "untested"}, {750, 4e6, "pass"},
};

START_TEST(the_sample_period_is_the_uncertainty)
{
    RECORDING(host, "bg12864c", NULL);

    host->width = brackets[_i].width_ns * NANOSECOND;
    host->sample_rate = brackets[_i].rate;
    recording_send(host, "3F B8 40");
    recording_check(host);
    assert_status(host, "timing.8bit.twhE", brackets[_i].status);
    if (strcmp(brackets[_i].status, "untested") == 0)
        assert_contains(recording_result(host, "timing.8bit.twhE")->reason, "Sample at 22.22 MHz");
}
END_TEST

START_TEST(no_sample_rate_turns_a_verdict_round)
{
    RECORDING(host, "bg12864c", NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);

    host->width = g_rand_int_range(random, 380, 520) * NANOSECOND;
    host->pause += g_rand_int_range(random, 0, 1000000);
    recording_send(host, "3F B8 40 C0");
    for (int i = 0; i < 10; i++) {
        host->sample_rate = 1e6 * g_rand_int_range(random, 3, 100);
        recording_check(host);
        ck_assert_int_ne(recording_result(host, "timing.8bit.twhE")->status,
                         host->width < 450 * NANOSECOND ? STATUS_PASS : STATUS_FAIL);
    }
}
END_TEST

START_TEST(an_address_that_moves_under_the_strobe_breaks_both_rows)
{
    RECORDING(host, "bg12864c", NULL);

    recording_set(host, bus_spec_select(host->bus, host->levels, 1) | 0x3F, MICROSECOND);
    recording_move(host, LINE_E, true, 800 * NANOSECOND);
    recording_move(host, LINE_RS, true, 200 * NANOSECOND);
    recording_move(host, LINE_E, false, MICROSECOND);
    recording_check(host);
    ck_assert_double_eq_tol(recording_result(host, "timing.8bit.tas")->value, -800, 1e-6);
    ck_assert_double_eq_tol(recording_result(host, "timing.8bit.tah")->value, -200, 1e-6);
}
END_TEST

START_TEST(a_slow_module_is_not_the_hosts_fault)
{
    RECORDING(host, "bthq21603", "8bit");

    recording_send(host, "80");
    recording_move(host, LINE_RW, true, MICROSECOND);
    recording_move(host, LINE_E, true, 900 * NANOSECOND);
    recording_set(host, host->levels & ~LINES_DATA, MICROSECOND);
    recording_move(host, LINE_E, false, MICROSECOND);
    recording_check(host);
    assert_status(host, "timing.8bit.tRD", "untested");
    assert_contains(recording_warnings(host), "not the host's");
    assert_verdict(host, "pass");
}
END_TEST

START_TEST(glitches_on_every_line_are_reported_and_skipped)
{
    RECORDING(host, "bg12864c", NULL);

    host->sample_rate = 125e6;
    recording_send(host, "3F B8 40 C0 3F B8 40 C0");
    recording_set(host, bus_spec_select(host->bus, host->levels, 1), MICROSECOND);
    for (enum line line = 0; line <= LINE_RESET; line++)
        recording_pulse(host, line, (picos)(8 + 8 * (line % 8)) * NANOSECOND);
    recording_print(host, "A");
    recording_check(host);
    ck_assert_str_eq(recording_bytes(host), "3F B8 40 C0 3F B8 40 C0 41");
    ck_assert_double_eq(recording_result(host, "capture.glitches")->value, 14);
    assert_contains(recording_warnings(host), "Glitches of 8 ns to 64 ns");
    assert_status(host, "timing.8bit.twhE", "untested");
    assert_verdict(host, "pass");

    host->glitch = 0;
    recording_check(host);
    assert_status(host, "timing.8bit.twhE", "fail");
}
END_TEST

START_TEST(a_host_that_always_strobes_briefly_is_not_glitching)
{
    RECORDING(host, "bthq21603", "8bit");

    host->width = 40 * NANOSECOND;
    recording_send(host, "38 0C 80");
    recording_check(host);
    ck_assert_str_eq(recording_bytes(host), "38 0C 80");
    assert_status(host, "timing.8bit.tWHE.write", "fail");
}
END_TEST

START_TEST(reset_chatter_at_power_up_is_not_judged)
{
    RECORDING(host, "bg12864c", NULL);

    host->trace.events[0].levels = host->levels = 0;
    for (int i = 0; i < 5; i++)
        recording_pulse(host, LINE_RESET, 300 * NANOSECOND);
    recording_move(host, LINE_RESET, true, MILLISECOND);
    recording_send(host, "3F");
    recording_check(host);
    assert_verdict(host, "pass");
    assert_contains(recording_warnings(host), "chatters");

    recording_pulse(host, LINE_RESET, 300 * NANOSECOND);
    recording_send(host, "3F");
    recording_check(host);
    assert_status(host, "timing.8bit.tRW", "fail");
}
END_TEST

START_TEST(an_undersampled_clock_is_the_captures_fault)
{
    RECORDING(host, "bthq128064avd", "serial");

    host->width = 122 * NANOSECOND;
    host->sample_rate = 8e6;
    for (int i = 0; i < 10; i++)
        recording_send(host, "AF B0 10 7F");
    recording_check(host);
    assert_verdict(host, "inconclusive");
    assert_contains(record_cause(host->record)->reason, "SCL is undersampled");
    assert_status(host, "protocol.partial-byte", "untested");
}
END_TEST

/* Odd cases have no select to go by. */
START_TEST(a_serial_capture_may_start_and_end_inside_a_byte)
{
    RECORDING(host, "bthq128064avd", "serial");
    int clocks_missed = 1 + _i / 2;

    host->from = host->now + host->setup + clocks_missed * 2 * host->width + host->width / 2;
    host->probed &= _i % 2 ? ~LINE_BIT(LINE_CS1) : ~0;
    recording_send(host, "A4 B0 10 04 AF");
    recording_clocks(host, false, 0xFF, 5);
    host->trace.count--;
    recording_check(host);
    ck_assert_str_eq(recording_bytes(host), "B0 10 04 AF");
    assert_verdict(host, "pass");
}
END_TEST

START_TEST(a_four_bit_capture_may_start_on_either_nibble)
{
    RECORDING(host, "bthq21603", "4bit");

    host->from = host->now + (_i ? host->setup + host->width + host->hold : 0);
    recording_print(host, "abcd");
    recording_check(host);
    ck_assert_str_eq(recording_bytes(host), _i ? "62 63 64" : "61 62 63 64");
}
END_TEST

START_TEST(a_capture_with_no_transfer_proves_nothing)
{
    RECORDING(host, "bg12864c", NULL);

    recording_pulse(host, LINE_RESET, MILLISECOND);
    recording_check(host);
    assert_verdict(host, "inconclusive");
}
END_TEST

START_TEST(a_module_that_is_never_let_out_of_reset_proves_nothing)
{
    RECORDING(host, "bg12864c", NULL);

    host->map = "RST=!RST";
    recording_send(host, "3F B8 40");
    recording_check(host);
    assert_verdict(host, "inconclusive");
    assert_contains(record_cause(host->record)->reason, "reset line is low");
}
END_TEST

START_TEST(a_long_capture_is_judged_to_its_end)
{
    RECORDING(host, "bthq128064avd", "8080");

    for (int i = 0; i < 9000; i++)
        recording_send(host, "E3");
    host->width = 50 * NANOSECOND;
    host->glitch = 0;
    recording_send(host, "AF");
    recording_check(host);
    ck_assert_uint_eq(host->transfers->len, 9001);
    ck_assert_double_eq(recording_result(host, "timing.8080.tCCLW")->violations, 1);
}
END_TEST

START_TEST(a_row_with_two_limits_passes_only_inside_both)
{
    RECORDING(host, "bg12864c", NULL);
    const struct row *row =
        profile_timing(host->profile, host->bus, INTERVAL_ACTIVE, DIRECTION_WRITE);

    ((struct row *)row)->max = 2e-6;
    recording_send(host, "3F B8");
    host->width = (_i ? 1500 : 3000) * NANOSECOND;
    recording_send(host, "40");
    recording_check(host);
    assert_status(host, "timing.8bit.twhE", _i ? "pass" : "untested");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_legal_host_passes_on_every_bus, 0, G_N_ELEMENTS(legal_hosts));
    tcase_add_test(tests, a_broken_row_has_its_worst_case_count_and_first_time);
    tcase_add_loop_test(tests, the_sample_period_is_the_uncertainty, 0, G_N_ELEMENTS(brackets));
    tcase_add_loop_test(tests, no_sample_rate_turns_a_verdict_round, 0, 10);
    tcase_add_test(tests, an_address_that_moves_under_the_strobe_breaks_both_rows);
    tcase_add_test(tests, a_slow_module_is_not_the_hosts_fault);
    tcase_add_test(tests, glitches_on_every_line_are_reported_and_skipped);
    tcase_add_test(tests, a_host_that_always_strobes_briefly_is_not_glitching);
    tcase_add_test(tests, reset_chatter_at_power_up_is_not_judged);
    tcase_add_test(tests, an_undersampled_clock_is_the_captures_fault);
    tcase_add_loop_test(tests, a_serial_capture_may_start_and_end_inside_a_byte, 0, 14);
    tcase_add_loop_test(tests, a_four_bit_capture_may_start_on_either_nibble, 0, 2);
    tcase_add_test(tests, a_capture_with_no_transfer_proves_nothing);
    tcase_add_test(tests, a_module_that_is_never_let_out_of_reset_proves_nothing);
    tcase_add_test(tests, a_long_capture_is_judged_to_its_end);
    tcase_add_loop_test(tests, a_row_with_two_limits_passes_only_inside_both, 0, 2);
}
