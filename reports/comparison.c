#include "reports/comparison.h"

#include "bench/base/text.h"
#include "reports/junit_xml.h"
#include "reports/plain.h"
#include "reports/terminal.h"
#include "reports/wording.h"

static const char *id_of(const struct change *change)
{
    return change->after ? change->after->id : change->before->id;
}

/* "pass, 4.012 ± 0.008 V, margin +0.18 V" */
static void append_side(GString *out, const struct check *check, bool with_limit)
{
    if (check == NULL) {
        g_string_append(out, "absent");
        return;
    }
    struct phrase measured = wording_measured(check);
    struct phrase margin = wording_margin(check);

    g_string_append(out, status_names[check->status]);
    if (*measured.text)
        g_string_append_printf(out, ", %s%s", check->is_need ? "needs " : "", measured.text);
    if (with_limit)
        g_string_append_printf(out, ", limit %s", wording_limit(check).text);
    if (*margin.text)
        g_string_append_printf(out, ", margin %s", margin.text);
}

static char *describe(const struct change *change)
{
    g_autoptr(GString) text = g_string_new("was ");

    append_side(text, change->before, change->kind == CHANGE_LIMIT);
    g_string_append(text, "; is ");
    append_side(text, change->after, change->kind == CHANGE_LIMIT);
    if (change->tolerated)
        g_string_append(text, " (within the tolerance)");
    if (change->regression && change->after != NULL && change->after->reason != NULL)
        g_string_append_printf(text, " (%s)", change->after->reason);
    return plain_line(text->str);
}

static char *conclude(const struct comparison *comparison)
{
    const struct record *was = comparison->baseline;
    const struct record *now = comparison->current;

    if (now->verdict == VERDICT_ERROR)
        return g_strdup_printf("the new run ended in an error: %s",
                               now->error ? now->error : "no cause is recorded");

    struct phrase counts = wording_counts(change_names, comparison->by_kind);
    g_autofree char *tolerated =
        comparison->tolerated ? g_strdup_printf(" (%d within the tolerance)", comparison->tolerated)
                              : g_strdup("");
    return g_strdup_printf(
        "%s%s%s%d unchanged; verdict was %s and is %s; rows proven were %d and are %d", counts.text,
        tolerated, *counts.text ? ", " : "", comparison->by_kind[CHANGE_NONE],
        verdict_names[was->verdict], verdict_names[now->verdict], record_tally(was).proven,
        record_tally(now).proven);
}

static void print_changes(FILE *out, const struct comparison *comparison, enum change_kind kind)
{
    for (guint i = 0; i < comparison->changes->len; i++) {
        const struct change *change = &g_array_index(comparison->changes, struct change, i);

        if (change->kind != kind)
            continue;
        g_autofree char *id = plain_line(id_of(change));
        g_autofree char *text = describe(change);
        enum tone tone = change->regression      ? TONE_BAD
                         : kind == CHANGE_BETTER ? TONE_GOOD
                                                 : TONE_STRONG;

        terminal_print(out, tone, "%s", change_names[kind]);
        fprintf(out, "  %s\n      %s\n", id, text);
    }
}

void comparison_print(FILE *out, const struct comparison *comparison)
{
    static const char *const headlines[] = {
        [VERDICT_PASS] = "NO REGRESSION",
        [VERDICT_FAIL] = "REGRESSION",
        [VERDICT_ERROR] = "NOT COMPARED",
    };
    enum verdict verdict = comparison_verdict(comparison);
    g_autofree char *conclusion = conclude(comparison);
    g_autofree char *plain = plain_line(conclusion);

    for (guint i = 0; i < comparison->differences->len; i++) {
        g_autofree char *difference = plain_line(comparison->differences->pdata[i]);

        fprintf(out, "note: %s\n", difference);
    }
    for (enum change_kind kind = 0; kind < CHANGE_NONE; kind++)
        print_changes(out, comparison, kind);
    terminal_print(out, tone_of_verdict(verdict), "%s", headlines[verdict]);
    if (comparison->current->simulated)
        terminal_print(out, TONE_DOUBT, " (SIMULATED)");
    fprintf(out, "  %s\n", plain);
    fflush(out);
}

static void add_change(struct junit *junit, const struct change *change)
{
    const char *kind = change->kind == CHANGE_NONE ? "unchanged" : change_names[change->kind];
    g_autofree char *text = describe(change);
    g_autofree char *message = g_strdup_printf("%s: %s", kind, text);
    g_autoptr(GString) output = g_string_new(NULL);

    junit_output_line(output, "", message);
    junit_add(junit, &(struct junit_case){
                         .name = id_of(change),
                         .outcome = change->regression ? JUNIT_FAILURE : JUNIT_PASSED,
                         .type = kind,
                         .message = message,
                         .output = output->str,
                     });
}

bool comparison_write_junit(const struct comparison *comparison, const char *path,
                            struct error *error)
{
    struct junit *junit = junit_new(comparison->current);
    g_autofree char *conclusion = conclude(comparison);
    g_autoptr(GString) output = g_string_new(NULL);

    junit_output_line(output, "", conclusion);
    for (guint i = 0; i < comparison->differences->len; i++)
        junit_output_line(output, "note: ", comparison->differences->pdata[i]);
    junit_begin_suite(junit, "baseline");
    junit_add(junit, &(struct junit_case){
                         .name = "comparison",
                         .outcome = junit_outcome_of(comparison_verdict(comparison)),
                         .type = "comparison",
                         .message = conclusion,
                         .output = output->str,
                     });
    for (guint i = 0; i < comparison->changes->len; i++)
        add_change(junit, &g_array_index(comparison->changes, struct change, i));

    g_autofree char *text = junit_finish(junit);
    return text_write_file(path, text, strlen(text), false, error);
}
