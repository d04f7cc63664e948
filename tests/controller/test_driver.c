/* The drivers, on the ideal rig, against what the simulated module shows and holds. */
#include "bench/controller/lcd.h"
#include "hw/sim/ideal_port.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/trial_run.h"

struct bench {
    struct error error;
    struct profile *profile;
    struct rig *rig;
    struct sim_module *module;
    struct sim_board *board;
    struct port *port;
    struct bus *bus;
    struct lcd *lcd;
};

/* Powered and initialised, with LCD drive. */
static struct bench *bench_new(const char *module, const char *bus, const char *fault)
{
    struct bench *bench = g_new0(struct bench, 1);
    struct error *error = &bench->error;
    const struct profile *profile = bench->profile = profile_load(module, error);
    const char *faults[] = {fault, NULL};

    ck_assert_msg(profile != NULL, "%s", error->message);
    const struct bus_spec *spec = profile_bus(profile, bus, error);

    bench->rig = rig_load("ideal", error);
    bench->module =
        sim_module_new(profile, NULL, &(struct sim_unit){.seed = -1, .faults = faults}, error);
    bench->board = sim_board_new(bench->rig, bench->module, -1);
    bench->port = sim_ideal_port_open(bench->rig, bench->board);
    bench->bus = bus_new(bench->port, bench->rig, profile, spec, error);
    bench->lcd = lcd_new(profile, bench->bus);

    struct instruments *instruments = sim_board_exact_instruments(bench->board);

    instruments->ops->set_supply(instruments, profile->vdd_typ, error);
    bus_attach(bench->bus);
    lcd_pulse_reset(bench->lcd);
    bus_wait(bench->bus, profile->power_on_wait);
    lcd_learn_pace(bench->lcd);
    lcd_init(bench->lcd, profile_init(profile, spec));
    ck_assert_msg(bus_flush(bench->bus), "%s", error->message);
    if (!profile->lcd.internal)
        instruments->ops->set_contrast(instruments, profile->vdd_typ - profile->lcd.typical, error);
    instruments->ops->free(instruments);
    return bench;
}

static void bench_free(struct bench *bench)
{
    ck_assert_uint_eq(sim_hazards_total(sim_module_hazards(bench->module)), 0);
    lcd_free(bench->lcd);
    bus_free(bench->bus);
    bench->port->ops->close(bench->port);
    sim_board_free(bench->board);
    sim_module_free(bench->module);
    rig_free(bench->rig);
    profile_free(bench->profile);
    g_free(bench);
}

static void assert_shows_a_random_screen(struct bench *bench)
{
    struct screen *screen = screen_new(bench->profile), *glass;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    size_t cells = (size_t)screen->width * screen->height;

    for (size_t i = 0; i < cells; i++)
        screen->cells[i] = (uint8_t)g_rand_int_range(random, 0, screen->text ? 'z' : 2);
    screen->cells[0] = 1;
    screen->cgram[GLYPH_HEIGHT + 2] = 0x15;
    lcd_show(bench->lcd, screen);
    bus_wait(bench->bus, bench->profile->lcd.settle);
    ck_assert(bus_flush(bench->bus));

    glass = sim_module_glass(bench->module, sim_board_now(bench->board));
    ck_assert_mem_eq(glass->cells, screen->cells, cells);
    ck_assert(!screen->text || screen_glyph_row(glass, 1, 2) == 0x15);
    screen_free(glass);
    screen_free(screen);
}

static const struct {
    const char *module, *bus, *fault;
} pairings[] = {
    {"bthq21603", "8bit", NULL},        {"bthq22008", "4bit", NULL},
    {"bthq21603", "4bit", "clock=0.2"}, {"bthq21603", "8bit", "clear=9ms"},
    {"bg12864c", "8bit", NULL},         {"bg12864c", "8bit", "clock=0.2"},
    {"bthq128064avd", "8080", NULL},    {"bthq128064avd", "6800", NULL},
    {"bthq128064avd", "serial", NULL},  {"bt45231", "serial", NULL},
};

START_TEST(the_glass_shows_the_screen)
{
    struct bench *bench = bench_new(pairings[_i].module, pairings[_i].bus, pairings[_i].fault);

    assert_shows_a_random_screen(bench);
    bench_free(bench);
}
END_TEST

static const char *const glasses[] = {"characters: 20, lines: 4", "characters: 16, lines: 4",
                                      "characters: 40, lines: 2", "characters: 16, lines: 1",
                                      "characters: 8, lines: 1"};

START_TEST(other_character_formats_need_only_a_profile)
{
    const char *path =
        edited_file("fixtures/modules/bthq21603.yaml", "characters: 16, lines: 2", glasses[_i]);
    struct bench *bench = bench_new(path, "8bit", NULL);

    assert_shows_a_random_screen(bench);
    bench_free(bench);
}
END_TEST

static const struct {
    const char *module, *bus;
} several_chips[] = {{"char4004", "8bit"},
                     {"char4004", "4bit"},
                     {"graphic19264", "8bit"},
                     {"graphic19264-3cs", "8bit"}};

START_TEST(each_chip_shows_its_part_of_a_screen)
{
    struct bench *bench = bench_new(several_chips[_i].module, several_chips[_i].bus, NULL);

    assert_shows_a_random_screen(bench);
    bench_free(bench);
}
END_TEST

START_TEST(test_opcodes_are_refused)
{
    struct bench *epson = bench_new("bthq128064avd", "8080", NULL);
    struct bench *sitronix = bench_new("bt45231", "serial", NULL);

    for (int byte = 0xF0; byte <= 0xFF; byte++) {
        ck_assert(!lcd_command(epson->lcd, 1, (uint8_t)byte));
        ck_assert(lcd_command(sitronix->lcd, 1, (uint8_t)byte) == (byte == 0xF8));
    }
    ck_assert(bus_flush(epson->bus) && bus_flush(sitronix->bus));
    bench_free(epson);
    bench_free(sitronix);
}
END_TEST

START_TEST(waits_follow_the_oscillator_both_ways)
{
    struct bench *nominal = bench_new("bg12864c", "8bit", NULL);
    struct bench *slow = bench_new("bg12864c", "8bit", "clock=0.1");
    const picos typical = 12 * MICROSECOND, rated = 60 * MICROSECOND;

    ck_assert_int_gt(lcd_busy_wait(nominal->lcd, REG_DATA, 0), typical);
    ck_assert_int_lt(lcd_busy_wait(nominal->lcd, REG_DATA, 0), rated);
    ck_assert_int_gt(lcd_busy_wait(slow->lcd, REG_DATA, 0), 10 * typical);
    bench_free(nominal);
    bench_free(slow);
}
END_TEST

/* One strobe leaves a lost nibble, an operand awaited, or read-modify-write. */
static const struct {
    const char *module, *bus;
    uint8_t strobe;
} upsets[] = {
    {"bthq21603", "4bit", 0x00},     {"bthq21603", "8bit", 0x20},
    {"bthq21603", "8bit", 0x04},     {"bthq128064avd", "8080", 0x81},
    {"bthq128064avd", "8080", 0xAD}, {"bthq128064avd", "6800", 0xE0},
};

START_TEST(resync_recovers_and_ram_crosses_rows)
{
    struct bench *bench = bench_new(upsets[_i].module, upsets[_i].bus, NULL);
    const uint8_t written[] = {1, 2, 3, 4};
    int address = bench->profile->text ? 0x26 : 130;
    uint8_t got[sizeof written] = {0}, last = 0;

    bus_write_cycle(bench->bus, 1, REG_INSTRUCTION, upsets[_i].strobe);
    bus_wait(bench->bus, MILLISECOND);
    lcd_resync(bench->lcd);
    lcd_write_ram(bench->lcd, 1, address, written, sizeof written);
    lcd_read_ram(bench->lcd, 0, address, got, sizeof got);
    lcd_read_ram(bench->lcd, 0, bench->profile->text ? 0x41 : 133, &last, 1);
    ck_assert(bus_flush(bench->bus));
    ck_assert_mem_eq(got, written, sizeof written);
    ck_assert_int_eq(last, 4);
    bench_free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_glass_shows_the_screen, 0, G_N_ELEMENTS(pairings));
    tcase_add_loop_test(tests, other_character_formats_need_only_a_profile, 0,
                        G_N_ELEMENTS(glasses));
    tcase_add_loop_test(tests, each_chip_shows_its_part_of_a_screen, 0,
                        G_N_ELEMENTS(several_chips));
    tcase_add_test(tests, test_opcodes_are_refused);
    tcase_add_test(tests, waits_follow_the_oscillator_both_ways);
    tcase_add_loop_test(tests, resync_recovers_and_ram_crosses_rows, 0, G_N_ELEMENTS(upsets));
}
