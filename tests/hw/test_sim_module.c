/* The simulated module: faults, spread, analogue values and hazards. */
#include "tests/support/harness.h"
#include "tests/support/pin_host.h"
#include "tests/support/shipped.h"

static const struct {
    const char *module, *fault, *message;
} nonsense[] = {
    {"bg12864c", "open=DB8", "no pin \"DB8\"; did you mean DB"},
    {"bg12864c", "twhF=600ns", "did you mean twhE?"},
    {"bg12864c", "opne=DB3", "did you mean open?"},
    {"bg12864c", "twhE=600", "twhE=600: "},
    {"bg12864c", "twhE=3V", "twhE=3V: "},
    {"bg12864c", "twhE=-5ns", "from 0 to"},
    {"bg12864c", "ram=2:0:0:1", "CHIP must be from 0 to 1"},
    {"bg12864c", "ram=0:512:0:1", "ADDRESS must be from 0 to 511"},
    {"bg12864c", "ram=0:5:8:1", "BIT must be from 0 to 7"},
    {"bg12864c", "ram=0:5", "CHIP:ADDRESS:BIT:VALUE"},
    {"bg12864c", "cgram=0:5:1:1", "only a character module"},
    {"bg12864c", "stuck=E", "stuck=PIN:0"},
    {"bg12864c", "stuck=VDD:1", "to itself"},
    {"bg12864c", "short=E", "short=PIN+PIN"},
    {"bg12864c", "ignore=1FF", "from 00 to FF"},
    {"bg12864c", "clock=nan", "give a factor"},
    {"bg12864c", "led=revresed", "did you mean reversed?"},
    {"bg12864c", "row=64", "from 0 to 63"},
    {"bg12864c", "absent=1", "takes no value"},
    {"bg12864c", "", "no fault or symbol"},
    {"bthq22008", "tR=3us", "a condition on the rig"},
    {"bthq22008", "ram=0:0x28:0:1", "no address 0x28"},
    {"bthq22008", "VLCD=9V", "the rig sets"},
    {"bthq22008", "If=9mA", "try Vf"},
    {"bthq128064avd", "ram=0:1060:3:1", "bit 0 only"},
};

START_TEST(test_nonsense_is_refused_with_its_cure)
{
    struct error error = {0};
    struct profile *profile = profile_load(nonsense[_i].module, &error);
    const char *faults[] = {nonsense[_i].fault, NULL};

    ck_assert_ptr_null(
        sim_module_new(profile, NULL, &(struct sim_unit){.seed = -1, .faults = faults}, &error));
    ck_assert_int_eq(error.kind, ERROR_INPUT);
    assert_contains(error.message, nonsense[_i].message);
    profile_free(profile);
}
END_TEST

static double timing_value(struct pin_host *host, const char *id)
{
    for (size_t i = 0; i < host->profile->row_count; i++)
        if (strcmp(host->profile->rows[i].id, id) == 0)
            return sim_module_true_value(host->module, &host->profile->rows[i]) * 1e9;
    return NAN;
}

START_TEST(test_a_symbol_sets_every_row_and_a_key_only_its_own)
{
    struct pin_host host = pin_host_new("bthq21603", NULL, -1, "tAS=75ns tDHR.read=15ns");

    ck_assert_double_eq_tol(timing_value(&host, "timing.8bit.tAS.write"), 75, 1e-6);
    ck_assert_double_eq_tol(timing_value(&host, "timing.4bit.tAS.read"), 75, 1e-6);
    ck_assert_double_eq_tol(timing_value(&host, "timing.4bit.tDHR.read"), 15, 1e-6);
    ck_assert_double_eq_tol(timing_value(&host, "timing.4bit.tDHR.write"), 5, 1e-6);
    pin_host_free(&host);
}
END_TEST

static bool is_inside(const struct row *row, double value)
{
    if (row->table == TABLE_TIMING && interval_is_stimulus(row->measures))
        return value <= 0.7 * row->min;
    return !(value <= row->min) && !(value >= row->max);
}

START_TEST(test_seeded_units_differ_and_are_good)
{
    struct error error = {0};
    struct profile *profile = profile_load(shipped_modules[_i], &error);
    double sum_before = 0;

    for (int seed = 0; seed < 200; seed++) {
        const struct backlight *backlight = &profile->backlights[seed % profile->backlight_count];
        struct sim_module *module =
            sim_module_new(profile, backlight, &(struct sim_unit){.seed = seed}, &error);
        double sum = 0;

        for (size_t i = 0; i < profile->row_count; i++) {
            const struct row *row = &profile->rows[i];
            double value = sim_module_true_value(module, row);

            if (!isnan(value) && !is_inside(row, value))
                ck_abort_msg("seed %d has %s at %g", seed, row->id, value);
            sum += isnan(value) ? 0 : value;
        }
        ck_assert_double_ne(sum, sum_before);
        sum_before = sum;
        sim_module_free(module);
    }
    profile_free(profile);
}
END_TEST

static const struct {
    const char *faults;
    uint8_t written, read;
} wiring[] = {
    {"", 0x52, 0x52},
    {"open=DB3", 0x52, 0x5A},
    {"stuck=DB1:0", 0x52, 0x50},
    {"stuck=DB0:1", 0x52, 0x53},
    {"short=DB0+DB1", 0x52, 0x50},
    {"short=DB0+DB1", 0x53, 0x53},
    {"short=DB0+DB1 short=DB1+DB2", 0x53, 0x50},
    {"ram=0:0:7:1", 0x52, 0xD2},
    {"ram=0:1:7:1", 0x52, 0x52},
    {"open=VSS", 0x52, 0xFF},
    {"open=E", 0x52, 0xFF},
    {"absent", 0x52, 0xFF},
};

START_TEST(test_faults_change_what_is_read_back)
{
    struct pin_host host = pin_host_new("bthq21603", "8bit", -1, wiring[_i].faults);
    uint8_t read = 0;

    /* Whatever a fault makes of the address, it makes the same of it twice. */
    pin_host_power(&host);
    pin_host_rewind(&host);
    pin_host_write(&host, true, wiring[_i].written);
    pin_host_rewind(&host);
    read = pin_host_read(&host, true);
    ck_assert_int_eq(read, wiring[_i].read);
    pin_host_free(&host);
}
END_TEST

START_TEST(test_the_fixture_senses_a_stuck_line_but_not_an_open)
{
    struct pin_host host = pin_host_new("bg12864c", NULL, -1, "stuck=CS2:0 open=D/I short=E+DB0");

    pin_host_power(&host);
    ck_assert_int_eq(sim_module_sense(host.module, host.now) & bus_spec_lines(host.bus),
                     LINE_BIT(LINE_CS1) | LINE_BIT(LINE_RESET) | 0xFE);
    pin_host_free(&host);
}
END_TEST

static void fill(struct pin_host *host, uint8_t even, uint8_t odd)
{
    for (int page = 0; page < 8; page++) {
        pin_host_rewind(host);
        pin_host_write(host, false, (uint8_t)(0xB0 + page));
        for (int column = 0; column < 132; column++)
            pin_host_write(host, true, column % 2 ? odd : even);
    }
}

START_TEST(test_supply_current_follows_each_chip)
{
    struct pin_host host = pin_host_new("bt45231", NULL, -1, "");

    pin_host_start(&host);
    fill(&host, 0x3E, 0x09);
    ck_assert_double_eq_tol(pin_host_probe(&host, METER_IDD), 0.5e-3, 1e-9);
    host.chips = 2;
    fill(&host, 0x55, 0xAA);
    ck_assert_double_eq_tol(pin_host_probe(&host, METER_IDD), 0.7e-3, 1e-9);
    host.chips = 1;
    fill(&host, 0x55, 0xAA);
    ck_assert_double_eq_tol(pin_host_probe(&host, METER_IDD), 0.9e-3, 1e-9);
    pin_host_write(&host, false, 0xAE);
    ck_assert_double_lt(pin_host_probe(&host, METER_IDD), 0.7e-3);
    pin_host_write(&host, false, 0xA5);
    ck_assert_double_lt(pin_host_probe(&host, METER_IDD), 1e-6);
    ck_assert_double_eq_tol(pin_host_probe(&host, METER_VLCD), 0, 1e-3);
    pin_host_free(&host);
}
END_TEST

START_TEST(test_lcd_voltages_settle_to_the_formula)
{
    struct pin_host positive = pin_host_new("bt45231", NULL, -1, "");
    struct pin_host negative = pin_host_new("bthq128064avd", "serial", -1, "VLCD=9.1V");

    pin_host_start(&positive);
    pin_host_start(&negative);
    ck_assert_double_eq_tol(pin_host_probe(&positive, METER_VLCD), 7.972, 1e-3);
    ck_assert_double_eq_tol(pin_host_probe(&positive, METER_V1), 7.972 * 6 / 7, 1e-3);
    ck_assert_double_eq_tol(pin_host_probe(&negative, METER_VLCD), 3.3 - 9.1, 1e-3);
    ck_assert_double_eq_tol(pin_host_probe(&negative, METER_V3), 3.3 - 9.1 * 5 / 7, 1e-3);
    pin_host_write(&positive, false, 0x81);
    pin_host_write(&positive, false, 0x28);
    ck_assert_double_eq_tol(sim_module_probe(positive.module, positive.now, METER_VLCD), 8.79,
                            0.02);
    ck_assert_double_eq_tol(pin_host_probe(&positive, METER_VLCD), 9.009, 1e-3);
    pin_host_free(&positive);
    pin_host_free(&negative);
}
END_TEST

static const struct {
    const char *module, *faults;
    enum meter meter;
    double low, high;
} analogue[] = {
    {"bthq22008", "", METER_I0, 0.999e-3, 1.001e-3},
    {"bthq22008", "I0=2mA", METER_I0, 1.999e-3, 2.001e-3},
    {"bthq22008", "open=V0", METER_I0, 0, 0},
    {"bthq22008", "stuck=V0:1", METER_I0, 0.01, 1},
    {"bthq22008", "short=VDD+VSS", METER_IDD, 0.5, 2},
    {"bthq22008", "stuck=VDD:0", METER_IDD, 0.5, 2},
    {"bthq22008", "open=VDD", METER_IDD, 0, 0},
    {"bt45231", "open=CAP1P", METER_VLCD, 0, 0},
    {"bt45231", "open=NC", METER_VLCD, 7.9, 8},
    {"bt45231", "short=V3+V2", METER_V2, 3.9, 4},
    {"bt45231", "ignore=2F", METER_VLCD, 0, 0},
    {"bthq128064avd", "short=C1++C1-", METER_VLCD, 3.3, 3.3},
    {"bthq128064avd", "stuck=P/S:0", METER_VLCD, 3.3, 3.3},
};

START_TEST(test_faults_move_the_meters)
{
    struct pin_host host = pin_host_new(analogue[_i].module, NULL, -1, analogue[_i].faults);
    double value;

    pin_host_start(&host);
    value = pin_host_probe(&host, analogue[_i].meter);
    ck_assert_double_ge(value, analogue[_i].low - 1e-6);
    ck_assert_double_le(value, analogue[_i].high + 1e-6);
    pin_host_free(&host);
}
END_TEST

static const struct {
    const char *faults;
    struct led_drive drive;
    double volts, amperes;
} led[] = {
    {"", {0.03, 5, false}, 3.6, 0.03},
    {"", {0.5e-3, 5, false}, 2.733, 0.5e-3},
    {"", {0.04, 3.6, false}, 3.6, 0.03},
    {"", {0.001, 3, true}, -3, -3e-6},
    {"Vf=4.4V", {0.03, 5, false}, 4.4, 0.03},
    {"Ir=80uA", {0.001, 3, true}, -3, -80e-6},
    {"led=leaky", {0.5e-3, 5, false}, 1, 0.5e-3},
    {"led=open", {0.03, 5, false}, 5, 0},
    {"open=K", {0.03, 5, false}, 5, 0},
    {"led=short", {0.03, 5, false}, 0.015, 0.03},
    {"led=reversed", {0.03, 3, false}, 3, 3e-6},
    {"led=reversed", {0.03, 5, true}, -3.6, -0.03},
};

START_TEST(test_the_backlight_is_a_diode)
{
    struct pin_host host = pin_host_new("bthq128064avd", NULL, -1, led[_i].faults);

    sim_module_set_led(host.module, 0, led[_i].drive);
    ck_assert(sim_module_energised(host.module));
    ck_assert_double_eq_tol(pin_host_probe(&host, METER_LED_VOLTAGE), led[_i].volts, 1e-3);
    ck_assert_double_eq_tol(pin_host_probe(&host, METER_LED_CURRENT), led[_i].amperes, 1e-8);
    pin_host_free(&host);
}
END_TEST

START_TEST(test_power_on_reset_needs_a_proper_off)
{
    int clean[2] = {0};

    for (int i = 0; i < 16; i++) {
        struct pin_host host = pin_host_new("bthq21603", "8bit", i, "");

        pin_host_start(&host);
        sim_module_set_supply(host.module, host.now, 0);
        host.now += MILLISECOND - i % 2;
        pin_host_power(&host);
        clean[i % 2] += pin_host_read(&host, false) == 0;
        pin_host_free(&host);
    }
    ck_assert_int_eq(clean[0], 8);
    ck_assert_int_le(clean[1], 2);
}
END_TEST

START_TEST(test_dead_lines_show_only_on_the_glass)
{
    struct pin_host host = pin_host_new("bthq128064avd", NULL, -1, "row=1 column=2");
    g_autofree char *glass = NULL;

    pin_host_start(&host);
    pin_host_write(&host, false, 0xA5);
    glass = pin_host_glass(&host);
    ck_assert_mem_eq(glass, "##.#", 4);
    ck_assert_mem_eq(glass + 129, "....", 4);
    pin_host_free(&host);
}
END_TEST

static void assert_hazards(struct pin_host *host, struct sim_hazards expected)
{
    struct sim_hazards found = sim_module_hazards(host->module);

    ck_assert_mem_eq(&found, &expected, sizeof found);
}

START_TEST(test_bus_hazards_are_counted)
{
    struct pin_host host = pin_host_new("bthq128064avd", "6800", -1, "");
    struct pin_host two = pin_host_new("bg12864c", NULL, -1, "");

    pin_host_start(&host);
    assert_hazards(&host, (struct sim_hazards){0});
    pin_host_write(&host, false, 0xF8);
    pin_host_set(&host, pin_host_addressed(&host, false, true), true, MICROSECOND);
    pin_host_set(&host, host.levels | LINE_BIT(LINE_E), true, MICROSECOND);
    assert_hazards(&host, (struct sim_hazards){.test_opcodes = 1, .contention = 1});
    pin_host_start(&two);
    pin_host_read(&two, false);
    assert_hazards(&two, (struct sim_hazards){.contention = 1});
    pin_host_free(&host);
    pin_host_free(&two);
}
END_TEST

START_TEST(test_power_hazards_are_counted)
{
    struct pin_host host = pin_host_new("bthq21603", NULL, -1, "");
    struct sim_module *module = host.module;

    sim_module_set_led(module, 0, (struct led_drive){0.02, 5, false});
    sim_module_set_led(module, 100 * MILLISECOND, (struct led_drive){0.018, 5, false});
    sim_module_set_led(module, SECOND, (struct led_drive){0.02, 5, false});
    assert_hazards(&host, (struct sim_hazards){0});
    sim_module_set_led(module, 2 * SECOND, (struct led_drive){0.04, 5, false});
    sim_module_set_led(module, 2 * SECOND, (struct led_drive){0.001, 12, true});
    sim_module_drive(module, 2 * SECOND, LINE_BIT(LINE_RS), LINE_BIT(LINE_RS));
    sim_module_set_supply(module, 2 * SECOND, 7.5);
    sim_module_set_contrast(module, 2 * SECOND, 0.8);
    sim_module_drive(module, 2 * SECOND, 0, 0);
    sim_module_set_supply(module, 2 * SECOND, 0);
    assert_hazards(&host,
                   (struct sim_hazards){.led_overstress = 3, .sequencing = 2, .over_voltage = 1});
    pin_host_free(&host);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, test_nonsense_is_refused_with_its_cure, 0, G_N_ELEMENTS(nonsense));
    tcase_add_test(tests, test_a_symbol_sets_every_row_and_a_key_only_its_own);
    tcase_add_loop_test(tests, test_seeded_units_differ_and_are_good, 0, SHIPPED_MODULES);
    tcase_add_loop_test(tests, test_faults_change_what_is_read_back, 0, G_N_ELEMENTS(wiring));
    tcase_add_test(tests, test_the_fixture_senses_a_stuck_line_but_not_an_open);
    tcase_add_test(tests, test_supply_current_follows_each_chip);
    tcase_add_test(tests, test_lcd_voltages_settle_to_the_formula);
    tcase_add_loop_test(tests, test_faults_move_the_meters, 0, G_N_ELEMENTS(analogue));
    tcase_add_loop_test(tests, test_the_backlight_is_a_diode, 0, G_N_ELEMENTS(led));
    tcase_add_test(tests, test_power_on_reset_needs_a_proper_off);
    tcase_add_test(tests, test_dead_lines_show_only_on_the_glass);
    tcase_add_test(tests, test_bus_hazards_are_counted);
    tcase_add_test(tests, test_power_hazards_are_counted);
}
