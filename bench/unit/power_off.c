/* The way down: LCD drive, then signals, then the supply. */
#include "bench/unit/unit.h"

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
    if (!unit->tripped) {
        if (unit->driving_lcd)
            instruments->ops->set_contrast(instruments, NAN, &unit->error);
        lcd_shut_down(unit->lcd);
        bus_flush(unit->bus);
    }
    bus_release(unit->bus);
    instruments->ops->all_off(instruments, &unit->error);

    if (unit->tripped && error_is_set(&unit->error))
        record_warn(unit->record, "The supply may still be on: %s", unit->error.message);
    if (error_is_set(&earlier))
        unit->error = earlier;
    unit->powered = unit->initialised = unit->driving_lcd = false;
    unit->unpowered_at = unit_now(unit);
}
