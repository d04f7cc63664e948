/* Contact with a module that cannot be read: by its own LCD supply, or else its supply current. */
#include "suites/contact/contact.h"
#include "suites/procedures.h"

static bool can_see_supply(const struct unit *unit)
{
    return procedures_of(unit)->test_blind &&
           (rig_measures(unit->rig, METER_IDD) || unit_measures_vlcd(unit));
}

bool contact_starts_supply(struct contact *contact)
{
    return can_see_supply(contact->unit) && procedures_of(contact->unit)->starts_supply(contact);
}

bool contact_test_blind(struct contact *contact)
{
    struct unit *unit = contact->unit;

    if (unit->spec->protocol == PROTOCOL_SERIAL)
        contact->unproven_needs = can_see_supply(unit) ? NEEDS_CAMERA : NEEDS_METER;
    if (can_see_supply(unit)) {
        contact->unproven = "the LCD supply does not show it, and the module cannot be read";
        return procedures_of(unit)->test_blind(contact);
    }
    contact->unproven = unit->spec->protocol == PROTOCOL_SERIAL
                            ? "the serial bus cannot be read: needs a rig that measures IDD or VLCD"
                            : "needs a rig that can read the module";
    if (!rig_measures(unit->rig, METER_IDD))
        return true;
    contact->supply_proven = contact_draws_current(contact);
    return contact->supply_proven || contact_silent(contact, 0);
}
