/* What each kind of reset clears and keeps on the graphic controllers. */
#include "suites/reset/reset.h"

#include "bench/controller/ks0108/opcodes.h"
#include "bench/controller/st7565/opcodes.h"

#include <string.h>

enum { MASTER = 1, MARK_COUNT = 4, AWAY_ADDRESS = 2 * ST7565_COLUMNS + 40 };

/* The two controllers' status bytes agree in these bits. */
enum { STATUS_OFF = KS0108_STATUS_OFF, STATUS_RESET = KS0108_STATUS_RESET };

static const uint8_t marks[MARK_COUNT] = {0x5A, 0xC3, 0x0F, 0x96};
static const picos long_pulse = 100 * MICROSECOND;

/* A supply that is off decays towards nothing; the lowest setting gives more than this. */
static const double running_volts = 2.5;

uint8_t reset_display_on_opcode(const struct unit *unit)
{
    return unit->profile->family == FAMILY_KS0108 ? KS0108_DISPLAY_ON : ST7565_DISPLAY_ON;
}

bool reset_display_is_on(struct unit *unit, int chip)
{
    return (lcd_status_now(unit->lcd, chip) & STATUS_OFF) == 0;
}

bool reset_lcd_supply_is_on(struct unit *unit)
{
    unit_wait(unit, unit->profile->lcd.settle / 2);

    /* Well clear of the threshold and not heading for it, there is no need to let it settle. */
    double before = unit_read_vlcd(unit).value;
    double after = unit_read_vlcd(unit).value;
    if (after > 1.5 * running_volts && after >= before - 0.01)
        return true;
    if (after < running_volts / 5 && after <= before + 0.01)
        return false;
    return unit_read_settled_vlcd(unit).value > running_volts;
}

static const char *chip_id(struct unit *unit, int chip, const char *what)
{
    if (unit->profile->chips == 1)
        return unit_id(unit, "reset", "%s", what);
    return unit_id(unit, "reset", "chip%d.%s", chip, what);
}

static bool ram_holds_marks(struct unit *unit, int chip)
{
    uint8_t got[MARK_COUNT];

    lcd_read_ram(unit->lcd, chip, 0, got, MARK_COUNT);
    return bus_flush(unit->bus) && memcmp(got, marks, MARK_COUNT) == 0;
}

/* Marks at address 0, then as far from the reset state as the status byte can show. */
static void leave_reset_state(struct unit *unit)
{
    unsigned chips = lcd_all_chips(unit->lcd);
    const uint8_t other[MARK_COUNT] = {0};

    unit->initialised = false;
    lcd_command(unit->lcd, chips, reset_display_on_opcode(unit));
    if (unit->profile->family == FAMILY_ST7565) {
        lcd_command(unit->lcd, chips, ST7565_ADC_NORMAL);
        lcd_write_ram(unit->lcd, chips, AWAY_ADDRESS, other, MARK_COUNT);
    }
    lcd_write_ram(unit->lcd, chips, 0, marks, MARK_COUNT);
    if (unit->profile->family == FAMILY_ST7565) {
        lcd_command(unit->lcd, chips, ST7565_ADC_REVERSE);
        lcd_seek(unit->lcd, chips, AWAY_ADDRESS);
        lcd_command(unit->lcd, chips, ST7565_MODIFY_START);
    }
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
    unit_expect(unit, chip_id(unit, 0, what),
                record_printf(unit->record, "%s clears page, column and read-modify-write", cause),
                memcmp(got, marks, sizeof got) == 0,
                "reads after it gave %02X %02X, not the %02X %02X at page 0, column 0", got[0],
                got[1], marks[0], marks[1]);
}

static void hardware_reset(struct unit *unit)
{
    const char *pin = profile_line_name(unit->profile, unit->spec, LINE_RESET);
    uint8_t during[MAX_CHIPS] = {0};

    leave_reset_state(unit);
    bus_set_reset(unit->bus, true);
    bus_wait(unit->bus, long_pulse);
    lcd_command(unit->lcd, lcd_all_chips(unit->lcd), reset_display_on_opcode(unit));
    for (int chip = 0; chip < unit->profile->chips; chip++)
        during[chip] = lcd_status_now(unit->lcd, chip);
    bus_set_reset(unit->bus, false);
    bus_wait(unit->bus, long_pulse);

    for (int chip = 0; chip < unit->profile->chips; chip++) {
        uint8_t after = lcd_status_now(unit->lcd, chip);
        uint8_t expected = STATUS_OFF;

        if (unit->profile->family == FAMILY_ST7565)
            expected |= ST7565_STATUS_ADC_NORMAL;
        unit_expect(unit, chip_id(unit, chip, "held"), "Status shows reset while the line is low",
                    during[chip] & STATUS_RESET, "status is %02X with %s low", during[chip], pin);
        unit_expect(unit, chip_id(unit, chip, "clears-display"),
                    "The reset line turns the display off and restores the status",
                    after == expected, "status is %02X after %s, not %02X", after, pin, expected);
        if (unit->profile->family == FAMILY_ST7565)
            expect_address_cleared(unit, "clears-address", "The reset line");
        unit_expect(unit, chip_id(unit, chip, "keeps-ram"), "RAM survives the reset line",
                    ram_holds_marks(unit, chip), "RAM changed across a pulse on %s", pin);
    }
}

static void software_reset(struct unit *unit)
{
    leave_reset_state(unit);
    lcd_command(unit->lcd, MASTER, ST7565_RESET);
    bus_wait(unit->bus, long_pulse);

    uint8_t status = lcd_status_now(unit->lcd, 0);
    unit_expect(unit, chip_id(unit, 0, "software.keeps-display"),
                "The reset instruction keeps the display on and the ADC reversed", status == 0,
                "status is %02X after E2, not 00", status);
    expect_address_cleared(unit, "software.clears-address", "The reset instruction");
    unit_expect(unit, chip_id(unit, 0, "software.keeps-ram"), "RAM survives the reset instruction",
                ram_holds_marks(unit, 0), "RAM changed across E2");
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

void reset_test_state(struct unit *unit)
{
    bool st7565 = unit->profile->family == FAMILY_ST7565;

    if (bus_can_read(unit->bus)) {
        unit_power_on(unit);
        if (rig_drives(unit->rig, unit->spec, LINE_RESET))
            hardware_reset(unit);
        if (st7565)
            software_reset(unit);
    } else {
        unit_untested(unit, unit_id(unit, "reset", "registers"),
                      "What a reset does to the registers and RAM", "needs a bus that can be read");
    }
    if (st7565 && unit_measures_vlcd(unit))
        resets_of_lcd_supply(unit);
    record_note(unit->record,
                "A reset also returns the start line to 0, which only the glass shows.");
}
