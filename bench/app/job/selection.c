#include "bench/app/job/selection.h"

#include "bench/base/text.h"

#include <string.h>

static bool selects_all(const char *const *only)
{
    return only == NULL || only[0] == NULL;
}

/* "timing" covers "timing.8bit.twhE", and so does "timing.8bit"; "timing.8" does not. */
static bool covers(const char *prefix, const char *id)
{
    size_t length = strlen(prefix);

    return g_ascii_strncasecmp(prefix, id, length) == 0 &&
           (id[length] == '\0' || id[length] == '.');
}

/* The reset suite decides the reset pulse and reset time rows, whose ids start with "timing". */
static bool is_reset_row(const char *id)
{
    return covers("timing", id) && (g_str_has_suffix(id, ".tRW") || g_str_has_suffix(id, ".tR"));
}

static bool entry_needs_suite(const char *entry, const char *suite)
{
    return covers(suite, entry) || (strcmp(suite, "reset") == 0 && is_reset_row(entry));
}

bool selection_needs_suite(const char *const *only, const char *suite)
{
    if (selects_all(only) || strcmp(suite, "contact") == 0)
        return true;
    for (; *only != NULL; only++)
        if (entry_needs_suite(*only, suite))
            return true;
    return false;
}

bool selection_validate(const char *const *only, const struct plan *plan, struct error *error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    for (size_t i = 0; i < plan->step_count; i++)
        g_ptr_array_add(names, (void *)plan->steps[i].suite);

    const char *const *suites = (const char *const *)names->pdata;
    for (; only != NULL && *only != NULL; only++) {
        g_autofree char *group = g_strndup(*only, strcspn(*only, "."));

        if (text_index(group, suites) < 0) {
            g_autofree char *cure = text_suggest(group, suites);
            return error_set(error, ERROR_INPUT, "--only %s: plan %s has no suite '%s'; %s", *only,
                             plan->name, group, cure);
        }
    }
    return true;
}

static bool entry_keeps(const char *entry, const struct check *check)
{
    return covers(entry, check->id) ||
           (g_ascii_strcasecmp(entry, "reset") == 0 && is_reset_row(check->id));
}

static bool is_kept(const char *const *only, const struct check *check)
{
    for (; *only != NULL; only++)
        if (entry_keeps(*only, check))
            return true;
    return covers("contact", check->id) || strcmp(check->id, "supply.over-current") == 0;
}

/* A row with no limit counts if it was measured, but not for merely being listed. */
static bool is_result(const struct check *check)
{
    if (check->status == STATUS_INFO)
        return check->observed || !isnan(check->value);
    return check->status != STATUS_UNTESTED;
}

static bool was_decided(const char *entry, const struct record *record)
{
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        if (entry_keeps(entry, check) && is_result(check))
            return true;
    }
    return false;
}

void selection_apply(const char *const *only, struct record *record)
{
    if (selects_all(only))
        return;

    for (guint i = record->checks->len; i-- > 0;) {
        struct check *check = record->checks->pdata[i];

        if (is_kept(only, check))
            continue;
        if (check->status == STATUS_FAIL)
            record_warn(record, "%s was not selected, but ran beside what was, and failed: %s",
                        check->id, check->reason);
        g_hash_table_remove(record->by_id, check->id);
        g_ptr_array_remove_index(record->checks, i);
    }

    for (; *only != NULL; only++) {
        struct check missing = check_blank(record_printf(record, "only.%s", *only), *only);

        missing.status = STATUS_INCONCLUSIVE;
        missing.reason = "--only asked for it, but this run decided no check of that name";
        if (!was_decided(*only, record))
            record_add(record, &missing);
    }
}
