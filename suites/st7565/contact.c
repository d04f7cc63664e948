/* Contact with a chip that cannot be read: it shows that an instruction arrived by starting its LCD
 * supply. */
#include "suites/contact/contact.h"
#include "suites/st7565/picture_current.h"

#include "bench/controller/st7565/opcodes.h"
#include "suites/st7565/procedures.h"

enum { MASTER = 1, SLAVE = 2 };
static const double least_lcd_volts = 1.5;
/* The slave's picture must cost at least this share of what the master's does. */
static const double least_share = 0.25;

/* What shows that the LCD supply runs: a reading above `threshold`. */
struct witness {
    bool is_current;
    double threshold;
};

/* In two stages, so as to rely on no one instruction. No single fault makes these test codes. */
static void send_start(struct unit *unit, unsigned chips, enum reg reg)
{
    static const uint8_t stages[] = {ST7565_POWER | ST7565_POWER_BOOSTER | ST7565_POWER_REGULATOR,
                                     ST7565_POWER | ST7565_POWER_ALL};

    for (size_t i = 0; i < G_N_ELEMENTS(stages); i++) {
        if (reg == REG_DATA)
            lcd_data(unit->lcd, chips, stages[i]);
        else
            lcd_command(unit->lcd, chips, stages[i]);
    }
}

/* A pump draws its current at once; the voltage takes time. */
static struct reading witness_reading(struct unit *unit, bool is_current)
{
    return is_current ? unit_read(unit, METER_IDD) : unit_read_settled_vlcd(unit);
}

static bool runs(struct unit *unit, const struct witness *witness)
{
    return witness_reading(unit, witness->is_current).value > witness->threshold;
}

/* The lowest ratio, and the state that reset gives, in case the reset line is what is faulty. */
static void stop_supply(struct unit *unit)
{
    lcd_pulse_reset(unit->lcd);
    lcd_command(unit->lcd, MASTER, ST7565_RATIO);
    lcd_command(unit->lcd, MASTER, ST7565_POWER);
    lcd_command(unit->lcd, MASTER, ST7565_ALL_POINTS_OFF);
}

static bool starts_by(struct contact *contact, bool is_current, struct witness *witness)
{
    struct unit *unit = contact->unit;
    struct reading off, on;

    stop_supply(unit);
    off = witness_reading(unit, is_current);
    send_start(unit, MASTER, REG_INSTRUCTION);
    if (!contact->waveform)
        contact_show(contact, "Starting the LCD supply");
    on = witness_reading(unit, is_current);
    *witness = (struct witness){is_current, (off.value + on.value) / 2};
    return on.value - off.value > (is_current ? on.uncertainty + off.uncertainty : least_lcd_volts);
}

/* The current is quick, and needs none of the analogue pins; but the meter may be too coarse. */
static bool start_supply(struct contact *contact, struct witness *witness)
{
    return (rig_measures(contact->unit->rig, METER_IDD) && starts_by(contact, true, witness)) ||
           (unit_measures_vlcd(contact->unit) && starts_by(contact, false, witness));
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
    send_start(unit, chips, reg);
    return runs(unit, witness);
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
    return contact_suspect(contact, LINE_BIT(LINE_RESET), "reset does not stop the LCD supply");
}

/* Reset stops the supply, and the same bytes as data or to another chip do not start it. */
static bool stays_stopped(struct contact *contact, const struct witness *witness)
{
    struct unit *unit = contact->unit;

    if (contact->driven & LINE_BIT(LINE_RESET))
        lcd_pulse_reset(unit->lcd);
    else
        stop_supply(unit);
    send_start(unit, MASTER, REG_DATA);
    if (drives_selects(contact))
        send_start(unit, lcd_all_chips(unit->lcd) & ~MASTER, REG_INSTRUCTION);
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

/* Each half of a checkerboard draws current as its chip is turned on, and not before. */
static bool slave_responds(struct contact *contact)
{
    struct unit *unit = contact->unit;
    struct reading dark, half;

    if (unit->profile->chips < 2 || !rig_measures(unit->rig, METER_IDD))
        return true;
    picture_fill(unit, MASTER | SLAVE, true);
    set_up_chip(unit, SLAVE);
    set_up_chip(unit, MASTER);
    dark = unit_read(unit, METER_IDD);
    lcd_command(unit->lcd, MASTER, ST7565_DISPLAY_ON);
    half = unit_read(unit, METER_IDD);
    if (half.value - dark.value <= 2 * (half.uncertainty + dark.uncertainty))
        return true;

    contact->proven |= LINE_BIT(LINE_CS2);
    lcd_command(unit->lcd, SLAVE, ST7565_DISPLAY_ON);
    return unit_read(unit, METER_IDD).value - half.value >
               least_share * (half.value - dark.value) ||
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
