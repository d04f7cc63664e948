#include "bench/lot/inspection.h"

const char *const action_names[] = {"opened",
                                    "amended",
                                    "closed",
                                    "overruled",
                                    "cancelled",
                                    "defect",
                                    "dismissed",
                                    "known-good check passed",
                                    "known-good check failed",
                                    NULL};

/* A serial's place in the lot, and its attempts: those that count, and those with no contact. */
struct place {
    int head, tail;
    int unit; /* among the units, or -1 if no attempt counts */
};

struct inspection *inspection_new(struct lot *lot)
{
    struct inspection *inspection = g_new0(struct inspection, 1);

    inspection->lot = lot;
    inspection->attempts = g_array_new(FALSE, FALSE, sizeof(struct attempt));
    inspection->units = g_array_new(FALSE, FALSE, sizeof(struct lot_unit));
    inspection->held = g_ptr_array_new();
    inspection->listed = g_ptr_array_new();
    inspection->trail = g_array_new(FALSE, FALSE, sizeof(struct trail_entry));
    inspection->places = g_array_new(FALSE, FALSE, sizeof(struct place));
    inspection->place_by_serial = g_hash_table_new(label_hash, label_equal);
    inspection->on_list = g_hash_table_new(label_hash, label_equal);
    inspection->strings = g_string_chunk_new(1 << 16);
    if (lot->serial_pattern)
        inspection->pattern = serial_pattern_new(lot->serial_pattern, &(struct error){0});
    return inspection;
}

void inspection_free(struct inspection *inspection)
{
    if (!inspection)
        return;
    lot_free(inspection->lot);
    g_array_unref(inspection->attempts);
    g_array_unref(inspection->units);
    g_ptr_array_unref(inspection->held);
    g_ptr_array_unref(inspection->listed);
    g_array_unref(inspection->trail);
    g_array_unref(inspection->places);
    g_hash_table_unref(inspection->place_by_serial);
    g_hash_table_unref(inspection->on_list);
    g_clear_pointer(&inspection->pattern, g_regex_unref);
    g_string_chunk_free(inspection->strings);
    g_free(inspection);
}

void inspection_list(struct inspection *inspection, const char *serial)
{
    char *kept = g_string_chunk_insert(inspection->strings, serial);

    g_ptr_array_add(inspection->listed, kept);
    g_hash_table_add(inspection->on_list, kept);
}

static void keep_texts(struct inspection *inspection, const char **const *texts)
{
    for (; *texts; texts++)
        if (**texts)
            **texts = g_string_chunk_insert(inspection->strings, **texts);
}

void inspection_add(struct inspection *inspection, const struct attempt *attempt)
{
    struct attempt kept = *attempt;

    keep_texts(inspection,
               (const char **[]){&kept.run_id, &kept.lot, &kept.serial, &kept.module, &kept.started,
                                 &kept.plan, &kept.rig, &kept.operator_name, &kept.host,
                                 &kept.cause, &kept.cause_key, &kept.cause_pins, &kept.folder,
                                 &kept.doubts, &kept.buses, &kept.variant, &kept.calibrated, NULL});
    kept.unit = kept.next = -1;
    g_array_append_val(inspection->attempts, kept);
}

void inspection_add_to_trail(struct inspection *inspection, const struct trail_entry *entry)
{
    struct trail_entry kept = *entry;

    keep_texts(inspection, (const char **[]){&kept.time, &kept.by, &kept.detail, &kept.note, NULL});
    g_array_append_val(inspection->trail, kept);
}

/* For tables of numbers by serial, in which a missing one is -1. */
static int number_of(GHashTable *table, const char *serial)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(table, serial)) - 1;
}

static void set_number(GHashTable *table, const char *serial, guint number)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): GLib's way to keep a number in a table */
    g_hash_table_insert(table, (char *)serial, GUINT_TO_POINTER(number + 1));
}

static struct place *place_of(const struct inspection *inspection, const char *serial)
{
    int number = number_of(inspection->place_by_serial, serial);

    return number < 0 ? NULL : &g_array_index(inspection->places, struct place, number);
}

static struct attempt *attempt_at(struct inspection *inspection, size_t place)
{
    return &g_array_index(inspection->attempts, struct attempt, place);
}

const struct lot_unit *inspection_find(const struct inspection *inspection, const char *serial)
{
    const struct place *place = place_of(inspection, serial);

    return place && place->unit >= 0 ? inspection_unit(inspection, place->unit) : NULL;
}

bool inspection_holds(const struct inspection *inspection, const char *serial)
{
    return g_ptr_array_find_with_equal_func(inspection->held, serial, label_equal, NULL);
}

enum standing inspection_admits(const struct inspection *inspection, const char *serial)
{
    if (!serial)
        return STANDING_NO_SERIAL;
    if (inspection->listed->len && !g_hash_table_contains(inspection->on_list, serial))
        return STANDING_NOT_LISTED;
    if (inspection->pattern &&
        !(g_utf8_validate(serial, -1, NULL) && g_regex_match(inspection->pattern, serial, 0, NULL)))
        return STANDING_OFF_PATTERN;
    if (inspection->places->len >= inspection->lot->size && !place_of(inspection, serial))
        return STANDING_OVER_SIZE;
    return STANDING_COUNTS;
}

/* What version 1 of the store held keeps the rules that it was counted by. */
static bool by_first_rules(const struct inspection *inspection, bool detailed)
{
    return !detailed && !inspection->lot->limits;
}

static enum standing standing_of(const struct inspection *inspection, const struct attempt *attempt)
{
    const struct lot *lot = inspection->lot;
    bool saw_something = (attempt_saw_defect(attempt) || attempt->doubts) &&
                         !by_first_rules(inspection, attempt->detailed);

    if (attempt->late)
        return STANDING_LATE;
    if (!label_equal(attempt->module, lot->module))
        return STANDING_OTHER_MODULE;
    if (attempt->simulated != lot->simulated)
        return attempt->simulated ? STANDING_SIMULATED : STANDING_REAL;
    if (attempt->kind == ATTEMPT_DISMISSAL)
        return STANDING_DISMISSAL;
    if (attempt->verdict == VERDICT_ERROR && !saw_something)
        return STANDING_RIG_ERROR;
    return inspection_admits(inspection, attempt->serial);
}

static void give_place(struct inspection *inspection, int at)
{
    const char *serial = attempt_at(inspection, at)->serial;
    struct place *place = place_of(inspection, serial);

    if (place) {
        attempt_at(inspection, place->tail)->next = at;
        place->tail = at;
        return;
    }
    set_number(inspection->place_by_serial, serial, inspection->places->len);
    g_array_append_vals(inspection->places, &(struct place){at, at, -1}, 1);
}

static void give_places(struct inspection *inspection)
{
    g_autoptr(GHashTable) dismissed_at = g_hash_table_new(label_hash, label_equal);

    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = attempt_at(inspection, i);

        if (attempt->serial && attempt->kind == ATTEMPT_DISMISSAL && !attempt->late)
            set_number(dismissed_at, attempt->serial, i);
    }
    for (int i = 0; i < (int)inspection->attempts->len; i++) {
        struct attempt *attempt = attempt_at(inspection, i);

        attempt->standing = standing_of(inspection, attempt);
        inspection->by_standing[attempt->standing]++;
        inspection->runs += attempt->kind == ATTEMPT_RUN;
        if (attempt->standing == STANDING_COUNTS ||
            (attempt->standing == STANDING_RIG_ERROR && attempt_made_no_contact(attempt) &&
             !by_first_rules(inspection, attempt->detailed) &&
             inspection_admits(inspection, attempt->serial) == STANDING_COUNTS &&
             number_of(dismissed_at, attempt->serial) < i))
            give_place(inspection, i);
    }
}

/* Links the attempts that count to the next unit. False if there is none. */
static bool link_to_unit(struct inspection *inspection, struct place *place)
{
    for (int at = place->head; at >= 0; at = attempt_at(inspection, at)->next)
        if (attempt_at(inspection, at)->standing == STANDING_COUNTS)
            place->unit = attempt_at(inspection, at)->unit = (int)inspection->units->len;
    return place->unit >= 0;
}

/* A unit that once worked may have died since. */
static bool ends_with_no_contact(const struct inspection *inspection, const struct place *place)
{
    const struct attempt *last = NULL;

    for (int at = place->head; at >= 0; at = inspection_attempt(inspection, at)->next) {
        const struct attempt *attempt = inspection_attempt(inspection, at);

        if (attempt->kind == ATTEMPT_RUN &&
            (!last || g_strcmp0(attempt->started, last->started) >= 0))
            last = attempt;
    }
    return last && last->standing == STANDING_RIG_ERROR;
}

static void count_unit(struct inspection *inspection, const struct lot_unit *unit, bool in_sample)
{
    inspection->by_outcome[unit->outcome]++;
    inspection->retests += MAX(unit->runs - 1, 0);
    inspection->first_pass += unit->first_pass;
    inspection->final_pass +=
        unit->outcome == OUTCOME_PASSED || unit->outcome == OUTCOME_PASSED_ON_RETEST;
    inspection->defective += unit->major || unit->minor;
    if (!in_sample) {
        inspection->failed_beyond_sample += unit->major || unit->minor;
        return;
    }
    inspection->sampled++;
    inspection->nonconforming += unit->major;
    inspection->minor += unit->minor;
    inspection->unresolved += unit->outcome == OUTCOME_UNRESOLVED;
    inspection->conforming += unit->outcome == OUTCOME_PASSED;
}

static bool doubt_bars_acceptance(const struct inspection *inspection)
{
    for (int64_t i = 0; i < inspection->sampled; i++) {
        const struct lot_unit *unit = inspection_unit(inspection, i);

        if (unit->outcome == OUTCOME_UNRESOLVED && !by_first_rules(inspection, unit->detailed))
            return true;
    }
    return inspection->held->len > 0;
}

static enum decision decision_of(const struct inspection *inspection)
{
    const struct lot *lot = inspection->lot;
    int64_t could_still_fail = inspection->untested + inspection->unresolved;
    int64_t room = lot->plan.accept - inspection->nonconforming;

    if (lot->two_classes)
        room = MIN(room, lot->minor_accept - inspection->minor);
    if (lot->closed)
        return lot->decision;
    if (lot->scheme == SCHEME_SCREENING)
        return could_still_fail || inspection->held->len ? DECISION_PENDING : DECISION_SCREENED;
    if (room < 0)
        return DECISION_REJECTED;
    if (inspection->conforming + inspection->by_outcome[OUTCOME_MINOR_DEFECT] > 0 &&
        could_still_fail <= room && !doubt_bars_acceptance(inspection))
        return DECISION_ACCEPTED;
    return DECISION_PENDING;
}

void inspection_decide(struct inspection *inspection)
{
    struct unit_judge judge = {inspection->lot, inspection->attempts, inspection->strings, NULL};
    int64_t sample = inspection->lot->plan.sample;

    give_places(inspection);
    for (guint i = 0; i < inspection->places->len; i++) {
        struct place *place = &g_array_index(inspection->places, struct place, i);
        struct lot_unit unit = {.serial = attempt_at(inspection, place->head)->serial};

        if (link_to_unit(inspection, place)) {
            unit = unit_judge_attempts(&judge, place->head);
            g_array_append_val(inspection->units, unit);
            count_unit(inspection, &unit, i < sample);
        }
        if (!unit.major && ends_with_no_contact(inspection, place))
            g_ptr_array_add(inspection->held, (char *)unit.serial);
    }
    unit_judge_clear(&judge);
    inspection->untested = sample - inspection->sampled;
    inspection->decision = decision_of(inspection);
}
