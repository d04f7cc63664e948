#include "bench/record/fields.h"

#include "bench/record/record.h"

static const char *const plot_kind_names[] = {"curve", "shmoo", NULL};

const struct field record_fields[] = {
    {"module", FIELD_TEXT, MEMBER(record, module.name), .required = true},
    {"verdict", FIELD_CHOICE, MEMBER(record, verdict), .required = true, .choices = verdict_names},
    {"simulated", FIELD_FLAG, MEMBER(record, simulated), .required = true},
    {"error", FIELD_TEXT, MEMBER(record, error)},
    {"module_title", FIELD_TEXT, MEMBER(record, module_title)},
    {"variant", FIELD_TEXT, MEMBER(record, variant)},
    {"serial", FIELD_TEXT, MEMBER(record, serial)},
    {"lot", FIELD_TEXT, MEMBER(record, lot)},
    {"operator", FIELD_TEXT, MEMBER(record, operator_name)},
    {"buses", FIELD_TEXT, MEMBER(record, buses)},
    {"only", FIELD_TEXT, MEMBER(record, only)},
    {"strict", FIELD_FLAG, MEMBER(record, strict)},
    {"seed", FIELD_INT64, MEMBER(record, seed)},
    {"faults", FIELD_TEXT, MEMBER(record, faults)},
    {"traits", FIELD_TEXT, MEMBER(record, traits)},
    {"run_id", FIELD_TEXT, MEMBER(record, run_id)},
    {"started", FIELD_TEXT, MEMBER(record, started)},
    {"finished", FIELD_TEXT, MEMBER(record, finished)},
    {"rig_time_s", FIELD_NUMBER, MEMBER(record, rig_time_s)},
    {"round_trips", FIELD_INT64, MEMBER(record, round_trips)},
    {"tool_version", FIELD_TEXT, MEMBER(record, tool_version)},
    {"host", FIELD_TEXT, MEMBER(record, host)},
    {"adapter", FIELD_TEXT, MEMBER(record, adapter)},
    {"calibrated", FIELD_TEXT, MEMBER(record, calibrated)},
    {0},
};

const struct field record_file_fields[] = {
    {"name", FIELD_TEXT, MEMBER(record_file, name)},
    {"path", FIELD_TEXT, MEMBER(record_file, path)},
    {"sha256", FIELD_TEXT, MEMBER(record_file, hash)},
    {0},
};

const struct field check_fields[] = {
    {"id", FIELD_TEXT, MEMBER(check, id), .required = true},
    {"name", FIELD_TEXT, MEMBER(check, name)},
    {"symbol", FIELD_TEXT, MEMBER(check, symbol)},
    {"status", FIELD_CHOICE, MEMBER(check, status), .required = true, .choices = status_names},
    {"value", FIELD_NUMBER, MEMBER(check, value)},
    {"uncertainty", FIELD_NUMBER, MEMBER(check, uncertainty)},
    {"low", FIELD_NUMBER, MEMBER(check, low)},
    {"high", FIELD_NUMBER, MEMBER(check, high)},
    {"unit", FIELD_TEXT, MEMBER(check, unit)},
    {"min", FIELD_NUMBER, MEMBER(check, min)},
    {"typ", FIELD_NUMBER, MEMBER(check, typ)},
    {"max", FIELD_NUMBER, MEMBER(check, max)},
    {"occurrences", FIELD_NUMBER, MEMBER(check, occurrences)},
    {"violations", FIELD_NUMBER, MEMBER(check, violations)},
    {"first_violation_ns", FIELD_NUMBER, MEMBER(check, first_violation_ns)},
    {"source", FIELD_TEXT, MEMBER(check, source)},
    {"condition", FIELD_TEXT, MEMBER(check, condition)},
    {"reason", FIELD_TEXT, MEMBER(check, reason)},
    {"needs", FIELD_TEXT, MEMBER(check, needs)},
    {"pins", FIELD_TEXT, MEMBER(check, pins)},
    {"waveform", FIELD_TEXT, MEMBER(check, waveform)},
    {"plot", FIELD_TEXT, MEMBER(check, plot)},
    {"is_need", FIELD_FLAG, MEMBER(check, is_need)},
    {"datasheet_row", FIELD_FLAG, MEMBER(check, datasheet_row)},
    {"other_variant", FIELD_FLAG, MEMBER(check, other_variant)},
    {"by_operator", FIELD_FLAG, MEMBER(check, by_operator)},
    {"observed", FIELD_FLAG, MEMBER(check, observed)},
    {0},
};

const struct field runs_fields[] = {
    {"pass", FIELD_INT, MEMBER(record, runs_by_verdict[VERDICT_PASS])},
    {"fail", FIELD_INT, MEMBER(record, runs_by_verdict[VERDICT_FAIL])},
    {"inconclusive", FIELD_INT, MEMBER(record, runs_by_verdict[VERDICT_INCONCLUSIVE])},
    {"error", FIELD_INT, MEMBER(record, runs_by_verdict[VERDICT_ERROR])},
    {0},
};

const struct field repeatability_fields[] = {
    {"pass", FIELD_INT, MEMBER(repeatability, by_status[STATUS_PASS])},
    {"fail", FIELD_INT, MEMBER(repeatability, by_status[STATUS_FAIL])},
    {"inconclusive", FIELD_INT, MEMBER(repeatability, by_status[STATUS_INCONCLUSIVE])},
    {"untested", FIELD_INT, MEMBER(repeatability, by_status[STATUS_UNTESTED])},
    {"info", FIELD_INT, MEMBER(repeatability, by_status[STATUS_INFO])},
    {"values", FIELD_INT, MEMBER(repeatability, values)},
    {"mean", FIELD_NUMBER, MEMBER(repeatability, mean)},
    {"deviation", FIELD_NUMBER, MEMBER(repeatability, deviation)},
    {"lowest", FIELD_NUMBER, MEMBER(repeatability, lowest)},
    {"highest", FIELD_NUMBER, MEMBER(repeatability, highest)},
    {0},
};

const struct field instruction_fields[] = {
    {"bus", FIELD_TEXT, MEMBER(instruction_result, bus)},
    {"chip", FIELD_INT, MEMBER(instruction_result, chip)},
    {"opcodes", FIELD_TEXT, MEMBER(instruction_result, opcodes)},
    {"name", FIELD_TEXT, MEMBER(instruction_result, name)},
    {"coverage", FIELD_CHOICE, MEMBER(instruction_result, coverage), .required = true,
     .choices = coverage_names},
    {"how", FIELD_TEXT, MEMBER(instruction_result, how)},
    {0},
};

const struct field waveform_fields[] = {
    {"name", FIELD_BUFFER, MEMBER(waveform, name), .required = true},
    {"title", FIELD_BUFFER, MEMBER(waveform, title)},
    {"provenance", FIELD_CHOICE, MEMBER(waveform, provenance), .required = true,
     .choices = provenance_names},
    {"deliberate_violation", FIELD_FLAG, MEMBER(waveform, deliberate_violation)},
    {"mark", FIELD_BUFFER, MEMBER(waveform, mark_text)},
    {0},
};

const struct field plot_fields[] = {
    {"name", FIELD_BUFFER, MEMBER(plot, name), .required = true},
    {"kind", FIELD_CHOICE, MEMBER(plot, kind), .required = true, .choices = plot_kind_names},
    {"title", FIELD_BUFFER, MEMBER(plot, title)},
    {"provenance", FIELD_CHOICE, MEMBER(plot, provenance), .required = true,
     .choices = provenance_names},
    {"x_label", FIELD_BUFFER, MEMBER(plot, x_label)},
    {"y_label", FIELD_BUFFER, MEMBER(plot, y_label)},
    {"x_min", FIELD_NUMBER, MEMBER(plot, x_min)},
    {"x_max", FIELD_NUMBER, MEMBER(plot, x_max)},
    {"y_min", FIELD_NUMBER, MEMBER(plot, y_min)},
    {"y_max", FIELD_NUMBER, MEMBER(plot, y_max)},
    {0},
};

const struct field plot_point_fields[] = {
    {"x", FIELD_NUMBER, MEMBER(plot_point, x)},
    {"y", FIELD_NUMBER, MEMBER(plot_point, y)},
    {"worked", FIELD_FLAG, MEMBER(plot_point, worked)},
    {0},
};
