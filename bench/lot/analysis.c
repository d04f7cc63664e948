#include "bench/lot/analysis.h"

#include "bench/lot/history.h"

#include <math.h>

/* The readings of one check, by unit. */
struct series {
    double *values; /* NULL until there is one */
    double uncertainty_sum;
    size_t count;
};

/* Sorts the store's values into series, over one lot or several laid end to end. */
struct gathering {
    GArray *checks; /* struct stored_check, by id */
    GStringChunk *strings;
    struct series *series; /* one for each check */
    size_t capacity;       /* in units */

    const struct inspection *inspection;
    size_t first_unit, unit_limit;
    guint attempt; /* values come in the order of the attempts */
};

static const char *keep(GStringChunk *strings, const char *text)
{
    return text ? g_string_chunk_insert(strings, text) : NULL;
}

static void take_check(void *context, const struct stored_check *check)
{
    struct gathering *gathering = context;
    struct stored_check kept = *check;

    kept.key = keep(gathering->strings, check->key);
    kept.name = keep(gathering->strings, check->name ? check->name : check->key);
    kept.unit = keep(gathering->strings, check->unit);
    g_array_append_val(gathering->checks, kept);
}

static int compare_check_ids(const void *left, const void *right)
{
    int64_t a = ((const struct stored_check *)left)->id;
    int64_t b = ((const struct stored_check *)right)->id;

    return (a > b) - (a < b);
}

static struct series *series_of(struct gathering *gathering, int64_t check)
{
    guint place = 0;

    if (!g_array_binary_search(gathering->checks, &(struct stored_check){.id = check},
                               compare_check_ids, &place))
        return NULL;
    if (!gathering->series)
        gathering->series = g_new0(struct series, gathering->checks->len);

    struct series *series = &gathering->series[place];
    if (!series->values) {
        series->values = g_new(double, gathering->capacity);
        for (size_t i = 0; i < gathering->capacity; i++)
            series->values[i] = NAN;
    }
    return series;
}

static void take_value(void *context, const struct stored_value *value)
{
    struct gathering *gathering = context;
    const struct inspection *inspection = gathering->inspection;

    while (inspection_attempt(inspection, gathering->attempt)->id < value->attempt)
        gathering->attempt++;

    int unit = inspection_attempt(inspection, gathering->attempt)->unit;
    if (unit < 0 || (size_t)unit >= gathering->unit_limit)
        return;
    struct series *series = series_of(gathering, value->check);
    if (series && isnan(series->values[gathering->first_unit + unit])) {
        series->values[gathering->first_unit + unit] = value->value;
        series->uncertainty_sum += value->uncertainty;
        series->count++;
    }
}

static void gather(struct gathering *gathering, struct store *store,
                   const struct inspection *inspection, size_t unit_limit, struct error *error)
{
    struct value_visitor visitor = {gathering, gathering->checks->len ? NULL : take_check,
                                    take_value};
    int64_t last_attempt = 0;

    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = inspection_attempt(inspection, i);

        if (attempt->unit >= 0 && (size_t)attempt->unit < unit_limit)
            last_attempt = attempt->id;
    }
    gathering->inspection = inspection;
    gathering->unit_limit = unit_limit;
    gathering->attempt = 0;
    store_visit_values(store, inspection->lot, last_attempt, &visitor, error);
    gathering->first_unit += MIN(unit_limit, inspection->units->len);
}

static void gather_earlier(struct gathering *gathering, struct analysis *analysis,
                           struct store *store, struct error *error)
{
    const struct lot *lot = analysis->inspection->lot;
    g_autoptr(GPtrArray) lots = history_before(store, lot, error);

    for (guint i = lots->len; i > 0 && analysis->earlier_lots->len < EARLIER_LOTS; i--) {
        const char *name = ((const struct lot *)lots->pdata[i - 1])->name;

        /* A resubmitted lot is the same units again. */
        if (lot->resubmits && label_equal(lot->resubmits, name))
            continue;
        struct inspection *earlier = store_inspect(store, name, error);
        if (earlier && earlier->units->len) {
            gather(gathering, store, earlier, EARLIER_UNITS, error);
            g_ptr_array_add(analysis->earlier_lots, (char *)keep(analysis->strings, name));
        }
        inspection_free(earlier);
    }
}

static struct statistics statistics_at(const struct gathering *gathering, guint place)
{
    const struct series *series = gathering->series ? &gathering->series[place] : NULL;

    if (!series || !series->count)
        return statistics_of(NULL, 0, NAN);
    return statistics_of(series->values, gathering->first_unit,
                         series->uncertainty_sum / (double)series->count);
}

bool measurement_is_outside(const struct measurement *measurement, size_t unit)
{
    double value = measurement->values[unit];

    return value < measurement->check.min || value > measurement->check.max;
}

static int compare_ppk(const void *left, const void *right)
{
    double a = (*(struct measurement *const *)left)->ppk;
    double b = (*(struct measurement *const *)right)->ppk;

    return isnan(a) || isnan(b) ? !!isnan(a) - !!isnan(b) : (a > b) - (a < b);
}

static void measure(struct analysis *analysis, struct gathering *own,
                    const struct gathering *earlier)
{
    for (guint i = 0; own->series && i < own->checks->len; i++) {
        if (!own->series[i].count)
            continue;
        struct measurement *measurement = g_new0(struct measurement, 1);

        measurement->check = g_array_index(own->checks, struct stored_check, i);
        measurement->lot = statistics_at(own, i);
        measurement->earlier = statistics_at(earlier, i);
        measurement->values = g_steal_pointer(&own->series[i].values);
        measurement->ppk =
            statistics_ppk(&measurement->lot, measurement->check.min, measurement->check.max);
        measurement->shifted = statistics_shifted(&measurement->lot, &measurement->earlier);
        for (size_t unit = 0; unit < own->capacity; unit++)
            measurement->outside += measurement_is_outside(measurement, unit);
        g_ptr_array_add(analysis->measurements, measurement);
    }
    g_ptr_array_sort(analysis->measurements, compare_ppk);
}

static void find_outliers(struct analysis *analysis)
{
    for (size_t unit = 0; unit < analysis->inspection->units->len; unit++) {
        if (inspection_unit(analysis->inspection, unit)->outcome == OUTCOME_FAILED)
            continue;
        for (guint i = 0; i < analysis->measurements->len; i++) {
            struct outlier outlier = {unit, analysis->measurements->pdata[i]};

            if (!measurement_is_outside(outlier.measurement, unit) &&
                statistics_is_outlier(&outlier.measurement->lot, outlier.measurement->values[unit]))
                g_array_append_val(analysis->outliers, outlier);
        }
    }
}

static struct failure_cause *cause_of(GPtrArray *pareto, const GArray *checks, const char *key)
{
    for (guint i = 0; i < pareto->len; i++)
        if (g_str_equal(((struct failure_cause *)pareto->pdata[i])->key, key))
            return pareto->pdata[i];

    struct failure_cause *cause = g_new0(struct failure_cause, 1);
    cause->key = cause->name = key;
    cause->pins = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (guint i = 0; i < checks->len; i++)
        if (g_str_equal(g_array_index(checks, struct stored_check, i).key, key))
            cause->name = g_array_index(checks, struct stored_check, i).name;
    g_ptr_array_add(pareto, cause);
    return cause;
}

static int compare_causes(const void *left, const void *right)
{
    int64_t a = (*(struct failure_cause *const *)left)->units;
    int64_t b = (*(struct failure_cause *const *)right)->units;

    return (a < b) - (a > b);
}

static void rank_failures(struct analysis *analysis, const GArray *checks)
{
    const struct inspection *inspection = analysis->inspection;

    for (guint i = 0; i < inspection->units->len; i++) {
        int defect = inspection_unit(inspection, i)->first_defect;

        if (defect < 0)
            continue;
        const struct attempt *attempt = inspection_attempt(inspection, defect);
        struct failure_cause *cause =
            cause_of(analysis->pareto, checks, attempt->cause_key ? attempt->cause_key : "unknown");
        cause->units++;
        if (attempt->cause_pins &&
            !g_ptr_array_find_with_equal_func(cause->pins, attempt->cause_pins, g_str_equal, NULL))
            g_ptr_array_add(cause->pins, (char *)attempt->cause_pins);
    }
    g_ptr_array_sort(analysis->pareto, compare_causes);
}

static void free_series(struct gathering *gathering)
{
    for (guint i = 0; gathering->series && i < gathering->checks->len; i++)
        g_free(gathering->series[i].values);
    g_free(gathering->series);
}

static void free_measurement(void *measurement)
{
    g_free(((struct measurement *)measurement)->values);
    g_free(measurement);
}

static void free_cause(void *cause)
{
    g_ptr_array_unref(((struct failure_cause *)cause)->pins);
    g_free(cause);
}

struct analysis *analysis_new(struct store *store, struct inspection *inspection,
                              struct error *error)
{
    struct analysis *analysis = g_new0(struct analysis, 1);
    g_autoptr(GArray) checks = g_array_new(FALSE, FALSE, sizeof(struct stored_check));

    analysis->inspection = inspection;
    analysis->measurements = g_ptr_array_new_with_free_func(free_measurement);
    analysis->pareto = g_ptr_array_new_with_free_func(free_cause);
    analysis->outliers = g_array_new(FALSE, FALSE, sizeof(struct outlier));
    analysis->earlier_lots = g_ptr_array_new_null_terminated(EARLIER_LOTS, NULL, TRUE);
    analysis->strings = g_string_chunk_new(4096);
    analysis->next = history_switching(store, inspection->lot, error);

    struct gathering own = {
        .checks = checks, .strings = analysis->strings, .capacity = inspection->units->len};
    struct gathering earlier = {
        .checks = checks, .strings = analysis->strings, .capacity = EARLIER_LOTS * EARLIER_UNITS};
    gather(&own, store, inspection, own.capacity, error);
    gather_earlier(&earlier, analysis, store, error);
    measure(analysis, &own, &earlier);
    free_series(&own);
    free_series(&earlier);
    find_outliers(analysis);
    rank_failures(analysis, checks);
    if (!error_is_set(error))
        return analysis;
    analysis_free(analysis);
    return NULL;
}

void analysis_free(struct analysis *analysis)
{
    if (!analysis)
        return;
    inspection_free(analysis->inspection);
    g_ptr_array_unref(analysis->measurements);
    g_ptr_array_unref(analysis->pareto);
    g_array_unref(analysis->outliers);
    g_ptr_array_unref(analysis->earlier_lots);
    g_string_chunk_free(analysis->strings);
    g_free(analysis);
}
