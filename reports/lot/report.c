/* The report's folder and its CSV files. */
#include "reports/lot/report.h"

#include "bench/base/text.h"
#include "reports/csv.h"
#include "reports/folder.h"
#include "reports/lot/warnings.h"
#include "reports/lot/wording.h"
#include "reports/plain.h"

static void append_headings(GString *out, const char *headings)
{
    g_string_append_printf(out, "%s,", headings);
}

static void append_pair(GString *out, const char *label, const char *text)
{
    csv_text(out, label);
    csv_text(out, text);
    csv_end_row(out);
}

static const char *yes_or_no(bool yes)
{
    return yes ? "yes" : "no";
}

static void lot_table(GString *out, const struct analysis *analysis)
{
    const struct inspection *inspection = analysis->inspection;
    g_auto(GStrv) facts = lot_wording_facts(inspection);
    g_auto(GStrv) warnings = lot_warnings(inspection);
    g_autofree char *grounds = lot_wording_grounds(inspection);

    append_pair(out, "field", "value");
    append_pair(out, "Format", "1");
    append_pair(out, "Decision", decision_names[lot_wording_result(inspection)]);
    append_pair(out, "Grounds", grounds);
    for (char **fact = facts; *fact; fact += 2)
        append_pair(out, fact[0], fact[1]);
    for (char **warning = warnings; *warning; warning++)
        append_pair(out, "Warning", *warning);
}

static void append_unit(GString *out, const struct analysis *analysis, size_t place)
{
    const struct inspection *inspection = analysis->inspection;
    const struct lot_unit *unit = inspection_unit(inspection, place);

    csv_text(out, unit->serial);
    csv_text(out, outcome_names[unit->outcome]);
    csv_text(out, yes_or_no(inspection->lot->simulated));
    csv_text(out, yes_or_no((int64_t)place < inspection->sampled));
    csv_text(out, verdict_names[inspection_attempt(inspection, unit->first)->verdict]);
    csv_number(out, unit->attempts);
    csv_text(out, unit->reason);
    for (guint i = 0; i < analysis->measurements->len; i++)
        csv_number(out, ((struct measurement *)analysis->measurements->pdata[i])->values[place]);
    csv_end_row(out);
}

static void append_untested(GString *out, const struct analysis *analysis, const char *serial,
                            const char *outcome)
{
    if (inspection_find(analysis->inspection, serial))
        return;
    csv_text(out, serial);
    csv_text(out, outcome);
    csv_text(out, yes_or_no(analysis->inspection->lot->simulated));
    g_string_append(out, "no,,0,,");
    for (guint column = 0; column < analysis->measurements->len; column++)
        csv_text(out, NULL);
    csv_end_row(out);
}

static void units_table(GString *out, const struct analysis *analysis)
{
    const struct inspection *inspection = analysis->inspection;

    append_headings(out, "serial,outcome,simulated,in_sample,first_verdict,attempts,cause");
    for (guint i = 0; i < analysis->measurements->len; i++) {
        const struct stored_check *check =
            &((struct measurement *)analysis->measurements->pdata[i])->check;
        g_autofree char *heading = check->unit && *check->unit
                                       ? g_strdup_printf("%s (%s)", check->key, check->unit)
                                       : g_strdup(check->key);

        csv_text(out, heading);
    }
    csv_end_row(out);
    for (guint i = 0; i < inspection->units->len; i++)
        append_unit(out, analysis, i);
    for (guint i = 0; i < inspection->held->len; i++)
        append_untested(out, analysis, inspection->held->pdata[i], "no contact");
    for (guint i = 0; i < inspection->listed->len; i++)
        if (!inspection_holds(inspection, inspection->listed->pdata[i]))
            append_untested(out, analysis, inspection->listed->pdata[i], "not tested");
}

static void append_details(GString *out, const struct attempt *attempt)
{
    g_autofree char *unseen = aspects_text(attempt->unseen);
    g_autofree char *warnings = plain_line(attempt->warnings);

    csv_text(out, attempt_kind_names[attempt->kind]);
    csv_text(out, attempt->buses);
    csv_text(out, attempt->variant);
    csv_text(out, attempt->calibrated);
    csv_text(out, attempt->detailed ? unseen : "not recorded");
    csv_text(out, g_strchomp(warnings));
}

static void attempts_table(GString *out, const struct analysis *analysis)
{
    const struct inspection *inspection = analysis->inspection;

    append_headings(out, "serial,started,verdict,simulated,standing,cause,plan,rig,host,operator,"
                         "run_id,folder,rows_proven,datasheet_rows,kind,buses,variant,"
                         "calibrated,unseen,warnings");
    csv_end_row(out);
    for (guint i = 0; i < inspection->attempts->len; i++) {
        const struct attempt *attempt = inspection_attempt(inspection, i);
        const char *cells[] = {attempt->serial,
                               attempt->started,
                               verdict_names[attempt->verdict],
                               yes_or_no(attempt->simulated),
                               standing_names[attempt->standing],
                               attempt->cause,
                               attempt->plan,
                               attempt->rig,
                               attempt->host,
                               attempt->operator_name,
                               attempt->run_id,
                               attempt->folder};

        for (size_t cell = 0; cell < G_N_ELEMENTS(cells); cell++)
            csv_text(out, cells[cell]);
        csv_number(out, attempt->proven);
        csv_number(out, attempt->rows);
        append_details(out, attempt);
        csv_end_row(out);
    }
}

static void measurements_table(GString *out, const struct analysis *analysis)
{
    append_headings(out, "id,name,unit,min,max,units,mean,deviation,lowest,median,highest,"
                         "robust_sigma,uncertainty,ppk,outside,earlier_units,earlier_median,"
                         "shifted,simulated");
    csv_end_row(out);
    for (guint i = 0; i < analysis->measurements->len; i++) {
        const struct measurement *measurement = analysis->measurements->pdata[i];
        const struct statistics *lot = &measurement->lot, *earlier = &measurement->earlier;
        const double numbers[] = {measurement->check.min,
                                  measurement->check.max,
                                  lot->count,
                                  lot->mean,
                                  lot->deviation,
                                  lot->lowest,
                                  lot->median,
                                  lot->highest,
                                  lot->robust_sigma,
                                  lot->uncertainty,
                                  measurement->ppk,
                                  measurement->outside,
                                  earlier->count,
                                  earlier->median};

        csv_text(out, measurement->check.key);
        csv_text(out, measurement->check.name);
        csv_text(out, measurement->check.unit);
        for (size_t cell = 0; cell < G_N_ELEMENTS(numbers); cell++)
            csv_number(out, numbers[cell]);
        csv_text(out, yes_or_no(measurement->shifted));
        csv_text(out, yes_or_no(analysis->inspection->lot->simulated));
        csv_end_row(out);
    }
}

static void failures_table(GString *out, const struct analysis *analysis)
{
    append_headings(out, "id,name,units,pins,simulated");
    csv_end_row(out);
    for (guint i = 0; i < analysis->pareto->len; i++) {
        const struct failure_cause *cause = analysis->pareto->pdata[i];
        g_autofree char *pins = g_strjoinv(" ", (char **)cause->pins->pdata);

        csv_text(out, cause->key);
        csv_text(out, cause->name);
        csv_number(out, (double)cause->units);
        csv_text(out, pins);
        csv_text(out, yes_or_no(analysis->inspection->lot->simulated));
        csv_end_row(out);
    }
}

static void trail_table(GString *out, const struct analysis *analysis)
{
    append_headings(out, "time,by,action,detail,note");
    csv_end_row(out);
    for (guint i = 0; i < analysis->inspection->trail->len; i++) {
        const struct trail_entry *entry = inspection_entry(analysis->inspection, i);

        csv_text(out, entry->time);
        csv_text(out, entry->by);
        csv_text(out, action_names[entry->action]);
        csv_text(out, entry->detail);
        csv_text(out, entry->note);
        csv_end_row(out);
    }
}

bool lot_report_write(const struct analysis *analysis, const char *folder, struct error *error)
{
    static const struct {
        const char *name;
        void (*write)(GString *out, const struct analysis *analysis);
    } files[] = {
        {LOT_REPORT_PAGE, lot_report_page},
        {"lot.csv", lot_table},
        {"units.csv", units_table},
        {"attempts.csv", attempts_table},
        {"measurements.csv", measurements_table},
        {"failures.csv", failures_table},
        {"trail.csv", trail_table},
    };
    bool written = folder_make(folder, ERROR_INPUT, error);

    for (size_t i = 0; written && i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_build_filename(folder, files[i].name, NULL);
        g_autoptr(GString) text = g_string_new(NULL);

        files[i].write(text, analysis);
        written = text_write_file(path, text->str, text->len, false, error);
    }
    return written;
}
