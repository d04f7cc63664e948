/*
 * Whose fault it is. A stuck or shorted line looks the same from either side of the socket, so the
 * module is blamed only once the empty socket has been seen to be clean. An open line is the
 * module's only if the rig's levels were seen to reach the socket.
 */
#include "suites/contact/contact.h"

static void blame_rig(struct contact *contact, const char *fault, const char *how)
{
    error_set(&contact->unit->error, ERROR_RIG,
              "the fault is the rig's: %s, %s; look for dirt or damage in the socket, and run "
              "'lcdbench doctor'",
              fault, how);
}

static bool operator_empties_socket(struct contact *contact)
{
    struct unit *unit = contact->unit;
    const struct observer *observer = unit->observer;
    const struct question question = {
        .id = QUESTION_EMPTY_SOCKET,
        .text = record_printf(unit->record,
                              "%s, in the unit or in the rig. Take the unit out of the socket. Is "
                              "the socket empty now?",
                              contact->fault),
    };

    /* A unit must not be pulled out live. */
    if (!observer->ask || !rig_source(unit->rig, SOURCE_VDD).switchable)
        return false;
    unit_power_off(unit);
    return unit_ok(unit) && observer->ask(observer->context, &question).kind == ANSWER_YES;
}

static void check_empty_socket(struct contact *contact)
{
    struct unit *unit = contact->unit;
    struct contact empty = {.unit = unit, .driven = contact->driven};

    if (contact_socket_is_empty(contact)) {
        blame_rig(contact, contact->fault, "and no module is seen in the socket");
        return;
    }
    if (!operator_empties_socket(contact)) {
        contact->doubt = "It could be on either side of the socket: take the unit out and run "
                         "'lcdbench doctor'. If the rig is sound, the unit is faulty";
        return;
    }
    unit_power_on(unit);
    if (contact_test_socket(&empty) && contact_test_driven_data(&empty))
        contact->fault =
            record_printf(unit->record, "%s. The empty socket is clean", contact->fault);
    else if (empty.fault)
        blame_rig(contact, empty.fault, "with the socket empty");
    unit_power_off(unit);
}

void contact_place_blame(struct contact *contact)
{
    struct unit *unit = contact->unit;

    if (!rig_owns_lines(unit->rig) || !unit_ok(unit))
        return;
    if (!contact->at_socket)
        contact_test_driven_data(contact);

    lines unseen = ((contact->driven & ~bus_spec_strap_lines(unit->spec)) | contact->suspects) &
                   ~contact->sensed;
    if (contact->at_socket)
        check_empty_socket(contact);
    else if (unseen && contact->suspects)
        contact->doubt = record_printf(
            unit->record,
            "This rig cannot read %s back at the socket, so a loose or crossed wire would look the "
            "same. If a known-good unit passes here, this one is faulty",
            contact_names(contact, unseen & contact->suspects ? unseen & contact->suspects : unseen,
                          false));
}
