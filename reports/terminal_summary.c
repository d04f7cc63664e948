#include "reports/terminal.h"

#include "reports/plain.h"
#include "reports/reports.h"
#include "reports/wording.h"

enum { MOST_FINDINGS = 12 };

/* A line feed in a user's text must not be able to forge a line of the summary. */
static void print_fact(FILE *out, const char *before, const char *text, const char *after)
{
    g_autofree char *plain = plain_line(text);

    if (*plain)
        fprintf(out, "%s%s%s", before, plain, after);
}

static void print_heading(FILE *out, const struct record *record)
{
    g_autofree char *module = plain_line(record->module.name);

    terminal_print(out, TONE_STRONG, "%s", module);
    print_fact(out, ", variant ", record->variant, "");
    print_fact(out, ", serial ", record->serial, "");
    print_fact(out, ", lot ", record->lot, "");
    print_fact(out, ", rig ", record->rig.name, "");
    print_fact(out, ", plan ", record->plan.name, "");
    print_fact(out, ", capture ", record->capture.name, "");
    print_fact(out, ", bus ", record->buses, "");
    fputs("\n\n", out);
}

static void print_groups(FILE *out, const struct record *record)
{
    g_autoptr(GPtrArray) groups = wording_groups(record);

    for (guint i = 0; i < groups->len; i++) {
        const struct group *group = groups->pdata[i];
        enum tone tone = group->by_status[STATUS_FAIL]           ? TONE_BAD
                         : group->by_status[STATUS_INCONCLUSIVE] ? TONE_DOUBT
                         : group->by_status[STATUS_PASS]         ? TONE_PLAIN
                                                                 : TONE_FAINT;

        terminal_print(out, tone, "  %-11s %s\n", group->name,
                       wording_counts(status_names, group->by_status).text);
    }
    if (groups->len > 0)
        fputc('\n', out);
}

static void print_needs(FILE *out, const struct record *record)
{
    if (record_tally(record).by_status[STATUS_UNTESTED] == 0)
        return;
    fputs("Untested, by what each needs:\n", out);
    for (const struct need *need = needs_in_order; need->name != NULL; need++) {
        g_autoptr(GPtrArray) checks = wording_untested(record, need);

        if (checks->len > 0)
            terminal_print(out, need->beyond_any_bench ? TONE_FAINT : TONE_PLAIN,
                           "  %-12s %3u  %s\n", need->name, checks->len, need->words);
    }
    fputc('\n', out);
}

static void print_findings(FILE *out, const struct record *record, enum status status)
{
    int count = 0;

    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];

        if (check->status != status || ++count > MOST_FINDINGS)
            continue;
        g_autofree char *figures = wording_figures(check);
        terminal_print(out, status == STATUS_FAIL ? TONE_BAD : TONE_DOUBT, "%s",
                       status_names[status]);
        print_fact(out, "  ", check->id, "");
        print_fact(out, "  ", check->name, "");
        print_fact(out, "\n      ", check->reason, "");
        print_fact(out, "\n      ", figures, "");
        fputc('\n', out);
    }
    if (count > MOST_FINDINGS)
        fprintf(out, "%s  %d more, in the report\n", status_names[status], count - MOST_FINDINGS);
    if (count > 0)
        fputc('\n', out);
}

static void print_repeatability(FILE *out, const struct record *record)
{
    struct phrase runs = wording_runs(record);

    if (*runs.text == '\0')
        return;
    terminal_print(out, TONE_STRONG, "Repeatability over %s\n", runs.text);
    for (guint i = 0; i < record->checks->len; i++) {
        const struct check *check = record->checks->pdata[i];
        struct phrase spread = wording_repeatability(check);

        if (*spread.text)
            print_fact(out, "  ", phrase_printf("%-28s %s", check->id, spread.text).text, "\n");
    }
    fputc('\n', out);
}

static void print_warnings(FILE *out, const struct record *record)
{
    for (guint i = 0; i < record->warnings->len; i++) {
        terminal_print(out, TONE_DOUBT, "warning:");
        print_fact(out, " ", record->warnings->pdata[i], "\n");
    }
    if (record->warnings->len > 0)
        fputc('\n', out);
}

static void print_verdict(FILE *out, const struct record *record)
{
    g_autofree char *verdict = g_ascii_strup(verdict_names[record->verdict], -1);
    g_autofree char *cause = wording_cause(record);

    terminal_print(out, tone_of_verdict(record->verdict), "%s", verdict);
    if (record->simulated)
        terminal_print(out, TONE_DOUBT, " (SIMULATED)");
    fputs("  ", out);
    print_fact(out, "", wording_aspects(record).text, "\nProven: ");
    fputs(wording_rows(record).text, out);
    if (record->rig_time_s > 0)
        fprintf(out, ", %.2f s of %srig time", record->rig_time_s,
                record->simulated ? "modelled " : "");
    fputc('\n', out);
    print_fact(out, "Cause: ", cause, "\n");
}

void terminal_summary(FILE *out, const struct record *record, const char *folder)
{
    print_heading(out, record);
    print_groups(out, record);
    print_needs(out, record);
    print_repeatability(out, record);
    print_findings(out, record, STATUS_FAIL);
    print_findings(out, record, STATUS_INCONCLUSIVE);
    print_warnings(out, record);
    print_verdict(out, record);
    if (folder != NULL) {
        g_autofree char *page = g_build_filename(folder, REPORTS_PAGE_FILE, NULL);

        print_fact(out, "Report: ", page, "\n");
    }
    fflush(out);
}
