#include "bench/app/job/job.h"

#include "bench/app/hardware/hardware.h"
#include "bench/app/job/hand.h"
#include "bench/app/job/selection.h"
#include "bench/unit/runner.h"
#include "hw/sigrok/analyser.h"
#include "suites/suites.h"

#include <stdio.h>
#include <string.h>

enum { CALIBRATION_LIFE_DAYS = 365, LONGEST_LABEL = 200 };

bool job_load(struct job *job, const char *module, const char *rig, const char *plan,
              struct error *error)
{
    g_autofree const char **suites = suite_names();

    job->simulated.seed = -1;
    job->profile = profile_load(module, error);
    job->rig = job->profile != NULL ? rig_load(rig, error) : NULL;
    job->plan =
        job->rig != NULL ? plan_load(plan != NULL ? plan : "incoming", suites, error) : NULL;
    if (job->plan == NULL)
        job_unload(job);
    return job->plan != NULL;
}

void job_unload(struct job *job)
{
    g_clear_pointer(&job->profile, profile_free);
    g_clear_pointer(&job->rig, rig_free);
    g_clear_pointer(&job->plan, plan_free);
}

static GPtrArray *choose_buses(const struct job *job, struct error *error)
{
    const struct profile *profile = job->profile;
    const struct bus_spec *asked = job->bus != NULL ? profile_bus(profile, job->bus, error) : NULL;
    GPtrArray *buses = g_ptr_array_new();

    for (size_t i = 0; i < profile->bus_count; i++) {
        const struct bus_spec *bus = &profile->buses[i];

        if ((asked == NULL || asked == bus) && rig_wires(job->rig, bus) &&
            (buses->len == 0 || job->plan->every_bus || bus->has_straps))
            g_ptr_array_add(buses, (void *)bus);
    }
    if (buses->len == 0)
        error_at(error, job->rig->path, 0,
                 "the rig does not wire %s%s of %s; 'lcdbench wiring %s --rig %s' shows what is "
                 "missing",
                 asked != NULL ? "bus " : "any bus", asked != NULL ? asked->name : "",
                 profile->name, profile->name, job->rig->name);
    return buses;
}

static const struct backlight *fitted_backlight(const struct job *job, struct error *error)
{
    return profile_backlight(job->profile, job->variant, error);
}

/* A calibration is of real parts, and says nothing of simulated ones. */
static const struct rig *rig_in_use(const struct job *job)
{
    return job->simulate ? rig_as_designed(job->rig) : job->rig;
}

static void check_label(const char *option, const char *label, struct error *error)
{
    if (label != NULL && !g_utf8_validate(label, -1, NULL))
        error_set(error, ERROR_INPUT, "--%s is not UTF-8 text; check the scanner's encoding",
                  option);
    else if (label != NULL && strlen(label) > LONGEST_LABEL)
        error_set(error, ERROR_INPUT, "--%s is over the limit of %d bytes; shorten it", option,
                  LONGEST_LABEL);
}

bool job_validate(const struct job *job, struct error *error)
{
    rig_fits(job->rig, job->profile, error);
    g_ptr_array_free(choose_buses(job, error), TRUE);
    const struct backlight *backlight = fitted_backlight(job, error);
    check_label("serial", job->serial, error);
    check_label("lot", job->lot, error);
    if (error_is_set(error) || !rig_suits(job->rig, job->profile, error) ||
        !rig_suits_backlight(job->rig, job->profile, backlight, error) ||
        !selection_validate(job->only, job->plan, error))
        return false;

    if (!job->simulate && job->rig->adapter == ADAPTER_IDEAL)
        return error_set(error, ERROR_INPUT, "rig %s exists only in simulation; add --simulate",
                         job->rig->name);
    for (const char *const *fault = job->simulated.faults; fault && *fault; fault++)
        if (g_ascii_strncasecmp(*fault, "rig:", strlen("rig:")) == 0 && !rig_owns_lines(job->rig))
            return error_set(error, ERROR_INPUT,
                             "--fault %.80s: rig %s has no line or meter of its own to be faulty; "
                             "try --rig ft2232h",
                             *fault, job->rig->name);
    if (job->simulate && job->module == NULL) {
        struct sim_module *module = sim_module_new(job->profile, backlight, &job->simulated, error);

        g_clear_pointer(&module, sim_module_free);
    }
    return !error_is_set(error);
}

static void warn_of_calibration(const struct job *job, struct record *record)
{
    if (record->calibrated == NULL)
        return;

    g_autofree char *midnight = g_strdup_printf("%.10sT00:00:00Z", record->calibrated);
    g_autoptr(GDateTime) then = g_date_time_new_from_iso8601(midnight, NULL);
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    if (then != NULL && g_date_time_difference(now, then) > CALIBRATION_LIFE_DAYS * G_TIME_SPAN_DAY)
        record_warn(record,
                    "The rig was calibrated on %s, over a year ago; run 'lcdbench "
                    "calibrate --rig %s'.",
                    record->calibrated, job->rig->name);
}

static struct record_file file_entry(struct record *record, const char *name, const char *path,
                                     const char *hash)
{
    return (struct record_file){record_keep(record, name), record_keep(record, path),
                                record_keep(record, hash)};
}

static const char *joined(struct record *record, const char *separator, const char *const *words)
{
    g_autofree char *text = words && words[0] ? g_strjoinv(separator, (char **)words) : NULL;

    return record_keep(record, text);
}

static struct record *start_record(const struct job *job)
{
    const struct profile *profile = job->profile;
    const struct backlight *backlight = fitted_backlight(job, &(struct error){0});
    struct record *record = record_new();

    record->module = file_entry(record, profile->name, profile->path, profile->hash);
    record->rig = file_entry(record, job->rig->name, job->rig->path, job->rig->hash);
    record->plan = file_entry(record, job->plan->name, job->plan->path, job->plan->hash);
    record->module_title = record_keep(record, profile->title);
    record->variant =
        job->variant != NULL && backlight != NULL ? record_keep(record, backlight->variant) : NULL;
    record->serial = record_keep(record, job->serial);
    record->lot = record_keep(record, job->lot);
    record->operator_name = record_keep(record, job->operator_name);
    record->only = joined(record, ",", job->only);
    record->strict = job->strict;
    record->has_backlight = profile->backlight_count > 0;
    record->simulated = job->simulate;
    record->calibrated = record_keep(record, rig_in_use(job)->calibrated);
    warn_of_calibration(job, record);

    g_auto(GStrv) cautions = rig_cautions(job->rig, profile);
    for (char **caution = cautions; *caution != NULL; caution++)
        record_warn(record, "%s", *caution);

    if (job->simulate) {
        record->seed = job->simulated.seed;
        record->faults = joined(record, " ", job->simulated.faults);
        record->traits = joined(record, " ", job->simulated.traits);
    }
    for (size_t i = 0; i < profile->erratum_count; i++)
        record_note(record, "Erratum: %s", profile->errata[i]);
    return record;
}

static const char *bus_names(struct record *record, const GPtrArray *buses)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < buses->len; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? "," : "",
                               ((const struct bus_spec *)buses->pdata[i])->name);
    return record_keep(record, names->str);
}

struct record *job_placeholder(const struct job *job)
{
    struct record *record = start_record(job);
    g_autoptr(GPtrArray) buses = choose_buses(job, &(struct error){0});

    record->buses = bus_names(record, buses);
    record->error = "the run has not finished: it is still going, or the runner was killed";
    return record;
}

static GArray *choose_steps(const struct job *job)
{
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(struct run_step));

    for (size_t i = 0; i < job->plan->step_count; i++) {
        const struct plan_step *planned = &job->plan->steps[i];
        struct run_step step = {suite_find(planned->suite), planned->quick};

        if (selection_needs_suite(job->only, step.suite->name))
            g_array_append_val(steps, step);
    }
    return steps;
}

static void run_on_hardware(const struct job *job, struct unit *unit, const struct run_order *order)
{
    struct sim_module *own = NULL;
    struct hardware *hardware;

    if (job->simulate && job->module == NULL)
        own = sim_module_new(job->profile, unit->backlight, &job->simulated, &unit->error);
    if (job->simulate)
        hardware = hardware_simulate(unit->rig, own != NULL ? own : job->module,
                                     job->simulated.seed, &unit->error);
    else
        hardware = hardware_open(job->rig, job->wait, unit->observer, &unit->error);

    if (hardware != NULL && !job->simulate && job->rig->analyser_driver != NULL)
        unit->analyser = sigrok_analyser_open(job->rig, &unit->error);

    if (hardware != NULL) {
        unit->port = hardware->port;
        unit->instruments = hardware->instruments;
        unit->record->adapter = record_keep(unit->record, hardware->port->identity);
        const struct observer *theirs = unit->observer;
        struct hand hand;

        if (job->simulate)
            unit->observer = hand_between(&hand, theirs, own != NULL ? own : job->module);
        runner_run(unit, order);
        unit->observer = theirs;
        hardware_close(hardware);
    }
    if (unit->analyser != NULL)
        unit->analyser->ops->free(unit->analyser);
    g_clear_pointer(&own, sim_module_free);
}

struct record *job_run(const struct job *job, struct error *error)
{
    static const struct observer nobody = {0};

    if (!job_validate(job, error))
        return NULL;

    g_autoptr(GPtrArray) buses = choose_buses(job, error);
    g_autoptr(GArray) steps = choose_steps(job);
    const struct run_order order = {
        .steps = (const struct run_step *)(void *)steps->data,
        .step_count = steps->len,
        .buses = (const struct bus_spec *const *)buses->pdata,
        .bus_count = buses->len,
        .full_bus_count = job->plan->every_bus ? buses->len : 1,
        .stop_on_failure = job->plan->stop_on_failure,
        .unbatched = job->unbatched,
    };
    struct record *record = start_record(job);
    struct unit unit = {
        .profile = job->profile,
        .backlight = fitted_backlight(job, error),
        .rig = rig_in_use(job),
        .record = record,
        .observer = job->observer != NULL ? job->observer : &nobody,
    };

    record->buses = bus_names(record, buses);
    run_on_hardware(job, &unit, &order);
    runner_account_for_rows(&unit, &order);
    selection_apply(job->only, record);
    if (error_is_set(&unit.error) && !unit.tripped)
        record->error = record_keep(record, unit.error.message);
    record_finish(record);
    return record;
}
