/*
 * Moves each control line alone and looks at the socket: through the rig's read-back inputs, and at
 * the pulled-up data lines, which follow whatever they are shorted to. Reset is held and RS is
 * high, so that no strobe can pass for an instruction.
 */
#include "suites/contact/contact.h"

struct walk {
    struct echo echoes[LINE_COUNT + 1]; /* at rest, then with each line moved */
    size_t count;
    bool serial;
};

static void plan_walk(const struct contact *contact, struct walk *walk)
{
    const struct bus_spec *spec = contact->unit->spec;
    lines moving = contact->driven & ~bus_spec_strap_lines(spec);
    lines rest = lines_with(bus_spec_idle(spec), LINE_RS, true);

    walk->serial = spec->protocol == PROTOCOL_SERIAL;
    if (!walk->serial) {
        moving &= ~LINES_DATA;
        rest |= LINES_DATA;
    }
    if (moving & LINE_BIT(LINE_RESET))
        rest = lines_with(rest, LINE_RESET, false);
    walk->echoes[walk->count++].sent = rest;
    for (int line = 0; line < LINE_COUNT; line++) {
        if (moving & LINE_BIT(line))
            walk->echoes[walk->count++].sent = rest ^ LINE_BIT(line);
    }
}

static void apply(const struct contact *contact, const struct walk *walk, size_t index)
{
    struct bus *bus = contact->unit->bus;
    picos hold = CONTACT_LINE_RISE(contact->unit) + bus_relaxed(bus, INTERVAL_CYCLE);

    bus_set_lines(bus, walk->echoes[0].sent, walk->serial, hold);
    bus_set_lines(bus, walk->echoes[index].sent, walk->serial, hold);
}

/* Returns the control lines that the rig reads back. */
static lines sense_controls(struct contact *contact, struct walk *walk)
{
    struct unit *unit = contact->unit;
    lines known = 0;

    for (size_t i = 0; i < walk->count; i++) {
        apply(contact, walk, i);
        if (!bus_flush(unit->bus) ||
            !unit->port->ops->sense(unit->port, &walk->echoes[i].found, &known, &unit->error))
            return 0;
        known &=
            contact->driven & ~bus_spec_strap_lines(unit->spec) & (walk->serial ? ~0 : ~LINES_DATA);
        if (!known)
            break;
    }
    return known;
}

static void queue_walk(const struct contact *contact, const struct walk *walk, uint8_t *data)
{
    for (size_t i = 0; i < walk->count; i++) {
        apply(contact, walk, i);
        if (bus_can_read(contact->unit->bus))
            bus_sample(contact->unit->bus, data ? &data[i] : NULL, NANOSECOND);
    }
    apply(contact, walk, 0);
}

static bool test_released_data(struct contact *contact, struct walk *walk)
{
    struct unit *unit = contact->unit;
    lines data_lines = bus_spec_data_lines(unit->spec);
    uint8_t data[LINE_COUNT + 1] = {0};
    lines ever_high = 0;

    queue_walk(contact, walk, data);
    if (!bus_flush(unit->bus))
        return false;
    for (size_t i = 0; i < walk->count; i++) {
        walk->echoes[i].found = data[i];
        ever_high |= data[i] & data_lines;
    }
    if (!ever_high)
        return error_set(&unit->error, ERROR_RIG,
                         "every data line stays low when released: the rig needs pull-ups on them, "
                         "and the module its supply");
    return contact_explain(contact, walk->echoes, walk->count, data_lines, false);
}

static bool test_controls(struct contact *contact, struct walk *walk)
{
    lines known = sense_controls(contact, walk), wrong = 0;

    if (!unit_ok(contact->unit) ||
        !contact_explain(contact, walk->echoes, walk->count, known, false))
        return false;
    for (size_t i = 0; i < walk->count; i++)
        wrong |= (walk->echoes[i].sent ^ walk->echoes[i].found) & known;
    contact->sensed = known & ~wrong;
    return !wrong || contact_suspect(contact, wrong, "its level at the socket is not the rig's");
}

bool contact_test_socket(struct contact *contact)
{
    struct unit *unit = contact->unit;
    struct walk walk = {0};

    plan_walk(contact, &walk);
    if (!test_controls(contact, &walk) ||
        (bus_can_read(unit->bus) && !test_released_data(contact, &walk))) {
        contact->at_socket = true;
        queue_walk(contact, &walk, NULL);
        contact_show(contact, "Each control line moved alone");
        return false;
    }
    /* A module with no select takes the strobe for a write. */
    apply(contact, &walk, 0);
    bus_wait(unit->bus, unit->spec->selects ? 0 : lcd_busy_wait(unit->lcd, REG_DATA, 0));
    return true;
}

static lines read_back(struct unit *unit, lines *found)
{
    lines known = 0;

    if (bus_flush(unit->bus))
        unit->instruments->ops->read_data_lines(unit->instruments, found, &known, &unit->error);
    return known & bus_spec_lines(unit->spec);
}

/* A strap that touches a control line is right at rest, and wrong only while that line is moved. */
static bool test_straps(struct contact *contact, const struct walk *walk, lines straps)
{
    for (size_t i = 1; straps && i < walk->count; i++) {
        lines found = 0, sent = walk->echoes[i].sent;

        apply(contact, walk, i);
        read_back(contact->unit, &found);
        apply(contact, walk, 0);

        lines pulled = (sent ^ found) & straps, moved = sent ^ walk->echoes[0].sent;
        if (pulled && unit_ok(contact->unit)) {
            contact->at_socket = true;
            contact->supply_suspect = false;
            return contact_blame(contact, moved | pulled, "%s and %s are shorted together",
                                 contact_names(contact, moved, false),
                                 contact_names(contact, pulled, false));
        }
    }
    return unit_ok(contact->unit);
}

/* No strobe moves with the data. If the released lines are not all high, something else is driving
 * them. */
bool contact_test_driven_data(struct contact *contact)
{
    struct unit *unit = contact->unit;
    struct walk walk = {0};
    struct echo echoes[BYTE_BITS + 1] = {0};
    lines known, wrong = 0;

    /* A stuck strobe would make an instruction of the lines as they are let go. */
    if (unit->spec->has_reset)
        lcd_hold_reset(unit->lcd);
    plan_walk(contact, &walk);
    apply(contact, &walk, 0);
    echoes[0].sent = walk.echoes[0].sent;
    known = read_back(unit, &echoes[0].found) & contact->driven;

    bool drives = !walk.serial && !(known & LINES_DATA & ~echoes[0].found);
    if (!drives)
        known &= ~LINES_DATA;
    for (size_t i = 0; i < G_N_ELEMENTS(echoes); i++) {
        echoes[i].sent = echoes[0].sent ^ (i > 0 && drives ? LINE_BIT(i - 1) : 0);
        if (i > 0 && known) {
            bus_set_lines(unit->bus, echoes[i].sent, drives || walk.serial, MICROSECOND);
            read_back(unit, &echoes[i].found);
        }
        wrong |= (echoes[i].sent ^ echoes[i].found) & known;
    }
    apply(contact, &walk, 0);
    contact->sensed |= known & ~wrong;
    if (!unit_ok(unit) || !wrong)
        return unit_ok(unit) &&
               test_straps(contact, &walk, known & bus_spec_strap_lines(unit->spec));
    contact->at_socket = true;
    contact->supply_suspect = false;
    return contact_explain(contact, echoes, G_N_ELEMENTS(echoes), known, false) &&
           contact_suspect(contact, wrong, "its level at the socket is not the rig's");
}
