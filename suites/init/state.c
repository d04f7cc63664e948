#include "suites/init/state.h"
#include "suites/init/intent.h"

#include "bench/controller/hd44780/opcodes.h"
#include "bench/controller/ks0108/opcodes.h"
#include "bench/controller/st7565/opcodes.h"

/* Width, line count and direction all show in where the counter steps from the end of line 1. */
static const char *hd44780_mismatch(struct unit *unit, const struct intent *intent)
{
    const int line_end = HD44780_LINE_BYTES - 1;
    int next = intent->two_lines ? HD44780_SECOND_LINE : line_end + 1;
    uint8_t status;

    lcd_command(unit->lcd, 1, HD44780_DDRAM_ADDRESS | line_end);
    if (lcd_status_now(unit->lcd, 0) != line_end)
        return record_printf(unit->record, "the module does not take %d-bit transfers",
                             unit->spec->width);
    lcd_read_data(unit->lcd, 0, NULL);
    status = lcd_status_now(unit->lcd, 0);
    if (status == (intent->decrement ? line_end - 1 : next))
        return NULL;
    return record_printf(
        unit->record, "address 0x%02X leads to 0x%02X: the %s was not taken up", line_end, status,
        intent->decrement || status == line_end - 1 ? "entry mode" : "function set");
}

static const char *graphic_mismatch(struct unit *unit, int chip, const struct intent *intent)
{
    uint8_t status = lcd_status_now(unit->lcd, chip),
            expected = intent->display_on ? 0 : KS0108_STATUS_OFF;

    if (unit->profile->family == FAMILY_ST7565)
        expected = (intent->display_on ? 0 : ST7565_STATUS_OFF) |
                   (intent->adc_reverse ? 0 : ST7565_STATUS_ADC_NORMAL);
    if (status == expected)
        return NULL;
    return record_printf(unit->record, "the status of chip %d is 0x%02X, not 0x%02X", chip, status,
                         expected);
}

static const char *ram_mismatch(struct unit *unit, int chip)
{
    uint8_t blank = unit->profile->text ? ' ' : 0, ram[LCD_RAM_MAX];

    lcd_resync(unit->lcd);
    lcd_read_ram(unit->lcd, chip, 0, ram, lcd_ram_size(unit->lcd));
    bus_flush(unit->bus);
    for (size_t i = 0; i < lcd_ram_size(unit->lcd); i++) {
        int address = lcd_ram_address(unit->lcd, i);

        if ((ram[i] ^ blank) & lcd_ram_mask(unit->lcd, address))
            return record_printf(unit->record,
                                 "display RAM of chip %d is not clear: address %d (0x%02X) holds "
                                 "0x%02X",
                                 chip, address, address, ram[i]);
    }
    return NULL;
}

const char *state_mismatch(struct unit *unit, const struct init_sequence *sequence)
{
    const char *mismatch = NULL;

    for (int chip = 0; chip < unit->profile->chips && !mismatch; chip++) {
        struct intent intent = intent_of(unit->profile, sequence, chip);

        mismatch = unit->profile->family == FAMILY_HD44780 ? hd44780_mismatch(unit, &intent)
                                                           : graphic_mismatch(unit, chip, &intent);
        if (!mismatch && intent.blank)
            mismatch = ram_mismatch(unit, chip);
    }
    return mismatch;
}
