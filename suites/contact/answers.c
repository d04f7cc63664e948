/*
 * Finds out when the module drives the data lines, before the rig ever does. Reset is still held:
 * the status can be read, and a read that a fault turns into a write does no harm.
 */
#include "suites/contact/contact.h"

#include "bench/controller/driver.h"

/* Slow enough that no timing fault can pass for silence. */
enum { PROBE_SLOWNESS = 8 };

/* The data lines that were pulled low: before the strobe, and during it. */
struct look {
    uint8_t before, during;
};

/* Two strobes, to keep a 4-bit interface in phase. `samples` may be NULL, or holds four. */
static void queue_look(const struct contact *contact, unsigned chips, enum reg reg,
                       enum direction direction, uint8_t *samples)
{
    struct unit *unit = contact->unit;
    struct bus *bus = unit->bus;
    lines levels = bus_addressed(bus, chips, reg, direction);
    picos hold = CONTACT_LINE_RISE(unit) + PROBE_SLOWNESS * bus_relaxed(bus, INTERVAL_ACCESS) +
                 PROBE_SLOWNESS * bus_relaxed(bus, INTERVAL_ACTIVE);

    bus_set_lines(bus, bus_spec_select(unit->spec, levels, 0), false, NANOSECOND);
    for (int i = 0; i < 4; i++) {
        lines strobe = i % 2 ? bus_strobe(bus, chips, direction) : 0;

        bus_set_lines(bus, levels ^ strobe, false, hold);
        bus_sample(bus, samples ? &samples[i] : NULL, NANOSECOND);
    }
    bus_set_lines(bus, levels, false, hold);
    bus_set_lines(bus, bus_spec_select(unit->spec, levels, 0), false, NANOSECOND);
    if (reg == REG_DATA)
        bus_wait(bus, lcd_busy_wait(unit->lcd, reg, 0));
}

static struct look look(const struct contact *contact, unsigned chips, enum reg reg,
                        enum direction direction)
{
    uint8_t data_lines = (uint8_t)bus_spec_data_lines(contact->unit->spec);
    uint8_t samples[4] = {0};

    queue_look(contact, chips, reg, direction, samples);
    bus_flush(contact->unit->bus);
    return (struct look){.before = ~(samples[0] & samples[2]) & data_lines,
                         .during = ~(samples[1] & samples[3]) & data_lines};
}

static bool show(struct contact *contact, unsigned chips, enum reg reg, enum direction direction)
{
    queue_look(contact, chips, reg, direction, NULL);
    contact_show(contact, "Strobes with the data lines released");
    return false;
}

static bool quiet_when_deselected(struct contact *contact)
{
    const struct bus_spec *spec = contact->unit->spec;
    lines selects = bus_spec_select_lines(spec) & contact->driven;

    if (selects != bus_spec_select_lines(spec) || !selects ||
        !look(contact, 0, REG_INSTRUCTION, DIRECTION_READ).during)
        return true;
    contact_suspect(contact, selects,
                    spec->choice == CHOICE_DECODED
                        ? "the module answers to the levels that should select no chip"
                    : spec->select_high
                        ? "the module answers unselected, as one would whose selects "
                          "are active low"
                        : "the module answers unselected, as one would whose selects "
                          "are active high");
    return show(contact, 0, REG_INSTRUCTION, DIRECTION_READ);
}

/* With C86 at the wrong level, the read strobe has the opposite sense. */
static bool blame_early_answer(struct contact *contact, struct look read)
{
    const struct bus_spec *spec = contact->unit->spec;
    lines strobes = bus_spec_strobes(spec) & ~LINE_BIT(LINE_WR);

    if (spec->has_straps && !read.during)
        return contact_suspect(contact, LINE_BIT(LINE_C86),
                               "the module answers as on the other kind of parallel bus");
    return contact_suspect(contact, strobes, "the module answers without a strobe");
}

static bool blame_silence(struct contact *contact, unsigned silent)
{
    const struct bus_spec *spec = contact->unit->spec;
    bool has_rw = spec->protocol == PROTOCOL_6800;
    lines read_line = LINE_BIT(has_rw ? LINE_RW : LINE_RD);
    lines suspects = bus_spec_strobes(spec) | LINE_BIT(LINE_RW) |
                     (bus_spec_strap_lines(spec) & LINE_BIT(LINE_PS));
    lines own = 0;

    /* A character module pulls an open R/W high, and would answer. */
    if (contact->unit->profile->text)
        suspects &= ~(contact->sensed & LINE_BIT(LINE_RW));

    for (int chip = 0; chip < MAX_CHIPS; chip++)
        own |= silent & 1U << chip ? bus_spec_chip_lines(spec, chip) : 0;
    if (silent != lcd_all_chips(contact->unit->lcd))
        return contact_suspect(contact, own,
                               contact->unit->profile->chips > 2
                                   ? "one chip answers, and another does not"
                                   : "its chip does not answer, and the other does");
    if (contact_starts_supply(contact))
        return contact_suspect(contact, read_line, "the module obeys writes but answers no read");
    return contact_silent(contact, suspects | (spec->selects == 1 ? LINE_BIT(LINE_CS1) : 0));
}

/* With RS stuck high the status is a byte of RAM, which may be all ones or kept back by reset. */
static bool answers_data_reads(struct contact *contact, unsigned chips)
{
    lcd_pulse_reset(contact->unit->lcd);
    return look(contact, chips, REG_DATA, DIRECTION_READ).during;
}

static bool answers_reads(struct contact *contact)
{
    struct unit *unit = contact->unit;
    unsigned silent = 0;

    contact->reset_seen = unit->spec->has_reset;
    for (int chip = 0; chip < unit->profile->chips; chip++) {
        struct look read = look(contact, 1U << chip, REG_INSTRUCTION, DIRECTION_READ);

        if (read.before) {
            blame_early_answer(contact, read);
            return show(contact, 1U << chip, REG_INSTRUCTION, DIRECTION_READ);
        }
        silent |= read.during ? 0 : 1U << chip;
        contact->reset_seen &=
            read.during && !(read.during & unit->profile->family->driver->status_reset);
    }
    if (!silent)
        return true;

    unsigned first = silent & -silent;

    show(contact, first, REG_INSTRUCTION, DIRECTION_READ);
    return answers_data_reads(contact, first) || blame_silence(contact, silent);
}

/* Released lines write all ones: as an instruction only to a chip that is known to be in reset. */
static bool quiet_in_writes(struct contact *contact)
{
    enum reg reg = contact->reset_seen ? REG_INSTRUCTION : REG_DATA;
    bool has_rw = contact->unit->spec->protocol == PROTOCOL_6800;

    if (!look(contact, 1, reg, DIRECTION_WRITE).during)
        return true;
    contact_suspect(contact, LINE_BIT(LINE_RW) | (has_rw ? 0 : LINE_BIT(LINE_RD)),
                    "the module takes a write for a read");
    return show(contact, 1, reg, DIRECTION_WRITE);
}

/* On a fixture that steers its strobes by P/S, the serial clock has a pin of its own. */
static bool can_strap_alone(const struct contact *contact)
{
    const struct wiring *wiring = contact->unit->rig->wiring;

    return contact->unit->spec->has_straps && (contact->driven & LINE_BIT(LINE_PS)) &&
           wiring[PROTOCOL_SERIAL].present &&
           wiring[PROTOCOL_SERIAL].line[LINE_SCL].pin ==
               wiring[contact->unit->spec->protocol].line[LINE_D6].pin;
}

/* Strapped for serial, a module never drives the bus: all that shows of it without a meter. */
static bool quiet_when_serial(struct contact *contact)
{
    struct unit *unit = contact->unit;
    lines parallel = bus_levels(unit->bus);
    bool answers;

    if (unit_measures_vlcd(unit) || !can_strap_alone(contact) || !bus_flush(unit->bus))
        return true;
    unit->port->ops->attach(unit->port, unit->spec, lines_with(parallel, LINE_PS, false),
                            &unit->error);
    answers = look(contact, 1, REG_INSTRUCTION, DIRECTION_READ).during;
    if (unit_ok(unit))
        unit->port->ops->attach(unit->port, unit->spec, parallel, &unit->error);
    return !answers ||
           contact_suspect(contact, LINE_BIT(LINE_PS),
                           "the module answers a parallel read while strapped for serial");
}

bool contact_test_answers(struct contact *contact)
{
    return quiet_when_deselected(contact) && answers_reads(contact) && quiet_in_writes(contact) &&
           quiet_when_serial(contact) && unit_ok(contact->unit);
}
