/* What each kind of reset clears and keeps on the graphic controllers. */
#include "suites/reset/reset.h"

#include <string.h>

const uint8_t reset_marks[RESET_MARKS] = {0x5A, 0xC3, 0x0F, 0x96};
static const picos long_pulse = 100 * MICROSECOND;

uint8_t reset_display_on_opcode(const struct unit *unit)
{
    return unit->profile->family->driver->display_on;
}

bool reset_display_is_on(struct unit *unit, int chip)
{
    return (lcd_status_now(unit->lcd, chip) & unit->profile->family->driver->status_off) == 0;
}

const char *reset_id(struct unit *unit, int chip, const char *what)
{
    if (unit->profile->chips == 1)
        return unit_id(unit, "reset", "%s", what);
    return unit_id(unit, "reset", "chip%d.%s", chip, what);
}

bool reset_holds_marks(struct unit *unit, int chip)
{
    uint8_t got[RESET_MARKS];

    lcd_read_ram(unit->lcd, chip, 0, got, RESET_MARKS);
    return bus_flush(unit->bus) && memcmp(got, reset_marks, RESET_MARKS) == 0;
}

void reset_test_line(struct unit *unit, const struct procedures *own)
{
    const char *pin = profile_line_name(unit->profile, unit->spec, LINE_RESET);
    uint8_t during[MAX_CHIPS] = {0};

    unit->initialised = false;
    if (own->leave_reset_state) {
        own->leave_reset_state(unit);
    } else {
        lcd_command(unit->lcd, lcd_all_chips(unit->lcd), reset_display_on_opcode(unit));
        lcd_write_ram(unit->lcd, lcd_all_chips(unit->lcd), 0, reset_marks, RESET_MARKS);
    }
    lcd_hold_reset(unit->lcd);
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), reset_display_on_opcode(unit));
    for (int chip = 0; chip < unit->profile->chips; chip++)
        during[chip] = lcd_status_now(unit->lcd, chip);
    bus_set_reset(unit->bus, false);
    bus_wait(unit->bus, long_pulse);

    for (int chip = 0; chip < unit->profile->chips; chip++) {
        uint8_t after = lcd_status_now(unit->lcd, chip);
        uint8_t expected = own->status_of(&own->family->at_reset);

        unit_expect(unit, reset_id(unit, chip, "held"), "Status shows reset while the line is low",
                    during[chip] & own->family->driver->status_reset, "status is %02X with %s low",
                    during[chip], pin);
        unit_expect(unit, reset_id(unit, chip, "clears-display"),
                    "The reset line turns the display off and restores the status",
                    after == expected, "status is %02X after %s, not %02X", after, pin, expected);
        if (own->after_reset_line)
            own->after_reset_line(unit);
        unit_expect(unit, reset_id(unit, chip, "keeps-ram"), "RAM survives the reset line",
                    reset_holds_marks(unit, chip), "RAM changed across a pulse on %s", pin);
    }
}
