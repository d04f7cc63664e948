/* What the suites really put on the pins, which no verdict on a good unit shows. */
#include "suites/suites.h"
#include "suites/timing/parallel.h"
#include "suites/timing/trials.h"
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/tap.h"

enum { CHIPS = 2 }; /* of the BG12864C */

static struct unit *run_suite(const struct suite *suite, struct trial_run run)
{
    struct unit *unit = tap_open(run);

    unit_ready(unit);
    tap_clear();
    suite->run(unit);
    ck_assert_msg(bus_flush(unit->bus), "%s", unit->error.message);
    return unit;
}

/* A KS0108's data cycles, by its datasheet's addressing. Each cell's writes are told in turn. */
START_TEST(every_cell_of_each_chip_goes_through_march_c_minus)
{
    enum { CELLS = 512, PATTERNS = 2, SET_COLUMN = 0x40, SET_PAGE = 0xB8 };
    static const uint8_t bytes[] = {0x00, 0xFF, 0x00, 0xFF, 0x00, 0xFF,
                                    0x55, 0xAA, 0x33, 0xCC, 0x0F, 0xF0};
    static const bool downwards[G_N_ELEMENTS(bytes)] = {[3] = true, [4] = true};
    uint8_t first[CELLS] = {0};
    int page = 0, column = 0, writes = 0;
    bool read = false;

    run_suite(&suite_memory, (struct trial_run){.module = "bg12864c"});
    for (guint i = 0; i < tap.cycles->len; i++) {
        struct bus_cycle cycle = g_array_index(tap.cycles, struct bus_cycle, i);
        int cell = page * 64 + column, pass = writes / CELLS - PATTERNS, step = writes % CELLS;

        if (!(cycle.chips & 1U << _i))
            continue;
        if (!cycle.rs) {
            page = (cycle.byte & 0xF8) == SET_PAGE ? cycle.byte & 7 : page;
            column = (cycle.byte & 0xC0) == SET_COLUMN ? cycle.byte & 63 : column;
            continue;
        }
        column = (column + 1) % 64;
        if (cycle.direction == DIRECTION_READ) {
            read = true;
            continue;
        }
        if (pass == -PATTERNS)
            first[cell] = cycle.byte;
        else
            ck_assert_uint_eq(cycle.byte, pass < 0 ? (uint8_t)~first[cell] : bytes[pass]);
        ck_assert_int_eq(cell, pass >= 0 && downwards[pass] ? CELLS - 1 - step : step);
        ck_assert(read || pass < 1 || pass > 5);
        read = false;
        writes++;
    }
    ck_assert_int_eq(writes, (PATTERNS + G_N_ELEMENTS(bytes)) * CELLS);
    for (int cell = 0; cell < CELLS; cell++)
        for (int bit = 1; bit < CELLS; bit *= 2)
            ck_assert_msg(first[cell] != first[cell ^ bit], "%d is like %d", cell, cell ^ bit);
}
END_TEST

START_TEST(corners_takes_vdd_to_both_ends_and_back)
{
    struct unit *unit = run_suite(&suite_corners, (struct trial_run){.module = "bg12864c"});

    ck_assert_str_eq(tap_story("supply"),
                     "supply=4.5 supply=4.75 supply=5 supply=5.25 supply=5.5 supply=5");
    tap_clear();
    suite_corners.run(unit);
    ck_assert_str_eq(tap_story("supply"), "supply=4.5 supply=5 supply=5.5 supply=5");
    ck_assert_uint_eq(unit->record->plots->len, 1);
}
END_TEST

START_TEST(a_real_supply_is_kept_inside_the_range_by_its_error)
{
    struct unit *unit =
        run_suite(&suite_corners, (struct trial_run){.module = "bthq21603", .rig = "ft2232h"});
    double error = rig_supply_error(unit->rig, 5.25);
    g_autofree char *tried = g_strdup_printf("from %.3f V to %.3f V", 4.75 + error, 5.25 - error);

    ck_assert(error > 0.005);
    assert_contains(record_find(unit->record, "supply.VDD")->condition, tried);
}
END_TEST

static const struct trial_run buses[] = {
    {"bg12864c", .bus = "8bit"},      {"bthq21603", .bus = "8bit"},
    {"bthq22008", .bus = "4bit"},     {"bthq128064avd", .bus = "8080"},
    {"bthq128064avd", .bus = "6800"}, {"bthq128064avd", .bus = "serial"},
    {"bt45231", .bus = "serial"},
};

static void assert_tightens_alone(struct probe probe, const struct row *row)
{
    picos request = 7 * NANOSECOND;
    struct attempt attempt = probe_attempt(&probe, request, false);

    ck_assert_msg(attempt.low == request, "%s was given %s", row->id, picos_text(attempt.low).text);
    for (enum interval other = 0; interval_is_stimulus(other); other++)
        for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++)
            ck_assert_msg(other == row->measures ||
                              attempt.tightest[other][direction].low >=
                                  timing_minimum(probe.unit, other, direction),
                          "the probe of %s also breaks %s", row->id, interval_names[other]);
    attempt_free(&attempt);
}

START_TEST(a_probe_tightens_its_own_interval_and_no_other)
{
    struct unit *unit = tap_open(buses[_i]);
    const struct profile *profile = unit->profile;
    bool serial = unit->spec->protocol == PROTOCOL_SERIAL;
    struct trials trials;
    int probes = 0;

    ck_assert(trials_begin(&trials, unit));
    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++) {
        if (row->table != TABLE_TIMING || row->bus != unit->spec ||
            row->measures < INTERVAL_ACTIVE || row->measures > INTERVAL_SELECT_HOLD ||
            (row->measures == INTERVAL_IDLE && !serial))
            continue;
        for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++) {
            bool of_data =
                row->measures == INTERVAL_DATA_SETUP || row->measures == INTERVAL_DATA_HOLD;

            if (!row->applies[direction] || (direction == DIRECTION_READ && (serial || of_data)))
                continue;
            assert_tightens_alone(serial ? serial_probe(unit, &trials.readout, row->measures)
                                         : parallel_single_probe(unit, row->measures, direction),
                                  row);
            probes++;
        }
    }
    ck_assert_int_ge(probes, 8);
}
END_TEST

START_TEST(the_trial_at_the_limits_is_legal_and_has_the_strobe_at_its_minimum)
{
    struct unit *unit = tap_open(buses[_i]);
    bool serial = unit->spec->protocol == PROTOCOL_SERIAL;
    struct trials trials;

    ck_assert(trials_begin(&trials, unit));

    struct probe probe =
        serial ? serial_limits_probe(unit, &trials.readout) : parallel_limits_probe(unit);
    struct attempt attempt = probe_attempt(&probe, 0, false);
    ck_assert(attempt.worked && attempt_is_legal(&attempt, unit));
    for (enum interval interval = serial ? INTERVAL_ADDRESS_SETUP : INTERVAL_ACTIVE;
         interval <= (serial ? INTERVAL_SELECT_HOLD : INTERVAL_DATA_HOLD); interval++)
        ck_assert_msg(interval == INTERVAL_IDLE ||
                          attempt.tightest[interval][DIRECTION_WRITE].low ==
                              timing_minimum(unit, interval, DIRECTION_WRITE),
                      "%s is loose", interval_names[interval]);
    for (enum interval interval = 0; interval_is_stimulus(interval); interval++) {
        for (enum direction direction = 0; direction < DIRECTION_COUNT; direction++) {
            struct attempt tighter = attempt;

            tighter.tightest[interval][direction].low =
                timing_minimum(unit, interval, direction) - 1;
            ck_assert(!attempt_is_legal(&tighter, unit));
        }
    }
    attempt_free(&attempt);
}
END_TEST

START_TEST(the_rise_of_a_released_line_is_bounded_closely)
{
    static const char *const traits[] = {"line-rise=0.5us", "line-rise=4us", "line-rise=15us"};
    static const double rises[] = {0.5e-6, 4e-6, 15e-6};
    struct unit *unit = tap_open((struct trial_run){"bg12864c", "ft2232h", .traits = traits[_i]});
    struct trials trials;

    trials_begin(&trials, unit);

    double bound = picos_to_seconds(unit->line_rise);
    ck_assert_msg(bound >= rises[_i] && bound < 1.1 * rises[_i] + 1e-6, "%g", bound);
}
END_TEST

START_TEST(the_commands_suite_sends_each_chip_every_instruction_byte)
{
    bool sent[CHIPS][UINT8_MAX + 1] = {0};

    run_suite(&suite_commands, (struct trial_run){.module = "bg12864c"});
    for (guint i = 0; i < tap.cycles->len; i++) {
        struct bus_cycle cycle = g_array_index(tap.cycles, struct bus_cycle, i);

        if (!cycle.rs && cycle.direction == DIRECTION_WRITE && cycle.chips != 3)
            sent[cycle.chips - 1][cycle.byte] = true;
    }
    /* Display off and on, the columns; the pages and the start lines. */
    for (int chip = 0; chip < CHIPS; chip++)
        for (int byte = 0; byte <= UINT8_MAX; byte++)
            ck_assert_msg(sent[chip][byte] == ((byte >= 0x3E && byte < 0x80) || byte >= 0xB8),
                          "0x%02X to chip %d", byte, chip);
}
END_TEST

START_TEST(a_sequence_that_would_break_the_glass_is_not_sent)
{
    const char *profile =
        edited_file("fixtures/modules/bthq128064avd.yaml",
                    "\nerrata:", "  wild:\n    steps: [0x27, 0x81, 0x3F, 0x2F]\n\nerrata:");
    struct unit *unit = tap_open((struct trial_run){.module = profile});

    ((struct profile *)unit->profile)->lcd.absolute_max = 11;
    suite_init.run(unit);
    assert_contains(record_find(unit->record, "init.8080.wild")->reason, "not sent");
    for (guint i = 0; i < tap.cycles->len; i++)
        ck_assert_uint_ne(g_array_index(tap.cycles, struct bus_cycle, i).byte, 0x3F);
}
END_TEST

static double progress;
static int reports;

static void keep_progress(void *context G_GNUC_UNUSED, const char *suite G_GNUC_UNUSED,
                          const char *bus G_GNUC_UNUSED, double fraction)
{
    ck_assert(fraction > progress || reports == 0);
    progress = fraction;
    reports++;
}

START_TEST(a_long_suite_reports_steady_progress)
{
    static const struct suite *const suites[] = {&suite_commands, &suite_memory, &suite_timing,
                                                 &suite_corners};
    static const struct observer observer = {.progress = keep_progress};
    struct unit *unit = tap_open((struct trial_run){.module = "bg12864c"});

    unit->observer = &observer;
    unit->progress_span = 1;
    reports = 0;
    suites[_i]->run(unit);
    ck_assert(reports >= 2 && progress >= 0.8);
}
END_TEST

/* The next suite would otherwise run on from a state, or a VLCD, that the init never set. */
START_TEST(a_suite_that_disturbs_the_settings_asks_for_a_new_init)
{
    static const struct suite *const suites[] = {&suite_contact, &suite_commands, &suite_memory,
                                                 &suite_init,    &suite_timing,   &suite_reset,
                                                 &suite_corners, &suite_busy};
    const char *module = suites[_i] == &suite_busy ? "bg12864c" : "bthq128064avd";

    ck_assert(!run_suite(suites[_i], (struct trial_run){.module = module})->initialised);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tap_close);
    tcase_add_loop_test(tests, a_long_suite_reports_steady_progress, 0, 4);
    tcase_add_loop_test(tests, a_suite_that_disturbs_the_settings_asks_for_a_new_init, 0, 8);
    tcase_add_loop_test(tests, every_cell_of_each_chip_goes_through_march_c_minus, 0, CHIPS);
    tcase_add_test(tests, corners_takes_vdd_to_both_ends_and_back);
    tcase_add_test(tests, a_real_supply_is_kept_inside_the_range_by_its_error);
    tcase_add_loop_test(tests, a_probe_tightens_its_own_interval_and_no_other, 0,
                        G_N_ELEMENTS(buses));
    tcase_add_loop_test(tests, the_trial_at_the_limits_is_legal_and_has_the_strobe_at_its_minimum,
                        0, G_N_ELEMENTS(buses));
    tcase_add_loop_test(tests, the_rise_of_a_released_line_is_bounded_closely, 0, 3);
    tcase_add_test(tests, the_commands_suite_sends_each_chip_every_instruction_byte);
    tcase_add_test(tests, a_sequence_that_would_break_the_glass_is_not_sent);
}
