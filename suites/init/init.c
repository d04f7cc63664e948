/* The init suite: from a cold start, each sequence leaves the state that it means to. */
#include "bench/unit/level.h"
#include "suites/init/state.h"
#include "suites/procedures.h"
#include "suites/suites.h"

#include <string.h>

enum { TRANSFERS_SHOWN = 6 };
/* Enough to tell a supply that runs at about its setting; the supply suite judges the value. */
static const double vlcd_tolerance = 0.25, settled_within = 0.02;

static bool is_transfer(const struct init_step *step)
{
    return step->kind == INIT_COMMAND || step->kind == INIT_NIBBLE || step->kind == INIT_DATA;
}

/* Waits `pause` more after the first transfer. Returns the waveform of the start. */
static const char *run_sequence(struct unit *unit, const struct init_sequence *sequence,
                                const char *id, picos pause)
{
    const char *waveform;
    size_t i = 0;

    while (i < sequence->step_count && !is_transfer(&sequence->steps[i]))
        lcd_init_step(unit->lcd, &sequence->steps[i++]);
    bus_flush(unit->bus);
    for (int shown = 0; i < sequence->step_count && shown < TRANSFERS_SHOWN &&
                        sequence->steps[i].kind != INIT_CLEAR_RAM;
         i++) {
        lcd_init_step(unit->lcd, &sequence->steps[i]);
        bus_wait(unit->bus, shown == 0 ? pause : 0);
        shown += is_transfer(&sequence->steps[i]);
    }
    waveform = unit_flush_waveform(
        unit, id, record_printf(unit->record, "The start of init sequence %s", sequence->name));
    while (i < sequence->step_count)
        lcd_init_step(unit->lcd, &sequence->steps[i++]);
    return waveform;
}

/* A setting outside the module's limits is the sequence's fault, so it warns and does not fail. */
static void report_vlcd(struct unit *unit, const struct init_sequence *sequence, const char *id,
                        double asked, struct reading vlcd)
{
    const struct row *row = profile_row(unit->profile, TABLE_ELECTRICAL, "VLCD");
    struct check check = check_blank(record_printf(unit->record, "%s.voltage", id),
                                     record_printf(unit->record, "VLCD after %s", sequence->name));

    check.status = STATUS_INFO;
    check.value = vlcd.value;
    check.uncertainty = vlcd.uncertainty;
    check.unit = "V";
    check.typ = asked;
    check.observed = true;
    if (row && (asked < row->min || asked > row->max)) {
        check.reason = record_printf(unit->record,
                                     "Init sequence %s asks for a VLCD of %.2f V, outside the "
                                     "module's %.2f to %.2f V; that is no fault of the unit.",
                                     sequence->name, asked, row->min, row->max);
        if (sequence->erratum)
            record_note(unit->record, "%s", check.reason);
        else
            record_warn(unit->record, "%s", check.reason);
    }
    unit_add(unit, &check);
}

/* True if the LCD supply was seen to run as the sequence asks. */
static bool supply_follows(struct unit *unit, const struct init_sequence *sequence, const char *id)
{
    struct intent intent = intent_of(unit->profile, sequence, 0);
    double asked = intent_lcd_volts(unit->profile, &intent);
    struct reading vlcd;

    if (!unit->profile->lcd.internal || !unit_measures_vlcd(unit) || !(asked > 0))
        return false;
    vlcd = level_settled(unit, LEVEL_VLCD, settled_within).reading;
    report_vlcd(unit, sequence, id, asked, vlcd);
    return fabs(vlcd.value - asked) < vlcd_tolerance * asked;
}

/* If the same settings work after the bench's own way in, the module is sound. */
static void try_control(struct unit *unit, const struct init_sequence *sequence,
                        struct check *check)
{
    if (!unit->profile->family->driver->widen)
        return;
    lcd_init_plainly(unit->lcd, sequence, true);
    if (state_mismatch(unit, sequence))
        return;
    check->status = STATUS_INFO;
    check->reason =
        record_printf(unit->record,
                      "%s: the sequence is at fault, not the unit, which takes the same settings "
                      "once it is in step. Start the sequence with %s",
                      check->name,
                      unit->spec->width == NIBBLE_BITS ? "the nibbles 3, 3, 3 and 2"
                                                       : "the function set three times");
    record_warn(unit->record, "%s.", check->reason);
}

static void judge(struct unit *unit, const struct init_sequence *sequence, struct check *check)
{
    bool supply_seen = supply_follows(unit, sequence, check->id);

    check->source = sequence->source;
    if (bus_can_read(unit->bus)) {
        check->reason = state_mismatch(unit, sequence);
        check->status = check->reason ? STATUS_FAIL : STATUS_PASS;
        check->observed = true;
        if (check->reason && !sequence->erratum)
            try_control(unit, sequence, check);
    } else if (supply_seen) {
        check->status = STATUS_PASS;
        check->condition = "judged by VLCD alone, as the module cannot be read";
        check->observed = true;
    } else {
        check->needs = unit->profile->lcd.internal ? NEEDS_METER : NEEDS_WIRING;
        check->reason = unit->profile->lcd.internal && unit_measures_vlcd(unit)
                            ? "the module cannot be read, and VLCD does not show the state"
                            : "needs a rig that can read the module, or measure its own VLCD";
    }
    if (sequence->erratum) {
        check->status = STATUS_INFO;
        check->reason =
            record_printf(unit->record, "run but not judged: %s%s%s", sequence->erratum,
                          check->reason ? "; " : "", check->reason ? check->reason : "");
    }
    unit_add(unit, check);
}

static void from_cold(struct unit *unit, const struct init_sequence *sequence)
{
    double peak = intent_of(unit->profile, sequence, 0).peak_volts;
    struct check check = check_blank(
        unit_id(unit, "init", "%s", sequence->name),
        record_printf(unit->record, "Init sequence %s, from a cold start", sequence->name));

    if (peak > unit->profile->lcd.absolute_max) {
        unit_untested(unit, NEEDS_NOTHING, check.id, check.name,
                      "not sent: it asks for a VLCD of %.2f V, above the absolute maximum", peak);
        return;
    }
    if (!rig_source(unit->rig, SOURCE_VDD).switchable)
        check.name =
            record_printf(unit->record, "Init sequence %s, warm: this rig cannot switch the supply",
                          sequence->name);
    unit_power_cycle(unit);
    /* A VLCD that is left from before must not pass for this sequence's. */
    if (unit->profile->lcd.internal && unit_measures_vlcd(unit)) {
        unit_discharge(unit);
        lcd_pulse_reset(unit->lcd);
    }
    /* The power-on wait is not the datasheet's, so a slow unit is given the time that it needs. */
    lcd_await_power_on(unit->lcd);
    check.waveform = run_sequence(unit, sequence, check.id, 0);
    judge(unit, sequence, &check);
}

static void recover(struct unit *unit, const struct init_sequence *sequence,
                    const struct lost_state *state)
{
    struct check check =
        check_blank(unit_id(unit, "init", "%s.%s", sequence->name, state->key),
                    record_printf(unit->record, "Init sequence %s recovers from %s", sequence->name,
                                  state->words));

    check.waveform =
        run_sequence(unit, sequence, check.id, procedures_of(unit)->get_lost(unit, state));
    judge(unit, sequence, &check);
}

static void run(struct unit *unit)
{
    const struct profile *profile = unit->profile;
    unsigned this_bus = 1U << (unit->spec - profile->buses);

    unit_power_on(unit);
    lcd_learn_pace(unit->lcd);
    for (size_t i = 0; i < profile->init_count && unit_ok(unit); i++) {
        if (profile->inits[i].buses & this_bus)
            from_cold(unit, &profile->inits[i]);
        unit_progress(unit, (i + 1.0) / (double)profile->init_count);
    }
    for (const struct lost_state *state = procedures_of(unit)->lost_states; state && state->key;
         state++)
        recover(unit, profile_init(profile, unit->spec), state);
    unit->initialised = false;
    /* Somebody's sequence may have left VLCD too high for the glass. */
    lcd_pulse_reset(unit->lcd);
}

const struct suite suite_init = {
    .name = "init",
    .summary = "Each init sequence from a cold start, and recovery from a lost state",
    .per_bus = true,
    .run = run,
};
