/* Telling an empty socket, which is nobody's fault, from a module that does not respond. */
#include "suites/contact/contact.h"

/* A tenth of the test current: far from any rating, and far above a meter's doubt. */
static const double led_probe_fraction = 0.1;
/* Less than any working controller draws, and more than leaks. */
static const double least_current = 1e-6;

static bool flows(struct reading current)
{
    return current.value - 2 * current.uncertainty > least_current;
}

bool contact_draws_current(struct contact *contact)
{
    return flows(unit_read(contact->unit, METER_IDD));
}

/* Of several colours, the rig's lead may be on any, or on none. */
static bool can_try_backlight(const struct unit *unit)
{
    return unit->backlight && !unit->backlight->electroluminescent &&
           unit->backlight->led_count == 1 && rig_source(unit->rig, SOURCE_LED).adjustable &&
           rig_measures(unit->rig, METER_LED_CURRENT);
}

static bool backlight_conducts(struct unit *unit)
{
    const struct row *vf = profile_backlight_row(unit->profile, unit->backlight, "Vf");
    struct instruments *instruments = unit->instruments;
    struct led_drive probe = {.current = unit->backlight->test_current * led_probe_fraction,
                              .voltage =
                                  vf ? fmax(vf->typ, vf->max) : unit->backlight->test_voltage};
    struct reading current;

    if (!unit_ok(unit))
        return false;
    instruments->ops->set_led(instruments, probe, &unit->error);
    current = unit_read(unit, METER_LED_CURRENT);
    instruments->ops->set_led(instruments, (struct led_drive){0}, &unit->error);
    return flows(current);
}

/* A controller with its own LCD supply draws next to nothing until it is told to start. */
static bool would_draw(const struct unit *unit)
{
    return rig_measures(unit->rig, METER_IDD) && !unit->profile->lcd.internal;
}

bool contact_socket_is_empty(struct contact *contact)
{
    struct unit *unit = contact->unit;

    if (contact_draws_current(contact))
        return false;
    return can_try_backlight(unit) ? !backlight_conducts(unit) : would_draw(unit);
}

static void report_empty(struct contact *contact, lines suspects)
{
    struct unit *unit = contact->unit;

    unit_no_contact(unit, record_printf(unit->record,
                                        "nothing makes contact on bus %s: the socket is empty, the "
                                        "module is not seated, or %s is open",
                                        unit->spec->name, contact_names(contact, suspects, true)));
}

bool contact_silent(struct contact *contact, lines suspects)
{
    struct unit *unit = contact->unit;

    if (contact_draws_current(contact))
        return contact_suspect(contact, suspects, "the module draws current but does not respond");

    /* Its backpack has answered, or the run would have ended. */
    if (unit->spec->backpack) {
        contact->supply_suspect = true;
        return contact_suspect(contact, suspects,
                               "the backpack answers, and the module behind it does not");
    }
    suspects = would_draw(unit) ? 0 : suspects & bus_spec_lines(unit->spec);
    if (!can_try_backlight(unit) || !backlight_conducts(unit)) {
        report_empty(contact, suspects);
        return false;
    }
    contact->supply_suspect = true;
    return contact_suspect(contact, suspects,
                           "the backlight conducts, so a module is there, but it does not respond");
}
