#include "tests/support/sample_record.h"

#define E LINE_BIT(LINE_E)
#define RS LINE_BIT(LINE_RS)
#define RW LINE_BIT(LINE_RW)

struct waveform *sample_waveform(const char *text)
{
    static const struct {
        picos nanoseconds;
        lines levels, unknown;
        bool sample;
    } steps[] = {
        {1000, 0, 0, false},
        {1200, RS | 0x3C, 0, false},
        {1400, RS | E | 0x3C, 0, false},
        {1633, RS | 0x3C, 0, false},
        {1653, RS | RW, LINES_DATA, false},
        {61653, RS | RW | E, LINES_DATA, false},
        {61953, RS | RW | E | 0xA5, LINES_DATA, true},
        {62153, RS | RW, LINES_DATA, false},
    };
    struct waveform *waveform = waveform_new("timing.8bit.twhE", text, PROVENANCE_SIMULATED);
    struct waveform_label label = {1400 * NANOSECOND, 1633 * NANOSECOND, "data 3C"};

    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++)
        trace_append(&waveform->trace, &(struct trace_event){
                                           .time = steps[i].nanoseconds * NANOSECOND,
                                           .levels = steps[i].levels,
                                           .unknown = steps[i].unknown,
                                           .sample = steps[i].sample,
                                       });
    for (int line = LINE_D0; line <= LINE_D7; line++)
        g_snprintf(waveform->lane[line], sizeof waveform->lane[line], "DB%d", line);
    g_strlcpy(waveform->lane[LINE_RS], "D/I", sizeof waveform->lane[0]);
    g_strlcpy(waveform->lane[LINE_RW], text, sizeof waveform->lane[0]);
    g_strlcpy(waveform->lane[LINE_E], "E", sizeof waveform->lane[0]);
    g_array_append_val(waveform->labels, label);
    waveform->data_lines = LINES_DATA;
    waveform->end = 62500 * NANOSECOND;
    waveform->deliberate_violation = true;
    waveform->mark_start = label.start;
    waveform->mark_end = label.end;
    waveform->mark_limit = 450 * NANOSECOND;
    waveform->mark_line = LINE_E;
    g_strlcpy(waveform->mark_text, "twhE 233 ns (min 450 ns)", sizeof waveform->mark_text);
    return waveform;
}

static struct plot *sample_plot(const char *text)
{
    static const struct plot_point points[] = {{3.4, 1, false}, {3.8, 30, false}, {4.0, 90, false}};
    struct plot *plot = plot_new(PLOT_CURVE, "backlight-iv", text, PROVENANCE_SIMULATED);

    g_strlcpy(plot->x_label, "Voltage (V)", sizeof plot->x_label);
    g_strlcpy(plot->y_label, "Current (mA)", sizeof plot->y_label);
    g_array_append_vals(plot->points, points, G_N_ELEMENTS(points));
    plot->x_min = 3.8;
    plot->x_max = 4.2;
    plot->y_min = plot->y_max = 90;
    return plot;
}

static struct check *add_row(struct record *record, const char *id, const char *name,
                             enum status status, const char *unit)
{
    struct check check = check_blank(id, name);

    check.symbol = strrchr(id, '.') + 1;
    check.status = status;
    check.unit = unit;
    check.source = "section 7";
    check.datasheet_row = true;
    check.observed = status != STATUS_UNTESTED;
    return record_add(record, &check);
}

static void add_checks(struct record *record, const char *text)
{
    struct check *check =
        add_row(record, "timing.8bit.twhE", "E high level width", STATUS_FAIL, "ns");
    check->is_need = true;
    check->min = 450;
    check->low = 583;
    check->high = 617;
    check->value = 600;
    check->uncertainty = 17;
    check->reason = text;
    check->pins = text;
    check->waveform = "timing.8bit.twhE";

    check = add_row(record, "backlight.Vf", "Forward voltage", STATUS_PASS, "V");
    check->min = 3.8;
    check->typ = 4.0;
    check->max = 4.2;
    check->value = 4.0123456789;
    check->uncertainty = 0.008;
    check->condition = text;
    check->plot = "backlight-iv";

    check = add_row(record, "optical.contrast", text, STATUS_UNTESTED, text);
    check->min = 2;
    check->source = text;
    check->reason = "it takes a photometer";
    check->needs = NEEDS_TYPE_TEST;
    check->by_operator = true;

    check = add_row(record, "supply.I0", "LCD drive current", STATUS_INFO, "uA");
    check->typ = 200;
    check->value = 187;
}

struct record *sample_record(const char *text)
{
    struct record *record = record_new();

    text = record_keep(record, text);
    record->module = (struct record_file){"bg12864c", text, "1f0c"};
    record->rig = (struct record_file){"ft2232h", text, "2e1d"};
    record->plan = (struct record_file){"incoming", text, "3d2e"};
    record->module_title = record->adapter = record->host = record->faults = record->traits = text;
    record->variant = record->serial = record->lot = record->operator_name = text;
    record->buses = "8bit";
    record->calibrated = "2026-01-31";
    record->simulated = record->strict = true;
    record->seed = 7;
    record->rig_time_s = 0.84;
    record->round_trips = 312;
    add_checks(record, text);
    record_add_instruction(
        record, &(struct instruction_result){"8bit", 1, "3E, 3F", text, COVERAGE_VERIFIED, text});
    g_ptr_array_add(record->waveforms, sample_waveform(text));
    g_ptr_array_add(record->plots, sample_plot(text));
    record_warn(record, "%s", text);
    record_note(record, "%s", text);
    record_finish(record);
    return record;
}
