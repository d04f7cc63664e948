/*
 * What bench/pins/port.h promises, held against every adapter. With FAKE_RIG set, as the end-to-end
 * tests set it, the same tests run on the real libftdi1 or libgpiod instead.
 */
#include "bench/pins/bus.h"
#include "hw/ftdi/usb_link.h"
#include "hw/gpio/gpio_port.h"
#include "hw/gpio/linux_lines.h"
#include "hw/instruments/instruments.h"
#include "tests/support/harness.h"
#include "tests/support/port_bench.h"

enum { COLUMNS = 128, SET_PAGE = 0xB0, COLUMN_HIGH = 0x10, COLUMN_LOW = 0x00 };
enum { INA226 = 0x40, INA226_MAKER = 0xFE, NOBODY = 0x23 };

static const struct {
    const char *rig;
    size_t packet_size;
} adapters[] = {{"ideal", 0}, {"ft2232h", 512}, {"ft2232h", 64}, {"ft232h", 512}, {"rpi-gpio", 0}};

static struct port_bench *bench;
static struct port *port;
static struct instruments *instruments;

static void open_real(void)
{
    struct usb_device usb;
    struct gpio_device gpio;

    if (bench->rig->adapter == ADAPTER_GPIO) {
        ck_assert(gpio_devices_choose(bench->rig, &gpio, &bench->error));
        struct gpio_lines *chip = linux_lines_open(bench->rig, &gpio, &bench->error);
        bench->port = gpio_port_open(bench->rig, chip, &bench->error);
        ck_assert_msg(bench->port != NULL, "%s", bench->error.message);
    } else {
        ck_assert(usb_devices_choose(bench->rig, &usb, &bench->error));
        struct ftdi_link *link = usb_link_open(&usb, &bench->error);
        ck_assert_msg(link != NULL, "%s", bench->error.message);
        port_bench_use_link(bench, link);
    }
}

static void power_on(int adapter)
{
    const char *fake = g_getenv("FAKE_RIG");

    bench = port_bench_new(fake != NULL ? fake : adapters[adapter].rig, NULL, -1);
    if (fake != NULL)
        open_real();
    else
        port_bench_simulate(bench, adapters[adapter].packet_size, -1);
    port = bench->port;
    instruments = bench->rig->adapter == ADAPTER_IDEAL
                      ? sim_board_exact_instruments(bench->board)
                      : instruments_open(bench->rig, port, &bench->error);
    ck_assert_msg(instruments != NULL &&
                      instruments->ops->set_supply(
                          instruments, rig_supply(bench->rig, bench->profile), &bench->error),
                  "%s", bench->error.message);
}

static void finish(void)
{
    instruments->ops->free(instruments);
    port_bench_free(bench);
}

static struct bus *reset_module(void)
{
    struct bus *bus = bus_new(port, bench->rig, bench->profile, bench->bus, &bench->error);

    bus_set_reset(bus, true);
    bus_wait(bus, MILLISECOND);
    bus_set_reset(bus, false);
    bus_wait(bus, MILLISECOND);
    return bus;
}

static void rewind_column(struct bus *bus)
{
    bus_write(bus, 1, REG_INSTRUCTION, SET_PAGE);
    bus_write(bus, 1, REG_INSTRUCTION, COLUMN_HIGH);
    bus_write(bus, 1, REG_INSTRUCTION, COLUMN_LOW);
}

/* More reads in one flush than any chip's FIFO holds, so they cross many packets too. */
static void write_and_read_back(void)
{
    enum { PASSES = 40 };
    uint8_t written[COLUMNS], read[PASSES][COLUMNS];
    struct bus *bus = reset_module();

    rewind_column(bus);
    for (int i = 0; i < COLUMNS; i++)
        bus_write(bus, 1, REG_DATA, written[i] = (uint8_t)(i * 37 + bench->bus->protocol));
    for (int pass = 0; pass < PASSES; pass++) {
        rewind_column(bus);
        bus_read(bus, 1, REG_DATA, NULL);
        for (int i = 0; i < COLUMNS; i++)
            bus_read(bus, 1, REG_DATA, &read[pass][i]);
    }
    ck_assert_msg(bus_flush(bus), "%s", bench->error.message);
    for (int pass = 0; pass < PASSES; pass++)
        ck_assert_mem_eq(read[pass], written, COLUMNS);
    bus_free(bus);
}

START_TEST(what_is_written_reads_back)
{
    power_on(_i);
    ck_assert(port_bench_attach(bench, "8080"));
    write_and_read_back();
    if (port_bench_attach(bench, "6800"))
        write_and_read_back();
    ck_assert_uint_eq(sim_module_hazards(bench->module).contention, 0);
    finish();
}
END_TEST

START_TEST(a_hold_is_never_cut_short)
{
    static const picos holds[] = {
        0,           40 * NANOSECOND,  333 * NANOSECOND, 1801 * NANOSECOND,
        MICROSECOND, 65 * MICROSECOND, 3 * MILLISECOND,  60 * MILLISECOND};

    power_on(_i);
    port_bench_attach(bench, "8080");
    for (size_t i = 0; i < G_N_ELEMENTS(holds); i++) {
        picos began = port->ops->now(port);

        program_set(&bench->program, bench->idle | LINE_BIT(LINE_RS), false, holds[i]);
        program_set(&bench->program, bench->idle, false, holds[i]);
        port_bench_run(bench);
        struct span span = trace_span(nth_change(&bench->trace, LINE_RS, 0),
                                      nth_change(&bench->trace, LINE_RS, 1));
        ck_assert_int_ge(span.low + bench->rig->skew, holds[i]);
        ck_assert(span.low <= span.nominal && span.nominal <= span.high);
        ck_assert_int_ge(port->ops->now(port) - began, 2 * holds[i]);
    }
    finish();
}
END_TEST

START_TEST(the_trace_has_the_start_each_change_and_each_sample)
{
    power_on(_i);
    port_bench_attach(bench, "8080");
    bus_free(reset_module());
    lines selected = bus_spec_select(bench->bus, bench->idle, 1), used = bus_spec_lines(bench->bus);
    program_set(&bench->program, bench->idle, false, MICROSECOND);
    program_set(&bench->program, selected, false, MICROSECOND);
    program_set(&bench->program, selected & ~LINE_BIT(LINE_RD), false, MICROSECOND);
    program_sample(&bench->program, 0);
    program_set(&bench->program, selected, false, MICROSECOND);
    port_bench_run(bench);

    const struct trace_event *events = bench->trace.events;
    ck_assert_uint_eq(bench->trace.count, 5);
    ck_assert_uint_eq(events[0].levels & used, bench->idle & used);
    ck_assert_uint_eq(events[0].unknown & used, LINES_DATA);
    ck_assert_uint_eq(events[1].levels & used, selected & used);
    ck_assert(events[3].sample && !events[2].sample && !events[4].sample);
    ck_assert_uint_ne(bench->samples[0], 0xFF); /* a status, not the pull-ups */
    ck_assert_uint_eq(events[3].levels & LINES_DATA, bench->samples[0]);
    ck_assert_uint_eq(events[3].unknown & LINES_DATA, LINES_DATA);
    finish();
}
END_TEST

START_TEST(strobes_start_last_and_end_first)
{
    power_on(_i);
    port_bench_attach(bench, "8080");
    lines busy = (bench->idle & ~LINE_BIT(LINE_WR)) | LINE_BIT(LINE_RS) | 0xFF;
    program_set(&bench->program, busy, true, MICROSECOND);
    program_set(&bench->program, bench->idle, true, MICROSECOND);
    program_set(&bench->program, bench->idle & ~LINE_BIT(LINE_RD), false, MICROSECOND);
    port_bench_run(bench);

    const struct trace *trace = &bench->trace;
    ck_assert(nth_change(trace, LINE_D0, 0) <= nth_change(trace, LINE_WR, 0));
    ck_assert(nth_change(trace, LINE_RS, 0) <= nth_change(trace, LINE_WR, 0));
    ck_assert(nth_change(trace, LINE_WR, 1) <= nth_change(trace, LINE_D0, 1));
    ck_assert(nth_change(trace, LINE_WR, 1) <= nth_change(trace, LINE_RS, 1));
    ck_assert(nth_change(trace, LINE_D0, 2) <= nth_change(trace, LINE_RD, 0));
    finish();
}
END_TEST

START_TEST(sense_gives_the_levels_at_the_socket)
{
    lines control = LINE_BIT(LINE_RS) | LINE_BIT(LINE_CS1) | LINE_BIT(LINE_RESET), levels, known;

    power_on(_i);
    port_bench_attach(bench, "8080");
    for (int flipped = 0; flipped < 2; flipped++) {
        lines wanted = flipped ? bench->idle ^ control : bench->idle;

        program_set(&bench->program, wanted, false, MICROSECOND);
        port_bench_run(bench);
        ck_assert(port->ops->sense(port, &levels, &known, &bench->error));
        ck_assert_uint_eq(levels & known & control, wanted & known & control);
        for (int line = 0; line < LINE_COUNT; line++)
            ck_assert(bench->rig->sense[line].kind != WIRE_PIN || (known & LINE_BIT(line)));
    }
    finish();
}
END_TEST

START_TEST(i2c_reads_and_names_an_address_that_does_not_answer)
{
    uint8_t pointer = INA226_MAKER, maker[2] = {0};
    const struct i2c_transfer good = {INA226, &pointer, 1, maker, 2};
    const struct i2c_transfer batch[] = {good, {NOBODY, &pointer, 1, NULL, 0}};

    power_on(_i);
    ck_assert(!port->ops->i2c(port, batch, 2, &bench->error));
    ck_assert_int_eq(bench->error.kind, ERROR_RIG);
    if (bench->rig->i2c_rate > 0) {
        assert_contains(bench->error.message, "0x23");
        memset(maker, 0, sizeof maker);
        ck_assert(port->ops->i2c(port, &good, 1, &bench->error));
        ck_assert_mem_eq(maker, "TI", 2);
        ck_assert(
            port->ops->i2c(port, &(struct i2c_transfer){.address = INA226}, 1, &bench->error));
    }
    finish();
}
END_TEST

START_TEST(sleep_lasts_at_least_as_long_as_asked)
{
    power_on(_i);
    for (picos time = 7 * MICROSECOND; time < 10 * MILLISECOND; time *= 10) {
        picos began = port->ops->now(port);

        port->ops->sleep(port, time);
        ck_assert_int_ge(port->ops->now(port) - began, time);
    }
    finish();
}
END_TEST

START_TEST(closing_turns_the_switches_off_and_releases_the_lines_first)
{
    power_on(_i);
    port_bench_attach(bench, "8080");
    program_set(&bench->program, bench->idle | 0xFF, true, MICROSECOND);
    port_bench_run(bench);
    ck_assert(sim_module_energised(bench->module));
    port->ops->close(g_steal_pointer(&bench->port));
    ck_assert(bench->rig->switch_count == 0 || !sim_module_energised(bench->module));
    ck_assert_uint_eq(sim_module_hazards(bench->module).sequencing, 0);
    finish();
}
END_TEST

void add_tests(TCase *tests)
{
    bool simulated = g_getenv("FAKE_RIG") == NULL;
    int count = simulated ? G_N_ELEMENTS(adapters) : 1;

    tcase_add_loop_test(tests, what_is_written_reads_back, 0, count);
    tcase_add_loop_test(tests, a_hold_is_never_cut_short, 0, count);
    tcase_add_loop_test(tests, the_trace_has_the_start_each_change_and_each_sample, 0, count);
    tcase_add_loop_test(tests, strobes_start_last_and_end_first, 0, count);
    tcase_add_loop_test(tests, sense_gives_the_levels_at_the_socket, 0, count);
    tcase_add_loop_test(tests, i2c_reads_and_names_an_address_that_does_not_answer, 0, count);
    tcase_add_loop_test(tests, sleep_lasts_at_least_as_long_as_asked, 0, count);
    if (simulated)
        tcase_add_loop_test(tests, closing_turns_the_switches_off_and_releases_the_lines_first, 0,
                            count);
}
