/* The simulated FTDI chip keeps to recorded times, and refuses what a real chip would not stand. */
#include "hw/sim/ftdi_chip.h"
#include "hw/sim/ftdi_link.h"
#include "tests/support/harness.h"
#include "tests/support/port_bench.h"

#define SEND(...) send((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

enum { SHIFT_BYTES_OUT = SHIFT_WRITE | SHIFT_WRITE_ON_FALL, SELECT = 0x08, OUTPUTS = 0x0B };

static struct sim_ftdi *chip;
static picos edges[64]; /* of the clock and the select line */
static size_t edge_count;

static void set_pins(struct sim_pins *pins G_GNUC_UNUSED, picos at, int first G_GNUC_UNUSED,
                     uint8_t value, uint8_t direction G_GNUC_UNUSED)
{
    static uint8_t before;

    if (((value ^ before) & (MPSSE_CLOCK | SELECT)) && edge_count < G_N_ELEMENTS(edges))
        edges[edge_count++] = at;
    before = value;
}

static uint8_t get_pins(struct sim_pins *pins G_GNUC_UNUSED, picos at G_GNUC_UNUSED,
                        int first G_GNUC_UNUSED)
{
    return 0x5A;
}

static void start_chip(enum rig_adapter adapter, bool mpsse)
{
    static struct sim_pins pins = {set_pins, get_pins};
    const struct sim_ftdi_spec spec = {ftdi_model_of(adapter), 512, 200 * NANOSECOND, 0, -1, 0};

    chip = sim_ftdi_new(&spec, &pins);
    sim_ftdi_set_mpsse(chip, CHANNEL_A, mpsse);
    edge_count = 0;
}

static void send(const uint8_t *bytes, size_t count)
{
    ck_assert_uint_eq(sim_ftdi_write(chip, CHANNEL_A, bytes, count), count);
}

/* The recordings were sampled every 40 ns. */
static void assert_recorded(size_t edge, int nanoseconds)
{
    ck_assert_int_le(llabs(edges[edge + 1] - edges[edge] - nanoseconds * NANOSECOND),
                     40 * NANOSECOND);
}

START_TEST(times_match_recordings_of_a_real_chip_at_10_mhz)
{
    start_chip(ADAPTER_FT2232H, true);
    SEND(OP_DIVIDE_BY_5_OFF, OP_DIVISOR, 2, 0, OP_SET_LOW, SELECT, OUTPUTS, OP_SET_LOW, 0, OUTPUTS,
         SHIFT_BYTES_OUT, 1, 0, 0xAA, 0x55, OP_SET_LOW, SELECT, OUTPUTS);
    ck_assert_uint_eq(edge_count, 35);
    assert_recorded(0, 200);
    assert_recorded(1, 385);
    ck_assert_int_eq(edges[3] - edges[2], 50 * NANOSECOND);
    ck_assert_int_eq((edges[18] - edges[17]) / NANOSECOND, 50 + 33);
    assert_recorded(33, 100);
    sim_ftdi_free(chip);
}
END_TEST

START_TEST(the_clock_is_divided_by_five_until_told_otherwise)
{
    start_chip(ADAPTER_FT2232H, true);
    SEND(OP_SET_LOW, 0, OUTPUTS, OP_DIVISOR, 2, 0, OP_CLOCK_BITS, 0);
    ck_assert_int_eq(edges[1] - edges[0], 250 * NANOSECOND);
    sim_ftdi_free(chip);
}
END_TEST

START_TEST(commands_before_mpsse_mode_are_refused)
{
    start_chip(ADAPTER_FT2232H, false);
    SEND(OP_SET_LOW, SELECT, OUTPUTS);
    ck_assert_uint_eq(edge_count, 0);
    assert_contains(sim_ftdi_misuse(chip), "UART");
    sim_ftdi_free(chip);
}
END_TEST

START_TEST(only_documented_opcodes_run)
{
    /* Reading and writing on one edge, twice; a flag without its direction; no command at all. */
    static const uint8_t opcodes[] = {0x30, 0x35, 0x14, 0x00, 0xC3};
    uint8_t reply[4];

    start_chip(ADAPTER_FT2232H, true);
    SEND(OP_ECHO_A);
    ck_assert_ptr_null(sim_ftdi_misuse(chip));
    SEND(opcodes[_i]);
    assert_contains(sim_ftdi_misuse(chip), "not documented");
    ck_assert_uint_eq(sim_ftdi_read(chip, CHANNEL_A, reply, sizeof reply), 4);
    ck_assert_mem_eq(reply, ((uint8_t[]){0xFA, 0xAA, 0xFA, opcodes[_i]}), 4);
    sim_ftdi_free(chip);
}
END_TEST

START_TEST(replies_wait_until_sent_for_and_loop_back)
{
    uint8_t reply[2];

    start_chip(ADAPTER_FT2232H, true);
    SEND(OP_GET_HIGH, OP_LOOPBACK_ON, SHIFT_BYTES_OUT | SHIFT_READ | SHIFT_LSB_FIRST, 0, 0, 0xC1);
    ck_assert(!sim_ftdi_replies_due(chip, CHANNEL_A));
    SEND(OP_SEND_NOW);
    ck_assert(sim_ftdi_replies_due(chip, CHANNEL_A));
    ck_assert_uint_eq(sim_ftdi_read(chip, CHANNEL_A, reply, sizeof reply), 2);
    ck_assert_mem_eq(reply, "\x5A\xC1", 2);
    sim_ftdi_free(chip);
}
END_TEST

START_TEST(unread_replies_halt_the_chip_and_block_the_writer)
{
    enum rig_adapter adapter = _i ? ADAPTER_FT232H : ADAPTER_FT2232H;
    size_t fifo = ftdi_model_of(adapter).fifo;
    uint8_t bytes[3 * MPSSE_MAX_FIFO];

    start_chip(adapter, true);
    memset(bytes, OP_GET_LOW, sizeof bytes);
    size_t taken = sim_ftdi_write(chip, CHANNEL_A, bytes, sizeof bytes), replies = 0;
    ck_assert(taken > fifo && taken <= 2 * fifo);
    for (size_t got; (got = sim_ftdi_read(chip, CHANNEL_A, bytes, sizeof bytes)) > 0;) {
        ck_assert_uint_le(got, fifo - 2);
        replies += got;
    }
    ck_assert_uint_eq(replies, taken);
    sim_ftdi_free(chip);
}
END_TEST

static const struct {
    int channel;
    uint8_t commands[9];
    const char *complaint;
} misuses[] = {
    {CHANNEL_A, {0x80, 0x80, 0xC0, 0x82, 0x00, 0xFF, 0x80, 0x00, 0xC0}, "against each other"},
    {CHANNEL_A, {0x80, 0x80, 0xC0, 0x80, 0x00, 0xC0, 0x80, 0x40, 0xC0}, "while enabled"},
    {CHANNEL_B, {0x80, 0x03, 0x03, 0x80, 0x01, 0x03, 0x80, 0x00, 0x03}, "hold of a START"},
    {CHANNEL_B, {0x80, 0x00, 0x03, 0x80, 0x03, 0x03, 0x80, 0x03, 0x03}, "I2C"},
};

START_TEST(the_fixture_complains_of_what_would_harm_or_confuse_it)
{
    struct port_bench *bench = port_bench_new("ft2232h", NULL, -1);
    struct ftdi_link *link = sim_ftdi_link_new(bench->rig, bench->board, 512, -1);
    const uint8_t fast[] = {OP_DIVIDE_BY_5_OFF, OP_SEND_NOW};
    int channel = misuses[_i].channel;
    uint8_t none;

    ck_assert(link->ops->restart(link, channel, &bench->error));
    ck_assert(link->ops->exchange(link, channel, fast, sizeof fast, &none, 0, &bench->error));
    ck_assert(
        !link->ops->exchange(link, channel, misuses[_i].commands, 9, &none, 0, &bench->error));
    assert_contains(bench->error.message, misuses[_i].complaint);
    link->ops->free(link);
    port_bench_free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, times_match_recordings_of_a_real_chip_at_10_mhz);
    tcase_add_test(tests, the_clock_is_divided_by_five_until_told_otherwise);
    tcase_add_test(tests, commands_before_mpsse_mode_are_refused);
    tcase_add_loop_test(tests, only_documented_opcodes_run, 0, 5);
    tcase_add_test(tests, replies_wait_until_sent_for_and_loop_back);
    tcase_add_loop_test(tests, unread_replies_halt_the_chip_and_block_the_writer, 0, 2);
    tcase_add_loop_test(tests, the_fixture_complains_of_what_would_harm_or_confuse_it, 0,
                        G_N_ELEMENTS(misuses));
}
