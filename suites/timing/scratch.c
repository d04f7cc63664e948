#include "suites/timing/scratch.h"

#include "bench/controller/driver.h"

#include <string.h>

/* Unlike any pattern, and unlike a released bus. */
enum { BLANK = 0x1E };

uint8_t scratch_pattern(int index)
{
    static const uint8_t patterns[SCRATCH_PATTERNS] = {0x55, 0xAA, 0x33, 0xCC};

    return patterns[index % SCRATCH_PATTERNS];
}

/* The burst's trace starts afresh, so no cycle time may reach back past it unseen. */
static void come_to_rest(struct unit *unit)
{
    bus_wait(unit->bus, bus_relaxed_cycle(unit->bus));
    bus_flush(unit->bus);
}

void scratch_begin_writes(struct unit *unit, int chip)
{
    uint8_t blank[SCRATCH_MOST + 1];

    memset(blank, BLANK, sizeof blank);
    lcd_write_ram(unit->lcd, 1U << chip, 0, blank, sizeof blank);
    lcd_seek(unit->lcd, 1U << chip, 0);
    come_to_rest(unit);
}

bool scratch_holds(struct unit *unit, int chip, const uint8_t *expected, int count)
{
    uint8_t got[SCRATCH_MOST + 1];

    lcd_read_ram(unit->lcd, chip, 0, got, (size_t)count + 1);
    return bus_flush(unit->bus) && memcmp(got, expected, (size_t)count) == 0 && got[count] == BLANK;
}

void scratch_begin_reads(struct unit *unit, int chip, int count)
{
    uint8_t bytes[SCRATCH_MOST + 2];

    for (int i = 0; i < count + 2; i++)
        bytes[i] = i == count ? BLANK : scratch_pattern(i);
    lcd_write_ram(unit->lcd, 1U << chip, 0, bytes, (size_t)count + 2);
    lcd_seek(unit->lcd, 1U << chip, 0);
    lcd_begin_reads(unit->lcd, chip);
    come_to_rest(unit);
}

bool scratch_was_read(struct unit *unit, int chip)
{
    uint8_t next;

    lcd_read_data(unit->lcd, chip, &next);
    return bus_flush(unit->bus) && next == BLANK;
}

uint8_t scratch_seek_opcode(const struct unit *unit, int address)
{
    const struct driver *driver = unit->profile->family->driver;

    return (uint8_t)(driver->rewind[driver->rewind_count - 1] | address);
}
