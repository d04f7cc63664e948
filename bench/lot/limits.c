#include "bench/lot/limits.h"

#include <math.h>

/* The fields of a line, with tabs between. A limit that is not set is empty. */
enum { ID, LOW, HIGH, UNIT, FIELDS };

static void append_limit(GString *text, double limit)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append_printf(
        text, "\t%s", isnan(limit) ? "" : g_ascii_formatd(number, sizeof number, "%.6g", limit));
}

static void append_row(GString *text, const struct check *check)
{
    bool is_criterion = g_str_has_prefix(check->id, "cosmetic.");

    if (!check->datasheet_row || (isnan(check->min) && isnan(check->max) && !is_criterion))
        return;
    g_string_append(text, check->id);
    append_limit(text, check->min);
    append_limit(text, check->max);
    g_string_append_printf(text, "\t%s\n", check->unit ? check->unit : "");
}

char *limits_of_profile(const struct profile *profile)
{
    GString *text = g_string_new(NULL);

    for (size_t i = 0; i < profile->row_count; i++) {
        struct check check = check_from_row(&profile->rows[i]);

        if (!profile->rows[i].untested)
            append_row(text, &check);
    }
    return g_string_free(text, FALSE);
}

char *limits_of_record(const struct record *record)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < record->checks->len; i++)
        append_row(text, record->checks->pdata[i]);
    return g_string_free(text, FALSE);
}

static GPtrArray *read_rows(const char *limits)
{
    GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_auto(GStrv) texts = g_strsplit(limits, "\n", -1);

    for (char **line = texts; *line; line++) {
        g_auto(GStrv) row = g_strsplit(*line, "\t", FIELDS);

        if (g_strv_length(row) == FIELDS)
            g_ptr_array_add(rows, g_steal_pointer(&row));
    }
    return rows;
}

static char **find_row(const GPtrArray *rows, const char *id)
{
    for (guint i = 0; i < rows->len; i++)
        if (g_str_equal(((char **)rows->pdata[i])[ID], id))
            return rows->pdata[i];
    return NULL;
}

static bool differs(char **before, char **after)
{
    return !before || !after || !g_strv_equal((const char **)before, (const char **)after);
}

static double limit_or(const char *text, double none)
{
    return *text ? g_ascii_strtod(text, NULL) : none;
}

/* Most times' `min` is what a host must grant, and there it is a larger one that is looser. */
static bool is_looser(char **before, char **after)
{
    if (!before || !after)
        return !after;

    double was = limit_or(before[LOW], -INFINITY), now = limit_or(after[LOW], -INFINITY);
    return !g_str_equal(before[UNIT], after[UNIT]) ||
           (g_str_has_prefix(before[ID], "timing.") ? now != was : now < was) ||
           limit_or(after[HIGH], INFINITY) > limit_or(before[HIGH], INFINITY);
}

static void append_range(GString *text, char **row)
{
    if (!row)
        g_string_append(text, "no limit");
    else if (*row[LOW] && *row[HIGH])
        g_string_append_printf(text, "%s to %s %s", row[LOW], row[HIGH], row[UNIT]);
    else if (*row[LOW] || *row[HIGH])
        g_string_append_printf(text, "%s %s%s %s", *row[LOW] ? "min" : "max", row[LOW], row[HIGH],
                               row[UNIT]);
    else
        g_string_append(text, "judged by eye");
}

static void append_change(GString *text, char **before, char **after)
{
    g_string_append_printf(text, "%s%s: ", text->len ? "; " : "", (before ? before : after)[ID]);
    append_range(text, before);
    g_string_append(text, ", now ");
    append_range(text, after);
}

static char *list_rows(const char *before, const char *after, int most,
                       bool (*chosen)(char **before, char **after))
{
    g_autoptr(GPtrArray) old = read_rows(before), new = read_rows(after);
    GString *text = g_string_new(NULL);
    int count = 0;

    for (guint i = 0; i < old->len; i++) {
        char **row = old->pdata[i], **now = find_row(new, row[ID]);

        if (chosen(row, now) && ++count <= most)
            append_change(text, row, now);
    }
    for (guint i = 0; i < new->len; i++) {
        char **row = new->pdata[i];

        if (!find_row(old, row[ID]) && chosen(NULL, row) && ++count <= most)
            append_change(text, NULL, row);
    }
    if (count > most)
        g_string_append_printf(text, "; and %d more", count - most);
    return g_string_free(text, count == 0);
}

char *limits_changes(const char *before, const char *after, int most)
{
    return list_rows(before, after, most, differs);
}

char *limits_loosened(const char *before, const char *after, int most)
{
    return list_rows(before, after, most, is_looser);
}
