/* Rig files: what they describe, what is wrong with them, and which modules they suit. */
#include "bench/rig/rig.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"

#include <stdio.h>

static const char *const shipped[] = {"ft2232h", "ft232h", "rpi-gpio", "ideal"};

static struct rig *load(const char *name)
{
    struct error error = {0};
    struct rig *rig = rig_load(name, &error);

    ck_assert_msg(rig != NULL, "%s", error.message);
    return rig;
}

/* The message must name the line of the file that holds `marker`. */
static void assert_points_at(const struct error *error, const char *path, const char *marker)
{
    g_autofree char *prefix = place_of(path, marker);

    ck_assert_int_eq(error->kind, ERROR_INPUT);
    assert_contains(error->message, prefix);
}

START_TEST(every_shipped_rig_suits_every_shipped_module)
{
    struct rig *rig = load(shipped[_i]);

    for (size_t i = 0; i < SHIPPED_MODULES; i++) {
        struct error error = {0};
        struct profile *profile = profile_load(shipped_modules[i], &error);

        ck_assert_msg(rig_suits(rig, profile, &error), "%s", error.message);
        for (const struct bus_spec *bus = profile->buses; bus < profile->buses + profile->bus_count;
             bus++) {
            bool c86_is_tied_low =
                rig->adapter == ADAPTER_FT232H && bus->has_straps && bus->protocol == PROTOCOL_6800;

            ck_assert_int_eq(rig_missing_line(rig, bus), c86_is_tied_low ? LINE_C86 : -1);
            ck_assert(rig_reads(rig, bus) == (!c86_is_tied_low && bus->width > 1));
        }
        profile_free(profile);
    }
    rig_free(rig);
}
END_TEST

START_TEST(format_1_still_opens)
{
    struct rig *rig = load("tests/formats/rig-1.yaml");
    const struct wiring *intel = &rig->wiring[PROTOCOL_8080];

    ck_assert_str_eq(rig->usb_path, "1-4.2");
    ck_assert_int_eq(rig->step_max, 260 * NANOSECOND);
    ck_assert_str_eq(rig_wire_text(rig, intel->line[LINE_WR]).text, "AD0");
    ck_assert_str_eq(rig_wire_text(rig, intel->line[LINE_RD]).text, "high");
    ck_assert_str_eq(rig_wire_text(rig, intel->line[LINE_CS1]).text, "/AD3");
    ck_assert_int_eq(rig->wiring[PROTOCOL_SERIAL].line[LINE_SI].pin, FTDI_PIN_AD0 + 1);
    ck_assert_int_eq(rig->wiring[PROTOCOL_SERIAL].data_enable.kind, WIRE_NONE);
    ck_assert_double_eq_tol(rig_uncertainty(rig, METER_VLCD, 8), 0.25, 1e-9);
    ck_assert_double_eq_tol(rig_uncertainty(rig, METER_LED_CURRENT, -10e-6), 1.1e-6, 1e-12);
    ck_assert(isnan(rig_uncertainty(rig, METER_LED_CURRENT, 0.1)));
    ck_assert(!rig_measures(rig, METER_IDD));
    ck_assert_double_eq_tol(rig_source(rig, SOURCE_LED).max, 75.2e-3, 1e-6);
    ck_assert_uint_eq(rig->switch_count, 3);
    ck_assert_str_eq(rig_wire_text(rig, rig->switches[2]).text, "/BD5");
    ck_assert_str_eq(rig->analyser_channel[LINE_RS], "D1");
    rig_free(rig);
}
END_TEST

static const struct {
    const char *rig, *from, *to, *message;
    const char *marker; /* where the mistake is reported, if not at `to` */
} mistakes[] = {
    {"ft2232h", "clock-keeper", "clock-keper", "did you mean", NULL},
    {"ft2232h", "skew: 8 ns", "skew: 8", "unit", NULL},
    {"ft2232h", "typ: 200 ns", "typ: 300 ns", "out of order", NULL},
    {"ft2232h", "CS1: AD3", "CS1: ad2", "AD2 is wired to both RS and CS1", NULL},
    {"ft2232h", "PS: BD3", "PS: BD1", "BD1 is wired to both I2C and PS", NULL},
    {"ft2232h", "PS: BD3", "PS: BD5", "BD5 is wired to both the VDD switch and PS", NULL},
    {"ft2232h", "PS: BD3", "PS: BC1", "both the read-back of RW and PS", NULL},
    {"ft2232h", "CS1: AD3", "CS1: AD8", "has no pin 'AD8'; use AD0-AD7", NULL},
    {"ft2232h", "{E: AD0, RW: AD1}", "{E: AD1, RW: AD0}", "AD0 is the clock", NULL},
    {"ft2232h", "{E: AD0, RW: AD1}", "{E: AD0, RD: AD1}", "E and RD are the same line", NULL},
    {"ft2232h", "switch: /BD5", "switch: BD5", "active low and write /BD5", NULL},
    {"ft2232h", "    switch: /BD5\n", "", "VDD has no 'switch'", "VDD:\n    set"},
    {"ft2232h", "adc2: {type: ads1115, address: 0x49", "adc2: {type: ads1115, address: 72",
     "address 0x48 is used by both adc1 and adc2", NULL},
    {"ft2232h", "address: 0x60", "address: 0x50", "give 0x60 to 0x67", NULL},
    {"ft2232h", "i2c: {rate: 400 kHz}", "", "needs an I2C bus", "dac: {"},
    {"ft2232h", "rate: 400 kHz", "rate: 1 MHz", "10 kHz to 400 kHz", NULL},
    {"ft2232h", "chip: supply-monitor", "chip: supply-moniter", "did you mean", NULL},
    {"ft2232h", "{chip: adc2, input: AIN0", "{chip: adc1, input: AIN0",
     "VLCD and V1 use the same input of adc1", "V1:"},
    {"ft2232h", "full-scale: 2.048 V", "full-scale: 2.5 V", "no such range", NULL},
    {"ft2232h", "shunt: 1.8 ohm", "shunt: 0 ohm", "above zero", NULL},
    {"ft2232h", "gain: 0.25 %", "gain: 25", "add the % sign", NULL},
    {"ft2232h", "noise: 2.5 mV", "noise: 0.1 mV", "own step is 1.25 mV", NULL},
    {"ft2232h", "chip: dac, output: B", "chip: dac, output: a", "sets both VDD and V0",
     "V0: # VDD"},
    {"ft2232h", "chip: dac, output: B", "chip: adc1, output: B", "adc1 is no DAC", NULL},
    {"ft2232h", "{min: 2.7 V, max: 5.5 V}", "{min: 2.7 V, max: 6 V}", "sure to reach only", NULL},
    {"ft2232h", "{min: 2.7 V, max: 5.5 V}", "{min: 5.7 V, max: 5.5 V}", "not below max", NULL},
    {"ft232h", "RS: AD1", "RS: BD1", "use AD0-AD7 or AC0-AC7", NULL},
    {"ft232h", "RS: AD1,", "", "no bus is complete", "wiring:"},
    {"ft232h", "sources:", "i2c: {rate: 100 kHz}\nsources:", "no second channel", NULL},
    {"ft232h", "V0: {fixed: typical}", "V0: {settle: 1 ms}", "either 'set'", NULL},
    {"ft232h", "V0: {fixed: typical}", "LED: {fixed: 5 V}", "no 'resistor'", NULL},
    {"ft232h",
     "sources:", "analyser: {driver: demo, rate: 1 MHz, channels: {E: D0, RS: D0}}\nsources:",
     "D0 probes both RS and E", NULL},
    {"rpi-gpio", "RS: GPIO24", "RS: 24", "as in GPIO17", NULL},
    {"rpi-gpio", "device: /dev/i2c-1, ", "", "no 'device'", "i2c: {"},
    {"ideal", "adapter:", "meters: {}\nadapter:", "unknown key 'meters'", NULL},
};

START_TEST(a_mistake_is_reported_at_its_line)
{
    const char *path = edited_rig(mistakes[_i].rig, mistakes[_i].from, mistakes[_i].to);
    struct error error = {0};

    ck_assert_ptr_null(rig_load(path, &error));
    assert_contains(error.message, mistakes[_i].message);
    assert_points_at(&error, path, mistakes[_i].marker ? mistakes[_i].marker : mistakes[_i].to);
}
END_TEST

/* Whatever is cut out of a rig file, the loader gives a rig or a message with its place. */
START_TEST(no_damaged_file_crashes_the_loader)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autofree char *whole = NULL;
    gsize size;

    ck_assert(g_file_get_contents("tests/formats/rig-1.yaml", &whole, &size, NULL));
    for (int i = 0; i < 250; i++) {
        g_autoptr(GString) text = g_string_new(whole);
        struct error error = {0};

        g_string_erase(text, g_rand_int_range(random, 0, (int)size - 40),
                       g_rand_int_range(random, 1, _i == 0 ? 4 : 40));
        const char *path = scratch_file("cut.yaml", text->str);
        struct rig *rig = rig_load(path, &error);
        remove(path);
        ck_assert(rig != NULL || strstr(error.message, "cut.yaml:") != NULL);
        rig_free(rig);
    }
}
END_TEST

static const struct {
    const char *rig, *from, *to, *module, *message;
} dangers[] = {
    {"ft232h", "fixed: typical, tol", "fixed: 5 V, tol", "bt45231",
     "can reach 5.1 V, above the absolute maximum of 3.6 V"},
    {"ft232h", "fixed: typical, tol", "fixed: 5 V, tol", "bthq128064avd", "maximum of 4 V"},
    {"ft232h", "fixed: typical, tol", "fixed: 3.3 V, tol", "bthq21603", "use a 5 V supply"},
    {"ft232h", "high: 3.3 V", "high: 5 V", "bthq128064avd", "fit level shifters"},
    {"ft2232h", "high: VDD", "high: 3.3 V", "bt45231", "absolute maximum of 3.15 V"},
    {"ft232h", "tolerates: 5.5 V", "tolerates: 3.6 V", "bg12864c", "write 'RW: low'"},
    {"ft232h", "V0: {fixed: typical}", "V0: {fixed: -12 V}", "bthq21603", "set V0 to 800 mV"},
    {"ft232h", "V0: {fixed: typical}", "LED: {fixed: 5 V, resistor: 47 ohm}", "bthq21603",
     "may carry 18 mA for long; fit 120 ohm or more"},
};

START_TEST(a_rig_that_would_do_harm_is_refused)
{
    const char *path = edited_rig(dangers[_i].rig, dangers[_i].from, dangers[_i].to);
    struct rig *rig = load(path);
    struct error error = {0};
    struct profile *profile = profile_load(dangers[_i].module, &error);

    ck_assert(!rig_suits(rig, profile, &error));
    assert_contains(error.message, dangers[_i].message);
    assert_points_at(&error, path, dangers[_i].to);
    profile_free(profile);
    rig_free(rig);
}
END_TEST

START_TEST(a_resistor_is_judged_against_the_variant_that_is_fitted)
{
    struct rig *rig =
        load(edited_rig("ft232h", "V0: {fixed: typical}", "LED: {fixed: 5 V, resistor: 5 ohm}"));
    struct error error = {0};
    struct profile *profile = profile_load("bg12864c", &error);
    const char *const variants[] = {"green-array", "white-edge", "el"};

    for (size_t i = 0; i < G_N_ELEMENTS(variants); i++)
        ck_assert(rig_suits_backlight(rig, profile, profile_backlight(profile, variants[i], NULL),
                                      &error) == (i == 0));
    /* With no variant named, an LED supply that is always on must suit them all. */
    ck_assert(!rig_suits_backlight(rig, profile, NULL, &error));
    profile_free(profile);
    rig_free(rig);
}
END_TEST

static void assert_cautions(const char *rig_name, const char *module, const char *part, bool given)
{
    struct rig *rig = load(rig_name);
    struct profile *profile = profile_load(module, &(struct error){0});
    g_auto(GStrv) cautions = rig_cautions(rig, profile);
    g_autofree char *all = g_strjoinv(" ", cautions);

    ck_assert_msg((strstr(all, part) != NULL) == given, "%s on %s: %s", module, rig_name, all);
    profile_free(profile);
    rig_free(rig);
}

START_TEST(marginal_logic_levels_are_owned_up_to)
{
    assert_cautions("ft232h", "bg12864c", "only sure to take 3.5 V", true);
    assert_cautions("ft232h", "bthq21603", "only sure to take", false);
    assert_cautions("ft232h", "bt45231", "at the absolute maximum", true);
    assert_cautions("ft232h", "bthq128064avd", "at the absolute maximum", false);
    assert_cautions("ft2232h", "bg12864c", "The", false);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_shipped_rig_suits_every_shipped_module, 0,
                        G_N_ELEMENTS(shipped));
    tcase_add_test(tests, format_1_still_opens);
    tcase_add_loop_test(tests, a_mistake_is_reported_at_its_line, 0, G_N_ELEMENTS(mistakes));
    tcase_add_loop_test(tests, no_damaged_file_crashes_the_loader, 0, 2);
    tcase_add_loop_test(tests, a_rig_that_would_do_harm_is_refused, 0, G_N_ELEMENTS(dangers));
    tcase_add_test(tests, a_resistor_is_judged_against_the_variant_that_is_fitted);
    tcase_add_test(tests, marginal_logic_levels_are_owned_up_to);
}
