/* Each breach of the protocol is found in a capture, and only a proven one fails the host. */
#include "tests/support/harness.h"
#include "tests/support/recording.h"

/* NULL is no warning at all. */
static void assert_warns(const struct recording *host, const char *warning)
{
    if (warning != NULL)
        assert_contains(recording_warnings(host), warning);
    else
        ck_assert_str_eq(recording_warnings(host), "");
}

static const struct {
    int wait_us;
    const char *status, *warning;
} waits_after_clear[] = {
    {500, "fail", NULL},
    {1400, "untested", "does not prove it"},
    {2000, "pass", "slow controller"},
    {3000, "pass", NULL},
};

START_TEST(only_a_wait_too_short_for_any_chip_fails)
{
    RECORDING(host, "bthq21603", "4bit");

    recording_send(host, "28 01");
    host->now += waits_after_clear[_i].wait_us * MICROSECOND - host->pause;
    recording_print(host, "A");
    recording_check(host);
    assert_status(host, "protocol.busy", waits_after_clear[_i].status);
    assert_warns(host, waits_after_clear[_i].warning);
}
END_TEST

START_TEST(the_busy_flag_decides_where_it_was_read)
{
    RECORDING(host, "bg12864c", NULL);
    bool busy = _i;

    host->pause = 2 * MICROSECOND;
    recording_send(host, "3F");
    recording_read(host, false, busy ? 0x80 : 0x00);
    recording_send(host, "B8");
    recording_check(host);
    assert_status(host, "protocol.busy", busy ? "fail" : "pass");
}
END_TEST

static void initialise(struct recording *host, picos first_wait)
{
    recording_send(host, "30");
    host->now += first_wait;
    recording_send(host, "30 30 38 0C");
}

START_TEST(a_short_init_wait_fails)
{
    RECORDING(host, "bthq21603", "8bit");

    initialise(host, _i ? MILLISECOND : 5 * MILLISECOND);
    recording_check(host);
    assert_status(host, "protocol.init-wait", _i ? "fail" : "pass");
}
END_TEST

static const struct {
    int wait_ms;
    bool supply_probed;
    const char *status, *warning;
} power_on_waits[] = {
    {12, true, "fail", "slow controller"},
    {20, true, "untested", "power-on wait is 20 ms"},
    {60, true, "pass", NULL},
    {12, false, "untested", "record VDD"},
};

START_TEST(the_power_on_wait_needs_the_supply_in_the_capture)
{
    RECORDING(host, "bthq21603", "8bit");

    host->trace.events[0].levels = 0;
    host->from = host->now - MICROSECOND;
    host->probed |= power_on_waits[_i].supply_probed ? LINE_BIT(LINE_SUPPLY) : 0;
    recording_move(host, LINE_SUPPLY, true, power_on_waits[_i].wait_ms * MILLISECOND);
    initialise(host, 5 * MILLISECOND);
    recording_check(host);
    assert_status(host, "protocol.power-on-wait", power_on_waits[_i].status);
    assert_warns(host, power_on_waits[_i].warning);
}
END_TEST

START_TEST(a_status_read_of_one_nibble_loses_the_phase)
{
    RECORDING(host, "bthq21603", "4bit");

    recording_send(host, "28 80");
    recording_print(host, "A");
    recording_strobe(host, DIRECTION_READ, false, 0x00);
    recording_print(host, "B");
    recording_check(host);
    assert_status(host, "protocol.nibble-phase", "fail");
}
END_TEST

START_TEST(reads_are_compared_with_the_model)
{
    RECORDING(host, "bg12864c", NULL);

    recording_send(host, "3F B8 40");
    recording_print(host, "AB");
    recording_send(host, "40");
    recording_read(host, true, 0xFF);
    recording_read(host, true, 'A');
    recording_read(host, true, _i ? 'C' : 'B');
    recording_check(host);
    assert_verdict(host, "pass");
    assert_status(host, "protocol.dummy-read", "pass");
    assert_contains(recording_result(host, "capture.reads")->reason,
                    _i ? "Of 3 reads, 1 agree with the model, 1 differ, and 1 it cannot predict"
                       : "Of 3 reads, 2 agree with the model, 0 differ");
}
END_TEST

START_TEST(a_read_with_no_dummy_fails)
{
    RECORDING(host, "bthq128064avd", "8080");

    recording_send(host, "B0 10 04");
    recording_read(host, true, 0xFF);
    recording_send(host, "10 04");
    recording_check(host);
    assert_status(host, "protocol.dummy-read", "fail");
}
END_TEST

START_TEST(reading_both_chips_fails)
{
    RECORDING(host, "bg12864c", NULL);

    host->chips = 3;
    recording_send(host, "3F");
    recording_read(host, false, 0x00);
    recording_check(host);
    assert_status(host, "protocol.both-read", "fail");
}
END_TEST

static const struct {
    const char *module, *bus, *instructions, *id, *status;
} sequences[] = {
    {"bthq21603", "8bit", "38 A8", "protocol.address-range", "fail"},
    {"bthq21603", "8bit", "38 A7", "protocol.address-range", "pass"},
    {"bthq128064avd", "serial", "F8 00", "protocol.test-opcode", "fail"},
    {"bt45231", "serial", "F8 00", "protocol.test-opcode", "pass"},
    {"bt45231", "serial", "24 81 28 2F", "protocol.lcd-voltage", "fail"},
    {"bt45231", "serial", "24 81 18 2F", "protocol.lcd-voltage", "pass"},
    {"bt45231", "serial", "24 81 1C 2F", "protocol.lcd-voltage", "inconclusive"},
    {"bt45231", "serial", "2F 81 3F 24 81 18", "protocol.lcd-voltage", "pass"},
    {"bt45231", "serial", "24 81 28 2F AE A5", "protocol.lcd-voltage", "fail"},
    {"bt45231", "serial", "81 28", "protocol.lcd-voltage", "untested"},
    {"bthq128064avd", "serial", "27 81 3F 2F", "protocol.lcd-voltage", "untested"},
};

START_TEST(instructions_are_judged)
{
    RECORDING(host, sequences[_i].module, sequences[_i].bus);

    recording_send(host, sequences[_i].instructions);
    recording_check(host);
    assert_status(host, sequences[_i].id, sequences[_i].status);
}
END_TEST

START_TEST(a_partial_serial_byte_fails_and_is_lost)
{
    RECORDING(host, "bt45231", NULL);

    recording_clocks(host, false, 0xAF, 7);
    recording_send(host, "A6");
    recording_check(host);
    assert_status(host, "protocol.partial-byte", "fail");
    ck_assert_str_eq(recording_bytes(host), "A6");
}
END_TEST

START_TEST(an_instruction_inside_the_reset_time_fails)
{
    RECORDING(host, "bthq128064avd", "8080");

    host->hold = host->setup = host->width = (_i ? 400 : 600) * NANOSECOND;
    recording_pulse(host, LINE_RESET, 2 * MICROSECOND);
    recording_send(host, "AF");
    recording_check(host);
    assert_status(host, "protocol.in-reset", _i ? "fail" : "pass");
}
END_TEST

static void invert_selects(struct recording *host)
{
    for (size_t i = 0; i < host->trace.count; i++)
        host->trace.events[i].levels ^= bus_spec_select_lines(host->bus);
}

START_TEST(an_inverted_select_is_named_with_its_cure)
{
    RECORDING(host, "bthq128064avd", "serial");

    recording_send(host, "AF B0");
    invert_selects(host);
    recording_check(host);
    assert_verdict(host, "fail");
    assert_contains(record_cause(host->record)->reason, "--map 'CS1=!CS1'");

    host->map = "CS1=!CS1";
    recording_check(host);
    assert_verdict(host, "pass");
    ck_assert_str_eq(recording_bytes(host), "AF B0");
}
END_TEST

START_TEST(two_inverted_selects_are_suspected)
{
    RECORDING(host, "bg12864c", NULL);

    for (host->chips = 1; host->chips <= (_i ? 3U : 2U); host->chips++)
        recording_send(host, "3F B8 40");
    recording_check(host);
    assert_status(host, "protocol.select-polarity", "pass");
    invert_selects(host);
    recording_check(host);
    assert_status(host, "protocol.select-polarity", "inconclusive");
}
END_TEST

START_TEST(one_recorded_select_implies_the_other)
{
    RECORDING(host, "bg12864c", NULL);

    for (host->chips = 1; host->chips <= 2; host->chips++) {
        recording_send(host, "3F B8 40");
        recording_print(host, host->chips == 1 ? "\x01" : "\x02");
    }
    host->probed &= ~LINE_BIT(LINE_CS2);
    recording_check(host);
    ck_assert_uint_eq(host->record->screen->cells[0], 1);
    ck_assert_uint_eq(host->record->screen->cells[64], 0);
    ck_assert_uint_eq(host->record->screen->cells[128 + 64], 1);
}
END_TEST

START_TEST(a_profile_cannot_lower_the_power_on_wait)
{
    RECORDING(host, "bthq21603", "8bit");

    host->profile->power_on_wait = 10 * MILLISECOND;
    host->trace.events[0].levels = 0;
    host->from = host->now - MICROSECOND;
    host->probed |= LINE_BIT(LINE_SUPPLY);
    recording_move(host, LINE_SUPPLY, true, (_i ? 16 : 12) * MILLISECOND);
    recording_send(host, "38 0C");
    recording_check(host);
    assert_status(host, "protocol.power-on-wait", _i ? "pass" : "fail");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_a_wait_too_short_for_any_chip_fails, 0,
                        G_N_ELEMENTS(waits_after_clear));
    tcase_add_loop_test(tests, the_busy_flag_decides_where_it_was_read, 0, 2);
    tcase_add_loop_test(tests, a_short_init_wait_fails, 0, 2);
    tcase_add_loop_test(tests, the_power_on_wait_needs_the_supply_in_the_capture, 0,
                        G_N_ELEMENTS(power_on_waits));
    tcase_add_test(tests, a_status_read_of_one_nibble_loses_the_phase);
    tcase_add_loop_test(tests, reads_are_compared_with_the_model, 0, 2);
    tcase_add_test(tests, a_read_with_no_dummy_fails);
    tcase_add_test(tests, reading_both_chips_fails);
    tcase_add_loop_test(tests, instructions_are_judged, 0, G_N_ELEMENTS(sequences));
    tcase_add_test(tests, a_partial_serial_byte_fails_and_is_lost);
    tcase_add_loop_test(tests, an_instruction_inside_the_reset_time_fails, 0, 2);
    tcase_add_test(tests, an_inverted_select_is_named_with_its_cure);
    tcase_add_loop_test(tests, two_inverted_selects_are_suspected, 0, 2);
    tcase_add_test(tests, one_recorded_select_implies_the_other);
    tcase_add_loop_test(tests, a_profile_cannot_lower_the_power_on_wait, 0, 2);
}
