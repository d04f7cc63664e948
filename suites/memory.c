/* The memory suite: every bit of display RAM and CGRAM holds a 0 and a 1, and disturbs no other. */
#include "suites/procedures.h"
#include "suites/suites.h"

#include <string.h>

enum { CGRAM_SHOWN_BITS = (1 << GLYPH_WIDTH) - 1 };

/* One RAM under test, and the first wrong byte found in it. */
struct ram {
    struct unit *unit;
    size_t size;
    int chip;
    bool cgram;
    uint8_t stored; /* CGRAM: the bits that it keeps, once known */

    uint8_t expected, got;
    size_t index;
    size_t wrong_bytes; /* in the pass that found the first */
};

static int address_of(const struct ram *ram, size_t index)
{
    return ram->cgram ? (int)index : lcd_ram_address(ram->unit->lcd, index);
}

/*
 * A clone need not store the bits that CGRAM never shows: they may read as 0, or as what was last
 * written. The first pattern tells, as a bit that is stored is right in nearly every byte.
 */
static uint8_t stored_bits(const struct ram *ram, const uint8_t *expected, const uint8_t *got)
{
    uint8_t stored = CGRAM_SHOWN_BITS;

    for (int bit = GLYPH_WIDTH; bit < BYTE_BITS; bit++) {
        size_t wrong = 0;

        for (size_t i = 0; i < ram->size; i++)
            wrong += (expected[i] ^ got[i]) >> bit & 1;
        stored |= wrong < ram->size / BYTE_BITS ? 1U << bit : 0;
    }
    return stored;
}

static void write_cell(const struct ram *ram, size_t index, uint8_t byte)
{
    struct lcd *lcd = ram->unit->lcd;

    if (ram->cgram)
        lcd_seek_cgram(lcd, 1U << ram->chip, (int)index);
    else
        lcd_seek(lcd, 1U << ram->chip, address_of(ram, index));
    lcd_data(lcd, 1U << ram->chip, byte);
}

static void read_cell(const struct ram *ram, size_t index, uint8_t *into)
{
    struct lcd *lcd = ram->unit->lcd;

    if (ram->cgram) {
        lcd_seek_cgram(lcd, 1U << ram->chip, (int)index);
        lcd_read_data(lcd, ram->chip, into);
    } else {
        lcd_read_ram(lcd, ram->chip, address_of(ram, index), into, 1);
    }
}

/* Runs what is queued. False if a byte is wrong, or if the run cannot go on. */
static bool compare(struct ram *ram, const uint8_t *expected, const uint8_t *got)
{
    if (!bus_flush(ram->unit->bus))
        return false;
    if (ram->cgram && !ram->stored)
        ram->stored = stored_bits(ram, expected, got);

    for (size_t i = 0; i < ram->size; i++) {
        uint8_t mask = ram->cgram ? ram->stored : lcd_ram_mask(ram->unit->lcd, address_of(ram, i));

        if (((expected[i] ^ got[i]) & mask) && ram->wrong_bytes++ == 0) {
            ram->index = i;
            ram->expected = expected[i] & mask;
            ram->got = got[i] & mask;
        }
    }
    return ram->wrong_bytes == 0 && unit_ok(ram->unit);
}

/* `rams` is one chip's, or every chip's: those are written at once and read by turns. */
static bool hold(struct ram *rams, int count, const uint8_t *pattern)
{
    struct lcd *lcd = rams->unit->lcd;
    uint8_t got[MAX_CHIPS][LCD_RAM_MAX];
    bool held = true;

    if (rams->cgram) {
        for (int i = 0; i < count; i++) {
            lcd_write_cgram(lcd, 1U << rams[i].chip, pattern);
            lcd_read_cgram(lcd, rams[i].chip, got[i]);
        }
    } else if (count == 1) {
        lcd_write_ram(lcd, 1U << rams->chip, 0, pattern, rams->size);
        lcd_read_ram(lcd, rams->chip, 0, got[0], rams->size);
    } else {
        lcd_write_ram(lcd, lcd_all_chips(lcd), 0, pattern, rams->size);
        lcd_read_chips(lcd, got);
    }
    bus_flush(rams->unit->bus);
    for (int i = 0; i < count; i++)
        held &= rams[i].wrong_bytes == 0 && compare(&rams[i], pattern, got[i]);
    return held;
}

/* No two bytes that are near, or one address bit apart, are alike. Then every bit is inverted. */
static bool hold_unique_patterns(struct ram *rams, int count)
{
    enum { PRIME = 251, ODD_STEP = 37 };
    uint8_t pattern[LCD_RAM_MAX] = {0};
    bool held = true;

    for (int inverted = 0; inverted <= 1; inverted++) {
        for (size_t i = 0; i < rams->size; i++)
            pattern[i] = (uint8_t)((i % PRIME * ODD_STEP + i / 32) ^ (inverted ? 0xFF : 0));
        held &= hold(rams, count, pattern);
    }
    return held;
}

static bool hold_solid(struct ram *ram, uint8_t byte)
{
    uint8_t pattern[LCD_RAM_MAX];

    memset(pattern, byte, sizeof pattern);
    return hold(ram, 1, pattern);
}

/* Visits each byte in turn, expecting `old` there and leaving its inverse. */
static bool march_element(struct ram *ram, bool upwards, uint8_t old)
{
    uint8_t expected[LCD_RAM_MAX], got[LCD_RAM_MAX];

    memset(expected, old, sizeof expected);
    for (size_t step = 0; step < ram->size; step++) {
        size_t index = upwards ? step : ram->size - 1 - step;

        read_cell(ram, index, &got[index]);
        write_cell(ram, index, (uint8_t)~old);
    }
    return compare(ram, expected, got);
}

/* March C-, with a fifth element for its last read, then every pair of bits in a byte both ways. */
static void march(struct ram *ram)
{
    static const uint8_t backgrounds[] = {0x55, 0xAA, 0x33, 0xCC, 0x0F, 0xF0};
    bool sound = hold_solid(ram, 0x00) && march_element(ram, true, 0x00) &&
                 march_element(ram, true, 0xFF) && march_element(ram, false, 0x00) &&
                 march_element(ram, false, 0xFF) && march_element(ram, true, 0x00);

    for (size_t i = 0; sound && i < G_N_ELEMENTS(backgrounds); i++)
        sound = hold_solid(ram, backgrounds[i]);
}

/* Tries the wrong byte alone, to tell a stuck bit from one that another address disturbs. */
static void explain(const struct ram *ram, struct check *check)
{
    struct unit *unit = ram->unit;
    int address = address_of(ram, ram->index);
    int bit = g_bit_nth_lsf(ram->expected ^ ram->got, -1);
    int level = ram->got >> bit & 1;
    uint8_t again = 0;

    write_cell(ram, ram->index, ram->expected);
    read_cell(ram, ram->index, &again);
    check->waveform = unit_flush_waveform(unit, check->id, "The failing byte, written and read");

    const char *what = (again >> bit & 1) == level
                           ? record_printf(unit->record, "is stuck at %d", level)
                           : "holds when written alone, so an address or an addressing "
                             "instruction is at fault";

    check->reason = record_printf(
        unit->record,
        "%s of chip %d, address %d (0x%02X), bit %d %s: wrote 0x%02X, read 0x%02X; %zu of %zu "
        "bytes wrong",
        ram->cgram ? "CGRAM" : "display RAM", ram->chip, address, address, bit, what, ram->expected,
        ram->got, ram->wrong_bytes, ram->size);
}

static const char *id_of(const struct ram *ram)
{
    return unit_id(ram->unit, "memory", "chip%d.%s", ram->chip, ram->cgram ? "cgram" : "ram");
}

static const char *name_of(const struct ram *ram)
{
    return record_printf(ram->unit->record, "%s test, chip %d",
                         ram->cgram ? "CGRAM" : "Display RAM", ram->chip);
}

static bool judge(const struct ram *ram)
{
    struct check check = check_blank(id_of(ram), name_of(ram));

    check.status = ram->wrong_bytes > 0 ? STATUS_FAIL : STATUS_PASS;
    check.observed = true;
    check.condition = ram->unit->quick ? "a pattern and its inverse" : "March C-";
    if (ram->wrong_bytes > 0)
        explain(ram, &check);
    unit_add(ram->unit, &check);
    return ram->wrong_bytes == 0;
}

/* One kind of RAM, in every chip. */
static bool test_rams(struct unit *unit, bool cgram)
{
    int chips = unit->profile->chips;
    struct ram rams[MAX_CHIPS] = {0};
    bool sound = true;

    for (int chip = 0; chip < MAX_CHIPS; chip++) {
        rams[chip] = (struct ram){.unit = unit, .chip = chip, .cgram = cgram};
        rams[chip].size = cgram ? CGRAM_BYTES : lcd_ram_size(unit->lcd);
    }
    if (!bus_can_read(unit->bus)) {
        for (int chip = 0; chip < chips; chip++)
            unit_untested(
                unit, unit->spec->protocol == PROTOCOL_SERIAL ? NEEDS_CAMERA : NEEDS_WIRING,
                id_of(&rams[chip]), name_of(&rams[chip]), "%s",
                unit->spec->protocol == PROTOCOL_SERIAL ? "RAM cannot be read on the serial bus"
                                                        : "this rig cannot read the module");
        return true;
    }
    hold_unique_patterns(rams, chips);
    for (int chip = 0; chip < chips && unit_ok(unit); chip++) {
        if (!unit->quick && rams[chip].wrong_bytes == 0)
            march(&rams[chip]);
        sound &= judge(&rams[chip]);
        unit_progress(unit, (chip + 1.0) / chips);
    }
    return sound;
}

static void run(struct unit *unit)
{
    const struct procedures *own = procedures_of(unit);
    bool sound;

    /* In a quick plan the LCD supply settles meanwhile, and is left running for what follows. */
    unit_ready(unit);
    if (unit->quick)
        unit_drive_lcd(unit);
    if (own->set_plain_addresses)
        own->set_plain_addresses(unit, true);
    sound = test_rams(unit, false);
    if (unit->profile->text)
        sound &= test_rams(unit, true);
    if (own->set_plain_addresses)
        own->set_plain_addresses(unit, false);
    unit->initialised &= unit->quick;
    if (!sound)
        unit_abandon(unit, "its RAM is faulty, and other tests rely on it");
}

const struct suite suite_memory = {
    .name = "memory",
    .summary = "A march test of display RAM and CGRAM",
    .per_bus = true,
    .run = run,
};
