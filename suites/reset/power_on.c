/* What a module does by itself when its supply comes up. */
#include "suites/reset/reset.h"

#include "bench/controller/hd44780/opcodes.h"
#include "bench/record/verdict.h"

#include <string.h>

enum { SPACE = 0x20, FULL_WIDTH = 8, MOST_POLLS = 100 };

static const picos poll_pause = 5 * MILLISECOND;
/* Less than this across the glass is no drive: a liquid crystal's threshold is about a volt. */
static const double undriven_volts = 0.5;

static bool can_cycle_power(struct unit *unit, const char *id, const char *name)
{
    if (!rig_source(unit->rig, SOURCE_VDD).switchable)
        unit_untested(unit, id, name, "needs a rig that can switch the supply");
    return rig_source(unit->rig, SOURCE_VDD).switchable;
}

/* As unlike the power-on state as can be: RAM full, counting down, and a 4-bit interface. */
static void leave_power_on_state(struct unit *unit)
{
    uint8_t filled[HD44780_DDRAM_BYTES];

    unit_ready(unit);
    memset(filled, '#', sizeof filled);
    lcd_write_ram(unit->lcd, 1, 0, filled, sizeof filled);
    lcd_seek(unit->lcd, 1, HD44780_SECOND_LINE);
    lcd_command(unit->lcd, 1, HD44780_ENTRY);
    lcd_command(unit->lcd, 1, HD44780_FUNCTION | HD44780_FUNCTION_TWO_LINES);
}

static uint8_t status_once_ready(struct unit *unit)
{
    uint8_t status = HD44780_STATUS_BUSY;

    for (int poll = 0; poll < MOST_POLLS && (status & HD44780_STATUS_BUSY); poll++) {
        unit_wait(unit, poll > 0 ? poll_pause : 0);
        status = lcd_status_now(unit->lcd, 0);
    }
    return status;
}

void reset_test_power_on(struct unit *unit)
{
    const char *id = "reset.power-on",
               *name = "Power-on reset: cleared, 8-bit, one line, counting up";
    uint8_t ram[HD44780_DDRAM_BYTES], midway = 0;
    int dirty = 0;

    if (!bus_can_read(unit->bus) || unit->spec->width != FULL_WIDTH) {
        unit_untested(unit, id, name, "needs a run that reads on all eight data lines");
        return;
    }
    if (!can_cycle_power(unit, id, name))
        return;

    leave_power_on_state(unit);
    unit_power_cycle(unit);
    uint8_t status = status_once_ready(unit);
    lcd_seek(unit->lcd, 1, 0);
    for (int i = 0; i < HD44780_DDRAM_BYTES; i++) {
        if (i == HD44780_LINE_BYTES)
            lcd_status(unit->lcd, 0, &midway);
        lcd_read_data(unit->lcd, 0, &ram[i]);
    }
    bus_flush(unit->bus);
    for (int i = 0; i < HD44780_DDRAM_BYTES; i++)
        dirty += ram[i] != SPACE;

    /* With two lines the address would have jumped to the second, and counting down, wrapped. */
    unit_expect(unit, id, name, status == 0 && dirty == 0 && midway == HD44780_LINE_BYTES,
                "after power-on the status is %02X (not 00), %d bytes of RAM are not spaces, and "
                "40 reads lead to address %02X (not 28)",
                status, dirty, midway);
}

void reset_test_sequencing(struct unit *unit)
{
    const char *id = "reset.sequencing", *name = "No LCD drive until the logic supply is up";

    if (!unit_measures_vlcd(unit)) {
        unit_untested(unit, id, name, "needs a rig that measures VLCD");
        return;
    }
    if (!can_cycle_power(unit, id, name))
        return;

    unit_power_cycle(unit);
    struct reading drive = unit_read_settled_vlcd(unit);
    struct check check = check_blank(id, name);
    check.value = drive.value;
    check.uncertainty = drive.uncertainty;
    check.unit = "V";
    check.condition = "after power-on and reset, before any instruction";

    /* Where V0 comes from the rig, the order is the bench's doing and no proof about the module. */
    check.status = STATUS_INFO;
    if (unit->profile->lcd.internal) {
        check.max = undriven_volts;
        check.status = verdict_of_range(drive.value - drive.uncertainty,
                                        drive.value + drive.uncertainty, NAN, undriven_volts);
        check.observed = true;
        if (check.status != STATUS_PASS)
            check.reason = "the LCD supply runs before it has been told to";
    } else if (fabs(drive.value) > undriven_volts) {
        record_warn(unit->record,
                    "The rig applies LCD drive (%.1f V) together with VDD; the "
                    "datasheet wants VDD first.",
                    drive.value);
    }
    unit_add(unit, &check);
}
