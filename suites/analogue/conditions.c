#include "suites/analogue/conditions.h"

#include "bench/record/verdict.h"

static const double datasheet_ambient = 25, ambient_tolerance = 5;

static struct check *judge_lower_bound(struct unit *unit, const struct row *row,
                                       struct reading reading, enum status status, const char *how)
{
    struct check check = check_from_row(row);
    bool failed = status == STATUS_FAIL;

    check.status = status;
    check.observed = true;
    check.value = row_to_unit(row, reading.value);
    check.low = row_to_unit(row, reading.value - reading.uncertainty);
    check.reason = record_printf(unit->record, "%s is already %s %s, above the %s of %s",
                                 row->symbol, quantity_text(reading.value, row->dimension).text,
                                 how, failed ? "maximum" : "minimum",
                                 quantity_text(failed ? row->max : row->min, row->dimension).text);
    return unit_add(unit, &check);
}

static struct check *judge(struct unit *unit, const struct row *row, struct reading reading,
                           struct standing standing)
{
    if (standing.kind == ON_CONDITION && reading.clipped && reading.value > 0)
        standing = (struct standing){.kind = AT_LEAST, "or more, at the end of the rig's range"};
    if (standing.kind == ON_CONDITION || isnan(reading.value))
        return unit_judge(unit, row, reading);

    enum status bound =
        verdict_of_range(reading.value - reading.uncertainty, INFINITY, row->min, row->max);

    if (standing.kind == AT_LEAST && !row->unverified &&
        (bound == STATUS_FAIL || bound == STATUS_PASS))
        return judge_lower_bound(unit, row, reading, bound, standing.how);

    struct check *check =
        unit_row_untested(unit, standing.needs ? standing.needs : NEEDS_METER, row,
                          "%s is %s %s, which is not the datasheet's test condition", row->symbol,
                          quantity_text(reading.value, row->dimension).text, standing.how);

    if (bound == STATUS_INFO)
        check->status = STATUS_INFO;
    return check;
}

struct check *condition_judge(struct unit *unit, const struct row *row, struct reading reading,
                              struct standing standing, const char *pins)
{
    double ambient = unit->rig->ambient;

    if (fabs(ambient - datasheet_ambient) > ambient_tolerance)
        standing = (struct standing){.kind = OFF_CONDITION,
                                     record_printf(unit->record, "at an ambient of %g C", ambient),
                                     NEEDS_TYPE_TEST};

    struct check *check = judge(unit, row, reading, standing);

    if (check->status == STATUS_FAIL)
        check->pins = pins;
    return check;
}

const char *condition_pins(struct unit *unit, const char *const *roles)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (size_t i = 0; i < unit->profile->pin_count; i++) {
        const struct pin *pin = &unit->profile->pins[i];

        if (g_strv_contains(roles, pin->role))
            g_string_append_printf(names, "%s%s", names->len ? "," : "", pin->name);
    }
    return names->len ? record_keep(unit->record, names->str) : NULL;
}
