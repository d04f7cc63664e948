#include "reports/junit.h"

#include "bench/record/json.h"
#include "reports/junit_xml.h"
#include "reports/plain.h"
#include "reports/reports.h"
#include "reports/wording.h"

static void attach(GString *out, const char *folder, const char *name, const char *extension)
{
    if (name != NULL)
        g_string_append_printf(out, "[[ATTACHMENT|%s/" RECORD_WAVES_FOLDER "/%s.%s]]\n", folder,
                               name, extension);
}

static void add_verdict(struct junit *junit, const struct record *record, const char *folder)
{
    g_autofree char *cause = wording_cause(record);
    g_autoptr(GString) output = g_string_new(NULL);

    g_string_printf(output, "%s%s: %s\n", verdict_names[record->verdict],
                    record->simulated ? " (SIMULATED)" : "", wording_rows(record).text);
    junit_output_line(output, "", wording_aspects(record).text);
    junit_output_line(output, "", wording_runs(record).text);
    junit_output_line(output, "serial: ", record->serial);
    junit_output_line(output, "lot: ", record->lot);
    junit_output_line(output, "rig: ", record->rig.name);
    junit_output_line(output, "plan: ", record->plan.name);
    junit_output_line(output, "capture: ", record->capture.name);
    junit_output_line(output, "injected faults: ", record->faults);
    junit_output_line(output, "traits: ", record->traits);
    for (guint i = 0; i < record->warnings->len; i++)
        junit_output_line(output, "warning: ", record->warnings->pdata[i]);
    g_string_append_printf(output, "[[ATTACHMENT|%s/" REPORTS_PAGE_FILE "]]\n", folder);

    junit_begin_suite(junit, "run");
    junit_add(junit, &(struct junit_case){
                         .name = "verdict",
                         .outcome = junit_outcome_of(record->verdict),
                         .type = verdict_names[record->verdict],
                         .message = cause,
                         .output = output->str,
                         .seconds = isfinite(record->rig_time_s) ? record->rig_time_s : 0,
                     });
}

static void add_check(struct junit *junit, const struct check *check, const char *folder)
{
    /* An inconclusive check is the rig's shortcoming: red, but not the module's failure. */
    static const enum junit_outcome outcomes[] = {
        [STATUS_PASS] = JUNIT_PASSED,        [STATUS_FAIL] = JUNIT_FAILURE,
        [STATUS_INCONCLUSIVE] = JUNIT_ERROR, [STATUS_UNTESTED] = JUNIT_SKIPPED,
        [STATUS_INFO] = JUNIT_SKIPPED,
    };
    g_autofree char *figures = wording_figures(check);
    g_autofree char *finding = wording_finding(check);
    g_autofree char *message = g_strdup_printf("%s: %s", status_names[check->status], finding);
    g_autoptr(GString) output = g_string_new(NULL);

    junit_output_line(output, "", check->name);
    junit_output_line(output, "", figures);
    junit_output_line(output, "margin: ", wording_margin(check).text);
    junit_output_line(output, "over the runs: ", wording_repeatability(check).text);
    junit_output_line(output, "condition: ", check->condition);
    junit_output_line(output, "needs: ", check->needs);
    junit_output_line(output, "pins: ", check->pins);
    attach(output, folder, check->waveform, "png");
    attach(output, folder, check->plot, "png");
    attach(output, folder, check->waveform, "vcd");
    junit_add(junit, &(struct junit_case){
                         .name = check->id,
                         .outcome = outcomes[check->status],
                         .type = status_names[check->status],
                         .message = message,
                         .output = output->str,
                     });
}

/* CI servers look for attachments from the workspace, which is where a job's commands run. */
static char *from_workspace(const char *folder)
{
    g_autofree char *here = g_get_current_dir();
    g_autofree char *whole = g_canonicalize_filename(folder, here);
    size_t length = strlen(here);

    if (g_str_has_prefix(whole, here) && whole[length] == '/')
        return plain_line(whole + length + 1);
    return plain_line(folder);
}

char *junit_of_record(const struct record *record, const char *folder)
{
    g_autofree char *relative = from_workspace(folder);
    g_autoptr(GPtrArray) groups = wording_groups(record);
    struct junit *junit = junit_new(record);

    add_verdict(junit, record, relative);
    for (guint i = 0; i < groups->len; i++) {
        const struct group *group = groups->pdata[i];

        junit_begin_suite(junit, group->name);
        for (guint k = 0; k < group->checks->len; k++)
            add_check(junit, group->checks->pdata[k], relative);
    }
    return junit_finish(junit);
}
