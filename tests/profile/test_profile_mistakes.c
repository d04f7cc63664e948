/* A mistake in a profile or plan is refused with its file, line and cure. */
#include "bench/profile/profile.h"
#include "bench/unit/plan.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"

#include <stdio.h>

static const char *const suites[] = {"contact", "memory", "busy", "supply", "backlight", NULL};

/* The message points at the line that holds `at`, or else at the edit. */
static const struct mistake {
    const char *module, *from, *to, *says, *at;
} mistakes[] = {
    {"bg12864c", "min: 450 ns", "min: 450", "has no unit; write a time", NULL},
    {"bg12864c", "min: 450 ns", "min: 450 mV", "has the wrong unit", NULL},
    {"bg12864c", "min: 450 ns", "mn: 450 ns", "did you mean min?", NULL},
    {"bg12864c", "min: 450 ns", "max: 450 ns", "needs a min", NULL},
    {"bg12864c", "min: 450 ns", "min: 450 s", "check its sign and unit", NULL},
    {"bg12864c", "min: 2.4 V", "min: 2.4", "has no unit", NULL},
    {"bg12864c", "min: 2.4 V", "min: 2.4 V, max: 5 mA", "not the same kind", NULL},
    {"bg12864c", "min: 4.5 V", "min: 5.6 V", "min 5.6 V above max 5.5 V", NULL},
    {"bg12864c", "typ: 5.0 V", "typ: 4 V", "min 4.5 V above typ 4 V", NULL},
    {"bg12864c", "typ: 5.0 V, ", "", "give VDD a min, typ and max", "min: 4.5 V"},
    {"bg12864c", "max: 5.5 V", "max: 7 V", "above its absolute maximum of 6.7 V", NULL},
    {"bthq128064avd", "max: 3.47 V", "max: 5 V", "above its absolute maximum of 4 V", NULL},
    {"bg12864c", "typ: 9.0 V", "typ: 17 V", "above its absolute maximum of 16.7 V", NULL},
    {"bg12864c", "role: D3", "role: D2", "pins 9 and 10 both have the role D2", "name: DB3"},
    {"bg12864c", "role: D3", "role: none", "no pin has the role D3", "8bit: {"},
    {"bg12864c", "name: DB3, role: D3", "name: DB2, role: D3", "both named DB2", NULL},
    {"bg12864c", "name: Vee, role: VEE", "name: Vneg", "needs a 'role'", NULL},
    {"bg12864c", "like: KS0108, ", "", "write 'like: KS0108'", "controller:"},
    {"bg12864c", "KS0108B, like: KS0108", "nt7108c", "write 'like: KS0108'", NULL},
    {"bg12864c", "KS0108B, like: KS0108", "ST7920", "controller ST7920 is unknown", NULL},
    {"bg12864c", "like: KS0108", "like: T6963C", "controller T6963C is unknown", NULL},
    {"char4004", ", chips: 2", "", "if the module has pins E1 and E2", "glass:"},
    {"char4004", "name: E2,", "name: E2, role: none,", "no pin has the role E2", "8bit: {"},
    {"graphic19264", "[LL, LH, HL]", "[LL, LH, LH]", "two chips have the levels LH", NULL},
    {"graphic19264", "[LL, LH, HL]", "[LL, LH]", "serve three chips", NULL},
    {"graphic19264", ", decode: [LL, LH, HL]", "", "no pin has the role CS3", "8bit: {"},
    {"char1602-i2c", "[0x27, 0x3F]", "0x4E", "write the 7-bit address, 0x27", NULL},
    {"char1602-i2c", "[0x27, 0x3F]", "27", "in hex with 0x", "address: 27"},
    {"char1602-i2c", "[0x27, 0x3F]", "0x28", "no backpack has that address", "address: 0x28"},
    {"char1602-i2c", "[0x27, 0x3F]", "[]", "has no address, or over 16", NULL},
    {"char1602-i2c", "E: P2", "E: P1", "P1 carries both RW and E", NULL},
    {"char1602-i2c", "E: P2", "E: P8", "use P0 to P7", NULL},
    {"char1602-i2c", "RW: P1, ", "", "cannot be read", "bits:"},
    {"char1602-i2c", "expander: PCF8574", "expander: MCP23008", "PCF8574", NULL},
    {"bt45231", "0x81, 0x18", "0x81, 0x2A", "ratio 0x24 with volume 0x18 gives 7.972 V",
     "  bench:"},
    {"bt45231", "0x24, 0x81, 0x18", "0x20, 0x81, 0x18", "ratio 0x22 with volume 0x37", "  bench:"},
    {"bg12864c", "protocol: 6800", "protocol: 8080", "has only an E strobe", NULL},
    {"bg12864c", "width: 128", "width: 130", "from 1 to 128", NULL},
    {"bg12864c", "measures: idle", "measures: active", "twhE and twlE both measure", "twlE:"},
    {"bg12864c", "measures: idle", "measures: select-hold", "does not occur on bus 8bit", NULL},
    {"bg12864c", "source: section 7", "sorce: section 7", "did you mean source?", NULL},
    {"bg12864c", "trip_current: 40 mA", "trip_current: 10 mA", "a good unit draws this much", NULL},
    {"bg12864c", "twhE:", "t/whE:", "cannot go into a check's id", NULL},
    {"bg12864c", "test_voltage: 3.5 V", "test_voltage: 4.2 V", "above the largest Vf", NULL},
    {"bthq21603", "8bit: 60 ns, 4bit: 100 ns", "8bit: 66 ns", "no '4bit'", NULL},
    {"bthq21603", "tRD:", "tDS:", "tDS is also on line", "Read data delay"},
    {"bthq21603", "max: VDD + 0.3 V", "max: VDD * 2", "write VDD, 0.8 VDD or", NULL},
    {"bthq21603", "test_current: 20 mA", "test_current: 31 mA", "above the rated 30 mA", NULL},
    {"bthq21603", "reverse_test: 3 V", "reverse_test: 6 V", "needs a Vr rating", NULL},
    {"bthq21603", "working_current: 60 %", "working_current: 60", "as in '60 %'", NULL},
    {"bthq21603", "  home: {", "  house: {", "no row home", "busy:"},
    {"bthq21603", "lines: 2", "lines: 5", "from 1 to 4", NULL},
    {"bthq21603", "0x38, 0x08", "38, 0x08", "in hex with 0x", NULL},
    {"bthq21603", "0x38, 0x08", "0x138, 0x08", "from 0 to 255", NULL},
    {"bthq21603", "0x38, 0x08", "reset, 0x08", "has no reset pin", NULL},
    {"bthq21603", "0x38, 0x08", "nibble: 0x2, 0x08", "needs a 4-bit bus", NULL},
    {"bthq21603", "buses: [8bit]", "buses: [4bit]", "bus 8bit has no init sequence", "init:"},
    {"bthq128064avd", "0x22, 0x2F", "0x22, 0xF8, 0x00, 0x2F", "0xF8 is a factory test code", NULL},
    {"bt45231", "0xE2, 0xAF", "0xE2, 0xFC", "0xFC is a factory test code", NULL},
    {"bt45231", "max: 14.5 V", "max: 8.9 V", "sets VLCD to 9.009 V, above", "   0xF8, 0x00, 0x2F]"},
    {"bt45231", "0x81, 0x18", "0x81, 0x29", "outside its limits", "  bench:"},
    {"bt45231", "0x00, 0x2F]", "0x00, 0x81]", "before the operand of 0x81", "[reset, 0xE2"},
    {"bt45231", "clear-ram, 0x40", "0x81, clear-ram, 0x40", "for its operand", NULL},
    {"bt45231", "first_segment: 131", "first_segment: 100", "do not fit from segment 100", NULL},
};

static const char *module_path(const char *module, char path[static 64])
{
    snprintf(path, 64, "fixtures/modules/%s.yaml", module);
    return path;
}

START_TEST(a_profile_mistake_has_file_line_and_cure)
{
    const struct mistake *mistake = &mistakes[_i];
    char shipped[64];
    const char *path =
        edited_file(module_path(mistake->module, shipped), mistake->from, mistake->to);
    g_autofree char *place =
        mistake->at ? place_of(path, mistake->at) : place_of(shipped, mistake->from);
    struct error error = {0};

    ck_assert_ptr_null(profile_load(path, &error));
    ck_assert_int_eq(error.kind, ERROR_INPUT);
    ck_assert(g_str_has_prefix(error.message, path));
    assert_contains(error.message, strrchr(place, '/'));
    assert_contains(error.message, mistake->says);
    assert_contains(error.message, "; ");
}
END_TEST

/* Loses a line, or swaps a value for one of the wrong shape. */
static char *damaged(const char *text, GRand *random)
{
    static const char *const values[] = {"", "[]", "{}", "[[1]]", "{a: {}}", "-1 V", "0", "VDD"};
    g_auto(GStrv) rows = g_strsplit(text, "\n", -1);
    char **row = &rows[g_rand_int_range(random, 0, (gint32)g_strv_length(rows))];
    const char *colon = strchr(*row, ':');
    char *changed = colon && g_rand_boolean(random)
                        ? g_strdup_printf("%.*s: %s", (int)(colon - *row), *row,
                                          values[g_rand_int_range(random, 0, G_N_ELEMENTS(values))])
                        : g_strdup("");

    g_free(*row);
    *row = changed;
    return g_strjoinv("\n", rows);
}

START_TEST(a_damaged_profile_loads_or_names_its_line)
{
    static const char *const modules[] = {"bthq128064avd", "bg12864c", "bthq21603"};
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autofree char *text = NULL;
    char shipped[64];
    int refused = 0;

    ck_assert(g_file_get_contents(module_path(modules[_i], shipped), &text, NULL, NULL));
    for (int i = 0; i < 100; i++) {
        g_autofree char *changed = damaged(text, random);
        struct error error = {0};
        struct profile *profile = profile_load(scratch_file("m.yaml", changed), &error);

        ck_assert_msg(profile || g_regex_match_simple("m.yaml:\\d+: .+; .+", error.message, 0, 0),
                      "%s", error.message);
        refused += !profile;
        profile_free(profile);
    }
    ck_assert_int_gt(refused, 25);
}
END_TEST

START_TEST(a_firmware_sequence_follows_the_benchs_own)
{
    const char *path = edited_file("fixtures/modules/bg12864c.yaml", "\nerrata:",
                                   "  firmware:\n"
                                   "    steps: [reset, chip: 1, 0x3F, wait: 2ms, chip: all, "
                                   "data: 0xA5]\n\nerrata:");
    struct error error = {0};
    struct profile *profile = profile_load(path, &error);
    const struct init_step *steps = profile->inits[1].steps;

    ck_assert_str_eq(profile_init(profile, profile->buses)->name, "bench");
    ck_assert_uint_eq(profile->inits[1].step_count, 4);
    ck_assert(steps[1].kind == INIT_COMMAND && steps[1].byte == 0x3F && steps[1].chips == 2);
    ck_assert(steps[2].kind == INIT_WAIT && steps[2].time == 2 * MILLISECOND);
    ck_assert(steps[3].kind == INIT_DATA && steps[3].byte == 0xA5 && steps[3].chips == 3);
    profile_free(profile);
}
END_TEST

START_TEST(the_line_plan_is_quick_and_stops)
{
    struct error error = {0};
    struct plan *plan = plan_load("LINE", suites, &error);

    ck_assert(plan->stop_on_failure && !plan->every_bus);
    ck_assert_str_eq(plan->steps[0].suite, "contact");
    for (size_t i = 0; i < plan->step_count; i++)
        ck_assert(plan->steps[i].quick);
    plan_free(plan);
}
END_TEST

static const char *const plan_mistakes[][2] = {
    {"suites: [contact, memroy]", "did you mean memory?"},
    {"suites: [contact, memroy: quick]", "did you mean memory?"},
    {"suites: [memory: quik]", "did you mean quick?"},
    {"suites: [memory, memory: quick]", "list each suite once"},
    {"suites: []", "list at least one suite"},
    {"suites: [[memory]]", "write '- memory'"},
    {"suites: memory", "must be a list"},
    {"suite: [memory]", "did you mean suites?"},
};

START_TEST(a_plan_mistake_has_file_line_and_cure)
{
    g_autofree char *text = g_strdup_printf("format: 1\n%s\n", plan_mistakes[_i][0]);
    struct error error = {0};

    ck_assert_ptr_null(plan_load(scratch_file("plan.yaml", text), suites, &error));
    assert_contains(error.message, "plan.yaml:2: ");
    assert_contains(error.message, plan_mistakes[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_profile_mistake_has_file_line_and_cure, 0, G_N_ELEMENTS(mistakes));
    tcase_add_loop_test(tests, a_damaged_profile_loads_or_names_its_line, 0, 3);
    tcase_add_test(tests, a_firmware_sequence_follows_the_benchs_own);
    tcase_add_test(tests, the_line_plan_is_quick_and_stops);
    tcase_add_loop_test(tests, a_plan_mistake_has_file_line_and_cure, 0,
                        G_N_ELEMENTS(plan_mistakes));
}
