#include "reports/csv.h"
#include "reports/page/sections.h"
#include "reports/picture/picture.h"
#include "reports/picture/time_axis.h"
#include "reports/plain.h"
#include "reports/reports.h"
#include "reports/screen_png.h"
#include "reports/vcd.h"
#include "reports/wording.h"
#include "tests/support/harness.h"
#include "tests/support/sample_record.h"
#include "tests/support/shipped.h"

#include <png.h>

static char *read_output(const char *name)
{
    g_autofree char *path = g_build_filename(scratch_folder(), name, NULL);

    return file_text(path);
}

START_TEST(hostile_text_is_inert_in_every_field)
{
    static const char *const files[] = {"report.html", "junit.xml", "waves/timing.8bit.twhE.vcd"};
    struct record *record = sample_record("<x>\"\x01\xFF\xC2\x9B $end %n\xEF\xBF\xBF");
    struct error error = {0};

    ck_assert(reports_write(record, scratch_folder(), &error));
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *text = read_output(files[i]);
        g_autofree char *plain = plain_text(text);
        bool vcd = g_str_has_suffix(files[i], ".vcd");

        ck_assert_msg(strcmp(text, plain) == 0, "%s has a control character", files[i]);
        ck_assert_ptr_null(strstr(text, vcd ? "$end %n" : "<x>"));
        ck_assert_ptr_null(strstr(text, "&#x"));
        assert_contains(text, vcd ? "<x>" : "&lt;x&gt;&quot;");
    }
    record_free(record);
}
END_TEST

START_TEST(a_finished_record_is_never_overwritten_but_a_placeholder_is)
{
    g_autofree char *earlier = g_build_filename(scratch_folder(), REPORTS_EARLIER_FOLDER, NULL);
    struct record *placeholder = record_new();
    struct record *record = sample_record("x");
    struct error error = {0};

    placeholder->module.name = "m";
    ck_assert(reports_write_record(placeholder, scratch_folder(), &error));
    ck_assert(reports_write_record(record, scratch_folder(), &error));
    ck_assert(!g_file_test(earlier, G_FILE_TEST_EXISTS));
    ck_assert(reports_write_record(record, scratch_folder(), &error));
    ck_assert(g_file_test(earlier, G_FILE_TEST_EXISTS));
    record_free(placeholder);
    record_free(record);
}
END_TEST

START_TEST(a_read_value_stands_only_from_its_sample_to_the_next_event)
{
    struct waveform *waveform = sample_waveform("RW");
    g_autofree char *vcd = vcd_text(waveform);

    assert_contains(vcd, "$timescale 1 ns $end");
    assert_contains(vcd, "$var wire 1 I D/I $end");
    assert_contains(vcd, "#653\nzA\nzB\nzC\nzD\nzE\nzF\nzG\nzH\n1J\n#60653\n1K\n"
                         "#60953\n1A\n0B\n1C\n0D\n0E\n1F\n0G\n1H\n#61153\nzA\n");
    ck_assert(g_str_has_suffix(vcd, "0K\n#61500\n"));
    waveform_free(waveform);
}
END_TEST

START_TEST(a_vcd_is_exact_when_short_and_in_nanoseconds_when_long)
{
    struct waveform *waveform = sample_waveform("RW");

    waveform->provenance = PROVENANCE_CAPTURED;
    waveform->trace.events[0].window = 41667;
    waveform->trace.events[1].time += 667;
    g_autofree char *rounded = vcd_text(waveform);
    assert_contains(rounded, "$timescale 100 ps $end");
    assert_contains(rounded, "window: 41767 ps");

    waveform->end = SECOND;
    g_autofree char *coarsest = vcd_text(waveform);
    assert_contains(coarsest, "$timescale 1 ns $end");

    waveform->trace.count = 4;
    waveform->end = 1700 * NANOSECOND;
    g_autofree char *exact = vcd_text(waveform);
    assert_contains(exact, "\n#200667\n");
    assert_contains(exact, "window: 41667 ps");
    waveform_free(waveform);
}
END_TEST

START_TEST(a_long_wait_is_shortened_and_the_mark_stays_to_scale)
{
    struct waveform *waveform = sample_waveform("RW");
    struct time_axis axis;

    time_axis_fit(&axis, waveform, 0, 900);
    double start = time_axis_x(&axis, waveform->mark_start);
    double mark = time_axis_x(&axis, waveform->mark_end) - start;
    double limit = time_axis_x(&axis, waveform->mark_start + waveform->mark_limit) - start;

    ck_assert_double_ge(limit, 100);
    ck_assert_double_eq_tol(mark / limit, 233.0 / 450, 1e-9);
    ck_assert_double_ge(
        time_axis_x(&axis, 1653 * NANOSECOND) - time_axis_x(&axis, 1633 * NANOSECOND), 5);
    waveform_free(waveform);
}
END_TEST

static picos any_duration(GRand *random)
{
    return (picos)pow(10, g_rand_double_range(random, -1, 12));
}

START_TEST(any_trace_fits_its_axis_in_order)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);

    for (int round = 0; round < 200; round++) {
        struct waveform *waveform = sample_waveform("RW");
        struct trace *trace = &waveform->trace;
        struct time_axis axis;
        picos time = -any_duration(random);

        trace_clear(trace);
        for (int left = g_rand_int_range(random, 1, round % 2 ? 6 : 400); left > 0; left--) {
            trace_append(trace, &(struct trace_event){.time = time, .levels = g_rand_int(random)});
            time += any_duration(random);
        }
        waveform->end = time;
        waveform->mark_start = trace->events[g_rand_int(random) % trace->count].time;
        waveform->mark_end = trace->events[g_rand_int(random) % trace->count].time;
        waveform->mark_limit = any_duration(random);
        time_axis_fit(&axis, waveform, 10, 900);

        ck_assert_double_eq(axis.knots[0].x, 10);
        ck_assert_double_eq_tol(axis.knots[axis.knot_count - 1].x, 900, 1e-6);
        bool ordered = true;
        for (size_t i = 1; i < axis.knot_count; i++)
            ordered &= axis.knots[i].x >= axis.knots[i - 1].x;
        ck_assert(ordered);
        if (round < 6)
            g_bytes_unref(picture_of_waveform(waveform));
        waveform_free(waveform);
    }
}
END_TEST

START_TEST(a_plot_with_nothing_to_scale_by_is_still_drawn)
{
    static const struct plot_point points[] = {{NAN, 1, true}, {0, INFINITY, false}};
    struct plot *plot = plot_new(PLOT_SHMOO, "p", "", PROVENANCE_SIMULATED);

    g_array_append_vals(plot->points, points, _i);
    g_autoptr(GBytes) png = picture_of_plot(plot);
    ck_assert_int_eq(png_sig_cmp(g_bytes_get_data(png, NULL), 0, 8), 0);
    plot_free(plot);
}
END_TEST

START_TEST(a_screen_is_drawn_dot_for_dot)
{
    uint8_t dots[] = {0, 1, 0, 0, 0, 1};
    g_autoptr(GBytes) png = screen_png(&(struct screen){.width = 3, .height = 2, .cells = dots});
    png_image image = {.version = PNG_IMAGE_VERSION};

    ck_assert(png_image_begin_read_from_memory(&image, g_bytes_get_data(png, NULL),
                                               g_bytes_get_size(png)));
    image.format = PNG_FORMAT_GRAY;
    g_autofree uint8_t *grey = g_malloc(PNG_IMAGE_SIZE(image));
    ck_assert(png_image_finish_read(&image, NULL, grey, 0, NULL));
    for (int i = 0; i < 6; i++) {
        int x = SCREEN_PNG_BORDER + i % 3 * SCREEN_PNG_DOT_PITCH;
        int y = SCREEN_PNG_BORDER + i / 3 * SCREEN_PNG_DOT_PITCH;

        ck_assert_int_eq(grey[y * image.width + x] < 128, dots[i]);
    }
}
END_TEST

START_TEST(a_need_above_its_minimum_is_drawn_outside_the_green)
{
    struct record *record = sample_record("x");
    g_autoptr(GString) bar = g_string_new(NULL);

    margin_bar(bar, record_find(record, "timing.8bit.twhE"));
    assert_contains(bar->str, "<u class=\"to\" style=\"left:0.0%;width:75.0%\">");
    assert_contains(bar->str, "<b style=\"left:97.2%");
    record_free(record);
}
END_TEST

START_TEST(figures_are_worded_to_their_precision)
{
    struct check check = check_blank("a", "A");

    check.unit = "ns";
    check.min = 100;
    check.value = 233.333;
    check.uncertainty = 16.667;
    ck_assert_str_eq(wording_measured(&check).text, "233 ± 17 ns");
    ck_assert_str_eq(wording_margin(&check).text, "");
    check.status = STATUS_PASS;
    ck_assert_str_eq(wording_margin(&check).text, "+117 ns");
    check.low = 200;
    ck_assert_str_eq(wording_measured(&check).text, "≥ 200 ns");
    check.high = 5e7;
    ck_assert_str_eq(wording_measured(&check).text, "200 ns to 50 ms");
}
END_TEST

START_TEST(a_cell_is_never_a_formula_and_a_file_name_never_a_path)
{
    g_autoptr(GString) row = g_string_new(NULL);
    g_autofree char *name = plain_file_name("../a b/é");

    csv_text(row, "=1+1");
    csv_text(row, "\t@x");
    csv_text(row, "a,\"b\"\n;=2");
    csv_number(row, -1.5);
    csv_number(row, NAN);
    csv_end_row(row);
    ck_assert_str_eq(row->str, "'=1+1,' @x,\"a,\"\"b\"\" ;'=2\",-1.5,\n");
    ck_assert_str_eq(name, "_._a_b___");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, hostile_text_is_inert_in_every_field);
    tcase_add_test(tests, a_finished_record_is_never_overwritten_but_a_placeholder_is);
    tcase_add_test(tests, a_read_value_stands_only_from_its_sample_to_the_next_event);
    tcase_add_test(tests, a_vcd_is_exact_when_short_and_in_nanoseconds_when_long);
    tcase_add_test(tests, a_long_wait_is_shortened_and_the_mark_stays_to_scale);
    tcase_add_loop_test(tests, any_trace_fits_its_axis_in_order, 0, 3);
    tcase_add_loop_test(tests, a_plot_with_nothing_to_scale_by_is_still_drawn, 0, 3);
    tcase_add_test(tests, a_screen_is_drawn_dot_for_dot);
    tcase_add_test(tests, a_need_above_its_minimum_is_drawn_outside_the_green);
    tcase_add_test(tests, figures_are_worded_to_their_precision);
    tcase_add_test(tests, a_cell_is_never_a_formula_and_a_file_name_never_a_path);
}
