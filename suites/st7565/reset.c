/* What the reset line and the reset instruction clear and keep, beyond the status. */
#include "suites/reset/reset.h"
#include "bench/unit/level.h"
#include "suites/st7565/procedures.h"

#include <string.h>

enum { MASTER = 1, AWAY_ADDRESS = 2 * ST7565_COLUMNS + 40 };

static const picos long_pulse = 100 * MICROSECOND;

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

enum { LOW_RATIO = ST7565_RATIO | 1, START = ST7565_POWER | ST7565_POWER_ALL };
static const double settled_within = 0.03;

/* The ratio is set again after E2, as the datasheet does not say to what it clears. */
static void instruction_centres_volume(struct unit *unit, const char *id, const char *name)
{
    lcd_command(unit->lcd, MASTER, LOW_RATIO);
    lcd_command(unit->lcd, MASTER, ST7565_VOLUME);
    lcd_command(unit->lcd, MASTER, 0);
    double lowest = level_settled(unit, LEVEL_VLCD, settled_within).reading.value;

    lcd_command(unit->lcd, MASTER, ST7565_RESET);
    bus_wait(unit->bus, long_pulse);
    lcd_command(unit->lcd, MASTER, LOW_RATIO);
    double volts = level_settled(unit, LEVEL_VLCD, settled_within).reading.value;
    double expected = lowest * st7565_lcd_volts(0, ST7565_VOLUME_AT_RESET) / st7565_lcd_volts(0, 0);

    unit_expect(unit, id, name, fabs(volts - expected) < (expected - lowest) / 4,
                "VLCD is %.2f V after E2, where volume 0x20 gives %.2f V", volts, expected);
}

static void resets_of_lcd_supply(struct unit *unit)
{
    const char *line_id = unit_id(unit, "reset", "clears-supply"),
               *line_name = "The reset line stops the LCD supply";
    const char *id = unit_id(unit, "reset", "software.volume"),
               *name = "The reset instruction centres the volume and keeps the LCD supply on";

    unit_power_on(unit);
    bool discharged = unit_discharge(unit);
    lcd_pulse_reset(unit->lcd);
    lcd_command(unit->lcd, MASTER, START);
    lcd_pulse_reset(unit->lcd);
    bool stopped = !level_lcd_supply_rises(unit);

    lcd_command(unit->lcd, MASTER, START);
    if (!discharged || !level_lcd_supply_rises(unit)) {
        unit_untested(unit, NEEDS_SOUND_UNIT, line_id, line_name,
                      "VLCD was not seen to fall and rise");
        unit_untested(unit, NEEDS_SOUND_UNIT, id, name, "VLCD was not seen to fall and rise");
        return;
    }
    instruction_centres_volume(unit, id, name);
    unit_expect(unit, line_id, line_name, stopped, "VLCD goes on rising after a pulse on %s",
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
