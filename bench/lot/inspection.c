#include "bench/lot/inspection.h"

#include <string.h>

const char *const standing_names[] = {
    [STANDING_COUNTS] = "counts",
    [STANDING_RIG_ERROR] = "rig error or abort",
    [STANDING_OTHER_MODULE] = "another module",
    [STANDING_SIMULATED] = "simulated, in a real lot",
    [STANDING_REAL] = "real, in a simulated lot",
    [STANDING_NO_SERIAL] = "no serial",
    [STANDING_NOT_LISTED] = "serial not on the lot's list",
    [STANDING_OVER_SIZE] = "more serials than the lot has units",
    [STANDING_LATE] = "filed after the lot was closed",
};
const char *const outcome_names[] = {"passed", "failed", "passed on retest", "inconclusive"};

struct inspection *inspection_new(struct lot *lot)
{
    struct inspection *inspection = g_new0(struct inspection, 1);

    inspection->lot = lot;
    inspection->attempts = g_array_new(FALSE, FALSE, sizeof(struct attempt));
    inspection->units = g_array_new(FALSE, FALSE, sizeof(struct lot_unit));
    inspection->listed = g_ptr_array_new();
    inspection->unit_by_serial = g_hash_table_new(label_hash, label_equal);
    inspection->on_list = g_hash_table_new(label_hash, label_equal);
    inspection->strings = g_string_chunk_new(1 << 16);
    return inspection;
}

void inspection_free(struct inspection *inspection)
{
    if (!inspection)
        return;
    lot_free(inspection->lot);
    g_array_unref(inspection->attempts);
    g_array_unref(inspection->units);
    g_ptr_array_unref(inspection->listed);
    g_hash_table_unref(inspection->unit_by_serial);
    g_hash_table_unref(inspection->on_list);
    g_string_chunk_free(inspection->strings);
    g_free(inspection);
}

void inspection_list(struct inspection *inspection, const char *serial)
{
    char *kept = g_string_chunk_insert(inspection->strings, serial);

    g_ptr_array_add(inspection->listed, kept);
    g_hash_table_add(inspection->on_list, kept);
}

static int unit_place(const struct inspection *inspection, const char *serial)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(inspection->unit_by_serial, serial)) - 1;
}

const struct lot_unit *inspection_find(const struct inspection *inspection, const char *serial)
{
    int place = unit_place(inspection, serial);

    return place < 0 ? NULL : inspection_unit(inspection, place);
}

enum standing inspection_standing(const struct inspection *inspection,
                                  const struct attempt *attempt)
{
    const struct lot *lot = inspection->lot;

    if (attempt->late)
        return STANDING_LATE;
    if (!label_equal(attempt->module, lot->module))
        return STANDING_OTHER_MODULE;
    if (attempt->simulated != lot->simulated)
        return attempt->simulated ? STANDING_SIMULATED : STANDING_REAL;
    if (attempt->verdict == VERDICT_ERROR)
        return STANDING_RIG_ERROR;
    if (!attempt->serial)
        return STANDING_NO_SERIAL;
    if (inspection->listed->len && !g_hash_table_contains(inspection->on_list, attempt->serial))
        return STANDING_NOT_LISTED;
    if (inspection->units->len >= lot->size && !inspection_find(inspection, attempt->serial))
        return STANDING_OVER_SIZE;
    return STANDING_COUNTS;
}

static int add_unit(struct inspection *inspection, const char *serial)
{
    struct lot_unit unit = {
        .serial = serial, .first = -1, .last_decisive = -1, .first_failure = -1, .open_doubt = -1};

    g_array_append_val(inspection->units, unit);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): GLib's way to keep a number in a table */
    gpointer place_plus_one = GUINT_TO_POINTER(inspection->units->len);
    g_hash_table_insert(inspection->unit_by_serial, (char *)serial, place_plus_one);
    return (int)inspection->units->len - 1;
}

/* Records from other hosts arrive out of order, so a unit's own history goes by the clock. */
static bool started_before(const struct inspection *inspection, int place, int other)
{
    return g_strcmp0(inspection_attempt(inspection, place)->started,
                     inspection_attempt(inspection, other)->started) < 0;
}

static void keep_earliest(const struct inspection *inspection, int *earliest, int place)
{
    if (*earliest < 0 || started_before(inspection, place, *earliest))
        *earliest = place;
}

static void add_to_unit(struct inspection *inspection, int place)
{
    const struct attempt *attempt = inspection_attempt(inspection, place);
    struct lot_unit *unit = &g_array_index(inspection->units, struct lot_unit, attempt->unit);

    unit->attempts++;
    keep_earliest(inspection, &unit->first, place);
    if (attempt->verdict == VERDICT_FAIL)
        keep_earliest(inspection, &unit->first_failure, place);
    if (attempt->verdict != VERDICT_INCONCLUSIVE &&
        (unit->last_decisive < 0 || !started_before(inspection, place, unit->last_decisive)))
        unit->last_decisive = place;
}

void inspection_add(struct inspection *inspection, const struct attempt *attempt)
{
    struct attempt kept = *attempt;
    const char **texts[] = {&kept.run_id, &kept.serial,    &kept.module,        &kept.started,
                            &kept.plan,   &kept.rig,       &kept.operator_name, &kept.host,
                            &kept.cause,  &kept.cause_key, &kept.cause_pins,    &kept.folder};

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        if (*texts[i])
            *texts[i] = g_string_chunk_insert(inspection->strings, *texts[i]);

    kept.standing = inspection_standing(inspection, &kept);
    kept.unit = -1;
    if (kept.standing == STANDING_COUNTS) {
        kept.unit = unit_place(inspection, kept.serial);
        if (kept.unit < 0)
            kept.unit = add_unit(inspection, kept.serial);
    }
    inspection->by_standing[kept.standing]++;
    g_array_append_val(inspection->attempts, kept);
    if (kept.unit >= 0)
        add_to_unit(inspection, (int)inspection->attempts->len - 1);
}

static char *unit_and_plan(const struct attempt *attempt)
{
    return g_strdup_printf("%d %s", attempt->unit, attempt->plan ? attempt->plan : "");
}

static bool counts_as(const struct attempt *attempt, enum verdict verdict)
{
    return attempt->unit >= 0 && attempt->verdict == verdict;
}

/* A pass on a shallower test plan may never have looked at the row that was in doubt. */
static void find_open_doubts(struct inspection *inspection)
{
    g_autoptr(GHashTable) retest_passes =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = inspection_attempt(inspection, i);

        if (counts_as(attempt, VERDICT_PASS) &&
            inspection_unit(inspection, attempt->unit)->attempts > 1)
            g_hash_table_add(retest_passes, unit_and_plan(attempt));
    }
    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = inspection_attempt(inspection, i);

        if (!counts_as(attempt, VERDICT_INCONCLUSIVE))
            continue;
        struct lot_unit *unit = &g_array_index(inspection->units, struct lot_unit, attempt->unit);
        g_autofree char *doubt = unit_and_plan(attempt);

        if (!g_hash_table_contains(retest_passes, doubt))
            keep_earliest(inspection, &unit->open_doubt, (int)i);
    }
}

static enum outcome outcome_of(const struct inspection *inspection, const struct lot_unit *unit)
{
    if (unit->first_failure >= 0)
        return inspection_attempt(inspection, unit->last_decisive)->verdict == VERDICT_PASS
                   ? OUTCOME_PASSED_ON_RETEST
                   : OUTCOME_FAILED;
    return unit->open_doubt >= 0 ? OUTCOME_UNRESOLVED : OUTCOME_PASSED;
}

static void count_unit(struct inspection *inspection, const struct lot_unit *unit, bool in_sample)
{
    bool nonconforming = unit->first_failure >= 0;

    inspection->by_outcome[unit->outcome]++;
    inspection->first_pass += inspection_attempt(inspection, unit->first)->verdict == VERDICT_PASS;
    inspection->final_pass +=
        unit->outcome == OUTCOME_PASSED || unit->outcome == OUTCOME_PASSED_ON_RETEST;
    if (!in_sample)
        inspection->failed_beyond_sample += nonconforming;
    else if (nonconforming)
        inspection->nonconforming++;
    else if (unit->outcome == OUTCOME_UNRESOLVED)
        inspection->unresolved++;
    else
        inspection->conforming++;
}

static enum decision decision_of(const struct inspection *inspection)
{
    const struct lot *lot = inspection->lot;
    int64_t could_still_fail = inspection->untested + inspection->unresolved;

    if (lot->closed)
        return lot->decision;
    if (lot->scheme == SCHEME_SCREENING)
        return could_still_fail ? DECISION_PENDING : DECISION_SCREENED;
    if (inspection->nonconforming > lot->plan.accept)
        return DECISION_REJECTED;
    if (inspection->conforming && inspection->nonconforming + could_still_fail <= lot->plan.accept)
        return DECISION_ACCEPTED;
    return DECISION_PENDING;
}

void inspection_decide(struct inspection *inspection)
{
    int64_t sample = inspection->lot->plan.sample;

    find_open_doubts(inspection);
    for (guint i = 0; i < inspection->units->len; i++) {
        struct lot_unit *unit = &g_array_index(inspection->units, struct lot_unit, i);

        unit->outcome = outcome_of(inspection, unit);
        count_unit(inspection, unit, i < sample);
    }
    inspection->untested = MAX(0, sample - inspection->units->len);
    inspection->decision = decision_of(inspection);
}

const struct attempt *inspection_cause(const struct inspection *inspection,
                                       const struct lot_unit *unit)
{
    if (unit->outcome == OUTCOME_PASSED)
        return inspection_attempt(inspection, unit->last_decisive);

    int place = unit->outcome == OUTCOME_UNRESOLVED ? unit->open_doubt : unit->first_failure;
    return inspection_attempt(inspection, place);
}
