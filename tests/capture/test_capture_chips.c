/* Captures of modules with two strobes or three selects. */
#include "tests/support/harness.h"
#include "tests/support/recording.h"

static void send_to(struct recording *host, unsigned chips, const char *instructions,
                    const char *text)
{
    host->chips = chips;
    recording_send(host, instructions);
    recording_print(host, text);
}

static uint8_t cell(const struct recording *host, int x, int y)
{
    const struct screen *screen = host->record->screen;

    return screen->cells[y * screen->width + x];
}

START_TEST(each_strobe_has_its_own_lines_and_its_own_nibbles)
{
    RECORDING(host, "char4004", "4bit");

    send_to(host, 3, "28 0C 06", "");
    send_to(host, 1, "C0", "");
    recording_strobe(host, DIRECTION_WRITE, true, 'A' & 0xF0);
    send_to(host, 2, "E7", "Z");
    host->chips = 1;
    recording_strobe(host, DIRECTION_WRITE, true, (uint8_t)('A' << 4));
    recording_check(host);
    assert_verdict(host, "pass");
    ck_assert_int_eq(cell(host, 0, 1), 'A');
    ck_assert_int_eq(cell(host, 39, 3), 'Z');
}
END_TEST

/* 340 ns from one rising edge to the next breaks the cycle time only on one and the same line. */
START_TEST(a_cycle_time_binds_each_strobe_alone)
{
    RECORDING(host, "char4004", "8bit");

    send_to(host, 3, "38 0C 06 80", "");
    host->hold = 100 * NANOSECOND;
    recording_pulse(host, LINE_E2, 240 * NANOSECOND);
    recording_pulse(host, _i ? LINE_E2 : LINE_E, 240 * NANOSECOND);
    host->now += host->pause;
    recording_print(host, "A");
    recording_check(host);
    assert_status(host, "timing.8bit.tcycE", _i ? "fail" : "pass");
}
END_TEST

static const char *const three_chips[] = {"graphic19264", "graphic19264-3cs"};

START_TEST(each_third_of_the_glass_is_its_chips)
{
    RECORDING(host, three_chips[_i], NULL);

    for (int chip = 0; chip < 3; chip++)
        send_to(host, 1U << chip, "3F C0 B8 40", (char[]){(char)(1 << chip), '\0'});
    recording_check(host);
    assert_verdict(host, "pass");
    for (int chip = 0; chip < 3; chip++)
        for (int y = 0; y < 3; y++)
            ck_assert_int_eq(cell(host, 64 * chip, y), y == chip);
}
END_TEST

START_TEST(three_inverted_selects_are_pointed_out)
{
    RECORDING(host, "graphic19264-3cs", NULL);

    for (int chip = 0; chip < 3; chip++)
        send_to(host, 7 ^ 1U << chip, "3F C0 B8 40", "A");
    recording_check(host);
    assert_contains(recording_result(host, "protocol.select-polarity")->reason, "CS3=!CS3");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_strobe_has_its_own_lines_and_its_own_nibbles);
    tcase_add_loop_test(tests, a_cycle_time_binds_each_strobe_alone, 0, 2);
    tcase_add_loop_test(tests, each_third_of_the_glass_is_its_chips, 0, G_N_ELEMENTS(three_chips));
    tcase_add_test(tests, three_inverted_selects_are_pointed_out);
}
