#include "tests/support/test_board.h"

#include "tests/support/harness.h"
#include "tests/support/shipped.h"

static const picos BYTE_AT_400_KHZ = 22500 * NANOSECOND;

static struct test_board *bench_of(struct port *port)
{
    return (struct test_board *)port;
}

static picos now(struct port *port)
{
    return sim_board_now(bench_of(port)->board);
}

static void sleep_for(struct port *port, picos time)
{
    struct watched_meter *watched = &bench_of(port)->watched;

    sim_board_advance(bench_of(port)->board, now(port) + time);
    if (watched->on) {
        double truth = test_board_truth(bench_of(port), watched->meter);

        watched->least = fmin(watched->least, truth);
        watched->most = fmax(watched->most, truth);
    }
}

static bool set_switch(struct port *port, struct wire wire, bool on,
                       struct error *error G_GNUC_UNUSED)
{
    sim_board_set_pin(bench_of(port)->board, wire.pin, on != wire.inverted);
    return true;
}

static bool address(struct port *port, int byte)
{
    sleep_for(port, BYTE_AT_400_KHZ);
    return sim_board_i2c_start(bench_of(port)->board, (uint8_t)byte);
}

static bool i2c(struct port *port, const struct i2c_transfer *transfers, size_t count,
                struct error *error)
{
    struct sim_board *board = bench_of(port)->board;

    port->round_trips++;
    sleep_for(port, bench_of(port)->latency);
    for (const struct i2c_transfer *one = transfers; one < transfers + count; one++) {
        bool answered = one->write_count == 0 || address(port, one->address << 1);

        sleep_for(port, (picos)one->write_count * BYTE_AT_400_KHZ);
        for (size_t i = 0; i < one->write_count; i++)
            sim_board_i2c_write(board, one->write[i]);
        if (!answered || (one->read_count > 0 && !address(port, one->address << 1 | 1)))
            return error_set(error, ERROR_RIG, PORT_NO_ANSWER, one->address);
        for (size_t i = 0; i < one->read_count; i++)
            one->read[i] = sim_board_i2c_read(board);
        sleep_for(port, (picos)one->read_count * BYTE_AT_400_KHZ);
        sim_board_i2c_stop(board);
    }
    return true;
}

#define MUST(bench, call) ck_assert_msg(call, "%s", (bench)->error.message)

struct test_board *test_board_new(const char *rig, const char *module, const char *fault,
                                  int64_t seed)
{
    static const struct port_ops ops = {
        .set_switch = set_switch, .i2c = i2c, .now = now, .sleep = sleep_for};
    struct test_board *bench = g_new0(struct test_board, 1);
    g_auto(GStrv) faults = g_strsplit(fault != NULL ? fault : "", " ", -1);
    struct sim_unit unit = {
        .seed = seed, .faults = (const char *const *)faults, .traits = tidy_traits};

    bench->port.ops = &ops;
    MUST(bench, bench->rig = rig_load(rig, &bench->error));
    MUST(bench, bench->profile = profile_load(module, &bench->error));
    MUST(bench, bench->module = sim_module_new(bench->profile, NULL, &unit, &bench->error));
    bench->board = sim_board_new(bench->rig, bench->module, seed);
    return bench;
}

void test_board_free(struct test_board *bench)
{
    if (bench->instruments != NULL)
        bench->instruments->ops->free(bench->instruments);
    sim_board_free(bench->board);
    sim_module_free(bench->module);
    profile_free(bench->profile);
    rig_free(bench->rig);
    g_free(bench);
}

bool test_board_try_open(struct test_board *bench)
{
    bench->instruments =
        instruments_open_over(bench->rig, &bench->port, sim_board_iio(bench->board), &bench->error);
    return bench->instruments != NULL;
}

struct test_board *test_board_open(const char *rig, const char *module, const char *fault,
                                   int64_t seed)
{
    struct test_board *bench = test_board_new(rig, module, fault, seed);

    MUST(bench, test_board_try_open(bench));
    return bench;
}

void test_board_supply(struct test_board *bench, double volts)
{
    MUST(bench, bench->instruments->ops->set_supply(bench->instruments, volts, &bench->error));
}

void test_board_contrast(struct test_board *bench, double volts)
{
    MUST(bench, bench->instruments->ops->set_contrast(bench->instruments, volts, &bench->error));
}

void test_board_led(struct test_board *bench, struct led_drive drive)
{
    MUST(bench, bench->instruments->ops->set_led(bench->instruments, drive, &bench->error));
}

struct reading test_board_read(struct test_board *bench, enum meter meter)
{
    struct reading reading;

    MUST(bench,
         bench->instruments->ops->read(bench->instruments, &meter, 1, &reading, &bench->error));
    return reading;
}

double test_board_truth(struct test_board *bench, enum meter meter)
{
    return sim_module_probe(bench->module, sim_board_now(bench->board), meter);
}

const struct rig_chip *test_board_chip(const struct test_board *bench, enum meter meter)
{
    return bench->rig->meters[meter].ranges[0].chip;
}
