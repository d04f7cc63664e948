/*
 * Proves the lines by bytes that go into RAM and come back.
 *
 * The quick proof needs one address instruction and a few good cells. If it fails, the lines are
 * tried with no instruction at all, by flooding RAM with one byte at a time; so a faulty cell or
 * instruction is left for its own suite to name. Until RS is proven no byte has more than one bit
 * set in its high nibble, and no single fault can make a test opcode of it.
 */
#include "suites/contact/contact.h"

#include "bench/controller/driver.h"

#include <string.h>

enum { WALK_BYTES = 8, LONGEST_ROW = 132 };

/* A bit walks along the byte, from a different place in each chip so that an alias shows. */
static bool walk_returns(struct contact *contact, uint8_t invert, bool keep_waveform)
{
    struct unit *unit = contact->unit;
    uint8_t sent[MAX_CHIPS][WALK_BYTES] = {0}, found[MAX_CHIPS][WALK_BYTES] = {0};

    bus_flush(unit->bus);
    for (int chip = 0; chip < unit->profile->chips; chip++) {
        /* So that a write follows a read as closely as it ever will. */
        lcd_status(unit->lcd, chip, NULL);
        lcd_rewind(unit->lcd, chip);
        for (int i = 0; i < WALK_BYTES; i++) {
            sent[chip][i] = (1U << (i + chip) % WALK_BYTES) ^ invert;
            lcd_data(unit->lcd, 1U << chip, sent[chip][i]);
        }
    }
    for (int chip = 0; chip < unit->profile->chips; chip++) {
        lcd_rewind(unit->lcd, chip);
        lcd_begin_reads(unit->lcd, chip);
        for (int i = 0; i < WALK_BYTES; i++)
            lcd_read_data(unit->lcd, chip, &found[chip][i]);
    }
    if (keep_waveform)
        contact_show(contact, "A walking bit, written to RAM and read back");
    return bus_flush(unit->bus) && memcmp(sent, found, sizeof sent) == 0;
}

/* Busy waits leave every other cycle slower than an ordinary one. */
static bool keeps_up(struct unit *unit)
{
    uint8_t status[3] = {0};

    for (size_t i = 0; i < G_N_ELEMENTS(status); i++)
        lcd_status(unit->lcd, 0, &status[i]);
    return bus_flush(unit->bus) && status[0] == status[1] && status[1] == status[2];
}

static bool quick_proof(struct contact *contact)
{
    lcd_learn_pace(contact->unit->lcd);
    return walk_returns(contact, 0x00, true) && walk_returns(contact, 0xFF, false) &&
           keeps_up(contact->unit);
}

/* Whatever failed may have left any mode behind, and taught the driver a wrong pace. */
static void start_again(struct unit *unit)
{
    unit_power_cycle(unit);
    lcd_forget_pace(unit->lcd);
    if (unit->profile->text && !rig_source(unit->rig, SOURCE_VDD).switchable)
        lcd_widen(unit->lcd);
}

/* Enough to reach every cell that the counter can: it wraps, or stops at the last. */
static void flood(struct unit *unit, int chip, uint8_t byte)
{
    for (size_t i = 0; i < MIN(lcd_ram_size(unit->lcd), LONGEST_ROW); i++)
        lcd_data(unit->lcd, 1U << chip, byte);
}

/* Each bit by a vote of three cells, after a read that may be stale. */
static uint8_t read_flood(struct unit *unit, int chip)
{
    uint8_t cell[3] = {0};

    lcd_read_data(unit->lcd, chip, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cell); i++)
        lcd_read_data(unit->lcd, chip, &cell[i]);
    bus_flush(unit->bus);
    return (cell[0] & cell[1]) | (cell[1] & cell[2]) | (cell[0] & cell[2]);
}

static bool rs_works(struct contact *contact)
{
    struct unit *unit = contact->unit;
    /* No status looks like these. On four lines equal nibbles make mode and phase immaterial. */
    uint8_t byte = unit->spec->width == 4 ? 0xEE : 0x0F;
    uint8_t before = 0, after = 0, data;

    flood(unit, 0, byte);
    lcd_read_data(unit->lcd, 0, NULL);
    lcd_status(unit->lcd, 0, &before);
    data = read_flood(unit, 0);
    lcd_status(unit->lcd, 0, &after);
    bus_flush(unit->bus);
    if (before != data || after != data)
        return true;
    return contact_blame(contact, LINE_BIT(LINE_RS), "%s is %s: status and data read alike",
                         contact_name(contact, LINE_RS),
                         data == byte ? "open or stuck high" : "open or stuck low");
}

static bool shows_reset(struct unit *unit)
{
    uint8_t status = lcd_status_now(unit->lcd, 0);

    return unit->spec->has_reset && (status & unit->profile->family->driver->status_reset);
}

static bool pulse_shows_reset(struct contact *contact)
{
    struct unit *unit = contact->unit;

    lcd_hold_reset(unit->lcd);
    bool shown = shows_reset(unit);
    lcd_pulse_reset(unit->lcd);
    return shown;
}

static bool leaves_reset(struct contact *contact)
{
    return !shows_reset(contact->unit) ||
           contact_suspect(contact, LINE_BIT(LINE_RESET), "the module stays in reset");
}

static bool blame_lost_writes(struct contact *contact, bool anything_stored)
{
    const struct bus_spec *spec = contact->unit->spec;
    lines strobe = spec->protocol == PROTOCOL_8080 ? LINE_BIT(LINE_WR) : bus_spec_strobes(spec);
    /* Where E strobes reads too, and works for them, it may be shorted to one of these. */
    lines unsensed = spec->protocol == PROTOCOL_6800
                         ? (LINE_BIT(LINE_RS) | LINE_BIT(LINE_RW)) & ~contact->sensed
                         : 0;

    if (!leaves_reset(contact))
        return false;
    /* A mangled instruction may have chosen 4-bit mode, which only a power cycle would undo. */
    if (contact->unit->profile->text && !rig_source(contact->unit->rig, SOURCE_VDD).switchable)
        return contact_suspect(
            contact, contact->driven,
            "bytes do not come back, and this rig cannot cycle the power to see why");
    if (!anything_stored)
        return contact_suspect(contact, strobe | unsensed,
                               "the module answers reads but stores nothing");
    return contact_suspect(contact, contact->driven & ~bus_spec_select_lines(spec),
                           "bytes come back changed, as no single fault would change them");
}

/* No bit, then each alone, flooded and read back. Returns the lines that were ever wrong. */
static lines echo_walk(struct unit *unit, int chip, uint8_t invert, struct echo *echoes)
{
    lines wrong = 0;

    for (int i = 0; i <= unit->spec->width; i++) {
        uint8_t byte = (i == 0 ? 0 : (unit->spec->width == 4 ? 0x11 : 0x01) << (i - 1)) ^ invert;

        flood(unit, chip, byte);
        echoes[i] = (struct echo){byte, read_flood(unit, chip)};
        wrong |= echoes[i].found ^ byte;
    }
    return wrong & bus_spec_data_lines(unit->spec);
}

static bool data_lines_work(struct contact *contact, int chip)
{
    struct unit *unit = contact->unit;
    lines data_lines = bus_spec_data_lines(unit->spec), wrong;
    struct echo echoes[WALK_BYTES + 1] = {0};
    size_t count = unit->spec->width + 1;

    if (!echo_walk(unit, chip, 0x00, echoes))
        return true;
    if (!contact_explain(contact, echoes, count, data_lines, true))
        return false;
    /* A line that drags P/S down with it loses every byte in which it is low. */
    wrong = echo_walk(unit, chip, 0xFF, echoes);
    return contact_explain(contact, echoes, count, data_lines, true) &&
           blame_lost_writes(contact, wrong != data_lines);
}

static bool selects_differ(struct contact *contact)
{
    struct unit *unit = contact->unit;
    uint8_t byte = unit->spec->width == NIBBLE_BITS ? 0x11 : 0x01;

    for (int second = 1; second < unit->profile->chips; second++) {
        for (int first = 0; first < second; first++) {
            lines pair =
                bus_spec_chip_lines(unit->spec, first) | bus_spec_chip_lines(unit->spec, second);

            flood(unit, first, byte);
            flood(unit, second, byte << 1);
            if (read_flood(unit, first) == byte)
                continue;
            if (unit->spec->choice == CHOICE_DECODED)
                return contact_suspect(contact, pair, "two chips' levels reach the same RAM");
            return contact_blame(contact, pair,
                                 "%s and %s are shorted together: both reach the same RAM",
                                 contact_name(contact, g_bit_nth_lsf(pair, -1)),
                                 contact_name(contact, g_bit_nth_msf(pair, -1)));
        }
    }
    return true;
}

static bool proof_without_instructions(struct contact *contact)
{
    bool sound = rs_works(contact);

    for (int chip = 0; sound && chip < contact->unit->profile->chips; chip++)
        sound = data_lines_work(contact, chip);
    return sound && selects_differ(contact) && leaves_reset(contact);
}

static bool lines_carry_bytes(struct contact *contact)
{
    struct unit *unit = contact->unit;
    bool sound;

    if (quick_proof(contact))
        return true;

    bus_slow_down(unit->bus, CONTACT_SLOW_DOWN);
    start_again(unit);
    if (quick_proof(contact)) {
        contact->slowed = true;
        return true;
    }

    start_again(unit);
    sound = proof_without_instructions(contact);
    bus_slow_down(unit->bus, 1);
    return sound;
}

bool contact_test_transfers(struct contact *contact)
{
    struct unit *unit = contact->unit;

    lcd_pulse_reset(unit->lcd);
    if (!lines_carry_bytes(contact))
        return false;
    if ((contact->driven & LINE_BIT(LINE_RESET)) &&
        !(contact->reset_seen && pulse_shows_reset(contact)) &&
        !contact_find_reset_width(contact, pulse_shows_reset))
        return contact_blame(contact, LINE_BIT(LINE_RESET),
                             "%s is open or stuck high: the status never shows a reset",
                             contact_name(contact, LINE_RESET));
    contact->proven = bus_spec_lines(unit->spec);
    contact->supply_proven = true;
    return true;
}
