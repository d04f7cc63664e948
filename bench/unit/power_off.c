/* The way down: LCD drive, then signals, then the supply. */
#include "bench/unit/unit.h"

/* A liquid crystal's threshold is 0.2 to 1 V. */
static const double discharged_volts = 0.3;
/* The controllers' datasheets show up to 100 ms with the usual 1 uF capacitors. */
static const picos blind_discharge = 150 * MILLISECOND;
static const picos supply_fall = 10 * MILLISECOND;

/* Ends once the voltage is down, or has stopped falling. */
static bool watch_discharge(struct unit *unit)
{
    picos start = unit_now(unit), compared_at = start;
    double volts = unit_read_vlcd(unit).value, compared = volts;

    while (volts > discharged_volts) {
        unit_wait(unit, MAX(2 * MILLISECOND, (unit_now(unit) - start) / 6));
        volts = unit_read_vlcd(unit).value;
        if (unit_now(unit) - compared_at < blind_discharge)
            continue;
        if (volts > compared / 2)
            break;
        compared = volts;
        compared_at = unit_now(unit);
    }
    return volts <= discharged_volts;
}

bool unit_discharge(struct unit *unit)
{
    bool blind =
        !unit_measures_vlcd(unit) || (lcd_supply_started(unit->lcd) && !unit->lcd_supply.running);

    unit->initialised = false;
    lcd_hold_reset(unit->lcd);
    /* A probe that has never shown the supply running may not be in contact with it. */
    if (blind)
        unit_wait(unit, blind_discharge);
    return !unit_measures_vlcd(unit) || watch_discharge(unit);
}

/* An error or a stop ends every reading, and leaves only the bus to time the wait. */
static void discharge_finally(struct unit *unit, struct error *earlier)
{
    if (!error_is_set(earlier)) {
        unit_discharge(unit);
        *earlier = unit->error;
    }
    if (!error_is_set(earlier))
        return;
    unit->error = (struct error){0};
    lcd_hold_reset(unit->lcd);
    bus_wait(unit->bus, blind_discharge);
}

void unit_power_off(struct unit *unit)
{
    if (!unit->powered)
        return;

    /* The way down is tried whatever has gone wrong; the first error stays the one reported. */
    struct error earlier = unit->error;
    if (error_is_set(&earlier))
        bus_discard(unit->bus);
    unit->error = (struct error){0};

    struct instruments *instruments = unit->instruments;
    if (unit->supplied && !unit->tripped) {
        if (unit->driving_lcd)
            instruments->ops->set_contrast(instruments, NAN, &unit->error);
        lcd_shut_down(unit->lcd);
        if (unit->profile->lcd.internal)
            discharge_finally(unit, &earlier);
        bus_flush(unit->bus);
    }
    /* Two strobes that floated high would set the chips against each other while VDD lasts. */
    bool held = unit->spec->choice == CHOICE_STROBES && !unit->tripped;
    (held ? bus_hold_low : bus_release)(unit->bus);
    instruments->ops->all_off(instruments, &unit->error);
    if (held) {
        unit->port->ops->sleep(unit->port, supply_fall);
        bus_release(unit->bus);
    }

    if (unit->tripped && error_is_set(&unit->error))
        record_warn(unit->record, "The supply may still be on: %s", unit->error.message);
    if (error_is_set(&earlier))
        unit->error = earlier;
    unit->powered = unit->initialised = unit->driving_lcd = false;
    unit->unpowered_at = unit_now(unit);
}
