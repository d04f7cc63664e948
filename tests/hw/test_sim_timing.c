/* The simulated module's timing: each row's need works, and a picosecond less does not. */
#include "tests/support/harness.h"
#include "tests/support/pin_host.h"
#include "tests/support/shipped.h"

#define NEED (10 * MICROSECOND)
#define AMPLE MICROSECOND
#define HALF_CYCLE (20 * MICROSECOND)

static const uint8_t bytes[] = {0x41, 0x6C, 0x53, 0x7A, 0x35, 0x62};

/* From `time` on, the lines in `mask` are at `levels`. No lines at all is a sample. */
struct change {
    picos time;
    lines mask, levels;
};

static gint by_time(gconstpointer a, gconstpointer b)
{
    picos first = ((const struct change *)a)->time, second = ((const struct change *)b)->time;

    return (first > second) - (first < second);
}

static void add_window(GArray *changes, picos from, picos to, lines mask, lines levels)
{
    struct change pair[] = {{from, mask, levels & mask}, {to, mask, ~levels & mask}};

    g_array_append_vals(changes, pair, 2);
}

/* Four strobes, or four serial bytes, with each line valid only for its set-up and hold times. */
static GArray *plan_burst(const struct pin_host *host, const picos *times, bool read)
{
    const struct bus_spec *bus = host->bus;
    bool serial = bus->protocol == PROTOCOL_SERIAL;
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(struct change));
    lines strobe = LINE_BIT(bus_spec_strobe(bus, read ? DIRECTION_READ : DIRECTION_WRITE));
    picos leading = host->now + 2 * HALF_CYCLE, first = leading, latch = leading;

    for (int sent = 0; sent < 32; sent += serial ? 1 : 8) {
        picos trailing = leading + times[INTERVAL_ACTIVE];

        latch = serial ? leading : trailing;
        if (read)
            g_array_append_val(changes, ((struct change){.time = trailing - 1}));
        add_window(changes, leading, trailing, strobe, ~bus_spec_idle(bus));
        add_window(changes, leading - times[INTERVAL_ADDRESS_SETUP],
                   latch + times[INTERVAL_ADDRESS_HOLD], LINE_BIT(LINE_RS), UINT16_MAX);
        add_window(changes, latch - times[INTERVAL_DATA_SETUP], latch + times[INTERVAL_DATA_HOLD],
                   bus_spec_data_lines(bus), (lines)(bytes[sent / 8 + 2] << sent % 8));
        leading = trailing + times[INTERVAL_IDLE];
    }
    if (serial)
        add_window(changes, first - times[INTERVAL_SELECT_SETUP],
                   latch + times[INTERVAL_SELECT_HOLD], LINE_BIT(LINE_CS1), 0);
    g_array_sort(changes, by_time);
    return changes;
}

/* What the burst read, what follows it, and what the glass then shows. */
static char *outcome(const char *module, const struct row *row, bool read, picos granted)
{
    g_autofree char *faults = g_strdup_printf("clock=100 %s=10us", row->key);
    struct pin_host host = pin_host_new(module, row->bus->name, -1, faults);
    bool cycle = row->measures == INTERVAL_CYCLE || row->measures == INTERVAL_CYCLE_TRAILING;
    GString *seen = g_string_new(NULL);
    picos times[INTERVAL_COUNT];
    g_autoptr(GArray) changes = NULL;
    g_autofree char *glass = NULL;
    lines levels;

    for (int i = 0; i < INTERVAL_COUNT; i++)
        times[i] = i == (int)row->measures ? granted : i <= INTERVAL_IDLE ? HALF_CYCLE : AMPLE;
    if (cycle) {
        times[INTERVAL_ACTIVE] = NEED / 2;
        times[INTERVAL_IDLE] = granted - NEED / 2;
    }
    pin_host_start(&host);
    host.chips = host.bus->protocol == PROTOCOL_SERIAL ? 3 : 1;
    for (size_t i = 0; i < sizeof bytes; i++)
        pin_host_write(&host, true, bytes[i]);
    pin_host_rewind(&host);

    host.chips = host.bus->protocol == PROTOCOL_SERIAL ? 0 : 1;
    levels = pin_host_addressed(&host, false, read);
    pin_host_set(&host, levels, !read, 0);
    changes = plan_burst(&host, times, read);
    for (guint i = 0; i < changes->len; i++) {
        struct change change = g_array_index(changes, struct change, i);

        host.now = change.time;
        if (change.mask)
            pin_host_set(&host, (host.levels & ~change.mask) | change.levels, !read, 0);
        else
            g_string_append_printf(seen, "%02X ", sim_module_sense(host.module, host.now) & 0xFF);
    }
    host.now += MILLISECOND;
    if (read)
        g_string_append_printf(seen, "%02X ", pin_host_read(&host, true));
    glass = pin_host_glass(&host);
    g_string_append(seen, glass);
    pin_host_free(&host);
    return g_string_free(seen, FALSE);
}

START_TEST(test_each_need_is_exact)
{
    struct error error = {0};
    struct profile *profile = profile_load(shipped_modules[_i], &error);
    int tried = 0;

    for (size_t i = 0; i < profile->row_count * DIRECTION_COUNT; i++) {
        const struct row *row = &profile->rows[i / DIRECTION_COUNT];
        bool read = i % DIRECTION_COUNT == DIRECTION_READ;

        if (row->table != TABLE_TIMING || row->measures >= INTERVAL_RESET_PULSE ||
            !row->applies[i % DIRECTION_COUNT])
            continue;
        g_autofree char *ample = outcome(shipped_modules[_i], row, read, NEED + AMPLE);
        g_autofree char *exact = outcome(shipped_modules[_i], row, read, NEED);
        g_autofree char *brief = outcome(shipped_modules[_i], row, read, NEED - 1);

        ck_assert_msg(strcmp(exact, ample) == 0, "%s fails at its need", row->id);
        ck_assert_msg(strcmp(brief, ample) != 0, "%s works below its need", row->id);
        tried++;
    }
    ck_assert_int_ge(tried, 9);
    profile_free(profile);
}
END_TEST

static uint8_t data_at(struct pin_host *host, picos time)
{
    return (uint8_t)sim_module_sense(host->module, time);
}

START_TEST(test_read_data_appears_and_goes)
{
    struct pin_host host = pin_host_new("bthq128064avd", "8080", -1, "tACC8=180ns");
    lines levels = pin_host_addressed(&host, false, true);

    pin_host_power(&host);
    pin_host_pulse_reset(&host, NEED);
    pin_host_set(&host, levels, false, NEED);
    pin_host_set(&host, levels & ~LINE_BIT(LINE_RD), false, 180 * NANOSECOND);
    ck_assert_int_eq(data_at(&host, host.now - 1), 0xFF);
    ck_assert_int_eq(data_at(&host, host.now), 0x60);
    pin_host_set(&host, levels, false, 55 * NANOSECOND);
    ck_assert_int_eq(data_at(&host, host.now - 1), 0x60);
    ck_assert_int_eq(data_at(&host, host.now), 0xFF);
    ck_assert_int_eq(sim_module_hazards(host.module).contention, 0);
    pin_host_free(&host);
}
END_TEST

START_TEST(test_reset_needs_its_pulse_and_takes_its_time)
{
    struct pin_host host = pin_host_new("bthq128064avd", "6800", -1, "tRW=3us tR=1ms");

    pin_host_power(&host);
    pin_host_pulse_reset(&host, 3 * MICROSECOND);
    ck_assert_int_eq(pin_host_read(&host, false), 0xF0);
    pin_host_pulse_reset(&host, 3 * MICROSECOND);
    pin_host_write(&host, false, 0xAF);
    ck_assert_int_eq(pin_host_read(&host, false), 0x60);
    pin_host_write(&host, false, 0xAF);
    pin_host_pulse_reset(&host, 3 * MICROSECOND - 1);
    ck_assert_int_eq(pin_host_read(&host, false), 0x40);
    pin_host_free(&host);
}
END_TEST

static bool pulse_resets(const char *fault, double volts, picos width)
{
    struct pin_host host = pin_host_new("bg12864c", NULL, -1, fault);
    bool reset;

    pin_host_start(&host);
    sim_module_set_supply(host.module, host.now, volts);
    pin_host_pulse_reset(&host, width);
    host.chips = 1;
    reset = pin_host_read(&host, false) == 0x20;
    pin_host_free(&host);
    return reset;
}

START_TEST(test_a_low_supply_slows_a_unit_but_keeps_it_good)
{
    ck_assert(pulse_resets("", 5.0, 500 * NANOSECOND));
    ck_assert(!pulse_resets("", 5.0, 499 * NANOSECOND));
    ck_assert(!pulse_resets("", 4.5, 520 * NANOSECOND));
    ck_assert(pulse_resets("", 4.5, 526 * NANOSECOND));
    ck_assert(pulse_resets("tRW=990ns", 4.5, MICROSECOND));
}
END_TEST

START_TEST(test_busy_time_follows_the_clock)
{
    struct pin_host fast = pin_host_new("bthq21603", "8bit", -1, "");
    struct pin_host slow = pin_host_new("bthq21603", "8bit", -1, "clock=0.4");

    pin_host_power(&fast);
    pin_host_power(&slow);
    pin_host_write(&fast, false, 0x01);
    pin_host_write(&slow, false, 0x01);
    ck_assert_int_eq(pin_host_read(&fast, false), 0x00);
    ck_assert_int_eq(pin_host_read(&slow, false), 0x80);
    ck_assert_int_eq(pin_host_read(&slow, false), 0x00);
    pin_host_free(&fast);
    pin_host_free(&slow);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, test_each_need_is_exact, 0, SHIPPED_MODULES);
    tcase_add_test(tests, test_read_data_appears_and_goes);
    tcase_add_test(tests, test_reset_needs_its_pulse_and_takes_its_time);
    tcase_add_test(tests, test_a_low_supply_slows_a_unit_but_keeps_it_good);
    tcase_add_test(tests, test_busy_time_follows_the_clock);
}
