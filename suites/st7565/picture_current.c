#include "suites/st7565/picture_current.h"

void picture_fill(struct unit *unit, unsigned chips, bool checkerboard)
{
    uint8_t ram[LCD_RAM_MAX] = {0};

    for (size_t i = 0; checkerboard && i < sizeof ram; i++)
        ram[i] = i % 2 ? 0xAA : 0x55;
    lcd_write_ram(unit->lcd, chips, 0, ram, lcd_ram_size(unit->lcd));
}

static struct reading picture_current(struct unit *unit, int chip, bool checkerboard)
{
    picture_fill(unit, 1U << chip, checkerboard);
    return unit_read(unit, METER_IDD);
}

double picture_current_step(struct unit *unit, int chip)
{
    struct reading busy = picture_current(unit, chip, true);
    struct reading blank = picture_current(unit, chip, false);
    double step = busy.value - blank.value;

    return step > busy.uncertainty + blank.uncertainty ? step : 0;
}
