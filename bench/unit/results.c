/* Recording checks, which stops the moment that the rig can no longer be trusted. */
#include "bench/record/verdict.h"
#include "bench/unit/unit.h"

struct check *unit_add(struct unit *unit, const struct check *check)
{
    if (!error_is_set(&unit->error))
        return record_add(unit->record, check);
    unit->scratch = *check;
    return &unit->scratch;
}

struct check *unit_expect(struct unit *unit, const char *id, const char *name, bool ok,
                          const char *format, ...)
{
    struct check check = check_blank(id, name);

    check.status = ok ? STATUS_PASS : STATUS_FAIL;
    check.observed = true;
    if (!ok) {
        va_list arguments;
        va_start(arguments, format);
        check.reason = record_vprintf(unit->record, format, arguments);
        va_end(arguments);
    }
    return unit_add(unit, &check);
}

struct check *unit_untested(struct unit *unit, const char *needs, const char *id, const char *name,
                            const char *format, ...)
{
    struct check check = check_blank(id, name);

    va_list arguments;
    check.needs = needs;
    va_start(arguments, format);
    check.reason = record_vprintf(unit->record, format, arguments);
    va_end(arguments);
    return unit_add(unit, &check);
}

struct check *unit_row_untested(struct unit *unit, const char *needs, const struct row *row,
                                const char *format, ...)
{
    struct check check = check_from_row(row);

    va_list arguments;
    check.needs = needs;
    va_start(arguments, format);
    check.reason = record_vprintf(unit->record, format, arguments);
    va_end(arguments);
    return unit_add(unit, &check);
}

static const char *explain(struct unit *unit, const struct row *row, struct reading reading,
                           enum status status)
{
    bool above = isnan(row->min) || (!isnan(row->max) && reading.value > (row->min + row->max) / 2);
    const char *relation = status == STATUS_FAIL ? (above ? "above" : "below") : "too close to";

    if (reading.clipped && status != STATUS_FAIL)
        return record_printf(unit->record, "%s is beyond the rig's range, which ends at %s",
                             row->symbol, quantity_text(reading.value, row->dimension).text);
    return record_printf(unit->record, "%s is %s%s, %s the %s of %s%s", row->symbol,
                         reading.clipped ? "beyond " : "",
                         quantity_text(reading.value, row->dimension).text, relation,
                         above ? "maximum" : "minimum",
                         quantity_text(above ? row->max : row->min, row->dimension).text,
                         status == STATUS_FAIL ? "" : " for this rig to decide");
}

struct check *unit_judge(struct unit *unit, const struct row *row, struct reading reading)
{
    struct check check = check_from_row(row);
    double low = reading.value - reading.uncertainty;
    double high = reading.value + reading.uncertainty;

    if (isnan(reading.value))
        return unit_row_untested(unit, NEEDS_METER, row, "needs a rig that measures %s",
                                 row->symbol);
    if (reading.clipped && reading.value > 0)
        high = INFINITY;
    else if (reading.clipped)
        low = -INFINITY;

    check.value = row_to_unit(row, reading.value);
    if (reading.clipped) {
        check.low = isinf(low) ? NAN : row_to_unit(row, low);
        check.high = isinf(high) ? NAN : row_to_unit(row, high);
    } else {
        check.uncertainty = row_to_unit(row, reading.uncertainty);
    }
    check.observed = true;
    check.status = row->unverified ? STATUS_INFO : verdict_of_range(low, high, row->min, row->max);
    if (reading.clipped && check.status == STATUS_INCONCLUSIVE) {
        check.status = STATUS_UNTESTED;
        check.needs = NEEDS_METER;
    }
    if (reading.clipped || check.status == STATUS_FAIL || check.status == STATUS_INCONCLUSIVE)
        check.reason = explain(unit, row, reading, check.status);
    return unit_add(unit, &check);
}

void unit_add_instruction(struct unit *unit, const struct instruction_result *result)
{
    if (!error_is_set(&unit->error))
        record_add_instruction(unit->record, result);
}

const char *unit_id(struct unit *unit, const char *group, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *rest = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return record_printf(unit->record, "%s.%s.%s", group, unit->spec->name, rest);
}
