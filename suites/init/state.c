#include "suites/init/state.h"
#include "suites/procedures.h"

static const char *status_mismatch(struct unit *unit, int chip, const struct intent *intent)
{
    uint8_t status = lcd_status_now(unit->lcd, chip),
            expected = procedures_of(unit)->status_of(intent);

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
    const struct procedures *own = procedures_of(unit);
    const char *mismatch = NULL;

    for (int chip = 0; chip < unit->profile->chips && !mismatch; chip++) {
        struct intent intent = intent_of(unit->profile, sequence, chip);

        mismatch = (own->mismatch ? own->mismatch : status_mismatch)(unit, chip, &intent);
        if (!mismatch && intent.blank)
            mismatch = ram_mismatch(unit, chip);
    }
    return mismatch;
}
