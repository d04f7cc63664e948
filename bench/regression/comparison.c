#include "bench/regression/comparison.h"

#include "bench/regression/severity.h"

const char *const change_names[] = {
    "worse",         "no longer proven", "margin shrank", "moved",
    "limit changed", "better",           "changed",       NULL,
};

/* Twice what a stored number can have lost in rounding, as a part of itself. */
static const double STORED_ROUNDING = 1e-5;

bool comparison_possible(const struct record *baseline, const char *path,
                         const struct record *current, struct error *error)
{
    if (baseline->verdict == VERDICT_ERROR)
        return error_at(error, path, 0,
                        "this run ended in an error, so it is no baseline; use one that finished");
    if (g_ascii_strcasecmp(baseline->module.name, current->module.name) != 0)
        return error_at(error, path, 0, "this is a baseline for %s; use one for %s",
                        baseline->module.name, current->module.name);
    if (baseline->simulated != current->simulated)
        return error_at(
            error, path, 0,
            "a simulated run and a real one cannot be compared; use a baseline that is %s",
            current->simulated ? "simulated too" : "from a real rig");
    return true;
}

/* False if either is NAN. */
static bool is_below(double a, double b)
{
    return b - a > STORED_ROUNDING * fmax(fabs(a), fabs(b));
}

static bool limits_differ(double a, double b)
{
    return isnan(a) != isnan(b) || is_below(a, b) || is_below(b, a);
}

static enum change_kind change_of_figures(const struct check *before, const struct check *after)
{
    struct check_range was = check_range(before);
    struct check_range now = check_range(after);

    if (g_strcmp0(before->unit, after->unit) != 0 || limits_differ(before->min, after->min) ||
        limits_differ(before->max, after->max))
        return CHANGE_LIMIT;
    if (!is_below(was.high, now.low) && !is_below(now.high, was.low))
        return CHANGE_NONE;
    return check_margin(after) < check_margin(before) ? CHANGE_SHRANK : CHANGE_MOVED;
}

/* The gap between the two ranges is the least that the value has surely moved. */
static bool is_within(const struct check *before, const struct check *after, double part)
{
    struct check_range was = check_range(before);
    struct check_range now = check_range(after);
    bool rose = is_below(was.high, now.low);
    double edge = rose ? was.high : was.low;

    return part > 0 && !is_below(part * fabs(edge), rose ? now.low - edge : edge - now.high);
}

static bool has_status(const struct check *check, enum status status)
{
    return check != NULL && check->status == status;
}

static enum change_kind change_of(const struct check *before, const struct check *after)
{
    if (before != NULL && has_status(after, before->status))
        return change_of_figures(before, after);
    if (has_status(after, STATUS_FAIL) ||
        (has_status(after, STATUS_INCONCLUSIVE) && !has_status(before, STATUS_FAIL)))
        return CHANGE_WORSE;
    if (has_status(before, STATUS_PASS))
        return CHANGE_UNPROVEN;
    return before != NULL && has_status(after, STATUS_PASS) ? CHANGE_BETTER : CHANGE_OTHER;
}

/* A change of status or of limit is never tolerated. */
static void add_change(struct comparison *comparison, const struct check *before,
                       const struct check *after, const struct comparison_options *options)
{
    struct change change = {.kind = change_of(before, after), .before = before, .after = after};

    change.tolerated = (change.kind == CHANGE_SHRANK || change.kind == CHANGE_MOVED) &&
                       is_within(before, after, tolerance_for(&options->tolerance, after));
    change.regression = !change.tolerated && (options->strict ? change.kind != CHANGE_NONE
                                                              : change.kind <= CHANGE_SHRANK);
    comparison->by_kind[change.kind]++;
    comparison->tolerated += change.tolerated;
    comparison->regressions += change.regression;
    g_array_append_val(comparison->changes, change);
}

static void note_text(GPtrArray *differences, const char *what, const char *was, const char *now)
{
    if (g_strcmp0(was, now) != 0)
        g_ptr_array_add(differences,
                        g_strdup_printf("%s was %s and is %s", what, was ? was : "not given",
                                        now ? now : "not given"));
}

static void note_file(GPtrArray *differences, const char *what, const struct record_file *was,
                      const struct record_file *now)
{
    if (g_strcmp0(was->name, now->name) != 0)
        note_text(differences, what, was->name, now->name);
    else if (g_strcmp0(was->hash, now->hash) != 0)
        g_ptr_array_add(differences, g_strdup_printf("%s file has been edited", what));
}

static GPtrArray *list_differences(const struct record *was, const struct record *now)
{
    GPtrArray *differences = g_ptr_array_new_with_free_func(g_free);

    note_file(differences, "the profile", &was->module, &now->module);
    note_file(differences, "the rig", &was->rig, &now->rig);
    note_file(differences, "the plan", &was->plan, &now->plan);
    note_text(differences, "the serial", was->serial, now->serial);
    note_text(differences, "the variant", was->variant, now->variant);
    note_text(differences, "the bus", was->buses, now->buses);
    note_text(differences, "the calibration", was->calibrated, now->calibrated);
    note_text(differences, "lcdbench", was->tool_version, now->tool_version);
    return differences;
}

struct comparison *comparison_new(const struct record *baseline, const struct record *current,
                                  struct comparison_options options)
{
    struct comparison *comparison = g_new0(struct comparison, 1);

    comparison->baseline = baseline;
    comparison->current = current;
    comparison->changes = g_array_new(FALSE, FALSE, sizeof(struct change));
    comparison->differences = list_differences(baseline, current);
    if (current->verdict == VERDICT_ERROR)
        return comparison;

    for (guint i = 0; i < current->checks->len; i++) {
        const struct check *after = current->checks->pdata[i];

        add_change(comparison, record_find(baseline, after->id), after, &options);
    }
    for (guint i = 0; !options.partial && i < baseline->checks->len; i++) {
        const struct check *before = baseline->checks->pdata[i];

        if (record_find(current, before->id) == NULL)
            add_change(comparison, before, NULL, &options);
    }
    comparison->verdict_worse = verdict_is_worse(current->verdict, baseline->verdict);
    comparison->regressions = MAX(comparison->regressions, comparison->verdict_worse);
    return comparison;
}

void comparison_free(struct comparison *comparison)
{
    g_array_free(comparison->changes, TRUE);
    g_ptr_array_unref(comparison->differences);
    g_free(comparison);
}

enum verdict comparison_verdict(const struct comparison *comparison)
{
    if (comparison->current->verdict == VERDICT_ERROR)
        return VERDICT_ERROR;
    return comparison->regressions > 0 ? VERDICT_FAIL : VERDICT_PASS;
}
