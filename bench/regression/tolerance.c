#include "bench/regression/tolerance.h"

#include "bench/base/text.h"

#include <string.h>

/* From the widest rule to the narrowest; a longer name is narrower still. */
enum { FITS_NOT, FITS_ALL, FITS_STATUS, FITS_NAME };

static size_t fit(const struct tolerance_rule *rule, const struct check *check)
{
    const char *info = status_names[STATUS_INFO];

    if (rule->length == 0)
        return FITS_ALL;
    if (rule->length == strlen(info) && strncmp(rule->name, info, rule->length) == 0)
        return check->status == STATUS_INFO ? FITS_STATUS : FITS_NOT;
    if (strncmp(rule->name, check->id, rule->length) == 0 && strchr(".", check->id[rule->length]))
        return FITS_NAME + rule->length;
    return FITS_NOT;
}

static bool check_name(const struct tolerance_rule *rule, const struct record *baseline,
                       struct error *error)
{
    g_autofree char *name = g_strndup(rule->name, rule->length);
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    if (!*name || strcmp(name, status_names[STATUS_INFO]) == 0)
        return true;
    for (guint i = 0; i < baseline->checks->len; i++) {
        const struct check *check = baseline->checks->pdata[i];

        if (fit(rule, check) != FITS_NOT)
            return true;
        g_ptr_array_add(ids, (char *)check->id);
    }
    const char *closest = text_closest(name, (const char *const *)ids->pdata);
    return error_set(error, ERROR_INPUT,
                     "--tolerance: the baseline has no check or group '%s'; %s%s%s", name,
                     closest ? "did you mean " : "give one of its ids, the start of one, or info",
                     closest ? closest : "", closest ? "?" : "");
}

/* A bare 5 or 0.05 could each be meant as 5 %, so the sign is required. */
static bool parse_rule(const char *text, struct tolerance_rule *rule, struct error *error)
{
    const char *equals = strrchr(text, '=');
    struct quantity amount;
    struct error refusal = {0};

    if (equals == text || !quantity_parse(equals ? equals + 1 : text, &amount, &refusal) ||
        strcmp(amount.unit, "%") != 0 || amount.value < 0)
        return error_set(error, ERROR_INPUT,
                         "--tolerance '%s' is not a percentage from 0 up; write it like 5%%, 2.5%% "
                         "or backlight.Vf=5%%",
                         text);
    *rule = (struct tolerance_rule){text, equals ? (size_t)(equals - text) : 0, amount.value};
    return true;
}

bool tolerance_parse(const char *const *texts, const struct record *baseline,
                     struct tolerance *tolerance, struct error *error)
{
    for (tolerance->count = 0; texts[tolerance->count]; tolerance->count++) {
        if (tolerance->count == TOLERANCE_MAX_RULES)
            return error_set(error, ERROR_INPUT,
                             "--tolerance may be given %d times; name groups of checks",
                             TOLERANCE_MAX_RULES);

        struct tolerance_rule *rule = &tolerance->rules[tolerance->count];
        if (!parse_rule(texts[tolerance->count], rule, error) || !check_name(rule, baseline, error))
            return false;
    }
    return true;
}

double tolerance_for(const struct tolerance *tolerance, const struct check *check)
{
    size_t best = FITS_ALL;
    double part = 0;

    for (int i = 0; i < tolerance->count; i++) {
        size_t narrowness = fit(&tolerance->rules[i], check);

        if (narrowness >= best) {
            best = narrowness;
            part = tolerance->rules[i].part;
        }
    }
    return part;
}
