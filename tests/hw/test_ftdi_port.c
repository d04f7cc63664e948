/* What the FTDI port makes of programs, and how it behaves when the chip does not. */
#include "hw/ftdi/ftdi_port.h"
#include "hw/instruments/instruments.h"
#include "hw/sim/ftdi_link.h"
#include "tests/support/harness.h"
#include "tests/support/port_bench.h"

#define RELAXED (400 * NANOSECOND)

/* A link that watches, and can spoil, what passes to the simulated one. */
static struct {
    struct ftdi_link_ops ops;
    const struct ftdi_link_ops *real_ops;
    uint8_t commands[256]; /* the start of the last exchange's */
    size_t count;
    int calls;
    int failures[CHANNEL_COUNT]; /* of the next so many calls */
    bool garble, inputs_low;
} spy;

static struct port_bench *bench;

static bool spy_fails(int channel, struct error *error)
{
    spy.calls++;
    if (spy.failures[channel] == 0)
        return false;
    spy.failures[channel]--;
    return !error_set(error, ERROR_RIG, "timed out");
}

static bool spy_restart(struct ftdi_link *link, int channel, struct error *error)
{
    return !spy_fails(channel, error) && spy.real_ops->restart(link, channel, error);
}

static bool spy_exchange(struct ftdi_link *link, int channel, const uint8_t *commands, size_t count,
                         uint8_t *replies, size_t reply_count, struct error *error)
{
    spy.count = count;
    memcpy(spy.commands, commands, MIN(count, sizeof spy.commands));
    if (spy_fails(channel, error) ||
        !spy.real_ops->exchange(link, channel, commands, count, replies, reply_count, error))
        return false;
    if (spy.garble)
        memmove(replies + 1, replies, reply_count - 1);
    spy.garble = false;
    if (spy.inputs_low)
        memset(replies, 0, reply_count - 2);
    return true;
}

static void open_rig(const char *rig, const char *bus)
{
    bench = port_bench_new(rig, "absent", -1);
    struct ftdi_link *link = sim_ftdi_link_new(bench->rig, bench->board, 512, -1);

    memset(&spy, 0, sizeof spy);
    spy.real_ops = link->ops;
    spy.ops = *link->ops;
    spy.ops.restart = spy_restart;
    spy.ops.exchange = spy_exchange;
    link->ops = &spy.ops;
    port_bench_use_link(bench, link);
    ck_assert(port_bench_attach(bench, bus));
}

static void toggle(enum line line, const picos *holds, size_t count)
{
    for (size_t i = 0; i < count; i++)
        program_set(&bench->program, bench->idle ^ (i % 2 ? 0 : LINE_BIT(line)), false, holds[i]);
    port_bench_run(bench);
}

static struct span between(enum line line, int from, int to)
{
    return trace_span(nth_change(&bench->trace, line, from), nth_change(&bench->trace, line, to));
}

static void assert_exactly(struct span span, picos time)
{
    ck_assert_int_le(llabs(span.nominal - time), 2);
    ck_assert_int_eq(span.low, span.nominal - bench->rig->skew);
    ck_assert_int_eq(span.high, span.nominal + bench->rig->skew);
}

START_TEST(a_strobe_pulse_is_the_next_multiple_of_a_tick_in_either_polarity)
{
    static const picos asked_and_made[][2] = {
        {0, 16667}, {16667, 16667}, {16668, 33333}, {50000, 50000}, {440000, 450000}};

    open_rig("ft2232h", _i ? "6800" : "8080");
    enum line strobe = bus_spec_strobe(bench->bus, DIRECTION_WRITE);
    for (size_t i = 0; i < G_N_ELEMENTS(asked_and_made); i++) {
        toggle(strobe, (picos[]){asked_and_made[i][0], MICROSECOND}, 2);
        assert_exactly(between(strobe, 0, 1), asked_and_made[i][1]);
    }
    port_bench_free(bench);
}
END_TEST

START_TEST(the_shortest_phase_gets_the_hardware_clock)
{
    open_rig("ft2232h", "6800");
    toggle(LINE_E, (picos[]){MICROSECOND, 200 * NANOSECOND, MICROSECOND, MICROSECOND}, 4);
    assert_exactly(between(LINE_E, 1, 2), 200 * NANOSECOND);
    port_bench_free(bench);
}
END_TEST

START_TEST(a_serial_byte_is_one_shift_command)
{
    const uint8_t shift[] = {SHIFT_WRITE | SHIFT_BITS | SHIFT_WRITE_ON_FALL, 7, 0xA6};
    picos half = 33 * NANOSECOND;

    open_rig("ft2232h", "serial");
    for (int bit = 7; bit >= 0; bit--) {
        lines levels = bench->idle | (0xA6 >> bit & 1 ? LINE_BIT(LINE_SI) : 0);

        program_set(&bench->program, levels, true, half);
        program_set(&bench->program, levels | LINE_BIT(LINE_SCL), true, half);
    }
    program_set(&bench->program, bench->idle, true, 0);
    port_bench_run(bench);
    ck_assert_ptr_nonnull(memmem(spy.commands, spy.count, shift, sizeof shift));
    ck_assert_uint_le(spy.count, 12);
    for (int edge = 0; edge < 15; edge++)
        assert_exactly(between(LINE_SCL, edge, edge + 1), 33333);
    port_bench_free(bench);
}
END_TEST

START_TEST(a_reset_pulse_can_be_shown_to_be_under_a_microsecond)
{
    open_rig("ft2232h", "8080");
    toggle(LINE_RESET, (picos[]){450 * NANOSECOND, 0}, 2);
    ck_assert_int_eq(between(LINE_RESET, 0, 1).nominal, 600 * NANOSECOND);
    ck_assert_int_le(between(LINE_RESET, 0, 1).high, MICROSECOND);
    port_bench_free(bench);
}
END_TEST

/* One command counts at most 17 ms. */
START_TEST(a_long_wait_is_a_few_bytes_and_stays_bounded)
{
    open_rig(_i ? "ft232h" : "ft2232h", "8080");
    toggle(LINE_RS, (picos[]){40 * MILLISECOND, 0}, 2);
    ck_assert_uint_le(spy.count, 40);
    ck_assert_int_ge(between(LINE_RS, 0, 1).low, 40 * MILLISECOND - bench->rig->skew);
    ck_assert_int_le(between(LINE_RS, 0, 1).high, 40 * MILLISECOND + 5 * MICROSECOND);
    port_bench_free(bench);
}
END_TEST

START_TEST(no_exchange_outlasts_the_time_out)
{
    open_rig("ft2232h", "8080");
    for (int i = 0; i < 100; i++)
        program_set(&bench->program, bench->idle ^ (i % 2 ? LINE_BIT(LINE_RS) : 0), false,
                    45 * MILLISECOND);
    program_wait(&bench->program, 3 * SECOND);
    port_bench_run(bench);
    ck_assert_int_ge(bench->port->ops->now(bench->port), 7500 * MILLISECOND);
    port_bench_free(bench);
}
END_TEST

START_TEST(thousands_of_transfers_take_one_round_trip)
{
    open_rig("ft2232h", "8080");
    uint64_t before = bench->port->round_trips;
    for (int i = 0; i < 2000; i++) {
        lines levels = bench->idle | (i & LINES_DATA);

        program_set(&bench->program, levels, true, RELAXED);
        program_set(&bench->program, levels & ~LINE_BIT(LINE_WR), true, RELAXED);
        program_set(&bench->program, levels, true, RELAXED);
    }
    port_bench_run(bench);
    ck_assert_uint_eq(bench->port->round_trips - before, 1);
    port_bench_free(bench);
}
END_TEST

START_TEST(data_lines_may_be_in_any_order_across_both_bytes)
{
    const char *rig = scratch_file(
        "split.yaml", "format: 1\ntitle: Split\nadapter: {type: ft232h, step: {min: 150 ns, typ: "
                      "200 ns, max: 250 ns}}\nlogic: {high: 3.3 V, skew: 8 ns, bus-release: 1 us}\n"
                      "wiring: {D0: AC7, D1: AD1, D2: /AC2, D3: AD7, D4: AC4, D5: AD3, D6: AC6, "
                      "D7: AC0, RS: AC1, RW: AD2, E: AC3, CS1: AD4, RESET: AD6, PS: high, C86: "
                      "low}\nsources: {VDD: {fixed: typical, AC7-pull-up: 10 kohm}}\n");

    bench = port_bench_simulate(port_bench_new(rig, "stuck=D3:0", -1), 512, -1);
    ck_assert(port_bench_attach(bench, "8080"));
    program_set(&bench->program, bench->idle | 0x5A, true, RELAXED);
    program_sample(&bench->program, 0);
    program_set(&bench->program, bench->idle, false, 50 * MICROSECOND);
    program_sample(&bench->program, 0);
    port_bench_run(bench);
    ck_assert_uint_eq(bench->samples[0], 0x5A);
    ck_assert_uint_eq(bench->samples[1], 0xF7);
    port_bench_free(bench);
}
END_TEST

START_TEST(no_line_glitches_while_attaching)
{
    open_rig("ft2232h", "8080");
    for (size_t i = 0; i + 3 < spy.count; i += 3) {
        uint8_t low_outputs = spy.commands[i + 2] & ~spy.commands[i + 1];
        uint8_t select_reset_and_strobes = 0x2B;

        ck_assert_uint_eq(spy.commands[i], OP_SET_LOW);
        ck_assert_uint_eq(low_outputs & select_reset_and_strobes, 0);
    }
    ck_assert_uint_ge(spy.count, 6);
    port_bench_free(bench);
}
END_TEST

static bool read_registers(size_t count)
{
    uint8_t pointer = 0xFE, reply[2];
    g_autofree struct i2c_transfer *batch = g_new(struct i2c_transfer, count);

    for (size_t i = 0; i < count; i++)
        batch[i] = (struct i2c_transfer){0x40, &pointer, 1, reply, sizeof reply};
    return bench->port->ops->i2c(bench->port, batch, count, &bench->error) &&
           memcmp(reply, "TI", 2) == 0;
}

/* The simulated wires also hold every START, STOP and clock to the fast-mode times. */
START_TEST(i2c_is_batched_and_runs_at_the_rate_asked_for)
{
    enum { TRANSFERS = 100, CLOCKS = 5 * 9 };

    open_rig("ft2232h", "8080");
    uint64_t before = bench->port->round_trips;
    picos began = bench->port->ops->now(bench->port);
    ck_assert_msg(read_registers(TRANSFERS), "%s", bench->error.message);
    double rate = TRANSFERS * CLOCKS / picos_to_seconds(bench->port->ops->now(bench->port) - began);
    ck_assert_uint_eq(bench->port->round_trips - before, 1);
    ck_assert(rate > 0.75 * bench->rig->i2c_rate && rate < bench->rig->i2c_rate);
    ck_assert(read_registers(10000));

    bench->rig->i2c_rate = 100;
    ck_assert(!read_registers(1));
    assert_contains(bench->error.message, "10 to 400 kHz");
    port_bench_free(bench);
}
END_TEST

START_TEST(a_data_line_stuck_low_is_not_taken_for_acknowledgements)
{
    open_rig("ft2232h", "8080");
    spy.inputs_low = true;
    ck_assert(!read_registers(1));
    assert_contains(bench->error.message, "stuck low");
    port_bench_free(bench);
}
END_TEST

START_TEST(the_slowest_i2c_fits_the_queue_and_the_time_out)
{
    open_rig("ft2232h", "8080");
    bench->rig->i2c_rate = 10e3;
    bench->rig->step_min = NANOSECOND;
    ck_assert_msg(read_registers(200), "%s", bench->error.message);
    port_bench_free(bench);
}
END_TEST

START_TEST(replies_out_of_step_are_an_error_and_not_data)
{
    uint8_t sample;

    open_rig("ft2232h", "8080");
    program_set(&bench->program, bench->idle, false, 0);
    program_sample(&bench->program, 0);
    spy.garble = true;
    ck_assert(!bench->port->ops->run(bench->port, &bench->program, &sample, NULL, &bench->error));
    assert_contains(bench->error.message, "out of step");
    port_bench_free(bench);
}
END_TEST

START_TEST(a_channel_recovers_once_and_then_fails_at_once)
{
    open_rig("ft2232h", "8080");
    spy.failures[CHANNEL_B] = 1;
    ck_assert(!read_registers(1));
    ck_assert(read_registers(1));

    spy.failures[CHANNEL_B] = INT_MAX;
    spy.calls = 0;
    for (int i = 0; i < 10; i++)
        ck_assert(!read_registers(1));
    ck_assert_int_eq(spy.calls, 2);
    port_bench_free(bench);
}
END_TEST

START_TEST(the_supply_goes_off_though_channel_a_is_dead)
{
    open_rig("ft2232h", "8080");
    struct instruments *instruments = instruments_open(bench->rig, bench->port, &bench->error);
    ck_assert(instruments->ops->set_supply(instruments, 3.3, &bench->error));
    ck_assert(sim_module_energised(bench->module));
    instruments->ops->free(instruments);

    spy.failures[CHANNEL_A] = INT_MAX;
    spy.failures[CHANNEL_B] = 1;
    bench->port->ops->close(g_steal_pointer(&bench->port));
    ck_assert(!sim_module_energised(bench->module));
    port_bench_free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_strobe_pulse_is_the_next_multiple_of_a_tick_in_either_polarity, 0,
                        2);
    tcase_add_test(tests, the_shortest_phase_gets_the_hardware_clock);
    tcase_add_test(tests, a_serial_byte_is_one_shift_command);
    tcase_add_test(tests, a_reset_pulse_can_be_shown_to_be_under_a_microsecond);
    tcase_add_loop_test(tests, a_long_wait_is_a_few_bytes_and_stays_bounded, 0, 2);
    tcase_add_test(tests, no_exchange_outlasts_the_time_out);
    tcase_add_test(tests, thousands_of_transfers_take_one_round_trip);
    tcase_add_test(tests, data_lines_may_be_in_any_order_across_both_bytes);
    tcase_add_test(tests, no_line_glitches_while_attaching);
    tcase_add_test(tests, i2c_is_batched_and_runs_at_the_rate_asked_for);
    tcase_add_test(tests, a_data_line_stuck_low_is_not_taken_for_acknowledgements);
    tcase_add_test(tests, the_slowest_i2c_fits_the_queue_and_the_time_out);
    tcase_add_test(tests, replies_out_of_step_are_an_error_and_not_data);
    tcase_add_test(tests, a_channel_recovers_once_and_then_fails_at_once);
    tcase_add_test(tests, the_supply_goes_off_though_channel_a_is_dead);
}
