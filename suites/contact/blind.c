/*
 * Contact with a module that cannot be read. One with its own LCD supply shows that an instruction
 * arrived by starting it; of any other, only the supply current can be seen.
 */
#include "suites/contact/contact.h"
#include "suites/picture_current.h"

#include "bench/controller/st7565.h"

enum { MASTER = 1, SLAVE = 2 };
/* A pump draws current at once; its voltage takes the profile's settling time, or far longer. */
enum { CURRENT_SETTLES_SOONER = 10 };
static const double least_lcd_volts = 1.5;
/* The slave's picture must cost at least this share of what the master's does. */
static const double least_share = 0.25;

/* What shows that the LCD supply runs: a reading above `threshold`. */
struct witness {
    bool is_current;
    double threshold;
};

/* In two stages, so that no one instruction is relied on. No single fault makes these test codes.
 */
static void send_start(struct unit *unit, unsigned chips, enum reg reg)
{
    bus_write(unit->bus, chips, reg, ST7565_POWER | ST7565_POWER_BOOSTER | ST7565_POWER_REGULATOR);
    bus_write(unit->bus, chips, reg, ST7565_POWER | ST7565_POWER_ALL);
}

static struct reading read_current(struct unit *unit)
{
    unit_wait(unit, unit->profile->lcd.settle / CURRENT_SETTLES_SOONER);
    return unit_read(unit, METER_IDD);
}

static bool runs(struct unit *unit, const struct witness *witness)
{
    return (witness->is_current ? read_current(unit) : unit_read_settled_vlcd(unit)).value >
           witness->threshold;
}

/* The lowest ratio, and the state that reset gives, in case the reset line is what is faulty. */
static void stop_supply(struct unit *unit)
{
    lcd_pulse_reset(unit->lcd);
    lcd_command(unit->lcd, MASTER, ST7565_RATIO);
    lcd_command(unit->lcd, MASTER, ST7565_POWER);
    lcd_command(unit->lcd, MASTER, ST7565_ALL_POINTS_OFF);
}

/* Prefers the current, which is quick, and needs none of the analogue pins. */
static bool start_supply(struct contact *contact, struct witness *witness)
{
    struct unit *unit = contact->unit;
    bool by_current = rig_measures(unit->rig, METER_IDD);
    struct reading off, on;

    stop_supply(unit);
    off = by_current ? unit_read(unit, METER_IDD) : unit_read_settled_vlcd(unit);
    send_start(unit, MASTER, REG_INSTRUCTION);
    if (!contact->waveform)
        contact_show(contact, "Starting the LCD supply");
    on = by_current ? read_current(unit) : unit_read_settled_vlcd(unit);
    *witness = (struct witness){by_current, (off.value + on.value) / 2};
    if (on.value - off.value > (by_current ? on.uncertainty + off.uncertainty : least_lcd_volts))
        return true;
    if (!by_current || !unit_measures_vlcd(unit))
        return false;

    /* The meter may be too coarse for so small a current. */
    on = unit_read_settled_vlcd(unit);
    stop_supply(unit);
    off = unit_read_settled_vlcd(unit);
    send_start(unit, MASTER, REG_INSTRUCTION);
    *witness = (struct witness){false, (off.value + on.value) / 2};
    return on.value - off.value > least_lcd_volts;
}

static bool can_see_supply(const struct unit *unit)
{
    return unit->profile->lcd.internal &&
           (rig_measures(unit->rig, METER_IDD) || unit_measures_vlcd(unit));
}

bool contact_starts_supply(struct contact *contact)
{
    struct witness witness;

    return can_see_supply(contact->unit) && start_supply(contact, &witness);
}

static bool reset_stops_supply(struct contact *contact, const struct witness *witness)
{
    if (!(contact->driven & LINE_BIT(LINE_RESET)))
        return true;
    lcd_pulse_reset(contact->unit->lcd);
    return !runs(contact->unit, witness) ||
           contact_suspect(contact, LINE_BIT(LINE_RESET), "reset does not stop the LCD supply");
}

static bool starts_on(struct unit *unit, const struct witness *witness, unsigned chips,
                      enum reg reg)
{
    stop_supply(unit);
    send_start(unit, chips, reg);
    return runs(unit, witness);
}

static bool ignores_other_traffic(struct contact *contact, const struct witness *witness)
{
    struct unit *unit = contact->unit;
    lines selects = bus_spec_select_lines(unit->spec);

    if (starts_on(unit, witness, MASTER, REG_DATA))
        return contact_suspect(contact, LINE_BIT(LINE_RS), "data is taken for an instruction");
    if ((contact->driven & selects) != selects ||
        !starts_on(unit, witness, lcd_all_chips(unit->lcd) & ~MASTER, REG_INSTRUCTION))
        return true;
    if (unit->profile->chips == 1 || starts_on(unit, witness, 0, REG_INSTRUCTION))
        return contact_suspect(contact, LINE_BIT(LINE_CS1), "its chip obeys while unselected");
    return contact_blame(contact, selects, "%s and %s are shorted together: both reach the master",
                         contact_name(contact, LINE_CS1), contact_name(contact, LINE_CS2));
}

/* The instructions of the bench's own init, to one chip alone. */
static void start_chip(struct unit *unit, unsigned chip)
{
    const struct init_sequence *own = profile_init(unit->profile, unit->spec);

    for (const struct init_step *step = own->steps; step < own->steps + own->step_count; step++) {
        if (step->kind == INIT_COMMAND && (step->chips & chip))
            lcd_command(unit->lcd, chip, step->byte);
    }
}

/* The master's picture comes and goes, then the slave's comes, and must outlast the master's. */
static bool slave_responds(struct contact *contact)
{
    struct unit *unit = contact->unit;
    double least, blank;

    if (unit->profile->chips < 2 || !rig_measures(unit->rig, METER_IDD))
        return true;
    start_chip(unit, MASTER);
    least = least_share * picture_current_step(unit, 0);
    if (least == 0)
        return true;

    contact->proven |= LINE_BIT(LINE_CS2);
    start_chip(unit, SLAVE);
    blank = picture_current(unit, 1, false).value;
    if (picture_current(unit, 1, true).value - blank < least)
        return contact_suspect(
            contact, LINE_BIT(LINE_CS2),
            "a picture sent to the slave draws no current, as the master's does");
    return picture_current(unit, 0, false).value - blank >= least ||
           contact_suspect(contact, LINE_BIT(LINE_CS2), "its chip obeys while unselected");
}

/* The lines without which no instruction arrives. */
static lines needed_lines(const struct bus_spec *spec)
{
    return LINE_BIT(LINE_RS) | LINE_BIT(LINE_CS1) | LINE_BIT(LINE_RESET) | LINE_BIT(LINE_PS) |
           LINE_BIT(bus_spec_strobe(spec, DIRECTION_WRITE)) |
           (spec->protocol == PROTOCOL_SERIAL ? LINE_BIT(LINE_SI) : LINE_BIT(LINE_C86));
}

/* False with no fault: nothing responded at all. */
static bool supply_obeys(struct contact *contact)
{
    struct witness witness;

    contact->proven = needed_lines(contact->unit->spec);
    contact->supply_proven = true;
    return start_supply(contact, &witness) && reset_stops_supply(contact, &witness) &&
           ignores_other_traffic(contact, &witness) && slave_responds(contact);
}

static bool test_by_lcd_supply(struct contact *contact)
{
    const struct bus_spec *spec = contact->unit->spec;
    const struct contact before = *contact;

    if (supply_obeys(contact))
        return true;
    *contact = before;
    bus_slow_down(contact->unit->bus, CONTACT_SLOW_DOWN);
    contact->slowed = supply_obeys(contact);
    if (contact->slowed || contact->fault)
        return contact->slowed;
    return contact_silent(contact, needed_lines(spec) | bus_spec_data_lines(spec));
}

bool contact_test_blind(struct contact *contact)
{
    struct unit *unit = contact->unit;

    if (can_see_supply(unit)) {
        contact->unproven = "the LCD supply does not show it, and the module cannot be read";
        return test_by_lcd_supply(contact);
    }
    contact->unproven = unit->spec->protocol == PROTOCOL_SERIAL
                            ? "the serial bus cannot be read: needs a rig that measures IDD or VLCD"
                            : "needs a rig that can read the module";
    if (!rig_measures(unit->rig, METER_IDD))
        return true;
    contact->supply_proven = contact_draws_current(contact);
    return contact->supply_proven || contact_silent(contact, 0);
}
