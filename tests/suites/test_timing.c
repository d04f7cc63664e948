/* The timing, reset, busy and corner suites, against units whose true values are known. */
#include "tests/support/harness.h"
#include "tests/support/shipped.h"
#include "tests/support/trial_run.h"

static const struct {
    const char *module, *bus;
} buses[] = {
    {"bg12864c", "8bit"},      {"bthq21603", "8bit"},     {"bthq21603", "4bit"},
    {"bthq22008", "8bit"},     {"bthq22008", "4bit"},     {"bt45231", "serial"},
    {"bthq128064avd", "8080"}, {"bthq128064avd", "6800"}, {"bthq128064avd", "serial"},
};

static bool is_searched(const struct row *row, const char *bus)
{
    return row->table == TABLE_TIMING && strcmp(row->bus->name, bus) == 0 &&
           row->measures != INTERVAL_RISE && row->measures != INTERVAL_FALL;
}

/* The value in ns that lies `percent` beyond the limit; a negative one is inside. */
static double beyond_limit(const struct row *row, int percent)
{
    bool longer_is_worse = row->measures != INTERVAL_OUTPUT_HOLD || !isnan(row->max);
    double limit = row_to_unit(row, isnan(row->max) ? row->min : row->max);

    if (limit == 0)
        return percent > 0 ? 5 : 0;
    return round(limit * (100 + (longer_is_worse ? percent : -percent))) / 100;
}

static const char *suite_of(const struct row *row)
{
    return row->measures == INTERVAL_RESET_PULSE || row->measures == INTERVAL_RESET_READY
               ? "reset"
               : "timing";
}

static void assert_bracket_holds(const struct check *check, double truth)
{
    ck_assert_msg(check->low <= truth && !(check->high < truth), "%s: %g is not in [%g, %g]",
                  check->id, truth, check->low, check->high);
}

static void assert_marked_waveform(const struct record *record, const struct check *check)
{
    for (guint i = 0; i < record->waveforms->len; i++) {
        const struct waveform *waveform = record->waveforms->pdata[i];

        if (g_strcmp0(waveform->name, check->waveform) == 0) {
            assert_contains(waveform->mark_text, check->symbol);
            ck_assert_int_ge(waveform->mark_start, waveform->trace.events[0].time);
            ck_assert_int_le(waveform->mark_end, waveform->end);
            return;
        }
    }
    ck_abort_msg("%s has no waveform", check->id);
}

START_TEST(a_unit_ten_percent_inside_every_row_passes_them_all)
{
    struct profile *profile = loaded_profile(buses[_i].module);
    g_autoptr(GString) faults = g_string_new(NULL);

    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++)
        if (is_searched(row, buses[_i].bus))
            g_string_append_printf(faults, "%s=%gns ", row->key, beyond_limit(row, -10));

    struct outcome outcome = trial_run((struct trial_run){.module = buses[_i].module,
                                                          "ideal",
                                                          g_strchomp(faults->str),
                                                          "timing reset",
                                                          buses[_i].bus});
    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++) {
        if (!is_searched(row, buses[_i].bus))
            continue;
        const struct check *check = record_find(outcome.record, row->id);
        ck_assert_msg(check->status == STATUS_PASS, "%s: %s", row->id, check->reason);
        assert_bracket_holds(check, beyond_limit(row, -10));
        assert_marked_waveform(outcome.record, check);
    }
    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_uint_eq(sim_hazards_total(outcome.hazards), 0);
    record_free(outcome.record);
    profile_free(profile);
}
END_TEST

static struct outcome run_outside(const char *module, const char *rig, const struct row *row,
                                  int percent)
{
    g_autofree char *fault = g_strdup_printf("%s=%gns", row->key, beyond_limit(row, percent));
    struct outcome outcome =
        trial_run((struct trial_run){.module = module, rig, fault, suite_of(row), row->bus->name});

    ck_assert_msg(sim_hazards_total(outcome.hazards) == 0, "%s is a hazard on %s", fault, rig);
    assert_bracket_holds(record_find(outcome.record, row->id), beyond_limit(row, percent));
    return outcome;
}

static void assert_each_row_fails_alone(int bus, int percent)
{
    struct profile *profile = loaded_profile(buses[bus].module);

    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++) {
        if (!is_searched(row, buses[bus].bus) ||
            (percent > 50 && row->measures == INTERVAL_OUTPUT_HOLD))
            continue;
        struct outcome outcome = run_outside(buses[bus].module, "ideal", row, percent);

        ck_assert_msg(outcome.cause != NULL, "%s escaped", row->id);
        ck_assert_str_eq(outcome.cause->id, row->id);
        assert_contains(outcome.cause->reason, row->symbol);
        assert_marked_waveform(outcome.record, outcome.cause);
        for (guint i = 0; i < outcome.record->checks->len; i++) {
            const struct check *check = outcome.record->checks->pdata[i];

            ck_assert_msg(check == outcome.cause || !check->datasheet_row ||
                              check->status != STATUS_FAIL,
                          "%s is blamed for %s", check->id, row->id);
        }
        record_free(outcome.record);
    }
    profile_free(profile);
}

START_TEST(a_unit_ten_percent_outside_one_row_fails_that_row_alone)
{
    assert_each_row_fails_alone(_i, 10);
}
END_TEST

START_TEST(so_does_one_at_five_times_the_limit)
{
    assert_each_row_fails_alone(_i, 400);
}
END_TEST

START_TEST(a_row_just_outside_its_limit_never_passes_on_the_ftdi_chip)
{
    struct profile *profile = loaded_profile(buses[_i].module);

    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++) {
        if (!is_searched(row, buses[_i].bus))
            continue;
        struct outcome outcome = run_outside(buses[_i].module, "ft2232h", row, 2);

        ck_assert_msg(status_of(&outcome, row->id) != STATUS_PASS, "%s passed", row->id);
        record_free(outcome.record);
    }
    profile_free(profile);
}
END_TEST

START_TEST(the_ftdi_chip_proves_write_strobes_serial_clocks_and_reset_pulses)
{
    struct profile *profile = loaded_profile(buses[_i].module);
    struct outcome outcome = trial_run((struct trial_run){
        .module = buses[_i].module, "ft2232h", NULL, "timing reset", buses[_i].bus});
    int proven = 0;

    for (const struct row *row = profile->rows; row < profile->rows + profile->row_count; row++) {
        if (!is_searched(row, buses[_i].bus))
            continue;
        bool width = row->measures == INTERVAL_ACTIVE || row->measures == INTERVAL_IDLE;
        bool clock = row->measures == INTERVAL_CYCLE && row->bus->protocol == PROTOCOL_SERIAL;

        if ((width && row->applies[DIRECTION_WRITE]) || clock ||
            row->measures == INTERVAL_RESET_PULSE) {
            ck_assert_msg(status_of(&outcome, row->id) == STATUS_PASS, "%s", row->id);
            proven++;
        }
    }
    ck_assert_int_gt(proven, 0);
    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    record_free(outcome.record);
    profile_free(profile);
}
END_TEST

static const struct {
    struct trial_run run;
    const char *id;
    enum status status;
    const char *words;
} cases[] = {
    {{.module = "bg12864c", "ft2232h", "twhE=600ns", "timing"},
     "timing.8bit.twhE",
     STATUS_FAIL,
     "450 ns is enough"},
    {{.module = "bg12864c", "ft2232h", "twhE=452ns", "timing"},
     "timing.8bit.twhE",
     STATUS_INCONCLUSIVE,
     "too close"},
    {{.module = "bg12864c", "ft2232h", NULL, "timing"},
     "timing.8bit.tah",
     STATUS_UNTESTED,
     "needs at most 261.5 ns"},
    {{.module = "bg12864c", "ideal", NULL, "timing"},
     "timing.8bit.tr",
     STATUS_UNTESTED,
     "condition on the rig"},
    {{.module = "bg12864c", "ideal", "tdhr=15ns", "timing"},
     "timing.8bit.tdhr",
     STATUS_FAIL,
     "20 ns at least"},
    {{.module = "bthq128064avd", "ideal", "tOH8=9ns", "timing", "8080"},
     "timing.8080.tOH8",
     STATUS_FAIL,
     "10 ns at least"},
    {{.module = "bthq128064avd", "ft2232h", "tRW=3us", "reset", "8080"},
     "timing.8080.tRW",
     STATUS_FAIL,
     "1 us is enough"},
    {{.module = "bthq128064avd", "ft2232h", "tCYCL6=400ns", "timing", "6800"},
     "timing.6800.legal",
     STATUS_FAIL,
     "tCYCL6"},
    {{.module = "bthq128064avd", "ft2232h", "tCYCL8=565ns", "timing", "8080"},
     "timing.8080.tCYCH8",
     STATUS_UNTESTED,
     "finer steps"},
    {{.module = "bg12864c", "ideal", "twhE=500ns", "timing"},
     "timing.8bit.at-limits",
     STATUS_UNTESTED,
     "while twhE is outside"},
    {{.module = "bg12864c", "ideal", "twhE=500ns", "corners"},
     "corners.8bit.vdd-min.timing",
     STATUS_FAIL,
     "no interval is under"},
    {{.module = "bg12864c", "ideal", "ram=0:2:0:0", "timing"},
     "timing.8bit.twhE",
     STATUS_UNTESTED,
     "another fault"},
    {{.module = "bt45231", "ft232h", NULL, "timing"},
     "timing.serial.tSHW",
     STATUS_UNTESTED,
     "measures VLCD"},
    {{.module = "bthq21603", "ft232h", NULL, "corners", "8bit"},
     "corners.8bit.supply",
     STATUS_UNTESTED,
     "set and measure VDD"},
    {{.module = "bthq21603", "ft232h", NULL, "reset", "8bit"},
     "reset.power-on",
     STATUS_UNTESTED,
     "switch the supply"},
    {{.module = "bthq128064avd", "ideal", "ignore=E2", "reset", "8080"},
     "reset.8080.software.clears-address",
     STATUS_FAIL,
     "page 0, column 0"},
    {{.module = "bt45231", "ideal", "ignore=E2", "reset"},
     "reset.serial.software.volume",
     STATUS_FAIL,
     "after E2"},
    {{.module = "bg12864c", "ft2232h", "clock=0.1", "busy"},
     "busy.data",
     STATUS_FAIL,
     "60 us at most"},
    {{.module = "bthq22008", "ft2232h", "clock=0.4", "busy"},
     "busy.clear",
     STATUS_INFO,
     "firmware for this family waits"},
};

START_TEST(each_outcome_is_explained)
{
    struct outcome outcome = trial_run(cases[_i].run);

    ck_assert_str_eq(status_names[status_of(&outcome, cases[_i].id)],
                     status_names[cases[_i].status]);
    assert_contains(record_find(outcome.record, cases[_i].id)->reason, cases[_i].words);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_slow_clear_is_measured_and_flagged_but_fails_nothing)
{
    struct outcome outcome =
        trial_run((struct trial_run){.module = "bthq21603", "ft2232h", "clear=4ms", "busy"});
    const struct check *clear = record_find(outcome.record, "busy.clear");

    assert_bracket_holds(clear, 4);
    ck_assert_double_lt(clear->uncertainty, 0.1);
    ck_assert_int_eq(outcome.record->verdict, VERDICT_PASS);
    ck_assert_uint_eq(outcome.record->warnings->len, 1);
    assert_contains(outcome.record->warnings->pdata[0], "Slow controller");
    record_free(outcome.record);
}
END_TEST

START_TEST(the_shmoo_works_wherever_the_datasheet_says_and_fails_somewhere)
{
    struct outcome outcome =
        trial_run((struct trial_run){.module = "bg12864c", "ft2232h", NULL, "corners"});
    const struct plot *shmoo = outcome.record->plots->pdata[0];
    int failed = 0, legal = 0;

    for (guint i = 0; i < shmoo->points->len; i++) {
        struct plot_point point = g_array_index(shmoo->points, struct plot_point, i);

        ck_assert(point.y > shmoo->y_min && point.y < shmoo->y_max);
        ck_assert(point.worked || point.x < shmoo->x_min);
        failed += !point.worked;
        legal += point.x >= shmoo->x_min;
    }
    ck_assert_int_ge(failed, 5);
    ck_assert_int_ge(legal, 5);
    record_free(outcome.record);
}
END_TEST

static const struct {
    const char *from, *to, *fault, *id;
    enum status status;
    enum verdict verdict;
} own_rows[] = {
    {"min: 450 ns", "min: 450 ns, max: 25 us", NULL, "timing.8bit.twhE", STATUS_UNTESTED,
     VERDICT_PASS},
    {"min: 450 ns", "min: 450 ns, unverified: true", "twhE=600ns", "timing.8bit.twhE", STATUS_INFO,
     VERDICT_PASS},
    {"max: 320 ns", "min: 0 ns, max: 320 ns", NULL, "timing.8bit.tddr", STATUS_PASS, VERDICT_PASS},
    {"max: 320 ns", "min: 0 ns, max: 320 ns", "tddr=400ns", "timing.8bit.tddr", STATUS_FAIL,
     VERDICT_FAIL},
};

START_TEST(a_users_row_may_have_two_limits_or_be_unverified)
{
    const char *profile =
        edited_file("fixtures/modules/bg12864c.yaml", own_rows[_i].from, own_rows[_i].to);
    struct outcome outcome = trial_run(
        (struct trial_run){.module = profile, "ideal", own_rows[_i].fault, "timing corners"});

    ck_assert_int_eq(status_of(&outcome, own_rows[_i].id), own_rows[_i].status);
    ck_assert_int_eq(outcome.record->verdict, own_rows[_i].verdict);
    record_free(outcome.record);
}
END_TEST

START_TEST(a_noisy_meter_proves_no_serial_timing)
{
    const char *rig =
        edited_rig("ft2232h", "offset: 6.2 mV, noise: 1 mV", "offset: 60 mV, noise: 30 mV");
    struct outcome outcome =
        trial_run((struct trial_run){.module = "bt45231", rig, NULL, "timing"});

    assert_contains(record_find(outcome.record, "timing.serial.tSHW")->reason,
                    "half a volume step");
    record_free(outcome.record);
}
END_TEST

void add_tests(TCase *tests)
{
    const int count = G_N_ELEMENTS(buses);

    tcase_add_loop_test(tests, a_unit_ten_percent_inside_every_row_passes_them_all, 0, count);
    tcase_add_loop_test(tests, a_unit_ten_percent_outside_one_row_fails_that_row_alone, 0, count);
    tcase_add_loop_test(tests, a_row_just_outside_its_limit_never_passes_on_the_ftdi_chip, 0,
                        count);
    tcase_add_loop_test(tests, the_ftdi_chip_proves_write_strobes_serial_clocks_and_reset_pulses, 0,
                        count);
    tcase_add_loop_test(tests, so_does_one_at_five_times_the_limit, 0, count);
    tcase_add_loop_test(tests, each_outcome_is_explained, 0, G_N_ELEMENTS(cases));
    tcase_add_test(tests, a_slow_clear_is_measured_and_flagged_but_fails_nothing);
    tcase_add_test(tests, the_shmoo_works_wherever_the_datasheet_says_and_fails_somewhere);
    tcase_add_loop_test(tests, a_users_row_may_have_two_limits_or_be_unverified, 0,
                        G_N_ELEMENTS(own_rows));
    tcase_add_test(tests, a_noisy_meter_proves_no_serial_timing);
}
