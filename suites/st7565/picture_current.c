#include "suites/st7565/picture_current.h"
#include "bench/controller/st7565/opcodes.h"

void picture_fill(struct unit *unit, unsigned chips, bool checkerboard)
{
    uint8_t ram[LCD_RAM_MAX] = {0};

    for (size_t i = 0; checkerboard && i < sizeof ram; i++)
        ram[i] = i % 2 ? 0xAA : 0x55;
    lcd_write_ram(unit->lcd, chips, 0, ram, lcd_ram_size(unit->lcd));
}

void picture_switch(struct unit *unit, unsigned chips, bool on)
{
    lcd_command(unit->lcd, chips, on ? ST7565_DISPLAY_ON : ST7565_DISPLAY_OFF);
}

enum sighting picture_sighting(struct unit *unit, current_stimulus *stimulus, int chip,
                               current_stimulus *control)
{
    struct level_step step = level_current_step(unit, stimulus, 1U << chip);

    if (step_is_seen(step))
        return SIGHTING_SEEN;
    return step_judge(step, level_current_step(unit, control, 1),
                      chip > 0 ? LEAST_SLAVE_SHARE : 0.5);
}
