/* Corners: function and timing at each end of the supply range, and a shmoo across it. */
#include "suites/suites.h"
#include "suites/timing/trials.h"

/* Strobe widths on the shmoo, in eighths of the datasheet's minimum; past it, until one works. */
static const int shmoo_eighths[] = {2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24};

static const struct {
    const char *key; /* NULL: on the shmoo only */
    double position; /* -1 is the minimum supply, 0 the typical, 1 the maximum */
} corners[] = {{"vdd-min", -1}, {NULL, -0.5}, {"vdd-typ", 0}, {NULL, 0.5}, {"vdd-max", 1}};

/* The ends are moved in by the rig's uncertainty, so that no module is blamed outside them. */
static double corner_volts(const struct profile *profile, double position, double doubt)
{
    double end = position < 0 ? profile->vdd_min + doubt : profile->vdd_max - doubt;

    return profile->vdd_typ + fabs(position) * (end - profile->vdd_typ);
}

static void shmoo_row(struct trials *trials, struct plot *plot, double volts)
{
    struct probe probe = trials_strobe_probe(trials);
    picos minimum = timing_minimum(trials->unit, INTERVAL_ACTIVE, DIRECTION_WRITE);
    picos applied = 0;

    /* The shmoo is a picture, not a proof: one round, and no width twice on a coarse rig. */
    probe.rounds = 1;
    for (size_t i = 0; i < G_N_ELEMENTS(shmoo_eighths) && unit_ok(trials->unit); i++) {
        picos request = minimum * shmoo_eighths[i] / 8;
        if (request <= applied)
            continue;

        struct attempt attempt = probe_attempt(&probe, request, false);
        struct plot_point point = {(double)attempt.shown.span.nominal / NANOSECOND, volts,
                                   attempt.worked};
        g_array_append_val(plot->points, point);
        applied = attempt.shown.span.nominal;
        attempt_free(&attempt);
        if (point.worked && request > minimum)
            break;
    }
}

static struct plot *new_shmoo(struct unit *unit, const struct row *strobe)
{
    g_autofree char *title =
        g_strdup_printf("Supply against %s, bus %s", strobe->symbol, unit->spec->name);
    struct plot *plot = plot_new(PLOT_SHMOO, unit_id(unit, "corners", "shmoo"), title,
                                 unit_trace_provenance(unit, &(struct trace){0}));

    g_snprintf(plot->x_label, sizeof plot->x_label, "%s (ns)", strobe->symbol);
    g_strlcpy(plot->y_label, "VDD (V)", sizeof plot->y_label);
    plot->x_min = row_to_unit(strobe, strobe->min);
    plot->y_min = unit->profile->vdd_min;
    plot->y_max = unit->profile->vdd_max;
    return plot;
}

static bool works_relaxed(struct trials *trials)
{
    struct probe probe = trials_strobe_probe(trials);

    return probe_works(&probe, probe.top);
}

static bool test_corner(struct trials *trials, const char *key, double volts)
{
    struct unit *unit = trials->unit;
    bool works = works_relaxed(trials);

    unit_expect(unit, unit_id(unit, "corners", "%s.function", key),
                record_printf(unit->record, "Works at VDD %.2f V", volts), works,
                "what is written at VDD %.2f V does not take effect, even with relaxed timing",
                volts);
    if (works && !unit->spec->backpack)
        trials_at_limits(
            trials, unit_id(unit, "corners", "%s.timing", key),
            record_printf(unit->record, "Works near the timing limits at VDD %.2f V", volts));
    return works;
}

static void record_supply_row(struct unit *unit, bool works, double lowest, double highest)
{
    const struct row *row = profile_row(unit->profile, TABLE_ELECTRICAL, "VDD");
    if (row == NULL)
        return;

    struct check check = check_from_row(row);
    check.status = works ? STATUS_PASS : STATUS_FAIL;
    check.observed = true;
    check.condition = record_printf(unit->record,
                                    "tried from %.3f V to %.3f V, which is as near to "
                                    "the limits as the rig can be sure of",
                                    lowest, highest);
    check.reason = works ? NULL : "the module does not work over the whole of its supply range";
    unit_add(unit, &check);
}

static void sweep(struct trials *trials, struct plot *plot, double doubt)
{
    struct unit *unit = trials->unit;
    bool works = true;

    for (size_t i = 0; i < G_N_ELEMENTS(corners) && unit_ok(unit); i++) {
        double volts = corner_volts(unit->profile, corners[i].position, doubt);

        unit_progress(unit, (double)i / G_N_ELEMENTS(corners));
        if (corners[i].key == NULL && plot == NULL)
            continue;
        unit_set_vdd(unit, volts);
        bool answers =
            unit->spec->protocol != PROTOCOL_SERIAL || serial_readout_renew(unit, &trials->readout);
        if (corners[i].key != NULL)
            works &= test_corner(trials, corners[i].key, volts) && answers;
        if (plot != NULL && answers)
            shmoo_row(trials, plot, volts);
    }
    unit_set_vdd(unit, unit->profile->vdd_typ);
    record_supply_row(unit, works, corner_volts(unit->profile, -1, doubt),
                      corner_volts(unit->profile, 1, doubt));
}

static struct obstacle obstacle(const struct unit *unit)
{
    struct source_range supply = rig_source(unit->rig, SOURCE_VDD);

    if (!supply.adjustable || !rig_measures(unit->rig, METER_VDD) ||
        supply.min > unit->profile->vdd_min || supply.max < unit->profile->vdd_max)
        return (struct obstacle){
            NEEDS_METER, "needs a rig that can set and measure VDD over the module's whole range"};
    /* A backpack is too slow for any timing, but shows whether the module works. */
    return unit->spec->backpack ? (struct obstacle){0} : trials_missing(unit);
}

static bool has_shmoo(const struct record *record)
{
    for (guint i = 0; i < record->plots->len; i++)
        if (((const struct plot *)record->plots->pdata[i])->kind == PLOT_SHMOO)
            return true;
    return false;
}

static void run(struct unit *unit)
{
    const struct row *supply = profile_row(unit->profile, TABLE_ELECTRICAL, "VDD");
    const struct row *strobe =
        profile_timing(unit->profile, unit->spec, INTERVAL_ACTIVE, DIRECTION_WRITE);
    struct obstacle why_not = obstacle(unit);
    struct trials trials;

    if (why_not.why == NULL && !(trials_begin(&trials, unit) && works_relaxed(&trials)))
        why_not = (struct obstacle){NEEDS_SOUND_UNIT,
                                    "another fault stops this test even at the typical supply"};
    if (why_not.why != NULL) {
        unit_untested(unit, why_not.needs, unit_id(unit, "corners", "supply"),
                      "Works over the supply range", "%s", why_not.why);
        if (supply != NULL)
            unit_row_untested(unit, why_not.needs, supply, "%s", why_not.why);
        return;
    }

    /* One shmoo is enough: it takes most of this suite's time. */
    bool draws = strobe != NULL && !unit->spec->backpack && !has_shmoo(unit->record);
    struct plot *plot = draws ? new_shmoo(unit, strobe) : NULL;
    sweep(&trials, plot, rig_supply_error(unit->rig, unit->profile->vdd_max));
    if (plot == NULL)
        return;

    struct check shmoo = check_blank(unit_id(unit, "corners", "shmoo"), plot->title);
    shmoo.status = STATUS_INFO;
    shmoo.plot = plot->name;
    unit_add(unit, &shmoo);
    if (error_is_set(&unit->error))
        plot_free(plot);
    else
        g_ptr_array_add(unit->record->plots, plot);
}

const struct suite suite_corners = {
    .name = "corners",
    .summary = "Function and timing at minimum, typical and maximum VDD, and a shmoo",
    .per_bus = true,
    .run = run,
};
