#include "suites/picture_current.h"

struct reading picture_current(struct unit *unit, int chip, bool checkerboard)
{
    uint8_t ram[LCD_RAM_MAX] = {0};

    for (size_t i = 0; checkerboard && i < sizeof ram; i++)
        ram[i] = i % 2 ? 0xAA : 0x55;
    lcd_write_ram(unit->lcd, 1U << chip, 0, ram, lcd_ram_size(unit->lcd));
    return unit_read(unit, METER_IDD);
}

double picture_current_step(struct unit *unit, int chip)
{
    struct reading busy = picture_current(unit, chip, true);
    struct reading blank = picture_current(unit, chip, false);
    double step = busy.value - blank.value;

    return step > busy.uncertainty + blank.uncertainty ? step : 0;
}
