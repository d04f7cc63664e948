/* What the reset line and the reset instruction clear and keep, beyond the status. */
#include "suites/reset/reset.h"
#include "suites/st7565/procedures.h"

#include <string.h>

enum { MASTER = 1, AWAY_ADDRESS = 2 * ST7565_COLUMNS + 40 };

static const picos long_pulse = 100 * MICROSECOND;
static const double running_volts = 2.5;

/* Marks at address 0, then as far from the reset state as the status byte can show. */
void st7565_leave_reset_state(struct unit *unit)
{
    unsigned chips = lcd_all_chips(unit->lcd);
    const uint8_t other[RESET_MARKS] = {0};

    unit->initialised = false;
    lcd_command(unit->lcd, chips, ST7565_DISPLAY_ON);
    lcd_command(unit->lcd, chips, ST7565_ADC_NORMAL);
    lcd_write_ram(unit->lcd, chips, AWAY_ADDRESS, other, RESET_MARKS);
    lcd_write_ram(unit->lcd, chips, 0, reset_marks, RESET_MARKS);
    lcd_command(unit->lcd, chips, ST7565_ADC_REVERSE);
    lcd_seek(unit->lcd, chips, AWAY_ADDRESS);
    lcd_command(unit->lcd, chips, ST7565_MODIFY_START);
}

/* In read-modify-write mode reads do not step, so two different marks show that it has ended. */
static void expect_address_cleared(struct unit *unit, const char *what, const char *cause)
{
    uint8_t got[2];

    lcd_command(unit->lcd, MASTER, ST7565_ADC_NORMAL);
    lcd_read_data(unit->lcd, 0, NULL);
    lcd_read_data(unit->lcd, 0, &got[0]);
    lcd_read_data(unit->lcd, 0, &got[1]);
    bus_flush(unit->bus);
    unit_expect(unit, reset_id(unit, 0, what),
                record_printf(unit->record, "%s clears page, column and read-modify-write", cause),
                memcmp(got, reset_marks, sizeof got) == 0,
                "reads after it gave %02X %02X, not the %02X %02X at page 0, column 0", got[0],
                got[1], reset_marks[0], reset_marks[1]);
}

static void software_reset(struct unit *unit)
{
    st7565_leave_reset_state(unit);
    lcd_command(unit->lcd, MASTER, ST7565_RESET);
    bus_wait(unit->bus, long_pulse);

    uint8_t status = lcd_status_now(unit->lcd, 0);
    unit_expect(unit, reset_id(unit, 0, "software.keeps-display"),
                "The reset instruction keeps the display on and the ADC reversed", status == 0,
                "status is %02X after E2, not 00", status);
    expect_address_cleared(unit, "software.clears-address", "The reset instruction");
    unit_expect(unit, reset_id(unit, 0, "software.keeps-ram"), "RAM survives the reset instruction",
                reset_holds_marks(unit, 0), "RAM changed across E2");
}

/* The ratio is set again after E2, as the datasheet does not say to what it clears. */
static void resets_of_lcd_supply(struct unit *unit)
{
    const int low_ratio = 1;

    unit_ready(unit);
    unit->initialised = false;
    lcd_command(unit->lcd, MASTER, ST7565_RATIO | low_ratio);
    lcd_command(unit->lcd, MASTER, ST7565_VOLUME);
    lcd_command(unit->lcd, MASTER, 0);
    double lowest = unit_read_settled_vlcd(unit).value;

    lcd_command(unit->lcd, MASTER, ST7565_RESET);
    bus_wait(unit->bus, long_pulse);
    lcd_command(unit->lcd, MASTER, ST7565_RATIO | low_ratio);
    double volts = unit_read_settled_vlcd(unit).value;
    double expected = lowest * st7565_lcd_volts(low_ratio, ST7565_VOLUME_AT_RESET) /
                      st7565_lcd_volts(low_ratio, 0);
    unit_expect(unit, unit_id(unit, "reset", "software.volume"),
                "The reset instruction centres the volume and keeps the LCD supply on",
                volts > running_volts && fabs(volts - expected) < 0.05 * expected,
                "VLCD is %.2f V after E2, where volume 0x20 gives %.2f V", volts, expected);

    if (!rig_drives(unit->rig, unit->spec, LINE_RESET))
        return;
    lcd_pulse_reset(unit->lcd);
    unit_expect(unit, unit_id(unit, "reset", "clears-supply"),
                "The reset line stops the LCD supply", !reset_lcd_supply_is_on(unit),
                "VLCD stays up after a pulse on %s",
                profile_line_name(unit->profile, unit->spec, LINE_RESET));
}

void st7565_after_reset_line(struct unit *unit)
{
    expect_address_cleared(unit, "clears-address", "The reset line");
}

void st7565_test_resets(struct unit *unit)
{
    if (bus_can_read(unit->bus))
        software_reset(unit);
    if (unit_measures_vlcd(unit))
        resets_of_lcd_supply(unit);
}
