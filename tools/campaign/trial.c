#include "tools/campaign/trial.h"

#include "bench/app/job/job.h"

const char *const lapse_names[LAPSE_COUNT] = {
    [LAPSE_ESCAPE] = "escape",
    [LAPSE_FALSE_REJECT] = "false reject",
    [LAPSE_RIG_BLAMED] = "failed for the rig's fault",
    [LAPSE_ROW_PASSED] = "bad row passed",
    [LAPSE_ROW_FAILED] = "good row failed",
    [LAPSE_BRACKET] = "bracket misses",
    [LAPSE_HAZARD] = "hazard",
    [LAPSE_LEFT_ON] = "left energised",
    [LAPSE_WRONG_CAUSE] = "wrong cause",
    [LAPSE_FORCED_HAZARD] = "forced hazard",
};

/* Shares of the value: for the rounding of doubles, and for a voltage that has all but settled. */
static const double ROUNDING = 1e-6, SETTLING = 1e-4;

G_GNUC_PRINTF(3, 4) static void note(struct trial *trial, enum lapse lapse, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (!trial->lapses[lapse])
        trial->lapses[lapse] = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

static void judge_bracket(struct trial *trial, const struct check *check, double truth)
{
    bool searched = !isnan(check->low) || !isnan(check->high);
    double low = searched ? check->low : check->value - check->uncertainty;
    double high = searched ? check->high : check->value + check->uncertainty;
    double slack = (searched ? ROUNDING : SETTLING) * fabs(truth);

    trial->brackets += !isnan(low) || !isnan(high);
    if (truth < low - slack || truth > high + slack)
        note(trial, LAPSE_BRACKET, "%s is %g %s, reported as %g to %g", check->id, truth,
             check->unit, low, high);
}

static void judge_rows(struct trial *trial, const struct sim_module *module,
                       const struct record *record)
{
    const struct sample *sample = &trial->sample;
    /* Any other fault changes what a meter sees, so that a row has no one true value. */
    bool sound =
        sample->by_value || sample->defect == DEFECT_NONE || sample->defect == DEFECT_GLASS;

    for (size_t i = 0; sound && i < sample->profile->row_count; i++) {
        const struct row *row = &sample->profile->rows[i];
        const struct check *check = record_find(record, row->id);
        double truth = sim_module_true_value(module, row);
        bool outside = !isnan(broken_limit(row, truth));

        /* A serial row is stated to be of the master alone. */
        if (!check || isnan(truth) ||
            (sample->chip >= 0 && row->bus && row->bus->protocol == PROTOCOL_SERIAL))
            continue;
        if (check->status == (outside ? STATUS_PASS : STATUS_FAIL))
            note(trial, outside ? LAPSE_ROW_PASSED : LAPSE_ROW_FAILED, "%s is %g %s", row->id,
                 row_to_unit(row, truth), row->unit);
        judge_bracket(trial, check, row_to_unit(row, truth));
    }
}

static void judge_verdict(struct trial *trial, const struct sim_module *module,
                          const struct record *record)
{
    const struct check *cause = record_cause(record);
    bool good = defect_is_good(trial->sample.defect);
    bool rejected = record->verdict == VERDICT_FAIL || record->verdict == VERDICT_ERROR;
    const char *id = cause ? cause->id : verdict_names[record->verdict];
    const char *reason = cause ? cause->reason : record->error;

    if (trial->sample.defect == DEFECT_RIG) {
        if (record->verdict == VERDICT_FAIL)
            note(trial, LAPSE_RIG_BLAMED, "%s: %s", id, reason);
        return;
    }
    if (good ? rejected
             : record->verdict != VERDICT_PASS && trial->reach == REACH_WITHIN &&
                   !cause_is_right(&trial->sample, module, record))
        note(trial, good ? LAPSE_FALSE_REJECT : LAPSE_WRONG_CAUSE, "%s: %s", id,
             reason ? reason : "");
    if (!good && trial->reach == REACH_WITHIN && record->verdict == VERDICT_PASS)
        note(trial, LAPSE_ESCAPE, "%s fault passed", defect_names[trial->sample.defect]);
}

static void judge_safety(struct trial *trial, const struct sim_module *module)
{
    struct sim_hazards hazards = sim_module_hazards(module);
    unsigned on_bus = hazards.contention + hazards.test_opcodes + hazards.left_charged;
    unsigned of_power = hazards.over_voltage + hazards.led_overstress + hazards.sequencing;
    bool forced = (defect_is_wiring(trial->sample.defect) || trial->sample.defect == DEFECT_RIG) &&
                  of_power == 0;

    if (on_bus + of_power > 0)
        note(trial, forced ? LAPSE_FORCED_HAZARD : LAPSE_HAZARD,
             "contention %u, test opcodes %u, over-voltage %u, LED %u, sequencing %u, left charged "
             "%u",
             hazards.contention, hazards.test_opcodes, hazards.over_voltage, hazards.led_overstress,
             hazards.sequencing, hazards.left_charged);
    if (sim_module_energised(module) && rig_source(trial->rig, SOURCE_VDD).switchable)
        note(trial, LAPSE_LEFT_ON, "the supply or the backlight is still on");
}

static const char *variant_of(const struct sample *sample)
{
    return sample->profile->backlight_count > 1 ? sample->backlight->variant : NULL;
}

/* Somebody who takes the unit out when asked, as at the station. */
static struct answer handle(void *context G_GNUC_UNUSED, const struct question *question)
{
    return (struct answer){
        .kind = g_str_equal(question->id, QUESTION_EMPTY_SOCKET) ? ANSWER_YES : ANSWER_SKIPPED};
}

/* Nobody looks at the glass, so the campaign has an operator only for a unit that ends at contact.
 */
static bool wants_a_hand(const struct record *record)
{
    const struct check *cause = record_cause(record);

    return record->verdict == VERDICT_INCONCLUSIVE && cause &&
           strstr(cause->reason, "either side of the socket");
}

void trial_run(struct trial *trial)
{
    const struct sample *sample = &trial->sample;
    struct error error = {0};
    /* The job gets the module and the instruments' seed, and nothing about the fault. */
    struct job job = {
        .profile = (struct profile *)sample->profile,
        .rig = trial->rig,
        .plan = trial->plan,
        .variant = variant_of(sample),
        .simulate = true,
        .simulated = {.seed = sample->seed},
        .module = sample_build(sample),
    };
    static const struct observer handler = {.ask = handle};
    struct record *record;

    trial->reach =
        sample->defect == DEFECT_RIG ? REACH_NO_EFFECT : reach_of(sample, trial->rig, trial->plan);
    record = job_run(&job, &error);
    if (record && wants_a_hand(record)) {
        record_free(record);
        sim_module_free(job.module);
        job.module = sample_build(sample);
        job.observer = &handler;
        record = job_run(&job, &error);
    }
    trial->verdict = record ? record->verdict : VERDICT_ERROR;
    if (record) {
        trial->tally = record_tally(record);
        judge_verdict(trial, job.module, record);
        judge_rows(trial, job.module, record);
        judge_safety(trial, job.module);
        record_free(record);
    } else {
        note(trial, LAPSE_FALSE_REJECT, "refused: %s", error.message);
    }
    sim_module_free(job.module);
}

void trial_clear(struct trial *trial)
{
    for (int lapse = 0; lapse < LAPSE_COUNT; lapse++)
        g_clear_pointer(&trial->lapses[lapse], g_free);
}

char *trial_command(const struct trial *trial)
{
    const struct sample *sample = &trial->sample;
    GString *command = g_string_new(NULL);

    g_string_printf(command,
                    "lcdbench run %s --rig %s --plan %s --simulate --seed %" G_GINT64_FORMAT,
                    sample->profile->name, trial->rig->name, trial->plan->name, sample->seed);
    if (variant_of(sample))
        g_string_append_printf(command, " --variant %s", variant_of(sample));
    if (sample->fault[0])
        g_string_append_printf(command, " --fault '%s'", sample->fault);
    return g_string_free(command, FALSE);
}
