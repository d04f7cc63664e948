/* What only an HD44780 is asked: its interface's width and phase, and its power-on reset. */
#include "suites/procedures.h"

#include "bench/controller/hd44780/opcodes.h"
#include "suites/reset/reset.h"

#include <string.h>

extern const struct instruction_set hd44780_instructions;

enum { SPACE = 0x20, FULL_WIDTH = 8, MOST_POLLS = 100 };

/* The datasheet promises a reset only if VDD rises this quickly. */
static const picos slowest_supply = 10 * MILLISECOND;
static const picos poll_pause = 5 * MILLISECOND;
/* Width, line count and direction all show in where the counter steps from the end of line 1. */
static const char *mismatch(struct unit *unit, int chip, const struct intent *intent)
{
    const int line_end = HD44780_LINE_BYTES - 1;
    int next = intent->two_lines ? HD44780_SECOND_LINE : line_end + 1;
    uint8_t status;

    lcd_command(unit->lcd, 1U << chip, HD44780_DDRAM_ADDRESS | line_end);
    if (lcd_status_now(unit->lcd, chip) != line_end)
        return record_printf(unit->record, "the module does not take %d-bit transfers",
                             unit->spec->width);
    lcd_read_data(unit->lcd, chip, NULL);
    status = lcd_status_now(unit->lcd, chip);
    if (status == (intent->decrement ? line_end - 1 : next))
        return NULL;
    return record_printf(
        unit->record, "address 0x%02X leads to 0x%02X: the %s was not taken up", line_end, status,
        intent->decrement || status == line_end - 1 ? "entry mode" : "function set");
}

/* The strobes start from 8-bit mode. */
static const struct lost_state lost_states[] = {
    {"from-8bit", "8-bit mode", 1, {HD44780_FUNCTION | HD44780_FUNCTION_8BIT}},
    {"from-4bit", "4-bit mode", 1, {HD44780_FUNCTION}},
    /* The next strobe completes a slow instruction, return home. */
    {"from-half-byte", "half a byte in 4-bit mode", 2, {HD44780_FUNCTION, 0x00}},
    {0},
};

static picos get_lost(struct unit *unit, const struct lost_state *state)
{
    uint8_t litter[LCD_RAM_MAX];

    memset(litter, '#', sizeof litter);
    lcd_resync(unit->lcd);
    lcd_write_ram(unit->lcd, lcd_all_chips(unit->lcd), 0, litter, lcd_ram_size(unit->lcd));
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), HD44780_ENTRY);
    lcd_widen(unit->lcd);
    for (size_t i = 0; i < state->count; i++) {
        bus_write_cycle(unit->bus, lcd_all_chips(unit->lcd), REG_INSTRUCTION, state->strobes[i]);
        bus_wait(unit->bus, lcd_busy_wait(unit->lcd, REG_INSTRUCTION, HD44780_FUNCTION));
    }
    /* The sequence's own first wait is for a unit whose oscillator is within its limits. */
    return lcd_busy_wait(unit->lcd, REG_INSTRUCTION, HD44780_HOME);
}

/* As unlike the power-on state as can be: RAM full, counting down, and a 4-bit interface. */
static void leave_power_on_state(struct unit *unit)
{
    uint8_t filled[HD44780_DDRAM_BYTES];

    unit_ready(unit);
    memset(filled, '#', sizeof filled);
    lcd_write_ram(unit->lcd, lcd_all_chips(unit->lcd), 0, filled, sizeof filled);
    lcd_seek(unit->lcd, lcd_all_chips(unit->lcd), HD44780_SECOND_LINE);
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), HD44780_ENTRY);
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), HD44780_FUNCTION | HD44780_FUNCTION_TWO_LINES);
}

static uint8_t status_once_ready(struct unit *unit, int chip)
{
    uint8_t status = HD44780_STATUS_BUSY;

    for (int poll = 0; poll < MOST_POLLS && (status & HD44780_STATUS_BUSY); poll++) {
        unit_wait(unit, poll > 0 ? poll_pause : 0);
        status = lcd_status_now(unit->lcd, chip);
    }
    return status;
}

static const char *power_on_mismatch(struct unit *unit, int chip)
{
    uint8_t ram[HD44780_DDRAM_BYTES], midway = 0, status = status_once_ready(unit, chip);
    int dirty = 0;

    lcd_seek(unit->lcd, 1U << chip, 0);
    for (int i = 0; i < HD44780_DDRAM_BYTES; i++) {
        if (i == HD44780_LINE_BYTES)
            lcd_status(unit->lcd, chip, &midway);
        lcd_read_data(unit->lcd, chip, &ram[i]);
    }
    bus_flush(unit->bus);
    for (int i = 0; i < HD44780_DDRAM_BYTES; i++)
        dirty += ram[i] != SPACE;

    /* With two lines the address would have jumped to the second, and counting down, wrapped. */
    if (status == 0 && dirty == 0 && midway == HD44780_LINE_BYTES)
        return NULL;
    return record_printf(unit->record,
                         "after power-on the status of chip %d is %02X (not 00), %d bytes of RAM "
                         "are not spaces, and "
                         "40 reads lead to address %02X (not 28)",
                         chip, status, dirty, midway);
}

static void test_power_on(struct unit *unit)
{
    const char *id = "reset.power-on",
               *name = "Power-on reset: cleared, 8-bit, one line, counting up";
    const char *wrong = NULL;

    /* It does not depend on the bus, so the first to decide it stands. */
    if (record_find(unit->record, id))
        return;
    if (!bus_can_read(unit->bus) || unit->spec->width != FULL_WIDTH) {
        unit_untested(unit, bus_can_read(unit->bus) ? NEEDS_PLAN : NEEDS_WIRING, id, name,
                      "needs a run that reads on all eight data lines");
        return;
    }
    if (!reset_can_cycle_power(unit, id, name))
        return;

    if (unit->rig->sources[SOURCE_VDD].settle > slowest_supply) {
        unit_untested(unit, NEEDS_METER, id, name, "needs a supply that rises within %s",
                      picos_text(slowest_supply).text);
        return;
    }
    leave_power_on_state(unit);
    unit_power_cycle(unit);
    for (int chip = 0; chip < unit->profile->chips && !wrong; chip++)
        wrong = power_on_mismatch(unit, chip);
    unit_expect(unit, id, name, !wrong, "%s", wrong ? wrong : "");
}

const struct procedures hd44780_procedures = {
    .family = &hd44780_family,
    .instructions = &hd44780_instructions,
    .mismatch = mismatch,
    .lost_states = lost_states,
    .get_lost = get_lost,
    .test_resets = test_power_on,
};
