/* The contact suite: a module is there, and each of its logic and supply pins does its job. */
#include "suites/contact/contact.h"
#include "suites/suites.h"

static lines driven_lines(const struct unit *unit)
{
    lines driven = 0;

    for (int line = 0; line < LINE_COUNT; line++) {
        if (rig_drives(unit->rig, unit->spec, line))
            driven |= LINE_BIT(line);
    }
    return driven & bus_spec_lines(unit->spec);
}

/* Each step relies on what those before it have shown to be safe. */
static bool test_lines(struct contact *contact)
{
    if (!contact_test_socket(contact))
        return false;
    if (!bus_can_read(contact->unit->bus))
        return contact_test_blind(contact);
    return contact_test_answers(contact) && contact_test_transfers(contact);
}

static void run(struct unit *unit)
{
    struct contact contact = {
        .unit = unit, .driven = driven_lines(unit), .unproven_needs = NEEDS_WIRING};

    unit_power_on(unit);
    unit->initialised = false;
    if (!test_lines(&contact))
        lcd_distrust_lines(unit->lcd);
    if (contact.fault)
        contact_place_blame(&contact);
    contact_record(&contact);
    if (contact.fault)
        unit_abandon(unit, "a pin is faulty");
}

const struct suite suite_contact = {
    .name = "contact",
    .summary = "A module is there, with no open, stuck or shorted line",
    .per_bus = true,
    .every_strapping = true,
    .run = run,
};
