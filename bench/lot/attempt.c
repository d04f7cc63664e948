#include "bench/lot/attempt.h"

#include "bench/base/text.h"
#include "bench/lot/limits.h"
#include "bench/record/aspect.h"

#include <string.h>

const char *const standing_names[] = {
    [STANDING_COUNTS] = "counts",
    [STANDING_DISMISSAL] = "dismissal",
    [STANDING_RIG_ERROR] = "rig error or abort",
    [STANDING_OTHER_MODULE] = "another module",
    [STANDING_SIMULATED] = "simulated, in a real lot",
    [STANDING_REAL] = "real, in a simulated lot",
    [STANDING_NO_SERIAL] = "no serial",
    [STANDING_NOT_LISTED] = "serial not on the lot's list",
    [STANDING_OFF_PATTERN] = "serial does not match the lot's pattern",
    [STANDING_OVER_SIZE] = "more serials than the lot has units",
    [STANDING_LATE] = "filed after the lot was closed",
};
const char *const attempt_kind_names[] = {"run", "major defect", "minor defect", "dismissal", NULL};

/* How the contact suite's error starts, in the records of every release. */
#define NO_CONTACT "nothing makes contact"

bool aspects_parse(const char *text, unsigned *aspects, struct error *error)
{
    g_auto(GStrv) names = g_strsplit_set(text, ", ", -1);

    *aspects = 0;
    for (char **name = names; *name; name++) {
        int aspect = text_index(*name, aspect_names);

        if (aspect >= 0) {
            *aspects |= ASPECT_BIT(aspect);
        } else if (**name) {
            g_autofree char *cure = text_suggest(*name, aspect_names);

            return error_set(error, ERROR_INPUT, "there is no aspect \"%s\"; %s", *name, cure);
        }
    }
    return true;
}

/* The rows of one backlight among several are "backlight.VARIANT.ROW". */
bool record_lacks_variant(const struct record *record)
{
    const char *first = NULL;

    if (record->variant || record_seen(record) & ASPECT_BIT(ASPECT_BACKLIGHT) ||
        record_find(record, EVERY_COLOUR_ID))
        return false;
    for (guint i = 0; i < record->checks->len; i++) {
        const char *id = ((const struct check *)record->checks->pdata[i])->id;
        const char *row = strrchr(id, '.');

        if (aspect_of(id) != ASPECT_BACKLIGHT || row == strchr(id, '.'))
            continue;
        if (!first)
            first = id;
        if (strncmp(first, id, row + 1 - id) != 0)
            return true;
    }
    return false;
}

static unsigned skimmed_aspects(const struct record *record)
{
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        if (check->status == STATUS_UNTESTED && g_str_has_prefix(check->id, "visual."))
            return ASPECT_BIT(ASPECT_GLASS) & record_seen(record);
    }
    return 0;
}

unsigned record_not_fully_seen(const struct record *record)
{
    return record_unseen(record) | skimmed_aspects(record);
}

/* An EL lamp, which has neither Vf nor If, is never lit: to name it is all that a run can do. */
static bool names_unlit_variant(const struct record *record)
{
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];
        bool of_an_led = g_str_has_suffix(check->id, ".Vf") || g_str_has_suffix(check->id, ".If");

        /* Older records have no `other_variant`, and give such a row as info with no value. */
        if (of_an_led && (check->status != STATUS_INFO || !isnan(check->value)))
            return false;
    }
    return record->variant != NULL;
}

static GString *ids_with(const struct record *record, enum status status)
{
    GString *list = g_string_new(NULL);

    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        if (check->status == status)
            g_string_append_printf(list, "%s\n", check->id);
    }
    return list;
}

/* Frees the list. An empty one is NULL. */
static const char *keep_list(GStringChunk *strings, GString *list)
{
    g_autoptr(GString) taken = list;

    return taken->len ? g_string_chunk_insert_const(strings, taken->str) : NULL;
}

static GString *passed_list(const struct record *record)
{
    GString *list = ids_with(record, STATUS_PASS);
    unsigned seen = record_seen(record);

    if (names_unlit_variant(record))
        seen |= ASPECT_BIT(ASPECT_BACKLIGHT);
    for (int aspect = 0; aspect < ASPECT_COUNT; aspect++)
        if (seen & ASPECT_BIT(aspect))
            g_string_append_printf(list, SEEN_PREFIX "%s\n", aspect_names[aspect]);
    return list;
}

/* A record that was made outside a lot does not doubt its own backlight. */
static GString *doubt_list(const struct record *record)
{
    GString *list = ids_with(record, STATUS_INCONCLUSIVE);

    if (record->verdict != VERDICT_ERROR && record_lacks_variant(record) &&
        !record_find(record, SEEN_PREFIX "backlight"))
        g_string_append(list, SEEN_PREFIX "backlight\n");
    return list;
}

static GString *warning_list(const struct record *record)
{
    GString *list = g_string_new(NULL);

    for (guint i = 0; i < record->warnings->len; i++) {
        g_autofree char *line = g_strdup(record->warnings->pdata[i]);

        g_string_append_printf(list, "%s\n", g_strdelimit(line, "\n", ' '));
    }
    return list;
}

/* An abort must not hide that a check had already failed. */
static const struct check *cause_or_first_failure(const struct record *record)
{
    struct record unfinished = *record;

    if (record->verdict == VERDICT_ERROR)
        unfinished.verdict = VERDICT_FAIL;
    return record_cause(&unfinished);
}

struct attempt attempt_of_record(const struct record *record, GStringChunk *strings)
{
    struct tally tally = record_tally(record);
    const struct check *cause = cause_or_first_failure(record);
    g_autofree char *limits = record->module.hash ? limits_of_record(record) : NULL;

    return (struct attempt){
        .run_id = record->run_id,
        .lot = record->lot,
        .serial = record->serial,
        .module = record->module.name,
        .started = record->started,
        .plan = record->plan.name,
        .rig = record->rig.name,
        .host = record->host,
        .operator_name = record->operator_name,
        .cause_key = cause ? cause->id : NULL,
        .cause_pins = cause ? cause->pins : NULL,
        .verdict = record->verdict,
        .simulated = record->simulated,
        .rows = tally.rows,
        .proven = tally.proven,
        .doubts = keep_list(strings, doubt_list(record)),
        .detailed = true,
        .buses = record->buses,
        .variant = record->variant,
        .calibrated = record->calibrated,
        .seen = record_seen(record),
        .unseen = record_unseen(record),
        .skimmed = skimmed_aspects(record),
        .profile_hash = record->module.hash,
        .limits = limits ? g_string_chunk_insert_const(strings, limits) : NULL,
        .plan_hash = record->plan.hash,
        .passed = keep_list(strings, passed_list(record)),
        .warnings = keep_list(strings, warning_list(record)),
    };
}

bool attempt_saw_defect(const struct attempt *attempt)
{
    return attempt->verdict == VERDICT_FAIL ||
           (attempt->verdict == VERDICT_ERROR && attempt->cause_key);
}

bool attempt_made_no_contact(const struct attempt *attempt)
{
    return attempt->kind == ATTEMPT_RUN && attempt->verdict == VERDICT_ERROR && attempt->cause &&
           g_str_has_prefix(attempt->cause, NO_CONTACT);
}

bool attempt_passed(const struct attempt *attempt, const char *check_id)
{
    size_t length = strlen(check_id);

    for (const char *at = attempt->passed; at && (at = strstr(at, check_id)) && *at; at++)
        if ((at == attempt->passed || at[-1] == '\n') && at[length] == '\n')
            return true;
    return false;
}
