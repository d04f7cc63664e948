#include "bench/record/record.h"

#include "bench/record/verdict.h"

#include <string.h>

const char *const status_names[] = {"pass", "fail", "inconclusive", "untested", "info", NULL};
const char *const verdict_names[] = {"pass", "fail", "inconclusive", "error", NULL};
const char *const coverage_names[] = {"verified", "failed", "sent", "never sent", NULL};

static const char *timestamp(struct record *record)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *seconds = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S");

    return record_printf(record, "%s.%03dZ", seconds, g_date_time_get_microsecond(now) / 1000);
}

static void free_waveform(void *waveform)
{
    waveform_free(waveform);
}

static void free_plot(void *plot)
{
    plot_free(plot);
}

struct record *record_new(void)
{
    struct record *record = g_new0(struct record, 1);
    g_autofree char *uuid = g_uuid_string_random();

    record->strings = g_string_chunk_new(16384);
    record->by_id = g_hash_table_new(g_str_hash, g_str_equal);
    record->checks = g_ptr_array_new_with_free_func(g_free);
    record->instructions = g_array_new(FALSE, TRUE, sizeof(struct instruction_result));
    record->waveforms = g_ptr_array_new_with_free_func(free_waveform);
    record->plots = g_ptr_array_new_with_free_func(free_plot);
    record->warnings = g_ptr_array_new();
    record->notes = g_ptr_array_new();

    record->tool_version = LCDBENCH_VERSION;
    record->host = g_get_host_name();
    record->run_id = record_keep(record, uuid);
    record->started = timestamp(record);
    record->seed = -1;
    record->verdict = VERDICT_ERROR;
    return record;
}

void record_free(struct record *record)
{
    if (record == NULL)
        return;
    g_ptr_array_free(record->checks, TRUE);
    g_array_free(record->instructions, TRUE);
    g_ptr_array_free(record->waveforms, TRUE);
    g_ptr_array_free(record->plots, TRUE);
    g_ptr_array_free(record->warnings, TRUE);
    g_ptr_array_free(record->notes, TRUE);
    g_clear_pointer(&record->screen, screen_free);
    g_hash_table_destroy(record->by_id);
    g_string_chunk_free(record->strings);
    g_free(record);
}

const char *record_keep(struct record *record, const char *text)
{
    return text != NULL ? g_string_chunk_insert(record->strings, text) : NULL;
}

const char *record_vprintf(struct record *record, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);

    return record_keep(record, text);
}

const char *record_printf(struct record *record, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = record_vprintf(record, format, arguments);
    va_end(arguments);
    return text;
}

struct check check_blank(const char *id, const char *name)
{
    return (struct check){
        .id = id,
        .name = name,
        .status = STATUS_UNTESTED,
        .value = NAN,
        .uncertainty = NAN,
        .low = NAN,
        .high = NAN,
        .occurrences = NAN,
        .violations = NAN,
        .first_violation_ns = NAN,
        .min = NAN,
        .typ = NAN,
        .max = NAN,
    };
}

double row_to_unit(const struct row *row, double value)
{
    /* To the millionth, so that 450 ns is 450 and a value that equals a limit still does. */
    const double resolution = 1e6;

    return round(value / quantity_scale(row->unit) * resolution) / resolution;
}

struct check check_from_row(const struct row *row)
{
    struct check check = check_blank(row->id, row->name);

    check.symbol = row->symbol;
    check.unit = row->unit;
    check.min = row_to_unit(row, row->min);
    check.typ = row_to_unit(row, row->typ);
    check.max = row_to_unit(row, row->max);
    check.source = row->source;
    check.condition = row->condition;
    check.needs = row->needs;
    check.datasheet_row = !row->unverified;
    return check;
}

/* Which of two results for one check stands: any result over none, and bad news over good. */
static int weight(enum status status)
{
    static const int weights[] = {
        [STATUS_UNTESTED] = 0,     [STATUS_INFO] = 1, [STATUS_PASS] = 2,
        [STATUS_INCONCLUSIVE] = 3, [STATUS_FAIL] = 4,
    };

    return weights[status];
}

struct check *record_add(struct record *record, const struct check *check)
{
    struct check *stored = record_find(record, check->id);

    if (stored != NULL && weight(stored->status) > weight(check->status))
        return stored;
    if (stored == NULL) {
        stored = g_new(struct check, 1);
        g_ptr_array_add(record->checks, stored);
    }

    *stored = *check;
    const char **texts[] = {&stored->id,     &stored->name,      &stored->symbol, &stored->unit,
                            &stored->source, &stored->condition, &stored->reason, &stored->pins,
                            &stored->plot,   &stored->waveform,  &stored->needs};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = record_keep(record, *texts[i]);
    g_hash_table_insert(record->by_id, (void *)stored->id, stored);
    return stored;
}

struct check *record_find(const struct record *record, const char *id)
{
    return g_hash_table_lookup(record->by_id, id);
}

void record_add_instruction(struct record *record, const struct instruction_result *result)
{
    struct instruction_result stored = *result;

    stored.bus = record_keep(record, result->bus);
    stored.opcodes = record_keep(record, result->opcodes);
    stored.name = record_keep(record, result->name);
    stored.how = record_keep(record, result->how);
    g_array_append_val(record->instructions, stored);
}

static void add_once(GPtrArray *texts, const char *text)
{
    if (!g_ptr_array_find_with_equal_func(texts, text, g_str_equal, NULL))
        g_ptr_array_add(texts, (void *)text);
}

void record_warn(struct record *record, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_once(record->warnings, record_vprintf(record, format, arguments));
    va_end(arguments);
}

void record_note(struct record *record, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_once(record->notes, record_vprintf(record, format, arguments));
    va_end(arguments);
}

void record_finish(struct record *record)
{
    for (guint i = 0; i < record->checks->len; i++) {
        struct check *check = record->checks->pdata[i];

        if (check->status != STATUS_UNTESTED)
            check->needs = NULL;
        else if (check->needs == NULL)
            check->needs = record->capture.name ? NEEDS_CAPTURE : NEEDS_OTHER;
    }
    record->finished = timestamp(record);
    record->verdict = verdict_of_record(record);
}

struct tally record_tally(const struct record *record)
{
    struct tally tally = {0};

    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];
        bool has_limit = check->datasheet_row && check->status != STATUS_INFO;

        tally.by_status[check->status]++;
        tally.rows += has_limit;
        tally.decidable += has_limit && !check_is_beyond_any_bench(check);
        tally.proven += check->datasheet_row && check->status == STATUS_PASS;
    }
    return tally;
}

static const struct check *first_with(const struct record *record, enum status status)
{
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        if (check->status == status && !check_is_beyond_any_bench(check))
            return check;
    }
    return NULL;
}

const struct check *record_cause(const struct record *record)
{
    if (record->verdict == VERDICT_FAIL)
        return first_with(record, STATUS_FAIL);
    if (record->verdict != VERDICT_INCONCLUSIVE)
        return NULL;

    const struct check *undecided = first_with(record, STATUS_INCONCLUSIVE);
    return undecided == NULL && record->strict ? first_with(record, STATUS_UNTESTED) : undecided;
}

struct check_range check_range(const struct check *check)
{
    double spread = isnan(check->uncertainty) ? 0 : check->uncertainty;

    if (!isnan(check->low) || !isnan(check->high))
        return (struct check_range){check->low, check->high};
    return (struct check_range){check->value - spread, check->value + spread};
}

struct check_range check_allowed(const struct check *check)
{
    if (check->is_need)
        return (struct check_range){NAN, check->min};
    return (struct check_range){check->min, check->max};
}

double check_margin(const struct check *check)
{
    struct check_range range = check_range(check), allowed = check_allowed(check);

    if ((!isnan(allowed.low) && isnan(range.low)) || (!isnan(allowed.high) && isnan(range.high)))
        return NAN;
    return fmin(range.low - allowed.low, allowed.high - range.high);
}

double check_proven_margin(const struct check *check)
{
    bool judged = check->status != STATUS_UNTESTED && check->status != STATUS_INFO;

    return judged ? check_margin(check) : NAN;
}
