/* The way up: supply, then signals, then LCD drive. */
#include "bench/unit/unit.h"

/* A character module resets itself only after 1 ms below 0.2 V; the rest lets the supply get there.
 */
static const picos off_time = 20 * MILLISECOND;
/* A supply further than this from its setting, with no over-current to explain it, is broken. */
static const double supply_tolerance = 0.1;

static void check_supply(struct unit *unit)
{
    static const enum meter meters[] = {METER_IDD, METER_VDD};
    struct reading readings[G_N_ELEMENTS(meters)];

    unit_read_many(unit, meters, G_N_ELEMENTS(meters), readings);
    if (fabs(readings[1].value - unit->vdd) > supply_tolerance * unit->vdd)
        error_set(&unit->error, ERROR_RIG,
                  "the rig's supply gives %s where %s is wanted; run 'lcdbench doctor'",
                  quantity_text(readings[1].value, DIMENSION_VOLTAGE).text,
                  quantity_text(unit->vdd, DIMENSION_VOLTAGE).text);
}

static void set_supply(struct unit *unit, double volts)
{
    unit->vdd = volts;
    if (bus_flush(unit->bus))
        unit->instruments->ops->set_supply(unit->instruments, volts, &unit->error);
    check_supply(unit);
}

void unit_power_on(struct unit *unit)
{
    if (unit->powered || !unit_rig_ok(unit))
        return;

    if (unit->unpowered_at > 0)
        unit_wait(unit, unit->unpowered_at + off_time - unit_now(unit));
    unit->powered = true;
    bus_hold_low(unit->bus);
    set_supply(unit, rig_supply(unit->rig, unit->profile));
    unit->supplied = unit_rig_ok(unit);
    unit->powered_at = unit_now(unit);
    bus_attach(unit->bus);
    lcd_pulse_reset(unit->lcd);
    unit_wait(unit, unit->powered_at + unit->profile->power_on_wait - unit_now(unit));
}

void unit_power_cycle(struct unit *unit)
{
    unit_power_off(unit);
    unit_power_on(unit);
}

void unit_set_vdd(struct unit *unit, double volts)
{
    bool was_driving = unit->driving_lcd;

    set_supply(unit, CLAMP(volts, unit->profile->vdd_min, unit->profile->vdd_max));
    unit->driving_lcd = false;
    if (was_driving)
        unit_drive_lcd(unit);
}

void unit_ready(struct unit *unit)
{
    unit_power_on(unit);
    if (unit->initialised)
        return;

    lcd_await_power_on(unit->lcd);
    lcd_learn_pace(unit->lcd);
    lcd_init_plainly(unit->lcd, profile_init(unit->profile, unit->spec), !unit->quick);
    /* The LCD supply has just started, and a short on it shows only now. */
    if (unit->profile->lcd.internal)
        unit_read(unit, METER_IDD);
    unit->initialised = bus_flush(unit->bus);
}

void unit_drive_lcd(struct unit *unit)
{
    const struct profile *profile = unit->profile;

    if (profile->lcd.internal || unit->driving_lcd || !unit->powered ||
        !rig_source(unit->rig, SOURCE_V0).present)
        return;

    bus_flush(unit->bus);
    unit_wait(unit, unit->powered_at + profile->contrast_delay - unit_now(unit));
    if (!unit_rig_ok(unit))
        return;
    unit->driving_lcd = true;
    unit->instruments->ops->set_contrast(unit->instruments, unit->vdd - profile->lcd.typical,
                                         &unit->error);
}
