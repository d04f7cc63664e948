/* Naming pins, and turning what the steps found into checks. */
#include "suites/contact/contact.h"

static const char *const supply_roles[] = {"VDD", "VSS"};
static const char contact_of[] = "Contact of";

const char *contact_name(const struct contact *contact, enum line line)
{
    return profile_line_name(contact->unit->profile, contact->unit->spec, line);
}

static const char *supply_name(const struct contact *contact, const char *role)
{
    const struct pin *pin = profile_pin_with_role(contact->unit->profile, role);

    return pin ? pin->name : role;
}

static const char *join(const struct contact *contact, lines set, bool supply, const char *between,
                        const char *before_last)
{
    const char *names[LINE_COUNT + G_N_ELEMENTS(supply_roles)];
    g_autoptr(GString) text = g_string_new(NULL);
    size_t count = 0;

    for (int line = 0; line < LINE_COUNT; line++) {
        if (set & LINE_BIT(line))
            names[count++] = contact_name(contact, line);
    }
    for (size_t i = 0; supply && i < G_N_ELEMENTS(supply_roles); i++)
        names[count++] = supply_name(contact, supply_roles[i]);
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            g_string_append(text, i + 1 < count ? between : before_last);
        g_string_append(text, names[i]);
    }
    return record_keep(contact->unit->record, text->str);
}

const char *contact_names(const struct contact *contact, lines set, bool supply)
{
    return join(contact, set, supply, ", ", " or ");
}

bool contact_blame(struct contact *contact, lines faulty, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    contact->fault = record_vprintf(contact->unit->record, format, arguments);
    va_end(arguments);
    contact->suspects = faulty;
    contact->certain = true;
    return false;
}

static const char *id_of(struct unit *unit, const struct bus_spec *bus, const char *pin)
{
    g_autoptr(GString) key = g_string_new(pin);

    g_string_replace(key, "/", "", 0);
    return record_printf(unit->record, "contact.%s.%s", bus->name, key->str);
}

/* The lines that passed on another bus. A strap is only ever proven at one level. */
static lines cleared_earlier(struct unit *unit)
{
    const struct profile *profile = unit->profile;
    lines cleared = 0;

    for (const struct bus_spec *bus = profile->buses; bus < unit->spec; bus++) {
        for (int line = 0; line < LINE_COUNT; line++) {
            const struct check *check =
                record_find(unit->record, id_of(unit, bus, profile_line_name(profile, bus, line)));

            if (check && check->status == STATUS_PASS)
                cleared |= LINE_BIT(line);
        }
    }
    return cleared & ~bus_spec_strap_lines(unit->spec);
}

bool contact_suspect(struct contact *contact, lines suspects, const char *symptom)
{
    lines cleared = cleared_earlier(contact->unit);

    suspects &= bus_spec_lines(contact->unit->spec);
    if (suspects & ~cleared)
        suspects &= ~cleared;
    contact_blame(contact, suspects, "%s is %s: %s",
                  contact_names(contact, suspects, contact->supply_suspect),
                  suspects ? "open, stuck or shorted" : "open", symptom);
    contact->certain = __builtin_popcount(suspects) == 1 && !contact->supply_suspect;
    return false;
}

void contact_show(struct contact *contact, const char *title)
{
    struct unit *unit = contact->unit;

    contact->waveform = unit_flush_waveform(unit, unit_id(unit, "contact", "lines"), title);
}

/* Behaviour points at the line that misbehaves, and cannot show what it may be shorted to. */
static const char *caveat(const struct contact *contact)
{
    lines unseen = contact->driven & ~contact->sensed & ~contact->suspects;

    if (contact->unit->spec->backpack && !contact->at_socket)
        return ". A backpack that is not wired as the profile's bit map says would look alike";
    if (bus_can_read(contact->unit->bus))
        unseen &= ~LINES_DATA;
    if (contact->located || !contact->suspects || !unseen)
        return "";
    return record_printf(contact->unit->record,
                         ". A short involving %s, which this rig cannot read back, may look alike",
                         contact_names(contact, unseen, false));
}

static void add_failure(const struct contact *contact, const char *id, const char *name)
{
    struct check check = check_blank(id, name);

    check.status = contact->doubt ? STATUS_INCONCLUSIVE : STATUS_FAIL;
    check.observed = true;
    check.reason =
        contact->doubt
            ? record_printf(contact->unit->record, "%s. %s", contact->fault, contact->doubt)
            : record_printf(contact->unit->record, "%s%s", contact->fault, caveat(contact));
    check.pins = join(contact, contact->suspects, contact->supply_suspect, ",", ",");
    check.waveform = contact->waveform;
    unit_add(contact->unit, &check);
}

static void record_pin(const struct contact *contact, const char *pin, const char *claim,
                       bool proven, bool suspect, const char *unproven)
{
    struct unit *unit = contact->unit;
    const char *id = id_of(unit, unit->spec, pin);
    const char *name = record_printf(unit->record, "%s %s", claim, pin);

    if (suspect && contact->certain)
        add_failure(contact, id, name);
    else if (suspect)
        unit_untested(unit, NEEDS_SOUND_UNIT, id, name,
                      "one of the pins that the failure may lie on");
    else if (contact->fault)
        unit_untested(unit, NEEDS_SOUND_UNIT, id, name,
                      "cannot be proven while another pin is faulty");
    else if (proven)
        unit_expect(unit, id, name, true, "%s", "")->waveform = contact->waveform;
    else
        unit_untested(unit, contact->unproven_needs, id, name, "%s", unproven);
}

/* A strap stays at one level on a bus, so that is all that the bus can show of it. */
static const char *claim_for(const struct bus_spec *spec, lines line)
{
    if (!(line & bus_spec_strap_lines(spec)))
        return contact_of;
    return bus_spec_idle(spec) & line ? "High level of" : "Low level of";
}

static void record_slowness(struct unit *unit)
{
    struct check check =
        check_blank(unit_id(unit, "contact", "speed"), "Speed of ordinary bus cycles");

    check.status = STATUS_INCONCLUSIVE;
    check.observed = true;
    check.reason =
        record_printf(unit->record,
                      "the lines are sound, but the module works only with cycles %d times slower "
                      "than usual, and long waits; the timing and busy suites name the row",
                      CONTACT_SLOW_DOWN);
    unit_add(unit, &check);
}

static void record_doubt(const struct contact *contact, enum line line)
{
    struct unit *unit = contact->unit;
    const char *pin = contact_name(contact, line);
    struct check check = check_blank(id_of(unit, unit->spec, pin),
                                     record_printf(unit->record, "%s %s", contact_of, pin));

    check.status = STATUS_INCONCLUSIVE;
    check.observed = true;
    check.pins = pin;
    check.reason = record_printf(unit->record,
                                 "%s may be open: its chip adds no current that this rig can be "
                                 "sure of, as the master does. Look at its half of the glass",
                                 pin);
    unit_add(unit, &check);
}

void contact_record(struct contact *contact)
{
    struct unit *unit = contact->unit;

    if (contact->slowed)
        record_slowness(unit);

    if (contact->fault && !contact->certain)
        add_failure(contact, unit_id(unit, "contact", "lines"), "Contact of the pins");
    for (int line = 0; line < LINE_COUNT; line++) {
        lines bit = LINE_BIT(line);

        if (contact->doubted & bit && !contact->fault)
            record_doubt(contact, line);
        else if (bus_spec_lines(unit->spec) & bit)
            record_pin(contact, contact_name(contact, line), claim_for(unit->spec, bit),
                       contact->proven & contact->driven & bit, contact->suspects & bit,
                       contact->driven & bit ? contact->unproven : "this rig does not move it");
    }
    for (size_t i = 0; i < G_N_ELEMENTS(supply_roles); i++)
        record_pin(contact, supply_name(contact, supply_roles[i]), contact_of,
                   contact->supply_proven, contact->supply_suspect, contact->unproven);
}
