/* The timing checker on traces drawn by hand. */
#include "bench/trace/checker.h"
#include "tests/support/harness.h"

#include <glib.h>

enum {
    E = 1 << LINE_E,
    RS = 1 << LINE_RS,
    RW = 1 << LINE_RW,
    CS = 1 << LINE_CS1,
    RESET = 1 << LINE_RESET,
    SCL = 1 << LINE_SCL,
    SI = 1 << LINE_SI,
};

static const struct bus_spec plain = {.protocol = PROTOCOL_6800, .width = 8};
static const struct bus_spec intel = {
    .protocol = PROTOCOL_8080, .width = 8, .selects = 1, .has_reset = true};
static const struct bus_spec serial = {.protocol = PROTOCOL_SERIAL, .width = 1, .selects = 1};

static void at(struct trace *trace, int ns, lines levels)
{
    picos time = ns * NANOSECOND;

    trace_append(trace, &(struct trace_event){
                            .time = time, .fastest = time, .slowest = time, .levels = levels});
}

static void describe(void *text, const struct measurement *measurement)
{
    g_string_append_printf(text, "%s%s=%d ", interval_names[measurement->interval],
                           measurement->direction == DIRECTION_READ ? "(r)" : "",
                           (int)(measurement->span.nominal / NANOSECOND));
}

static void assert_measures(const struct bus_spec *bus, struct trace *trace, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);

    checker_run(bus, trace, describe, text);
    ck_assert_str_eq(g_strchomp(text->str), expected);
    trace_free(trace);
}

START_TEST(a_6800_write_then_read)
{
    struct trace trace = {0};

    at(&trace, 0, 0);
    at(&trace, 100, RS);
    at(&trace, 160, RS | E);
    at(&trace, 300, RS | E | 0x55);
    at(&trace, 400, RS | 0x55);
    at(&trace, 410, RS);
    at(&trace, 430, RS | RW);
    at(&trace, 700, RS | RW | E);
    at(&trace, 790, RS | RW | E | 0xAA);
    at(&trace, 1000, RS | RW | 0xAA);
    at(&trace, 1020, RS | RW);
    assert_measures(&plain, &trace,
                    "address-setup=60 active=240 data-setup=100 data-hold=10 address-hold=30 "
                    "cycle(r)=540 idle(r)=300 address-setup(r)=270 active(r)=300 "
                    "cycle-trailing(r)=600 access(r)=90 output-hold(r)=20");
}
END_TEST

START_TEST(a_line_that_moves_with_an_edge_has_no_time_at_all)
{
    struct trace trace = {0};

    at(&trace, 0, 0);
    at(&trace, 100, RS | E | 1);
    at(&trace, 400, 0);
    assert_measures(&plain, &trace,
                    "address-setup=0 active=300 data-setup=300 address-hold=0 data-hold=0");
}
END_TEST

START_TEST(an_address_that_moves_under_the_strobe_is_negative_against_the_nearer_edge)
{
    struct trace trace = {0};

    at(&trace, 0, 0);
    at(&trace, 100, E);
    at(&trace, _i == 0 ? 120 : 380, E | RS);
    at(&trace, 400, RS);
    assert_measures(&plain, &trace,
                    _i == 0 ? "active=300 address-setup=-20" : "active=300 address-hold=-20");
}
END_TEST

START_TEST(a_strobe_counts_only_while_selected_and_only_if_its_start_was_seen)
{
    struct trace trace = {0};

    at(&trace, 0, E | RESET);
    at(&trace, 50, E | RW | CS | RESET);
    at(&trace, 100, E | RW | CS);
    at(&trace, 1100, E | RW | CS | RESET);
    at(&trace, 1200, E | CS | RESET);
    at(&trace, 1300, E | RESET);
    at(&trace, 1360, E | RW | RESET);
    assert_measures(&intel, &trace,
                    "reset-pulse=1000 idle=1250 reset-ready=200 active=60 cycle-trailing=1310");
}
END_TEST

START_TEST(serial_address_times_belong_to_the_eighth_clock)
{
    g_autoptr(GString) expected = g_string_new("select-setup=40 data-setup=40 active=30 ");
    struct trace trace = {0};

    at(&trace, 0, CS);
    at(&trace, 60, RS | SI);
    for (int bit = 0; bit < 8; bit++) {
        at(&trace, 100 + 100 * bit, RS | SI | SCL);
        at(&trace, 130 + 100 * bit, RS | SI);
        if (bit > 0)
            g_string_append_printf(
                expected, "cycle=100 idle=70 data-setup=%d %sactive=30 cycle-trailing=100 ",
                40 + 100 * bit, bit == 7 ? "address-setup=740 " : "");
    }
    at(&trace, 850, 0);
    at(&trace, 860, CS);
    g_string_append(expected, "address-hold=50 data-hold=50 select-hold=60");
    assert_measures(&serial, &trace, expected->str);
}
END_TEST

START_TEST(bounds_take_in_the_window_and_a_stall_removes_the_upper_one)
{
    struct trace_event from = {.time = 0, .window = 8};
    struct trace_event to = {.time = 400, .fastest = 300, .slowest = 500, .window = 8};

    ck_assert_int_eq(trace_span(&from, &to).low, 292);
    ck_assert_int_eq(trace_span(&from, &to).high, 508);
    to.stalls = 1;
    ck_assert_int_eq(trace_span(&from, &to).low, 292);
    ck_assert_int_eq(trace_span(&from, &to).high, UNBOUNDED);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_6800_write_then_read);
    tcase_add_test(tests, a_line_that_moves_with_an_edge_has_no_time_at_all);
    tcase_add_loop_test(
        tests, an_address_that_moves_under_the_strobe_is_negative_against_the_nearer_edge, 0, 2);
    tcase_add_test(tests, a_strobe_counts_only_while_selected_and_only_if_its_start_was_seen);
    tcase_add_test(tests, serial_address_times_belong_to_the_eighth_clock);
    tcase_add_test(tests, bounds_take_in_the_window_and_a_stall_removes_the_upper_one);
}
