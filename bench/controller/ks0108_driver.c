/* Driving KS0108s, side by side with the first on the left. */
#include "bench/controller/driver.h"
#include "bench/controller/ks0108.h"

static struct ram_shape ram_shape(const struct lcd *lcd G_GNUC_UNUSED)
{
    return (struct ram_shape){KS0108_PAGES, KS0108_COLUMNS, KS0108_COLUMNS};
}

static void seek(struct lcd *lcd, unsigned chips, int page, int column)
{
    lcd_command(lcd, chips, KS0108_PAGE | page);
    lcd_command(lcd, chips, KS0108_COLUMN | column);
}

/* It has no modes to be lost in: it can only be busy. */
static void resync(struct lcd *lcd)
{
    bus_wait(lcd->bus, lcd->wait[WAIT_COMMAND]);
}

static void show(struct lcd *lcd, const struct screen *screen)
{
    for (int chip = 0; chip < lcd->profile->chips; chip++) {
        uint8_t ram[KS0108_PAGES][KS0108_COLUMNS] = {0};
        int left = chip * KS0108_COLUMNS;

        for (int page = 0; page < KS0108_PAGES; page++) {
            for (int column = 0; column < KS0108_COLUMNS && left + column < screen->width; column++)
                ram[page][column] = lcd_page_byte(screen, left + column, page);
        }
        lcd_write_ram(lcd, 1U << chip, 0, (const uint8_t *)ram, sizeof ram);
    }
}

const struct driver ks0108_driver = {
    /* Three periods of the slowest clock allowed. */
    .default_busy = {[WAIT_COMMAND] = 60 * MICROSECOND, [WAIT_DATA] = 60 * MICROSECOND},
    .plain_command = KS0108_COLUMN,
    .dummy_read = true,
    .ram_shape = ram_shape,
    .seek = seek,
    .resync = resync,
    .show = show,
};
