#include "reports/wording.h"

#include "bench/record/aspect.h"

enum { SIGNIFICANT_DIGITS = 4, MARGIN_DIGITS = 3, UNCERTAINTY_DIGITS = 2, MOST_DECIMALS = 9 };
enum { LONG_NANOSECONDS = 100000 };

struct phrase phrase_printf(const char *format, ...)
{
    struct phrase phrase;
    va_list arguments;

    va_start(arguments, format);
    g_vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

static int decimals_for(double value, int digits)
{
    if (value == 0)
        return 0;
    int decimals = digits - 1 - (int)floor(log10(fabs(value)));
    return CLAMP(decimals, 0, MOST_DECIMALS);
}

static struct phrase with_unit(struct phrase number, const char *unit)
{
    return unit != NULL && *unit != '\0' ? phrase_printf("%s %s", number.text, unit) : number;
}

/* Timing rows are all in ns, however long a host dawdled. */
static bool is_long_time(double value, const char *unit)
{
    return g_strcmp0(unit, "ns") == 0 && isfinite(value) && fabs(value) >= LONG_NANOSECONDS;
}

static struct phrase number_of_digits(double value, int digits, const char *unit)
{
    if (!isfinite(value))
        return (struct phrase){""};
    if (is_long_time(value, unit))
        return phrase_printf("%s",
                             quantity_text(value * quantity_scale(unit), DIMENSION_TIME).text);

    struct phrase number = phrase_printf("%.*f", decimals_for(value, digits), value + 0.0);
    if (strchr(number.text, '.') != NULL) {
        char *last = number.text + strlen(number.text) - 1;

        while (*last == '0')
            *last-- = '\0';
        if (*last == '.')
            *last = '\0';
    }
    return with_unit(number, unit);
}

struct phrase wording_number(double value, const char *unit)
{
    return number_of_digits(value, SIGNIFICANT_DIGITS, unit);
}

static struct phrase range(double low, double high, const char *unit, const char *from,
                           const char *up_to)
{
    if (low == high)
        return wording_number(low, unit);
    bool one_unit = !is_long_time(low, unit) && !is_long_time(high, unit);
    if (isfinite(low) && isfinite(high))
        return phrase_printf("%s to %s", wording_number(low, one_unit ? NULL : unit).text,
                             wording_number(high, unit).text);
    if (isfinite(low))
        return phrase_printf("%s %s", from, wording_number(low, unit).text);
    return phrase_printf("%s %s", up_to, wording_number(high, unit).text);
}

struct phrase wording_measured(const struct check *check)
{
    if (isfinite(check->low) || isfinite(check->high))
        return range(check->low, check->high, check->unit, "≥", "≤");
    if (!isfinite(check->value) || !isfinite(check->uncertainty) || check->uncertainty <= 0 ||
        is_long_time(check->value, check->unit))
        return wording_number(check->value, check->unit);

    int decimals = decimals_for(check->uncertainty, UNCERTAINTY_DIGITS);
    return with_unit(
        phrase_printf("%.*f ± %.*f", decimals, check->value, decimals, check->uncertainty),
        check->unit);
}

struct phrase wording_limit(const struct check *check)
{
    if (isfinite(check->min) || isfinite(check->max))
        return range(check->min, check->max, check->unit, "min", "max");
    if (isfinite(check->typ))
        return phrase_printf("typ %s", wording_number(check->typ, check->unit).text);
    return (struct phrase){""};
}

struct phrase wording_margin(const struct check *check)
{
    double margin = check_proven_margin(check);

    return phrase_printf("%s%s", isfinite(margin) && margin > 0 ? "+" : "",
                         number_of_digits(margin, MARGIN_DIGITS, check->unit).text);
}

char *wording_figures(const struct check *check)
{
    struct phrase measured = wording_measured(check);
    struct phrase limit = wording_limit(check);
    GString *text = g_string_new(NULL);

    if (*measured.text)
        g_string_append_printf(text, "%s %s%s", check->is_need ? "the module needs" : "measured",
                               measured.text, *limit.text ? "; " : "");
    if (*limit.text)
        g_string_append_printf(text, "%s %s", check->datasheet_row ? "datasheet" : "expected",
                               limit.text);
    if (*limit.text && check->source)
        g_string_append_printf(text, " (%s)", check->source);
    return g_string_free(text, FALSE);
}

char *wording_finding(const struct check *check)
{
    g_autofree char *figures = wording_figures(check);
    const char *why = check->reason ? check->reason : figures;
    bool starts_with_symbol = check->symbol != NULL && g_str_has_prefix(why, check->symbol) &&
                              why[strlen(check->symbol)] == ':';

    if (*why == '\0')
        return g_strdup(check->name);
    if (g_str_has_prefix(why, check->name))
        return g_strdup(why);
    return g_strconcat(check->name, starts_with_symbol ? ", " : ": ", why, NULL);
}

struct phrase wording_proven(const struct record *record)
{
    struct tally tally = record_tally(record);

    return phrase_printf("%d of %d datasheet rows proven", tally.proven, tally.rows);
}

struct phrase wording_decidable(const struct record *record)
{
    struct tally tally = record_tally(record);

    if (tally.decidable == tally.rows)
        return (struct phrase){""};
    return phrase_printf("%d of the %d row%s that a bench can decide", tally.proven,
                         tally.decidable, tally.decidable == 1 ? "" : "s");
}

struct phrase wording_rows(const struct record *record)
{
    struct phrase decidable = wording_decidable(record);

    return phrase_printf("%s%s%s", decidable.text, *decidable.text ? "; in all, " : "",
                         wording_proven(record).text);
}

struct phrase wording_aspects(const struct record *record)
{
    g_autofree char *seen = aspects_text(record_seen(record));
    g_autofree char *unseen = aspects_text(record_unseen(record));

    if (record->capture.name != NULL)
        return (struct phrase){""};
    return phrase_printf("seen: %s%s%s", *seen ? seen : "nothing", *unseen ? "; not seen: " : "",
                         unseen);
}

struct phrase wording_counts(const char *const *names, const int *counts)
{
    struct phrase list = {""};

    for (int i = 0; names[i] != NULL; i++)
        if (counts[i] > 0)
            list =
                phrase_printf("%s%s%d %s", list.text, *list.text ? ", " : "", counts[i], names[i]);
    return list;
}

struct phrase wording_runs(const struct record *record)
{
    int runs = 0;

    for (enum verdict verdict = 0; verdict <= VERDICT_ERROR; verdict++)
        runs += record->runs_by_verdict[verdict];
    if (runs == 0)
        return (struct phrase){""};
    return phrase_printf("%d run%s: %s", runs, runs == 1 ? "" : "s",
                         wording_counts(verdict_names, record->runs_by_verdict).text);
}

struct phrase wording_repeatability(const struct check *check)
{
    const struct repeatability *repeat = &check->repeat;

    if (repeat->values < 2)
        return (struct phrase){""};
    if (repeat->lowest == repeat->highest)
        return phrase_printf("always %s", wording_number(repeat->mean, check->unit).text);
    return phrase_printf("mean %s, deviation %s, %s",
                         wording_number(repeat->mean, check->unit).text,
                         number_of_digits(repeat->deviation, UNCERTAINTY_DIGITS, check->unit).text,
                         range(repeat->lowest, repeat->highest, check->unit, "", "").text);
}

char *wording_cause(const struct record *record)
{
    const struct check *cause = record_cause(record);

    if (record->verdict == VERDICT_PASS)
        return NULL;
    if (record->error != NULL)
        return g_strdup(record->error);
    if (cause == NULL)
        return g_strdup("nothing was observed that could prove a pass");
    g_autofree char *finding = wording_finding(cause);
    return g_strconcat(cause->status == STATUS_UNTESTED ? "--strict, and untested: " : "", finding,
                       NULL);
}

static void group_free(void *item)
{
    struct group *group = item;

    g_free(group->name);
    g_ptr_array_unref(group->checks);
    g_free(group);
}

static struct group *group_of(GPtrArray *groups, const char *id)
{
    g_autofree char *name = g_strndup(id, strcspn(id, "."));

    for (guint i = 0; i < groups->len; i++) {
        struct group *group = groups->pdata[i];

        if (strcmp(group->name, name) == 0)
            return group;
    }
    struct group *group = g_new0(struct group, 1);
    group->name = g_steal_pointer(&name);
    group->checks = g_ptr_array_new();
    g_ptr_array_add(groups, group);
    return group;
}

GPtrArray *wording_groups(const struct record *record)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func(group_free);

    for (guint i = 0; i < record->checks->len; i++) {
        struct check *check = record->checks->pdata[i];
        struct group *group = group_of(groups, check->id);

        g_ptr_array_add(group->checks, check);
        group->by_status[check->status]++;
    }
    return groups;
}

GPtrArray *wording_untested(const struct record *record, const struct need *need)
{
    GPtrArray *checks = g_ptr_array_new();

    for (guint i = 0; i < record->checks->len; i++) {
        struct check *check = record->checks->pdata[i];

        if (check->status == STATUS_UNTESTED && need_named(check->needs) == need)
            g_ptr_array_add(checks, check);
    }
    return checks;
}
