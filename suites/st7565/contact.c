/* Contact with a chip that cannot be read: it shows that an instruction arrived by starting its LCD
 * supply. */
#include "suites/contact/contact.h"
#include "suites/st7565/picture_current.h"

#include "bench/controller/st7565/opcodes.h"
#include "suites/st7565/procedures.h"

enum { MASTER = 1, SLAVE = 2, START = ST7565_POWER | ST7565_POWER_ALL };
/* What must not start the supply is sent this often, in case a floating pad lets one through. */
enum { REPEATS = 24 };

/* What shows that the LCD supply runs: VLCD rising, or a current above `threshold`. */
struct witness {
    bool is_current;
    double threshold;
    bool staged; /* the start is also sent as another byte, so as to rely on no one instruction */
};

/* No single fault makes a test code of these. */
static void send_start(struct unit *unit, const struct witness *witness, unsigned chips,
                       enum reg reg, int times)
{
    for (int i = witness->staged ? -1 : 0; i < times; i++) {
        uint8_t byte = i < 0 ? START & ~ST7565_POWER_FOLLOWER : START;

        if (reg == REG_DATA)
            lcd_data(unit->lcd, chips, byte);
        else
            lcd_command(unit->lcd, chips, byte);
    }
}

static bool runs(struct unit *unit, const struct witness *witness)
{
    if (!witness->is_current)
        return level_lcd_supply_rises(unit);
    return level_settled(unit, METER_IDD, 0).reading.value > witness->threshold;
}

/* By instructions too, in case the reset line is what is faulty. False if it stays charged. */
static bool stop_supply(struct unit *unit)
{
    bool discharged = unit_discharge(unit);

    lcd_pulse_reset(unit->lcd);
    lcd_command(unit->lcd, MASTER, ST7565_RATIO | 1);
    lcd_command(unit->lcd, MASTER, ST7565_POWER);
    lcd_command(unit->lcd, MASTER, ST7565_ALL_POINTS_OFF);
    return discharged;
}

static void switch_supply(struct unit *unit, unsigned chips, bool on)
{
    if (on)
        send_start(unit, &(struct witness){.staged = true}, chips, REG_INSTRUCTION, 1);
    else
        stop_supply(unit);
}

static bool starts_by_voltage(struct contact *contact, const struct witness *witness)
{
    struct unit *unit = contact->unit;

    bool discharged = stop_supply(unit);

    bus_flush(unit->bus);
    send_start(unit, witness, MASTER, REG_INSTRUCTION, 1);
    contact_show(contact, "Starting the LCD supply");
    return unit_measures_vlcd(unit) && discharged && runs(unit, witness);
}

/* The current needs none of the analogue pins, which may be what is faulty. */
static bool starts_by_current(struct contact *contact, struct witness *witness)
{
    struct unit *unit = contact->unit;

    if (!unit_measures(unit, METER_IDD))
        return false;

    struct level_step step = level_current_step(unit, switch_supply, MASTER);
    double running = level_mean(unit, METER_IDD).reading.value;

    *witness = (struct witness){true, running - step.size / 2, true};
    return step_is_seen(step);
}

static bool start_supply(struct contact *contact, struct witness *witness)
{
    *witness = (struct witness){0};
    if (starts_by_voltage(contact, witness) || starts_by_current(contact, witness))
        return true;
    *witness = (struct witness){.staged = true};
    return !unit_measures(contact->unit, METER_IDD) && starts_by_voltage(contact, witness);
}

bool st7565_starts_supply(struct contact *contact)
{
    struct witness witness;

    return start_supply(contact, &witness);
}

static bool drives_selects(const struct contact *contact)
{
    return !(bus_spec_select_lines(contact->unit->spec) & ~contact->driven);
}

static bool starts_on(struct unit *unit, const struct witness *witness, unsigned chips,
                      enum reg reg)
{
    stop_supply(unit);
    send_start(unit, witness, chips, reg, REPEATS);
    return runs(unit, witness);
}

static bool pulse_stops_supply(struct contact *contact)
{
    struct unit *unit = contact->unit;

    if (!stop_supply(unit))
        return false;
    lcd_command(unit->lcd, MASTER, START);
    lcd_pulse_reset(unit->lcd);
    return !level_lcd_supply_rises(unit);
}

/* Something started the supply that should not have, or reset did not stop it. */
static bool blame_running_supply(struct contact *contact, const struct witness *witness)
{
    struct unit *unit = contact->unit;

    if (starts_on(unit, witness, MASTER, REG_DATA))
        return contact_suspect(contact, LINE_BIT(LINE_RS), "data is taken for an instruction");
    if (drives_selects(contact) && starts_on(unit, witness, 0, REG_INSTRUCTION))
        return contact_suspect(contact, LINE_BIT(LINE_CS1), "its chip obeys while unselected");
    if (drives_selects(contact) && unit->profile->chips > 1 &&
        starts_on(unit, witness, SLAVE, REG_INSTRUCTION))
        return contact_blame(contact, bus_spec_select_lines(unit->spec),
                             "%s and %s are shorted together: both reach the master",
                             contact_name(contact, LINE_CS1), contact_name(contact, LINE_CS2));
    return (!witness->is_current && contact_find_reset_width(contact, pulse_stops_supply)) ||
           contact_suspect(contact, LINE_BIT(LINE_RESET), "reset does not stop the LCD supply");
}

/* Reset stops the supply, and the same bytes as data or to another chip do not start it. */
static bool stays_stopped(struct contact *contact, const struct witness *witness)
{
    struct unit *unit = contact->unit;

    stop_supply(unit);
    send_start(unit, witness, MASTER, REG_INSTRUCTION, 1);
    lcd_pulse_reset(unit->lcd);
    send_start(unit, witness, MASTER, REG_DATA, REPEATS);
    if (drives_selects(contact))
        send_start(unit, witness, lcd_all_chips(unit->lcd) & ~MASTER, REG_INSTRUCTION, REPEATS);
    return !runs(unit, witness) || blame_running_supply(contact, witness);
}

/* The instructions of the bench's own init, to one chip alone, whose display stays off. */
static void set_up_chip(struct unit *unit, unsigned chip)
{
    const struct init_sequence *own = profile_init(unit->profile, unit->spec);

    for (const struct init_step *step = own->steps; step < own->steps + own->step_count; step++) {
        if (step->kind == INIT_COMMAND && (step->chips & chip) && step->byte != ST7565_DISPLAY_ON)
            lcd_command(unit->lcd, chip, step->byte);
    }
}

/* A slave that is always selected is turned on again by what is meant for the master. */
static void switch_slave_alone(struct unit *unit, unsigned chips, bool on)
{
    picture_switch(unit, chips, on);
    picture_switch(unit, MASTER, true);
}

/* Each half of a checkerboard draws current while its chip is on, and not otherwise. */
static bool slave_responds(struct contact *contact)
{
    struct unit *unit = contact->unit;

    if (unit->profile->chips < 2 || !unit_measures(unit, METER_IDD))
        return true;
    lcd_pulse_reset(unit->lcd);
    set_up_chip(unit, SLAVE);
    set_up_chip(unit, MASTER);
    picture_fill(unit, MASTER | SLAVE, true);

    enum sighting sighting = picture_sighting(unit, switch_slave_alone, 1, picture_switch);
    contact->proven |= sighting == SIGHTING_SEEN ? LINE_BIT(LINE_CS2) : 0;
    contact->doubted |= sighting == SIGHTING_UNSURE ? LINE_BIT(LINE_CS2) : 0;
    return sighting != SIGHTING_ABSENT ||
           contact_suspect(contact, LINE_BIT(LINE_CS2),
                           "turning the slave on adds no current, as turning the master on does");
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
    return start_supply(contact, &witness) && stays_stopped(contact, &witness) &&
           slave_responds(contact);
}

bool st7565_test_blind(struct contact *contact)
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
